"""The rows that the programs in Rust measure, and the inputs that they need."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import corpus
from probe import BENCHES
from results import Run, least
from tables import DEBUG

JSON = Path(os.environ.get("BENCH_JSON", corpus.ROOT.parent / "shared/data/json/bench")).resolve()


def without_comments(scratch: Path) -> Path:
    literal_or_comment = r"""("(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])+')|/\*.*?\*/|//[^\n]*"""
    text = corpus.sqlite().read_text(encoding="utf-8")
    text = re.sub(literal_or_comment, lambda found: found[1] or " ", text, flags=re.DOTALL)
    (scratch / "bare.c").write_text(re.sub(r"\s*\n", "\n", text), encoding="utf-8")
    return scratch / "bare.c"


def preprocessed(scratch: Path) -> Path:
    """The C11 example accepts no extensions, so the system's headers must not use any."""
    plain = [
        "-U__GNUC__",
        "-D__attribute__(x)=",
        "-D__builtin_va_list=char*",
        "-D__builtin_va_arg(list,type)=(*(type*)(list))",
        "-D__builtin_offsetof(type,member)=((unsigned long)&((type*)0)->member)",
    ]
    corpus.run("gcc", "-std=c11", "-E", "-P", *plain, corpus.sqlite(), "-o", scratch / "plain.c")
    return scratch / "plain.c"


def output(package: str, *arguments: str, features: str = "", profile: str = "release") -> str:
    options = "--profile", profile, "--package", package, "--features", features
    command = ["cargo", "run", *options, "--", *arguments]
    process = subprocess.run(command, cwd=BENCHES, stdout=subprocess.PIPE, text=True, check=False)
    if process.returncode:
        raise SystemExit(1)
    return process.stdout


def records(package: str, *arguments: str, features: str = "", profile: str = "release") -> Run:
    """Runs a program that prints lines of a row, a measure and a value."""
    run: Run = {}
    for line in output(package, *arguments, features=features, profile=profile).splitlines():
        row, measure, value = line.split("\t")
        run.setdefault(row, {})[measure] = float(value)
    return run


def speed(filters: list[str]) -> Run:
    corpus.need(cc="gcc", flex="flex", bison="bison", re2c="re2c")
    corpus.sqlite()
    corpus.cached("sqlite3-no-comments.c", without_comments)
    corpus.lua()
    directories = str(corpus.CORPUS), str(JSON)
    run = records("speed", *directories, *filters)
    raced = [each for each in filters if not each.startswith("linear")]
    if not raced:
        return run
    for row, figures in records("speed", *directories, *raced, features="state-machine").items():
        # The machine may have changed speed between the two programs. Tablature is in both.
        scale = least(run[row], "Tablature") / least(figures, "Tablature")
        for name, time in figures.items():
            if name.partition("/")[2]:
                run[row][f"{name}, state machine"] = time * scale
    return run


def example_inputs() -> tuple[str, str]:
    """The directories with files for the Lua, C11 and JSON examples."""
    corpus.need(gcc="gcc")
    corpus.cached("sqlite3-preprocessed.c", preprocessed)
    corpus.lua()
    return str(corpus.CORPUS), str(JSON)


def ways(filters: list[str]) -> Run:
    return records("ways", *example_inputs(), *filters)


def streams(filters: list[str]) -> Run:
    corpus.need(cc="gcc", flex="flex")
    return records("streams", str(JSON), *filters)


def cliffs(filters: list[str]) -> Run:
    corpus.cached("sqlite3-no-comments.c", without_comments)
    return records("cliffs", str(corpus.CORPUS), str(JSON), *filters)


def debug(filters: list[str]) -> Run:
    """Some rows of `lex`, in Cargo's default profile."""
    corpus.need(cc="gcc", flex="flex", bison="bison", re2c="re2c")
    corpus.lua()
    rows = [row for row in DEBUG if f"debug/{row}".startswith(tuple(filters))]
    arguments = str(corpus.CORPUS), str(JSON), *(f"lex/{row}" for row in rows)
    run = records("speed", *arguments, profile="dev")
    in_rust = "bytes", "Tablature", "logos"
    return {
        row.replace("lex/", "debug/"): {it: figures[it] for it in figures if it.startswith(in_rust)}
        for row, figures in run.items()
    }


def forks(filters: list[str]) -> Run:
    corpus.need(cc="gcc", bison="bison", re2c="re2c")
    return records("forks", *filters)


def recovery(_filters: list[str]) -> Run:
    return records("recovery", *example_inputs())


def advice(filters: list[str]) -> Run:
    return records("advice", *example_inputs(), "0", *filters)


def failed_advice(filters: list[str], count: int) -> str:
    return output("advice", *example_inputs(), str(count), *filters)


def gathered(name: str, files: list[Path]) -> None:
    """Copies files into one directory of the corpus."""

    def copy(scratch: Path) -> Path:
        (scratch / name).mkdir()
        for index, file in enumerate(files):
            shutil.copy(file, scratch / name / f"{index:03}-{file.name}")
        return scratch / name

    corpus.cached(name, copy)


def syntax(filters: list[str]) -> Run:
    corpus.need(cc="gcc")
    corpus.lua()
    gathered("js", corpus.javascript())
    gathered("js-sources", sorted((corpus.jquery() / "src").rglob("*.js")))
    return records("syntax", str(corpus.CORPUS), str(JSON), *filters, features="oxc")


SECTIONS = {
    speed: ("lex", "parse", "validate", "tree", "linear"),
    cliffs: ("cliffs",),
    debug: ("debug",),
    ways: ("ways",),
    streams: ("streams",),
    forks: ("forks",),
    recovery: ("recovery",),
    advice: ("advice",),
    syntax: ("syntax",),
}
