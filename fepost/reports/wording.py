"""How a report says things: its language, its unit of force and its numbers."""

import math
import re
from dataclasses import dataclass
from typing import Any

from fepost.errors import InputError, unknown
from fepost.reports.catalogue import catalogue

LANGUAGES = ("en", "uk")
FORCE_UNITS = ("kN", "tf")

_KN_IN_TF = 9.80665
_HEADING = re.compile(r"(.*) \[(.*)\]")

_SYMBOLS = {"fs": "FS", "pga": "PGA", "hclpf": "HCLPF", "p05": "5 %", "p50": "50 %", "p95": "95 %"}
_SYMBOLS |= {"alpha": "α", "phi": "φ", "theta": "θ"}
# Columns that are not simply called by their name.
_HEADINGS = {
    "f_mu": "Fμ",
    "hclpf_min_max": "HCLPF by min-max [g]",
    "hclpf_convolution": "HCLPF by convolution [g]",
    "hclpf": "HCLPF [g]",
    "fs_load": "FS by load",
    "fs_ratio": "FS by ratio",
    "p_ns": "P_ns [%]",
    "p_s": "P_s [%]",
    "angle": "Angle [°]",
    "y": "y [mm]",
    "z": "z [mm]",
    "c": "C",
    "d_ns": "D_NS",
    "d_s": "D_S",
    "median": "Median [g]",
    "median_hybrid": "Hybrid median [g]",
    "beta_r": "βR",
    "beta_u": "βU",
    "beta_c": "βC",
    "frequency": "Frequency [1/year]",
    "pga": "PGA [g]",
    "mean_hybrid": "Hybrid mean",
    "p05": "5 % confidence",
    "p50": "50 % confidence",
    "p95": "95 % confidence",
}


@dataclass(frozen=True)
class Wording:
    """Calling it translates English text. Whatever the catalogue lacks stays English, and users' names never enter."""

    language: str = "en"
    force_unit: str = "kN"

    def __post_init__(self) -> None:
        for name, known in (("language", LANGUAGES), ("force_unit", FORCE_UNITS)):
            given = getattr(self, name)
            vars(self)[name] = next((choice for choice in known if choice.casefold() == given.casefold()), None)
            if getattr(self, name) is None:
                raise InputError(f"--{name.replace('_', '-')}", "", unknown(name.replace("_", " "), given, known))

    def __call__(self, text: str, /, **values: object) -> str:
        """`text` in the language: a template whose blanks `values` fill, or finished sentences joined by "; "."""
        if self.language != "en":
            known = catalogue(self.language)
            text = known.entries.get(text, text) if values else known.sentences(text)
        return text.format(**values) if values else text

    def notation(self, text: str) -> str:
        """A formula or a citation in the language. It is translated word by word, so it must hold no user's name."""
        return text if self.language == "en" else catalogue(self.language).notation(text)

    def force(self, value: Any, unit: str) -> tuple[Any, str]:
        """A number or array in `unit` and that unit, as shown: kN become tonnes-force if those were asked for."""
        if self.force_unit == "tf" and unit.startswith("kN"):
            value, unit = value / _KN_IN_TF, unit.replace("kN", "tf")
        return value, self.unit(unit)

    def unit(self, unit: str) -> str:
        """A unit such as `kN*m/m`, as shown."""
        return re.sub("[A-Za-z]+", lambda word: self(word[0]), unit).replace("*", "·")

    def heading(self, column: str) -> tuple[str, float]:
        """What stands over a column such as `beta_r` or `My [kN*m]`, and the factor that puts it in the unit named."""
        column = _HEADINGS.get(column, column)
        name, unit = match.groups() if (match := _HEADING.fullmatch(column)) else (column, "")
        if re.fullmatch("(fs|[a-z]{3})[a-z0-9_ ]*", name):
            name = " ".join(_SYMBOLS.get(word, word) for word in name.split("_"))
            name = name[0].upper() + name[1:] if name[0].isascii() else name
        factor, unit = self.force(1.0, unit)
        return (f"{self(name)}, {unit}" if unit else self(name)), factor


def number(value: float) -> str:
    """Four significant digits, without an exponent between 0.001 and ten million. A dash stands for no value."""
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞" if value > 0 else "-∞"
    return f"{value:.0f}" if 1000 <= abs(value) < 1e7 else f"{value + 0.0:.4g}"


def margin(value: float, limit: float | None = None) -> str:
    """An FS or an acceleration to three decimals, or to as many as tell it from `limit`."""
    if not 0.01 <= value < 1000:
        return number(value)
    decimals = 3
    while limit is not None and value != limit and round(value, decimals) == round(limit, decimals) and decimals < 9:
        decimals += 1
    return f"{value:.{decimals}f}"
