"""What `signs = "modal"` gains over independent signs."""

import numpy as np
import pandas as pd

from fepost.attachments import Table
from sections.arrays import Floats


def gain_columns(modal: Floats, independent: Floats) -> dict[str, Floats]:
    """The columns of `checks.csv`: the least fs_load with independent signs, and modal/independent − 1."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return {"fs_independent": independent, "modal_gain": (modal / independent - 1).round(9)}


def gain_tables(checks: pd.DataFrame) -> list[Table]:
    """By group and check, the least margin both ways and the range of the elements' gains; nothing for other signs."""
    if "modal_gain" not in checks:
        return []
    rows = checks[checks["fs_independent"].notna()]
    columns = {
        "elements": ("element", "size"),
        "fs_independent": ("fs_independent", "min"),
        "fs_modal": ("fs_modal", "min"),
        **{
            f"{name}_gain [%]": ("percent", how)
            for name, how in (("least", "min"), ("median", "median"), ("greatest", "max"))
        },
    }
    gain = rows["modal_gain"].where(np.isfinite(rows["modal_gain"]))
    least = (rows["fs_independent"] * (1 + gain)).fillna(rows["fs_load"])
    rows = rows.assign(fs_modal=least, percent=(100 * gain).round(7))
    table = rows.groupby(["group", "check"], as_index=False).agg(**columns).sort_values("fs_modal", ignore_index=True)
    return [Table("modal_gain", "Gain of modal over independent signs", table)]
