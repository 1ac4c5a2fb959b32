"""Modal combination, the response ellipsoid, inertial loads, soil springs and tilt."""

import math
from collections.abc import Iterator
from importlib.resources import as_file, files
from pathlib import Path

import numpy as np
import pandas as pd

import fepost
from fepost.seismic.correlation import cqc_correlation, square_root
from fepost.seismic.inertia import Masses
from fepost.seismic.modes import read_modes
from fepost.seismic.spectra import beta
from fepost.seismic.springs import Base, Springs
from fepost.tables.units import G
from verification.case import Comparison

TITLE = "Modes, spectra, soil springs and tilt"

# fs_load of rc-axial-bending with independent and with modal signs.
_COLUMNS = {"1": (1.3978, 1.7838), "4": (1.6089, 1.661), "7": (1.6386, 1.702), "10": (1.6218, 1.6745)}

_WEIGHTS = np.array([5200.0, 4800.0, 4800.0, 4100.0, 2500.0])  # kN
_STOREYS = np.array([4.0e5, 3.5e5, 3.0e5, 2.5e5, 1.5e5])  # kN/m
# For each mode, its share of the mass in %, and its loads on the lowest and the highest floor in kN.
_OPENSEES = ((83.6340, 307.6392, 632.3355), (10.4509, 280.6783, -309.5718), (3.7572, 221.5434, 153.7529))


def comparisons() -> Iterator[Comparison]:
    with as_file(files("fepost") / "demo" / "modal.toml") as project:
        yield from _cqc(project.parent)
        yield from _ellipsoid(project)
    yield from _shear_building()
    yield from _springs()
    yield from _tilt()


def _cqc(folder: Path) -> Iterator[Comparison]:
    modes = read_modes(folder / "modes.csv")
    root = square_root(cqc_correlation(modes.period, modes.damping))
    place = ["case", "element", "station"]
    by_mode = pd.read_csv(folder / "columns_modal.csv").set_index([*place, "mode"])
    combined = pd.read_csv(folder / "bars.csv").set_index(place)
    for force in by_mode:
        responses = by_mode[force].unstack()
        ours = pd.Series(np.linalg.norm(responses.to_numpy() @ root, axis=1), responses.index)
        theirs = combined[force].reindex(ours.index)
        for case, element, station in (ours - theirs).abs().groupby("case").idxmax():
            yield Comparison(
                f"CQC of 100 modes, {case}",
                f"{force} where it differs most: column {element}, station {station}",
                "The example building's combined forces, from its OpenSees 3.7.1 analysis",
                theirs[case, element, station],
                ours[case, element, station],
                tolerance=1e-5,
                rounding=5e-4,
                note="Each mode's force is printed to four decimals.",
            )


def _ellipsoid(project: Path) -> Iterator[Comparison]:
    checks = fepost.assess(project).checks
    bending = checks[checks["check"] == "rc-axial-bending"].set_index("element")
    for element, margins in _COLUMNS.items():
        for signs, column, expected in zip(
            ("independent", "modal"), ("fs_independent", "fs_load"), margins, strict=True
        ):
            source = "An independent program, by exact integration of the section"
            computed = bending[column][element]
            yield Comparison(
                f"Ground-floor column {element}", f"fs_load, {signs} signs", source, expected, computed, 0.005
            )


def _shear_building() -> Iterator[Comparison]:
    drift = (np.eye(5) - np.eye(5, k=-1)) / np.sqrt(_WEIGHTS / G)
    squares, vectors = np.linalg.eigh(drift.T * _STOREYS @ drift)
    shapes = np.zeros((5, 5, 3))
    shapes[:, :, 0] = vectors.T / np.sqrt(_WEIGHTS)
    masses = Masses(pd.RangeIndex(5), pd.RangeIndex(5), _WEIGHTS, shapes)
    loads = masses.loads(0, 0.35 * 1.2 * 0.2 * beta(2 * np.pi / np.sqrt(squares), "II"))[:, :, 0]
    names = "share of the mass, %", "S on floor 1, kN", "S on floor 5, kN"
    for mode, expected in enumerate(_OPENSEES):
        computed = 100 * masses.shares(0)[mode], loads[mode, 0], loads[mode, -1]
        case = f"Five-storey shear building on soil II, mode {mode + 1}"
        for name, theirs, ours in zip(names, expected, computed, strict=True):
            yield Comparison(case, name, "OpenSeesPy 3.7.1, responseSpectrumAnalysis", theirs, ours, 1e-6, 5e-5)


def _springs() -> Iterator[Comparison]:
    # E = 20 MPa on clay, A = 40 m²: Cz = 1.5·20,000·(1 + √(10/40)) = 45,000 kN/m³.
    radius = math.sqrt(40 / math.pi)
    triangle = np.array([[[0.0, 0.0], [10.0, 0.0], [0.0, 8.0]]])
    bases = {
        "Rectangle 8 x 5 m": (Base.rectangle(8, 5), 250 / 3, 640 / 3),
        "Circle of 40 m²": (Base.circle(2 * radius), 400 / math.pi, 400 / math.pi),
        "Right triangle 10 x 8 m": (Base.polygons([triangle]), 10 * 8**3 / 36, 8 * 10**3 / 36),
    }
    for case, (base, i_x, i_y) in bases.items():
        totals = Springs.on_soil(base, 20, 1.5).totals()
        expected = 1_260_000, 1_260_000, 1_800_000, 90_000 * i_x, 90_000 * i_y, 45_000 * (i_x + i_y)
        for (name, computed), value in zip(totals.items(), expected, strict=False):
            yield Comparison(f"{case} on clay", name, "Formulas 5 to 8 in closed form", value, computed, 1e-12)


def _tilt() -> Iterator[Comparison]:
    tilts = [{"name": "raft", "seismic": 0.0012, "non_seismic": 0.0006}]
    hclpf = fepost.assess(fepost.Project(assessment={"pga": 0.17}, tilts=tilts)).summary["hclpf"]
    yield Comparison("Tilt of a raft", "HCLPF, g", "0.17·(0.003 − 0.0006)/0.0012", 0.34, hclpf, 1e-12)
