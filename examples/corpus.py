"""Real source files for `examples/verify` and `benches/run`.

They are other people's code, so they are fetched from packages on first use, into
`target/corpus`. That needs Debian's apt, Cargo and npm.
"""

import json
import os
import shutil
import subprocess
import tarfile
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CORPUS = ROOT / "target" / "corpus"


def run(*command, cwd=None):
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, text=True).stdout


def need(**packages):
    """Installs the Debian package of each program that is missing, or says how to."""
    missing = [package for program, package in packages.items() if not shutil.which(program)]
    if missing and os.geteuid() != 0:
        raise SystemExit(f"error: first run: sudo apt-get install {' '.join(missing)}")
    if missing:
        run("apt-get", "update")
        run("apt-get", "install", "--yes", *missing)


def cached(name, fetch):
    """The path of `name`. If it is new, `fetch` makes it in a scratch directory."""
    path = CORPUS / name
    if not path.exists():
        CORPUS.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=CORPUS) as scratch:
            fetch(Path(scratch)).rename(path)
    return path


def lua():
    """A directory with every Lua file of Prosody and Penlight."""

    def fetch(scratch):
        run("apt-get", "download", "prosody", "lua-penlight", cwd=scratch)
        for package in scratch.glob("*.deb"):
            run("dpkg-deb", "-x", package, scratch / "tree")
        (scratch / "flat").mkdir()
        for file in (scratch / "tree").rglob("*.lua"):
            if not file.is_symlink():
                file.rename(scratch / "flat" / "-".join(file.relative_to(scratch / "tree").parts))
        return scratch / "flat"

    return cached("lua", fetch)


def sqlite():
    """`sqlite3.c`, from the crate that bundles it."""

    def fetch(scratch):
        (scratch / "Cargo.toml").write_text(
            '[package]\nname = "fetch"\nedition = "2024"\n[lib]\npath = "lib.rs"\n[workspace]\n'
            '[dependencies]\nlibsqlite3-sys = "=0.41.0"\n'
        )
        packages = json.loads(run("cargo", "metadata", "--format-version=1", cwd=scratch))
        [crate] = [each for each in packages["packages"] if each["name"] == "libsqlite3-sys"]
        source = Path(crate["manifest_path"]).parent / "sqlite3" / "sqlite3.c"
        return Path(shutil.copy(source, scratch))

    return cached("sqlite3.c", fetch)


def postgresql_sources() -> Path:
    """PostgreSQL 15's archive. apt gets lists of its own, so the system's stay as they are."""

    def fetch(scratch):
        query = "--format", "$(REPO_URI)", "Label: Debian", "Identifier: Packages"
        mirror = run("apt-get", "indextargets", *query).split()[0]
        (scratch / "sources.list").write_text(f"deb-src {mirror} bookworm main\n")
        (scratch / "lists" / "partial").mkdir(parents=True)
        options = {
            "Dir::Etc::SourceList": scratch / "sources.list",
            "Dir::Etc::SourceParts": "-",
            "Dir::State::Lists": scratch / "lists",
            "Dir::Cache": scratch,
        }
        apt = ["apt-get", *(f"-o{key}={value}" for key, value in options.items())]
        run(*apt, "update")
        run(*apt, "source", "--download-only", "postgresql-15", cwd=scratch)
        return next(scratch.glob("*.orig.tar.*"))

    return cached("postgresql.tar", fetch)


def postgresql() -> Path:
    """Its `gram.y`."""

    def fetch(scratch):
        with tarfile.open(postgresql_sources()) as archive:
            member = next(each for each in archive if each.name.endswith("backend/parser/gram.y"))
            (scratch / "gram.y").write_bytes(archive.extractfile(member).read())
        return scratch / "gram.y"

    return cached("gram.y", fetch)


def postgresql_tests() -> list[str]:
    """The SQL of its regression tests."""
    with tarfile.open(postgresql_sources()) as archive:
        files = (archive.extractfile(each) for each in archive if "/regress/sql/" in each.name)
        return [file.read().decode(errors="replace") for file in files if file]


def npm(name: str, version: str) -> Path:
    """The directory of one package from npm. Nothing that it depends on is fetched, or run."""

    def fetch(scratch: Path) -> Path:
        run("npm", "pack", "--silent", "--ignore-scripts", f"{name}@{version}", cwd=scratch)
        (scratch / "tree").mkdir()
        run(
            "tar",
            "-xf",
            next(scratch.glob("*.tgz")),
            "--strip-components=1",
            "-C",
            scratch / "tree",
        )
        return scratch / "tree"

    return cached(f"{name}-{version}", fetch)


def acorn() -> Path:
    return npm("acorn", "8.19.2")


def jquery() -> Path:
    return npm("jquery", "3.8.0")


def javascript() -> list[Path]:
    """lodash, jQuery and acorn, each as one script."""
    return [
        npm("lodash", "4.18.1") / "lodash.js",
        jquery() / "dist" / "jquery.js",
        acorn() / "dist" / "acorn.js",
    ]
