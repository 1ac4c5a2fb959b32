"""What the words above a hazard curve say about it, in English, Ukrainian or Russian."""

import re
import unicodedata

_NUMBER = r"(\d+(?:[.,]\d+)?)"
_VALUES = {
    "return-period": r"return ?period|recurrence|\brp\b|повторюван|повторяем",
    "probability": r"\bpoes?(?![a-z])|\bprob|\baep\b|[йі]мовірн|вероятн",
    "frequency": r"freq|\brates?\b|\bm?afo?e\b|\bmaf\b|λ|lambda|частот",
}
_EXCEEDED = "exceed|перевищ|превыш"
_PER_YEAR = r"1 ?/ ?(?:y|рік|год)|per (?:year|yr|annum)"
_ANNUAL = rf"annual|yearly|\baep\b|річн|годов|{_PER_YEAR}"
_YEARS = rf"investigation time ?= ?{_NUMBER}|{_NUMBER}[ -]?(?:years?|yrs?|y\b|рок|рік|лет|год)"
_PGA = r"\bpga\b|peak ground acc|\bпга\b|пікове приск|пиковое ускор"
_SPECTRAL = r"\bp?sa(?![a-z])|spectral|спектр"
_OTHER_MEASURE = r"\b(?:pgv|pgd|mmi|cav|avgsa|msk)\b"
_LEVEL = rf"{_PGA}|{_SPECTRAL}|{_OTHER_MEASURE}|accel|\biml?\b|level|intensity|^a\b|^ag\b|прискорен|ускорен"
_MEAN = r"\bmean\b|середн|средн"
_PERCENTILE = rf"{_NUMBER} ?(?:%(?! ?damp)|th\b|percentile)|\b[pq](\d\d)\b"
_QUANTILE = r"(?:quantile|fractile|\bq|^)[ -]?(0[.,]\d+)"


def _search(pattern: str, text: str) -> re.Match[str] | None:
    return re.search(pattern, " ".join(unicodedata.normalize("NFKC", text).casefold().replace("_", " ").split()))


def _number(match: re.Match[str]) -> float:
    return float(next(filter(None, match.groups())).replace(",", "."))


def kind_of_values(text: str) -> str | None:
    """`frequency`, `probability` or `return-period`, if `text` names just one of them."""
    kinds = [kind for kind, pattern in _VALUES.items() if _search(pattern, text)]
    if not kinds and _search(_PER_YEAR, text):
        return "frequency"
    return kinds[0] if len(kinds) == 1 else None


def kind_in_title(text: str) -> str | None:
    """As `kind_of_values`, for text in which a frequency might also be one of vibration."""
    return kind_of_values(text) if _search(rf"{_EXCEEDED}|return|{_ANNUAL}", text) else None


def years(text: str) -> float | None:
    """The time to which the values refer."""
    if match := _search(_YEARS, text):
        return _number(match) or None
    return 1.0 if _search(_ANNUAL, text) else None


def measure(text: str) -> str | None:
    """`PGA`, `SA(period)`, `SA` without its period, or the name of another intensity measure."""
    if other := _search(_OTHER_MEASURE, text):
        return other[0].upper()
    if match := _search(rf"(?:{_SPECTRAL}) ?[(\[]? ?(?:t ?= ?)?{_NUMBER} ?(hz)?", text):
        period = _number(match)
        return f"SA({1 / period if match[2] and period else period:g})" if period else "PGA"
    return "SA" if _search(_SPECTRAL, text) else "PGA" if _search(_PGA, text) else None


def implies_g(heading: str, title: str) -> bool:
    """Whether `heading` is a bare `pga` or `Sa(T)`, which all of fepost takes in g, and `title` names no other unit."""
    bare = rf"^(?:{_PGA})(?:eleration|орення|ение)?$|^p?sa ?\(?(?:t ?= ?)?{_NUMBER} ?(?:s|hz)?\)?$"
    return bool(_search(bare, heading)) and not _search(r"/ ?[sс]|\bc?m ?s|\bgal\b|% ?g\b", title)


def names_levels(text: str) -> bool:
    return bool(_search(_LEVEL, text)) and not any(_search(pattern, text) for pattern in (_EXCEEDED, *_VALUES.values()))


def names_mean(text: str) -> bool:
    return bool(_search(_MEAN, text))


def fractile(text: str) -> float | None:
    """The fractile, from 0 to 1, in such words as `84 %`, `p05`, `quantile-0.16` and `median`."""
    if match := _search(_QUANTILE, text):
        return _number(match) / (100 if _search(rf"{match[1]} ?%", text) else 1)
    if match := _search(_PERCENTILE, text):
        return _number(match) / 100
    return 0.5 if _search("median|медіан|медиан", text) else None


def in_percent(text: str) -> bool:
    """Whether `text` has a percent sign that is not a fractile's."""
    return bool(_search(r"(?<!\d)(?<!\d )%|percent\b", text))


def is_per_interval(text: str) -> bool:
    """Whether the values are those of each interval of acceleration, rather than of exceeding it."""
    return bool(_search(r"\bbins?\b|increment|density|щільн|плотност", text))


def is_scaled(text: str) -> bool:
    """Whether the values are logarithms or multiples of a power of ten."""
    return bool(_search(r"\d ?e ?[-+]?\d|10 ?(?:\^|\*\*|[-−])\D?\d|\b(?:log|ln|lg)(?:10)?\b", text))
