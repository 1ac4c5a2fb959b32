"""Reading 1.5 million rows of bar forces, beside pyarrow parsing the same file and checking nothing."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pyarrow.csv

from benchmarks.measure import Figure, call, in_turns
from benchmarks.models import write_forces
from fepost.project.forces import ForcesKeys
from fepost.readers import read_forces
from fepost.record import Record


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        commas, semicolons = Path(folder, "commas.csv"), Path(folder, "semicolons.csv")
        write_forces(commas, "bar", 100_000, 3, (150, 3, 60, 40, 40, 30))
        semicolons.write_bytes(commas.read_bytes().translate(bytes.maketrans(b",.", b";,")))
        parsing = call(partial(pyarrow.csv.read_csv, commas))
        for name, path in (("a CSV", commas), ("semicolons and decimal commas", semicolons)):
            reading = call(partial(read_forces, ForcesKeys(file=str(path)), Record()))
            ours, bare = (cost.seconds for cost in in_turns(reading, parsing, rounds=7))
            yield Figure(
                f"Reading {name}, over pyarrow alone", ours / bare, f"{ours:.2f} s and {bare:.2f} s", at_most=2
            )
