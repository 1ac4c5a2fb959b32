"""Bars with 100 modes in three directions: time and memory must grow linearly in the bars."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.csv

from benchmarks.measure import Figure, whole_run
from benchmarks.models import CASES, rc_bars
from fepost.forces import UNITS

_MODES = 100
_BARS = (2_500, 5_000, 10_000)
_SIZES = (150, 3, 60, 40, 40, 30)


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        projects = [modal_bars(Path(folder, str(bars)), bars) for bars in _BARS]
        for signs in ("independent", "modal"):
            runs = [whole_run(_with_signs(project, signs)) for project in projects]
            costs = [min(run(), run(), key=lambda cost: cost.seconds) for run in runs]
            for name, unit, values in (
                ("time", "s", [cost.seconds for cost in costs]),
                ("peak memory", "GB", [cost.gigabytes for cost in costs]),
            ):
                detail = ", ".join(
                    f"{bars:,} bars {value:.3g} {unit}" for bars, value in zip(_BARS, values, strict=True)
                )
                growth = values[-1] / values[0]
                yield Figure(f"100 modes, {signs} signs: {name} for four times the bars", growth, detail, at_most=4.4)


def modal_bars(folder: Path, bars: int) -> Path:
    """Columns with two stations, whose forces fall off from mode to mode."""
    project = rc_bars(folder, bars, sections=100)
    random = np.random.default_rng(4)
    case = np.concatenate([[0, 1], np.repeat([2, 3, 4], _MODES)])
    mode = np.concatenate([[0, 0], np.tile(np.arange(1, _MODES + 1), 3)])
    scale = np.array([0.6, 0.3, 1.0, 1.0, 0.3])[case] / np.maximum(mode, 1)
    station, slot = np.divmod(np.arange(2 * bars * len(case)), len(case))
    columns = {
        "element": station // 2 + 1,
        "station": station % 2 + 1,
        "case": pa.array(CASES).take(case[slot]),
        "mode": pa.array(mode[slot], mask=mode[slot] == 0),
    }
    for (force, unit), size in zip(UNITS["bar"].items(), _SIZES, strict=True):
        dead = -900 * (slot == 0) if force == "N" else 0
        columns[f"{force} [{unit}]"] = (random.normal(0, size, len(slot)) * scale[slot] + dead).round(3)
    pyarrow.csv.write_csv(pa.table(columns), folder / "forces.csv", pyarrow.csv.WriteOptions(quoting_style="none"))
    periods = "".join(f"{number},{0.6 / number**0.7},0.05\n" for number in range(1, _MODES + 1))
    (folder / "modes.csv").write_text("mode,period,damping\n" + periods, encoding="utf-8")
    return project


def _with_signs(project: Path, signs: str) -> Path:
    keys = f'[loads]\nmodes = "modes.csv"\ncombination = "srss"\nsigns = "{signs}"\n'
    path = project.with_stem(signs)
    path.write_text(project.read_text(encoding="utf-8").replace("[loads]\n", keys), encoding="utf-8")
    return path
