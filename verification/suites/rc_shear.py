"""Published examples of shear, torsion and slenderness. All use EN 1992's γc = 1.5, which is a key of `[concrete]`."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

import fepost
from fepost.forces import FORCES
from sections.concrete import shear, slenderness, torsion
from verification.case import Comparison

TITLE = "Reinforced concrete: shear, torsion and slenderness"

_JRC = "JRC report JRC89037 (2014), Eurocode 2 worked examples"
_ECP = "European Concrete Platform, Eurocode 2 Worked Examples, inputs of {}; the value is that of the XC test suite"
_STRUCTVILLE = "Structville (2021), design of RC beams for torsion to EN 1992-1-1"


def comparisons() -> Iterator[Comparison]:
    yield from _beam()
    yield from _compressed_member()
    yield from _balanced_struts()
    yield from _torsion()
    yield from _column()


def _beam() -> Iterator[Comparison]:
    case, source = "Beam in shear", f"{_JRC}, pp. 59-60"
    section = _rectangle(250, 400, 372, 565)
    yield Comparison(case, "VRd,c [kN]", source, 47.9, _capacity("rc-shear", section, 25, 435, "Qz"), 0.003)
    section["stirrups"] = _stirrups(0.317)
    resistance = _capacity("rc-shear", section, 25, 435, "Qz")
    yield Comparison(case, "VRd,s with the 317 mm²/m that VEd needs [kN]", source, 115.52, resistance, 0.003)
    struts = shear.VRd_max(shear.nu(25.0) * 25 / 1.5, 250.0, 0.9 * 372, 2.5)
    yield Comparison(case, "VRd,max at cot θ = 2.5 [kN]", source, 259.8, 1e-3 * struts, 0.003)


def _compressed_member() -> Iterator[Comparison]:
    resistance = _capacity("rc-shear", _rectangle(100, 200, 175, 50), 40, 435, "Qz", N=-100)
    case, note = "Compressed member without stirrups", "v_min governs, so the light bars that give d change nothing."
    yield Comparison(case, "VRd,c [kN]", _ECP.format(6.3), 24.0817, resistance, 0.001, note=note)


def _balanced_struts() -> Iterator[Comparison]:
    section = _rectangle(150, 600, 500 / 0.9, 600) | {"stirrups": _stirrups(226.2 / 150)}
    resistance = _capacity("rc-shear", section, 30, 450 / 1.15, "Qz")
    yield Comparison("Stirrups at the best angle", "VRd [kN]", _ECP.format(6.4), 382.913, resistance, 0.001)


def _torsion() -> Iterator[Comparison]:
    def compared(quantity: str, expected: float, computed: float, note: str = "") -> Comparison:
        return Comparison("Beam in torsion", quantity, _STRUCTVILLE, expected, computed, 0.003, note=note)

    fyd, fcd, tef, ak = 500 / 1.15, 28 / 1.5, 120.0, 134_400.0
    strut = shear.nu(28.0) * fcd
    twist = torsion.TRd_max(0.85 * strut, ak, tef, 2.5)
    yield compared("TRd,max [kN*m]", 94.024, 1e-6 * twist, "The value is that of the XC test suite.")
    together = 55e6 / twist + 225e3 / shear.VRd_max(strut, 400.0, 405.0, 2.5)
    yield compared("T/TRd,max + V/VRd,max", 0.99, together, "The source takes αcc as 0.85 in torsion and 1 in shear.")
    cracking = torsion.TRd_c(ak, tef, 0.7 * 0.3 * 28 ** (2 / 3) / 1.5)
    plain = shear.VRd_c(shear.v_rd_c(450.0, 0.011048, 28.0, 1.5), 0.0, 400.0, 450.0, fcd, strut)
    yield compared("T/TRd,c + V/VRd,c", 3.32, 55e6 / cracking + 225e3 / plain)
    yield compared("Longitudinal steel [mm²]", 1788, torsion.bar_force(55e6, ak, 1520.0, 2.5) / fyd)
    section = _rectangle(400, 600, 550, 1788 / 2) | {"stirrups": _stirrups(2 * 0.188)}
    yield compared("TRd with the printed steel [kN*m]", 55, _capacity("rc-torsion", section, 28, fyd, "Mx"))


def _column() -> Iterator[Comparison]:
    case, source = "Slender column B2", f"{_JRC}, pp. 75-83"
    n, omega = 4384e3 / (500**2 * 20), 0.03 * 434.8 / 20
    yield Comparison(case, "λlim", source, 11.5, slenderness.limit_slenderness(0.7, 1.1, 0.7, n), 0.01)
    yield Comparison(case, "Kr", source, 0.62, slenderness.Kr(n, omega), 0.01)


def _rectangle(b: float, h: float, d: float, face_area: float) -> dict[str, Any]:
    """With two bars of `face_area` in all along the top, and two along the bottom."""
    diameter = math.sqrt(2 * face_area / math.pi)
    bars = [[y * (b / 2 - h + d), z * (d - h / 2), diameter] for y in (-1, 1) for z in (-1, 1)]
    return {"shape": "rectangle", "b": b, "h": h, "concrete": "c", "rebar": "r", "bars": bars}


def _stirrups(asw: float) -> dict[str, float]:
    """Two legs that give `asw` mm²/mm."""
    return {"diameter": 8, "spacing": 2 * math.pi * 4**2 / asw, "legs_y": 2, "legs_z": 2}


def _capacity(check: str, section: dict[str, Any], fck: float, fyd: float, force: str, **static: float) -> float:
    """The fs_load of a whole run under a unit seismic `force`."""
    forces = pd.DataFrame(np.zeros((2, 6)), columns=FORCES["bar"]).assign(element=1, case=["G", "E"])
    forces.loc[1, force] = 1.0
    for name, value in static.items():
        forces.loc[0, name] = value
    project = fepost.Project(
        forces={"table": forces, "force_unit": "kN", "length_unit": "m"},
        loads={"non_seismic": {"G": 1}, "seismic": ["E"]},
        assessment={"pga": 0.1},
        concrete={"c": {"fc": fck / 1.5, "fck": fck, "gamma_c": 1.5, "eps_c": 0.002, "eps_cu": 0.0035}},
        rebar={"r": {"fy": fyd, "fyw": fyd, "es": 200_000, "eps_su": 0.02}},
        sections={"s": section},
        groups=[{"name": "g", "elements": "all", "section": "s", "checks": [check]}],
    )
    return float(fepost.assess(project).checks["fs_load"].iloc[0])
