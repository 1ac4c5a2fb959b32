"""Units as FE programs and engineers write them, such as `kN*m/m`, `т/м**2`, `kip-ft` and `см²`."""

import re
from functools import lru_cache
from typing import NamedTuple

from fepost.tables.names import fold

G = 9.80665  # m/s², standard gravity: it also turns a tonne into kN
_POUND, _INCH, _FOOT = 0.45359237e-3 * G, 0.0254, 0.3048


class Unit(NamedTuple):
    """`size` in kN, m and s, and the `powers` of force, length and time."""

    size: float
    powers: tuple[int, ...]


_SIZES = {
    (1, 0, 0): {
        "kN кН": 1.0,
        "N Н": 1e-3,
        "daN даН": 1e-2,
        "MN МН": 1e3,
        "tf t tonf tonne tonnef mton тс": G,
        "kgf kg кгс кг": G / 1000,
        "lb lbf lbs": _POUND,
        "kip kips": 1000 * _POUND,
    },
    (0, 1, 0): {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "in inch": _INCH, "ft feet": _FOOT},
    (1, -2, 0): {
        "Pa Па": 1e-3,
        "kPa кПа": 1.0,
        "MPa МПа": 1e3,
        "GPa ГПа": 1e6,
        "psi": _POUND / _INCH**2,
        "ksi": 1000 * _POUND / _INCH**2,
        "psf": _POUND / _FOOT**2,
        "ksf": 1000 * _POUND / _FOOT**2,
    },
    (0, 0, 1): {"s sec с сек": 1.0},
    (0, 1, -2): {"g": G, "gal": 1e-2},
    (0, 0, 0): {"%": 1e-2},
}
_SYMBOLS = {
    fold(symbol): Unit(size, powers)
    for powers, sizes in _SIZES.items()
    for symbols, size in sizes.items()
    for symbol in symbols.split()
}
_FACTOR = re.compile(rf"({'|'.join(sorted(_SYMBOLS, key=len, reverse=True))})(?:(?:\*\*|\^)?([1-4]))?[ *·⋅∙•×x.\-]*")
# тсм is тс·м or т·см; mN could be meant as MN; a ton is metric, short or long.
_AMBIGUOUS = re.compile(fold("тсм|кгсм") + r"|\btons?\b")
_LONGEST = 40


@lru_cache(maxsize=1024)
def parse(text: str) -> Unit | None:
    """The unit that `text` spells, or None. Everything after a slash divides."""
    folded = re.sub(r"[()\[\]]", "", fold(text))
    if len(folded) > _LONGEST or _AMBIGUOUS.search(folded) or "mN" in text:
        return None
    size, powers = 1.0, [0, 0, 0]
    for index, part in enumerate(folded.split("/")):
        part, at = part.strip(), 0
        if not part:
            return None
        while at < len(part):
            if not (factor := _FACTOR.match(part, at)):
                return None
            unit, power = _SYMBOLS[factor[1]], int(factor[2] or 1) * (-1 if index else 1)
            size *= unit.size**power
            powers = [mine + power * its for mine, its in zip(powers, unit.powers, strict=True)]
            at = factor.end()
    return Unit(size, tuple(powers))


def measures(given: str, wanted: str) -> bool:
    """Whether `given` is a unit of the same quantity as `wanted`."""
    first, second = parse(given), parse(wanted)
    return first is not None and second is not None and first.powers == second.powers


def conversion(given: str, wanted: str) -> float:
    """What a number in the unit `given` is multiplied by to be in `wanted`. Raises ValueError with the cause."""
    first, second = parse(given), parse(wanted)
    if first is None or second is None:
        raise ValueError(
            f'the unit "{given if first is None else wanted}" is unknown or ambiguous; forces are in N, kN, MN, kgf, '
            "tf, lbf or kip, lengths in mm, cm, m, in or ft, and their products are written as kN*m"
        )
    if first.powers != second.powers:
        raise ValueError(f'the unit "{given}" does not convert to {wanted}')
    return first.size / second.size
