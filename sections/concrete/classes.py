"""Concrete and rebar by the name of their class, typed in Latin or Cyrillic letters."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from sections.concrete.materials import (
    BILINEAR,
    GAMMA_CT,
    PARABOLA_RECTANGLE,
    TENSILE_FACTOR,
    Concrete,
    Rebar,
    StrongerBars,
)
from sections.errors import SectionError
from sections.norms import Unverified

# DBN V.2.6-98:2009, table 3.1 and annex D, first group of limit states; MPa and ‰.
# C50/60 is transcribed elsewhere with a5 = 0.4008. Only 0.24008 makes the diagram peak at fcd.
# fmt: off
_DBN = {
    #          fcd  fck,prism  fctk,0.05  εc1,cd  εcu1,cd  a1 ... a5
    "C8/10":  (6.0,  7.5,  0.8, 1.56, 3.75, 3.6082,  -5.1559,  3.6537,  -1.2723,   0.1663),
    "C12/15": (8.5,  11.0, 1.1, 1.58, 3.70, 3.3358,  -4.4171,  2.9586,  -1.0093,   0.1319),
    "C16/20": (11.5, 15.0, 1.3, 1.62, 3.59, 3.0798,  -3.7184,  2.2946,  -0.7533,   0.09727),
    "C20/25": (14.5, 18.5, 1.5, 1.65, 3.44, 2.8785,  -3.1586,  1.7454,  -0.52904,  0.06374),
    "C25/30": (17.0, 22.0, 1.8, 1.69, 3.28, 2.7404,  -2.7649,  1.3416,  -0.35004,  0.03295),
    "C30/35": (19.5, 25.5, 2.0, 1.72, 3.10, 2.6219,  -2.425,   0.98327, -0.17908, -0.001067),
    "C32/40": (22.0, 29.0, 2.1, 1.76, 2.93, 2.51816, -2.14804, 0.71003, -0.04839, -0.03169),
    "C35/45": (25.0, 32.0, 2.2, 1.80, 2.72, 2.40816, -1.9689,  0.6885,  -0.10286, -0.02488),
    "C40/50": (27.5, 36.0, 2.5, 1.84, 2.57, 2.32566, -2.1144,  1.3717,  -0.70272,  0.11981),
    "C45/55": (30.0, 39.5, 2.7, 1.87, 2.43, 2.24964, -2.2642,  2.04693, -1.3,      0.2675),
    "C50/60": (33.0, 43.0, 3.0, 1.91, 2.29, 2.1653,  -2.2379,  2.2202,  -1.3876,   0.24008),
}
# Rbt in MPa by class B, SP 63.13330.2012 table 6.8.
_RBT = {15: 0.75, 20: 0.9, 25: 1.05, 30: 1.15, 35: 1.3, 40: 1.4, 45: 1.5, 50: 1.6, 55: 1.7, 60: 1.8}
# fmt: on

_VARIATION = 0.135
_MARK_RULE = Unverified(
    "v in B = 0.0981·M·(1 − 1.64·v), for a concrete mark", f"{_VARIATION}", "SNiP 2.03.01-84", "fc and fck"
)

# Each name's cube strength in MPa. Soviet concrete takes the DBN values at its cube strength: B25 is C20/25.
_CUBE_STRENGTHS = {
    **{name: float(name.split("/")[1]) for name in _DBN},
    **{f"B{cube:g}": cube for cube in sorted([*_RBT, 22.5, 27.5])},
    **{f"M{mark}": 0.0981 * mark * (1 - 1.64 * _VARIATION) for mark in range(200, 501, 50)},
}


class _RebarClass(NamedTuple):
    rebar: Rebar
    source: str
    from_memory: tuple[str, ...] = ()


_DSTU = "DSTU B V.2.6-156:2010 table 3.4"
_SNIP = "SNiP 2.03.01-84 tables 22 and 29"
_SP = "SP 63.13330.2012 tables 6.14 and 6.15"
_ALL = ("fy", "es", "fyw")
_REBARS = {
    "A240C": _RebarClass(Rebar(240 / 1.05, 210_000, 0.025, 170), _DSTU, ("fyw",)),
    "A400C": _RebarClass(Rebar(400 / 1.1, 210_000, 0.025, 285), _DSTU, ("fyw",)),
    "A500C": _RebarClass(
        Rebar(500 / 1.2, 200_000, 0.02, 300, stronger=StrongerBars(0, 22, 500 / 1.15, 300)), _DSTU, ("fyw",)
    ),
    "B500": _RebarClass(Rebar(500 / 1.2, 190_000, 0.012, 300), _DSTU, ("fyw",)),
    "A-I": _RebarClass(Rebar(225, 210_000, 0.025, 175), _SNIP, _ALL),
    "A-II": _RebarClass(Rebar(280, 210_000, 0.025, 225), _SNIP, _ALL),
    "A-III": _RebarClass(Rebar(355, 200_000, 0.025, 285, stronger=StrongerBars(10, math.inf, 365, 290)), _SNIP, _ALL),
    "A240": _RebarClass(Rebar(210, 200_000, 0.025, 170), _SP),
    "A400": _RebarClass(Rebar(350, 200_000, 0.025, 280), _SP),
    "A500": _RebarClass(Rebar(435, 200_000, 0.025, 300, fyc=400), _SP),
}

CONCRETE_CLASSES = tuple(_CUBE_STRENGTHS)
REBAR_CLASSES = tuple(_REBARS)

# Typists have always put Ш for III and П for II.
_LATIN = str.maketrans(
    {"А": "A", "В": "B", "С": "C", "М": "M", "І": "I", "Ш": "III", "П": "II", ",": ".", "\\": "/"}
    | {"Ⅰ": "I", "Ⅱ": "II", "Ⅲ": "III"}
    | dict.fromkeys("-‐‑–—− \u00a0")
)


def concrete_class(name: str, **overrides: Any) -> Concrete:
    """Concrete of a DBN class (`C25/30`), a Soviet class (`B25`) or a mark (`M300`).

    `overrides` are fields of `Concrete` that replace the class's. A lower `fc` lowers `fck` and `fctd` with it.
    """
    name = _known(name, CONCRETE_CLASSES, "concrete")
    if overrides.get("diagram") == BILINEAR and not {"eps_c", "eps_cu"} <= overrides.keys():
        raise SectionError("a class has no strains for the bilinear diagram: give eps_c and eps_cu")
    cube, soviet = _CUBE_STRENGTHS[name], name not in _DBN
    cubes = [_CUBE_STRENGTHS[known] for known in _DBN]
    fc, fck, fctk, eps_c, eps_cu, *coefficients = (
        float(np.interp(cube, cubes, column)) for column in zip(*_DBN.values(), strict=True)
    )
    fctd = float(np.interp(cube, list(_RBT), list(_RBT.values()))) if soviet else fctk / GAMMA_CT
    if name.startswith("M"):
        fc, fck = round(fc, 1), round(fck, 1)
    weaker = min(overrides.get("fc", fc) / fc, 1)
    values: dict[str, Any] = {
        "fc": fc,
        "fck": fck * weaker,
        "fctd": fctd * weaker,
        "eps_c": round(eps_c / 1000, 9),
        "eps_cu": round(eps_cu / 1000, 9),
        "coefficients": coefficients,
        "diagram": "" if "coefficients" in overrides else PARABOLA_RECTANGLE,
        "name": name,
        "unverified": (_MARK_RULE,) if name.startswith("M") and not {"fc", "fck"} <= overrides.keys() else (),
        "unverified_in_shear": () if soviet or "fctd" in overrides else (TENSILE_FACTOR,),
    }
    return Concrete(**values | overrides)


def rebar_class(name: str, **overrides: Any) -> Rebar:
    """Rebar of a DSTU class (`A400C`), a SNiP class (`A-III`) or an SP 63 class (`A400`).

    `overrides` are fields of `Rebar` that replace the class's for every diameter. `fyw` never passes a given `fy`.
    """
    name = _known(name, REBAR_CLASSES, "rebar")
    rebar, source, from_memory = _REBARS[name]
    unverified = {
        key: Unverified(f"{name} {key}", _strengths(rebar, key), source, key)
        for key in from_memory
        if key not in overrides
    }
    if overrides.get("fy", math.inf) < rebar.fyw:
        overrides = {"fyw": overrides["fy"]} | overrides
    strengths = {key: overrides[key] for key in ("fy", "fyw") if key in overrides}
    values: dict[str, Any] = {
        "name": name,
        "stronger": rebar.stronger._replace(**strengths) if rebar.stronger else None,
        "unverified": tuple(value for key, value in unverified.items() if key != "fyw"),
        "unverified_in_shear": tuple(value for key, value in unverified.items() if key == "fyw"),
    }
    return replace(rebar, **values | overrides)


def _strengths(rebar: Rebar, key: str) -> str:
    values = dict.fromkeys(f"{getattr(bars, key):g}" for bars in (rebar, rebar.stronger) if hasattr(bars, key))
    return " or ".join(values) + (" MPa, by diameter" if len(values) > 1 else " MPa")


def _known(name: str, classes: Iterable[str], material: str) -> str:
    by_spelling = {known.translate(_LATIN): known for known in classes}
    try:
        return by_spelling[name.upper().translate(_LATIN)]
    except KeyError:
        raise SectionError(f'unknown {material} class "{name}". Known: {", ".join(by_spelling.values())}') from None
