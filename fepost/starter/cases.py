"""A guess at which load cases are the earthquake and which are static."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

_SEISMIC = re.compile(
    r"seism|sism|quake|spec|с[еє]йсм|землетр|^(?:eq|rsa?|e)[ _-]?[xyz123]?$|^(?:eq|rs)[ _-]|^s[ _-]?[xyz]$",
    re.IGNORECASE,
)
# Combinations, mode shapes, and loads that are not taken together with an earthquake.
_NOT_STATIC = re.compile(r"[+*]|comb|env|modal|wind|вет[ер]|віт[ер]|^w[ _-]?[xy]$|\b(?:max|min)$", re.IGNORECASE)
_DIRECTIONS = 3
_MOST_STATIC = 12


class Guess(NamedTuple):
    """Both are empty where the cases give too little to go by."""

    seismic: list[str]
    static: list[str]


def guess_loads(cases: Sequence[str], names: Mapping[str, str], spectrum: Collection[str]) -> Guess:
    """Goes by the cases that the file marks as `spectrum` results, and else by their labels or their `names`."""
    named = {case: names.get(case, case) for case in cases}
    like_seismic = [case for case, name in named.items() if case in spectrum or _SEISMIC.search(name)]
    plain = [case for case, name in named.items() if not _NOT_STATIC.search(name)]
    seismic = [case for case in cases if case in spectrum] or [case for case in like_seismic if case in plain]
    static = [case for case in plain if case not in like_seismic]
    if 0 < len(seismic) <= _DIRECTIONS and 0 < len(static) <= _MOST_STATIC:
        return Guess(seismic, static)
    return Guess([], [])
