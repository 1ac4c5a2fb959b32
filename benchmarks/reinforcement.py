"""What it costs to give every element its own reinforcement."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import Figure, whole_run
from benchmarks.models import write_forces, write_project

ELEMENTS = 100_000
_AREAS = {"AU1": 5, "AU2": 5, "AU3": 5, "AU4": 5, "AS1": 4, "AS2": 4, "AS3": 3, "AS4": 3, "ASW1": 10, "ASW2": 10}
_SECTION = (
    'shape = "rectangle"\nb = 400\nh = 600\nconcrete = "c"\nrebar = "r"\nreinforcement = {{ axis_distance = 50, {} }}'
)


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_forces(folder / "forces.csv", "bar", ELEMENTS, 3, (150, 3, 60, 40, 40, 30), axial=-900)
        spread = np.random.default_rng(4).uniform(0.7, 1.3, (ELEMENTS, len(_AREAS)))
        areas = pd.DataFrame(spread * list(_AREAS.values()), index=range(1, ELEMENTS + 1), columns=list(_AREAS))
        areas.round(2).to_csv(folder / "areas.csv", index_label="element")
        shared, own = (
            whole_run(
                write_project(folder, ELEMENTS, [_SECTION.format(keys)], 'checks = ["rc-axial-bending", "rc-shear"]')
            )
            for keys in (", ".join(f"{key} = {area}" for key, area in _AREAS.items()), 'file = "areas.csv"')
        )
    yield Figure(
        f"{ELEMENTS:,} bars with a row of areas each, against one section for all",
        own.seconds / shared.seconds,
        f"{own.seconds:.1f} s and {shared.seconds:.1f} s",
        at_most=1.5,
    )
