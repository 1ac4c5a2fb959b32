"""Steel bars with all their checks, against as many RC bars in bending."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import Figure, in_turns, whole_run
from benchmarks.models import rc_bars, write_forces, write_project

ELEMENTS = 100_000


def steel_bars(folder: Path, elements: int = ELEMENTS, sections: int = 1000) -> Path:
    """Welded I columns with three stations, compressed and bent both ways. Some have slender webs or flanges."""
    folder.mkdir(parents=True, exist_ok=True)
    write_forces(folder / "forces.csv", "bar", elements, 3, (100, 0.05, 40, 30, 10, 8), axial=-400)
    sizes = np.random.default_rng(4).integers((300, 220, 7, 12), (500, 340, 14, 22), (sections, 4))
    keys = [f'shape = "i"\nh = {h}\nb = {b}\ntw = {tw}\ntf = {tf}\nsteel = "s"' for h, b, tw, tf in sizes]
    return write_project(folder, elements, keys, "length_y = 6.0\nlength_z = 4.0", '[steel.s]\ngrade = "C255"\n')


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        runs = (whole_run(make(Path(folder) / make.__name__, ELEMENTS)) for make in (steel_bars, rc_bars))
        steel, concrete = in_turns(*runs)
    detail = f"{steel.seconds:.1f} s and {steel.gigabytes:.2f} GB against {concrete.seconds:.1f} s"
    yield Figure(
        "100,000 steel bars with all checks / RC bars in bending", steel.seconds / concrete.seconds, detail, at_most=3
    )
