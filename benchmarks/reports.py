"""What all the reports of 100,000 elements cost, beside the run that writes CSV files alone."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import meshio
import numpy as np

from benchmarks import models
from benchmarks.measure import Figure, in_turns, whole_run
from fepost.reports import FORMATS

ELEMENTS = 100_000


def run() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        project = with_mesh(models.rc_bars(Path(folder), ELEMENTS))
        runs = (whole_run(project, formats) for formats in ("csv", ",".join(FORMATS)))
        csv, everything = (cost.seconds for cost in in_turns(*runs))
        size = (project.parent / "results" / "report.html").stat().st_size
    detail = f"{everything:.1f} s against {csv:.1f} s"
    yield Figure("Run with all reports over run with CSV alone, 100,000 bars", everything / csv, detail, at_most=3)
    yield Figure("Size of report.html with its 3D view, MB", size / 1e6, at_most=25)


def with_mesh(project: Path) -> Path:
    """Gives the bars a place in a space frame of 50 by 35 columns."""
    nodes = np.arange(21 * 35 * 50).reshape(21, 35, 50)
    ends = [(nodes[:-1], nodes[1:]), (nodes[1:, :-1], nodes[1:, 1:]), (nodes[1:, :, :-1], nodes[1:, :, 1:])]
    bars = np.concatenate([np.column_stack([start.ravel(), end.ravel()]) for start, end in ends])[:ELEMENTS]
    points = np.indices(nodes.shape).reshape(3, -1)[::-1].T * (6.0, 6.0, 4.0)
    mesh = meshio.Mesh(points, [("line", bars)], cell_data={"element": [np.arange(len(bars)) + 1]})
    mesh.write(project.with_name("model.vtu"))
    project.write_text('mesh = "model.vtu"\n' + project.read_text(encoding="utf-8"), encoding="utf-8")
    return project
