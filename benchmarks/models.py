"""Large seeded models on disk: five load cases, three of them seismic, and forces that bring margins near 1 to 5."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from fepost.forces import UNITS, Kind

CASES = ("DEAD", "LIVE", "EX", "EY", "EZ")
_HEAD = """format = 1
title = "Benchmark"
[[forces]]
file = "forces.csv"
[loads]
non_seismic = { DEAD = 1.0, LIVE = 0.5 }
seismic = ["EX", "EY", "EZ"]
[assessment]
pga = 0.17
[concrete.c]
class = "C25/30"
[rebar.r]
class = "A400C"
"""
MATERIALS = 'concrete = "c"\nrebar = "r"\n'
BENDING = 'checks = ["rc-axial-bending"]'


def write_forces(
    path: Path, kind: Kind, elements: int, stations: int, sizes: Sequence[float], axial: float = 0.0
) -> None:
    """Normally distributed forces of the given `sizes`, with a mean dead force `axial` in the first of them."""
    random = np.random.default_rng(1)
    rows = elements * stations * len(CASES)
    case = np.arange(rows) % len(CASES)
    scale = np.array([0.6, 0.3, 1.0, 1.0, 0.3])[case]
    columns = {
        "element": np.arange(rows) // (stations * len(CASES)) + 1,
        "station": np.arange(rows) // len(CASES) % stations + 1,
        "case": pa.array(CASES).take(case),
    }
    for index, ((force, unit), size) in enumerate(zip(UNITS[kind].items(), sizes, strict=True)):
        values = random.normal(0, size, rows) * scale + (axial * (case == 0) if index == 0 else 0)
        columns[f"{force} [{unit}]"] = np.where(case > 1, np.abs(values), values).round(3)
    pyarrow.csv.write_csv(pa.table(columns), path, pyarrow.csv.WriteOptions(quoting_style="none"))


def write_project(folder: Path, elements: int, sections: Sequence[str], group: str = "", tables: str = "") -> Path:
    """A project whose elements are shared evenly among `sections`. `group` holds further keys of every group."""
    ends = np.linspace(0, elements, len(sections) + 1).astype(int)
    parts = [_HEAD, tables]
    for index, section in enumerate(sections):
        parts.append(f"[sections.s{index}]\n{section}\n")
        span = f"{ends[index] + 1}-{ends[index + 1]}"
        parts.append(f'[[groups]]\nname = "g{index}"\nelements = "{span}"\nsection = "s{index}"\n{group}\n')
    path = folder / "project.toml"
    path.write_text("".join(parts), encoding="utf-8")
    return path


def rc_bars(folder: Path, elements: int = 100_000, sections: int = 1000, group: str = BENDING) -> Path:
    """Columns with eight bars and three stations, on so many different sections."""
    folder.mkdir(parents=True, exist_ok=True)
    write_forces(folder / "forces.csv", "bar", elements, 3, (150, 3, 60, 40, 40, 30), axial=-900)
    random = np.random.default_rng(2)
    keys = []
    for b, h, diameter in random.integers((350, 500, 20), (500, 800, 33), (sections, 3)).tolist():
        bars = [[y * (b / 2 - 50), z * (h / 2 - 50), diameter] for y in (-1, 0, 1) for z in (-1, 0, 1) if y or z]
        stirrups = "stirrups = { diameter = 10, spacing = 150, legs_y = 2, legs_z = 2 }"
        keys.append(f'shape = "rectangle"\nb = {b}\nh = {h}\n{MATERIALS}bars = {bars}\n{stirrups}')
    return write_project(folder, elements, keys, group)


def rc_shells(folder: Path, elements: int = 100_000, sections: int = 1000, group: str = "") -> Path:
    """Walls and slabs with four layers, on so many different sections."""
    folder.mkdir(parents=True, exist_ok=True)
    write_forces(folder / "forces.csv", "shell", elements, 1, (80, 80, 50, 12, 12, 4, 15, 15), axial=-100)
    random = np.random.default_rng(3)
    keys = []
    for t, diameter in random.integers((220, 12), (400, 21), (sections, 2)).tolist():
        layers = ", ".join(
            f'{{ direction = "{direction}", z = {side * (t / 2 - inset)}, diameter = {diameter}, spacing = 150 }}'
            for direction, inset in (("x", 30), ("y", 50))
            for side in (-1, 1)
        )
        keys.append(f'shape = "shell"\nt = {t}\n{MATERIALS}layers = [{layers}]')
    return write_project(folder, elements, keys, group)
