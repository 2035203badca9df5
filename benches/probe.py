"""Throwaway crates under `target/probes`, and what it costs to build them."""

import os
import shutil
import subprocess
import time
from collections import namedtuple
from collections.abc import Callable, Mapping
from pathlib import Path

from results import Figures

BENCHES = Path(__file__).resolve().parent
PROBES = BENCHES / "target" / "probes"
TABLATURE = f'tablature = {{ path = "{BENCHES.parent / "runtime"}" }}\n'

# Cargo's defaults are what is measured, whatever the caller has set.
OVERRIDES = ("CARGO_PROFILE_", "CARGO_INCREMENTAL", "CARGO_TARGET_DIR", "RUSTFLAGS", "RUSTC_")
ENVIRONMENT = {key: value for key, value in os.environ.items() if not key.startswith(OVERRIDES)}

Cost = namedtuple("Cost", "cpu wall megabytes")


def cost(*command, cwd=None):
    """Runs a command. The CPU time includes its children's, and the memory is the largest one's."""
    start = time.monotonic()
    process = subprocess.Popen(command, cwd=cwd, env=ENVIRONMENT, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"error: {' '.join(map(str, command))} failed in {cwd}")
    return Cost(usage.ru_utime + usage.ru_stime, time.monotonic() - start, usage.ru_maxrss / 1024)


def race(jobs: Mapping[str, Callable[[], Cost]], rounds: int) -> Figures:
    """Runs the jobs in turns. Gives each one's least costs, as `UNIT NAME/FORM`."""
    figures: Figures = {}
    for _ in range(rounds):
        for name, job in jobs.items():
            for unit, value in zip(Cost._fields, map(float, job())):
                measure = f"{unit} {name}" if "/" in name else f"{unit} {name}/"
                figures[measure] = min(value, figures.get(measure, value))
    return figures


class Probe:
    """A binary crate. Probes share their built dependencies, unless one is built cold."""

    def __init__(self, name, dependencies, files):
        self.name, self.directory = name, PROBES / name
        manifest = f'[package]\nname = "{name}"\nedition = "2024"\n[workspace]\n[dependencies]\n'
        shutil.rmtree(self.directory / "src", ignore_errors=True)
        for path, text in {"Cargo.toml": manifest + dependencies, **files}.items():
            (self.directory / path).parent.mkdir(parents=True, exist_ok=True)
            (self.directory / path).write_text(text)
        shutil.copy(BENCHES / "Cargo.lock", self.directory)
        cost("cargo", "fetch", "--quiet", cwd=self.directory)

    def build(self, *flags, target=PROBES / "target"):
        return cost("cargo", "build", "--quiet", "--target-dir", target, *flags, cwd=self.directory)

    def build_cold(self, *flags):
        shutil.rmtree(self.directory / "target", ignore_errors=True)
        return self.build(*flags, target=self.directory / "target")

    def build_alone(self, *flags):
        """Builds this crate from nothing, after its dependencies."""
        clean = "cargo", "clean", "--quiet", "--target-dir", PROBES / "target"
        cost(*clean, "--package", self.name, *flags, cwd=self.directory)
        return self.build(*flags)

    def edit(self, path, old, new):
        text = (self.directory / path).read_text()
        assert text.count(old) == 1, f"`{old}` must stand once in {path}"
        (self.directory / path).write_text(text.replace(old, new))

    def stripped_size(self):
        self.build("--release")
        copy = self.directory / "stripped"
        cost("strip", "-o", copy, PROBES / "target" / "release" / self.name)
        return copy.stat().st_size
