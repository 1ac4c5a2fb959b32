"""The whole process, CSV in and CSV out, on models the size of a plant."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import Cost, Figure, in_turns, whole_run
from benchmarks.models import BENDING, MATERIALS, rc_bars, rc_shells, write_project
from benchmarks.section import opensees_margins

ELEMENTS = 100_000
MARGINS = ELEMENTS * 3 * 24


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        base = whole_run(rc_bars(folder / "base"))
        bars, peer = in_turns(base, opensees_margins(MARGINS)[0], rounds=7)
        detail = f"{_shown(bars)} against {peer.seconds:,.0f} s for {MARGINS:,} pushovers"
        yield Figure("100,000 bars, times faster than OpenSeesPy", peer.seconds / bars.seconds, detail, at_least=1500)
        yield Figure("100,000 bars, GB", bars.gigabytes, at_most=1.5)
        rc_bars(folder)
        yield _against("A section for each bar", *in_turns(whole_run(own_sections(folder)), base), at_most=3)
        every_check = whole_run(rc_bars(folder, group="length_y = 5.0\nlength_z = 4.0"))
        yield _against("100,000 columns with all four checks", *in_turns(every_check, base))
        shells = whole_run(rc_shells(folder, group='checks = ["rc-shell-axial-bending"]'))
        yield _against("100,000 shells in bending", *in_turns(shells, base), at_most=3)
        yield _against("100,000 shells with all three checks", *in_turns(whole_run(rc_shells(folder)), base), at_most=3)
        plant, bars = in_turns(whole_run(rc_bars(folder, 10 * ELEMENTS)), base)
        yield _against("1,000,000 bars", plant, bars, at_most=12)
        yield Figure("1,000,000 bars, GB", plant.gigabytes, at_most=6)


def own_sections(folder: Path) -> Path:
    """The bars of `rc_bars` on 1,000 outlines, each bar with its own row of a reinforcement table."""
    random = np.random.default_rng(5)
    names = [*(f"AU{corner}" for corner in "1234"), *(f"AS{face}" for face in "1234")]
    areas = pd.DataFrame({f"{name} [cm2]": random.uniform(3, 8, ELEMENTS).round(2) for name in names})
    areas.set_axis(areas.index + 1).to_csv(folder / "areas.csv", index_label="element")
    table = 'reinforcement = { file = "areas.csv", axis_distance = 50, left = "-y" }'
    sizes = random.integers((350, 500), (500, 800), (1000, 2))
    keys = [f'shape = "rectangle"\nb = {b}\nh = {h}\n{MATERIALS}{table}' for b, h in sizes]
    return write_project(folder, ELEMENTS, keys, BENDING)


def _against(name: str, cost: Cost, bars: Cost, at_most: float | None = None) -> Figure:
    detail = f"{_shown(cost)} against {bars.seconds:.1f} s"
    return Figure(f"{name}, time / 100,000 bars", cost.seconds / bars.seconds, detail, at_most=at_most)


def _shown(cost: Cost) -> str:
    return f"{cost.seconds:.1f} s and {cost.gigabytes:.2f} GB"
