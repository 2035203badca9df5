"""The figures of earlier runs, which are kept in `target/results.json`."""

import json
from pathlib import Path

FILE = Path(__file__).resolve().parent / "target" / "results.json"

Figures = dict[str, float]
"""What one run found for one row, by measure."""

Run = dict[str, Figures]
Results = dict[str, list[Figures]]


def load() -> Results:
    results: Results = json.loads(FILE.read_text()) if FILE.exists() else {}
    return results


def save(results: Results) -> None:
    FILE.parent.mkdir(exist_ok=True)
    FILE.write_text(json.dumps(results, indent=1))


def least(figures: Figures, contender: str) -> float:
    """A contender's cost in its best form. Such measures are named `CONTENDER/FORM`."""
    return min(value for name, value in figures.items() if name.startswith(f"{contender}/"))
