"""The table that every check and item fills: one row for each element and check."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from sections.arrays import Texts

# Beside `element`, `kind`, `group`, `check` and `fs_load`. `least_load` is the least fs_load of all combinations,
# where the row stands at another one. `incomplete` says that the numbers do not settle the check.
DEFAULTS: dict[str, Any] = {
    "section": "",
    "station": "",
    "combination": "",
    "fs_ratio": np.nan,
    "reserve": np.nan,
    "least_load": np.nan,
    "f_mu": 1.0,
    "note": "",
    "incomplete": False,
}
_TEXT = ("element", "kind", "group", "check", "section", "station", "combination", "note")


def gather(parts: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """`parts` as one table with every column."""
    blank = pd.DataFrame(columns=["element", "kind", "group", "check", "fs_load"]).astype({"fs_load": float})
    whole = [
        part.assign(**{name: value for name, value in DEFAULTS.items() if name not in part})
        for part in [part for part in parts if len(part)] or [blank]
    ]
    return pd.concat([part.astype(dict.fromkeys(_TEXT, "str")) for part in whole], ignore_index=True)


def join_notes(first: Texts, *others: Texts | None) -> Texts:
    """The notes of each row, those that are not empty, joined by semicolons."""
    joined = first.copy()
    for other in others:
        if other is not None:
            given, taken = other != "", joined != ""
            joined[given & taken] += "; " + other[given & taken]
            joined[given & ~taken] = other[given & ~taken]
    return joined
