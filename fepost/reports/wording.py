"""How a report says things: its language, its unit of force and its numbers."""

import math
import re
import tomllib
from dataclasses import dataclass
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any

from fepost.errors import InputError, unknown

LANGUAGES = ("en", "uk")
FORCE_UNITS = ("kN", "tf")

_KN_IN_TF = 9.80665
_SEPARATOR = "; "
_BLANK = re.compile(r"\{(\w+)(!t)?\}")
_HEADING = re.compile(r"(.*) \[(.*)\]")

# Columns that are not simply called by their name.
_HEADINGS = {
    "fs": "FS",
    "f_mu": "Fμ",
    "hclpf": "HCLPF [g]",
    "fs_load": "FS by load",
    "fs_ratio": "FS by ratio",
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
            text = _catalogue(self.language).get(text, text) if values else _translate(text, self.language)
        return text.format(**values) if values else text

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
        if re.fullmatch("[a-z]{3}[a-z0-9_ ]*", name):
            name = name.replace("_", " ").capitalize()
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


@cache
def _catalogue(language: str) -> dict[str, str]:
    tables = tomllib.loads(files(__package__).joinpath(f"{language}.toml").read_text(encoding="utf-8"))
    return {english: translated for table in tables.values() for english, translated in table.items()}


@cache
def _templates(language: str) -> list[tuple[re.Pattern[str], str]]:
    """A pattern for each entry with blanks, the one with the most fixed text first. No blank spans two sentences."""
    found = []
    for english, translated in _catalogue(language).items():
        fixed, names = _BLANK.split(english)[::3], _BLANK.split(english)[1::3]
        if names:
            blanks = (f"(?P<{name}>(?:(?!{_SEPARATOR}).)*?)" for name in names)
            pattern = "".join(re.escape(text) + blank for text, blank in zip(fixed, (*blanks, ""), strict=True))
            found.append((len("".join(fixed)), re.compile(pattern, re.DOTALL), translated))
    return [(pattern, translated) for _, pattern, translated in sorted(found, key=lambda entry: -entry[0])]


@lru_cache(maxsize=20_000)
def _translate(text: str, language: str) -> str:
    """A sentence may itself hold the separator, so the longest run of parts that the catalogue knows goes first."""
    parts = text.split(_SEPARATOR)
    for end in range(len(parts), 0, -1):
        if (head := _look_up(_SEPARATOR.join(parts[:end]), language)) is not None:
            break
    else:
        head = parts[0]
    return head + _SEPARATOR + _translate(_SEPARATOR.join(parts[end:]), language) if parts[end:] else head


def _look_up(sentence: str, language: str) -> str | None:
    if sentence in _catalogue(language):
        return _catalogue(language)[sentence]
    matches = ((pattern.fullmatch(sentence), translated) for pattern, translated in _templates(language))
    match, translated = next((pair for pair in matches if pair[0]), (None, ""))
    if match is None:
        return None
    return _BLANK.sub(lambda blank: _translate(match[blank[1]], language) if blank[2] else match[blank[1]], translated)
