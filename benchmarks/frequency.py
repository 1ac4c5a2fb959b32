"""Failure frequencies of 100,000 components, against reading the forces of 100,000 bars."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.measure import Figure, seconds
from benchmarks.models import write_forces
from fepost.project.forces import ForcesKeys
from fepost.readers import read_forces
from fepost.record import Record
from fragility.frequency import failure_frequency
from fragility.hazard import Hazard
from fragility.lognormal import Fragility

COUNT = 100_000
LEVELS = 20


def run() -> Iterator[Figure]:
    random = np.random.default_rng(1)
    curves = Fragility.from_hclpf(random.uniform(0.1, 1.5, COUNT), *random.uniform(0.15, 0.45, (2, COUNT))).mean
    levels = np.geomspace(0.01, 5, LEVELS)
    hazard = Hazard(levels, 1e-4 * (levels / 0.3) ** -2 * np.exp(-levels))
    convolving = seconds(lambda: failure_frequency(hazard, curves))
    with tempfile.TemporaryDirectory() as folder:
        write_forces(Path(folder, "forces.csv"), "bar", COUNT, 3, (150, 3, 60, 40, 40, 30))
        reading = seconds(lambda: read_forces(ForcesKeys(file="forces.csv"), Record(folder=Path(folder))))
    detail = f"{convolving:.3f} s with {LEVELS} hazard levels, against {reading:.3f} s"
    yield Figure("Frequencies of 100,000 components over reading 100,000 bars", convolving / reading, detail, at_most=1)
