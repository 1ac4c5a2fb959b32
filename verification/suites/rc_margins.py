"""Reference margins in bending, through the whole program: 300 load cases on eight sections, and the demo building."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

import fepost
from verification.case import Comparison

TITLE = "Reinforced concrete: reference margins in bending"

_DATA = Path(__file__).parents[1] / "data"
_DEMO = Path(fepost.__file__).parent / "demo" / "project.toml"
_SEPARATE = "A separate program that integrates the diagram exactly"
_CHECKED = f"{_SEPARATE}, checked against structuralcodes 0.7.2"
_OPTIMISED = f"{_SEPARATE}, checked by an optimiser over 10,000 fibres"


def comparisons() -> Iterator[Comparison]:
    for row in _beside(_DATA / "rc_sections" / "expected.csv", _DATA / "rc_sections" / "project.toml"):
        case, polynomial = f"Section {row.section}, load case {row.element}", "polynomial" in row.section
        tolerance = 0.005 if polynomial or row.section == "round" else 0.001
        source = _OPTIMISED if polynomial else _CHECKED
        yield Comparison(case, "fs_load", source, row.fs_load_expected, row.fs_load, tolerance)
        if pd.notna(row.fs_ratio_expected):
            yield Comparison(case, "fs_ratio", source, row.fs_ratio_expected, row.fs_ratio, 0.01)
    for row in _beside(_DATA / "building_margins.csv", _DEMO):
        case, tolerance = f"Demo building, {row.section} {row.element}", 0.005 if row.kind == "shell" else 0.002
        yield Comparison(case, f"fs_load of {row.check}", _SEPARATE, row.fs_load_expected, row.fs_load, tolerance)


def _beside(expected: Path, project: Path) -> Iterator[Any]:
    """Each row of `expected` with what the project gives for it. A missing result is NaN, and so fails."""
    table, checks = pd.read_csv(expected, dtype={"element": str}), fepost.assess(project).checks
    keys = [key for key in ("element", "section", "check") if key in table]
    return table.merge(checks, how="left", on=keys, suffixes=("_expected", "")).itertuples()
