"""Properties worked out from the outlines of all rolled profiles, against those that their standards print."""

import csv
from collections.abc import Iterator
from importlib.resources import files

from sections.steel.section import of_profile
from verification.case import Comparison

TITLE = "Rolled steel profiles"

# Each column's quantity, its attribute, and its unit in mm.
_COLUMNS = {
    "area_cm2": ("A [cm²]", "area", 1e2),
    "iy_cm4": ("Iy [cm⁴]", "iy", 1e4),
    "iz_cm4": ("Iz [cm⁴]", "iz", 1e4),
    "i_min_cm4": ("least I [cm⁴]", "i_min", 1e4),
}
_MISPRINTS = {("L35x4", "area_cm2"), ("L80x10", "iy_cm4"), ("L80x10", "iz_cm4")}
_LEFT_OUT = " Left out as misprints of one digit: A of L35x4 (2.17 for 2.67) and I of L80x10 (83.58 for 88.58)."


def comparisons() -> Iterator[Comparison]:
    """For each standard and property, the profile that uses up most of its allowance."""
    rows = list(csv.DictReader((files("verification") / "data/steel_catalogue.csv").read_text("utf-8").splitlines()))
    sections = {row["name"]: of_profile(row["name"]) for row in rows}
    for standard in dict.fromkeys(row["standard"] for row in rows):
        for column, (quantity, attribute, unit) in _COLUMNS.items():
            listed = [row for row in rows if row["standard"] == standard and row[column]]
            listed = [row for row in listed if (row["name"], column) not in _MISPRINTS]
            note = f"The worst of {len(listed)} profiles." + _LEFT_OUT * (standard == "GOST 8509")
            every = [
                Comparison(
                    name,
                    quantity,
                    standard,
                    float(printed),
                    getattr(sections[name], attribute) / unit,
                    0.01,
                    0.005,
                    note,
                )
                for name, printed in ((row["name"], row[column]) for row in listed)
            ]
            if every:
                yield max(every, key=_share_of_allowance)


def _share_of_allowance(comparison: Comparison) -> float:
    allowance = max(comparison.tolerance * comparison.expected, comparison.rounding)
    return abs(comparison.computed - comparison.expected) / allowance
