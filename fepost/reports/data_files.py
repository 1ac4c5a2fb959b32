"""The files that other programs read: the CSV tables and `summary.json`. They are the same in every language."""

import json
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from fepost.reports.csv_file import write_csv
from fepost.result import Result


def write_data_files(result: Result, folder: Path) -> None:
    tables = {"components": result.components, "fragility": result.fragility, **result.tables}
    if len(result.elements):
        tables |= {"elements": result.elements, "checks": result.checks, "strains": result.strains}
    for name, rows in tables.items():
        write_csv(rows, folder / f"{name}.csv")
    summary = json.dumps(_valid_json(result.summary), indent=2, allow_nan=False, default=str)
    (folder / "summary.json").write_bytes(summary.encode() + b"\n")


def _valid_json(value: Any) -> Any:
    """JSON has neither NaN nor infinity: they become null and "inf"."""
    if isinstance(value, np.generic | np.ndarray):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): _valid_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_valid_json(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value
