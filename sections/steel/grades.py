"""The design strength of a steel: given, or looked up by grade, product and thickness."""

from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from typing import Literal

from sections.errors import SectionError
from sections.norms import Unverified
from sections.steel.names import folded, table
from sections.values import require_positive

E = 206_000.0
MOST_DUCTILE_RY = 430.0  # Ryn = 440 MPa. A stronger steel yields too close to its ultimate strength.

Product = Literal["plate", "shape", "tube"]

# DBN V.2.6-198 table G.5: a mark's class, up to these thicknesses in mm of a plate and of a rolled shape.
_MARKS = {
    "St3kp2": ("C235", 500, 40),
    "St3ps5": ("C245", 20, 40),
    "St3sp5": ("C255", 40, 10),
    "St3Gsp5": ("C255", 40, 0),
    "14G2AF": ("C390", 60, 40),
    "15G2SF": ("C390", 60, 40),
    "10KhSND": ("C390", 40, 40),
    "10KhNDP": ("C345K", 10, 10),
}


@dataclass(frozen=True)
class Steel:
    """Design strengths and stiffness, in MPa.

    Attributes:
        ry: At yield, γm included.
        e: Young's modulus.
        ru: At rupture. Only a steel stronger than C440 needs it.
        origin: The table row that `ry` came from, if any.
        unverified: That row, if it was not checked against the official text.
    """

    ry: float
    e: float = E
    ru: float | None = None
    origin: str = ""
    unverified: tuple[Unverified, ...] = ()

    def __post_init__(self) -> None:
        require_positive(ry=self.ry, e=self.e)
        if not 100 <= self.ry <= 1000:
            raise SectionError(f"ry = {self.ry:g} is no strength of steel in MPa: it must be from 100 to 1000")
        if not 100_000 <= self.e <= 250_000:
            raise SectionError(f"e = {self.e:g} is no modulus of steel in MPa: it must be from 100000 to 250000")
        if self.ru is not None and not self.ry <= self.ru <= 2 * self.ry:
            raise SectionError(f"ru = {self.ru:g} must be from ry = {self.ry:g} to twice that")


@cache
def known_grade(grade: str) -> str:
    """The name under which the tables list `grade`, which may be typed in Cyrillic or Latin letters."""
    names = {_key(name): name for name in (*(row["grade"] for row in _rows()), *_MARKS)}
    if grade.strip()[:1] in ("S", "s") and grade.strip()[1:2].isdigit():
        raise SectionError(f'grade = "{grade}" is an EN 10025 name, for which there is no table here: give ry')
    if _key(grade) not in names:
        nearest = get_close_matches(_key(grade), names, n=1, cutoff=0.5)
        hint = f'; did you mean "{names[nearest[0]]}"?' if nearest else "."
        raise SectionError(f'unknown grade "{grade}"{hint} Give ry, or one of: {", ".join(sorted(names.values()))}')
    return names[_key(grade)]


def standards() -> list[str]:
    """The standards of the strength tables, in the order in which they are searched."""
    return list(dict.fromkeys(row["standard"] for row in _rows()))


def graded(grade: str, product: Product, thickness: float, standard: str | None = None, e: float = E) -> Steel:
    """The steel of a `product` that is `thickness` mm thick, from the first standard that lists it."""
    name = known_grade(grade)
    listed, thickest_plate, thickest_shape = _MARKS.get(name, (name, 500, 500))
    rows = [row for row in _rows() if row["grade"] == listed and standard in (None, row["standard"])]
    if product == "tube" and all(row["product"] != "tube" for row in rows):
        product = "plate"
    if thickness <= (thickest_shape if product == "shape" else thickest_plate):
        for row in rows:
            if row["product"] == product and float(row["t_from"]) <= thickness <= float(row["t_to"]):
                what = f"{name} {product} of {row['t_from']} to {row['t_to']} mm"
                doubt = Unverified(f"Ry of {what}", f"{row['ry']} MPa", row["standard"], "ry")
                doubts = () if row["verified"] == "yes" else (doubt,)
                return Steel(float(row["ry"]), e, origin=f"{what}, {row['standard']}", unverified=doubts)
    tables = standard or "the tables"
    raise SectionError(f'grade = "{grade}" has no strength in {tables} for a {product} {thickness:g} mm thick: give ry')


def _key(grade: str) -> str:
    """Latin C and B are typed for the Cyrillic letters that look the same."""
    return folded(grade).replace("KH", "X").replace("C", "S").replace("B", "V")


@cache
def _rows() -> list[dict[str, str]]:
    return table("grades.csv")
