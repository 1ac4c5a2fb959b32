"""A finished assessment. Reports format it and compute nothing."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from fepost.attachments import Attachment, Table
from fepost.record import Record
from fepost.sheet import Sheet

if TYPE_CHECKING:
    from fepost.mesh import Mesh

CONFIRMED = "confirmed"
NOT_CONFIRMED = "not-confirmed"
FAILS_WITHOUT_EARTHQUAKE = "fails-without-earthquake"
INCOMPLETE = "incomplete"
NOT_ASSESSED = "not-assessed"
STATUSES = (CONFIRMED, NOT_CONFIRMED, FAILS_WITHOUT_EARTHQUAKE, INCOMPLETE, NOT_ASSESSED)

STRUCTURE = "structure"

_PLACE = ("element", "kind", "group", "section", "check", "station", "combination")
ELEMENT_COLUMNS = (*_PLACE, "fs", "f_mu", "hclpf", "status", "note")
CHECK_COLUMNS = (*ELEMENT_COLUMNS, "fs_load", "fs_ratio", "reserve")
STRAIN_COLUMNS = ("element", "check", "point", "y", "z", "c", "d_ns", "d_s", "fs_ratio", "kind")


@dataclass(frozen=True, kw_only=True)
class Result:
    """The tables of the CSV files as DataFrames, and `summary.json` as a dict.

    Public: `elements`, `checks`, `strains`, `components`, `fragility`, `summary` and `tables`. Labels are text, a
    margin without a bound is `inf`, and a missing number is NaN.

    `summary` always holds `title`, `version`, `hclpf` (NaN if nothing was assessed), `upper_bound`, `settings`,
    `defaults` (the settings that the user left alone), `inputs`, `warnings`, `assumptions` and `unverified`. Where
    there are elements it also holds `verdict` (a status), `pga`, `required_pga`, `method`, `governing_element`,
    `governing_kind`, `governing_group`, `governing_check`, `counts`, `verdicts_differ` and `not_checked`.
    """

    elements: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=ELEMENT_COLUMNS))
    checks: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=CHECK_COLUMNS))
    strains: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=STRAIN_COLUMNS))
    components: pd.DataFrame
    fragility: pd.DataFrame
    summary: Mapping[str, Any]

    # For the reports alone.
    _attachments: Sequence[Attachment] = ()
    _inputs: Sequence[Path] = ()
    _unsettled: Sequence[int] = ()  # rows of `elements` that lack a check, even those that fail another
    _mesh: "Mesh | None" = None
    _sheet: Callable[[str, str], Sheet] | None = None  # by element and kind

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every further table, such as `slopes`, by the name of its CSV file."""
        return {item.name: item.rows for item in self._attachments if isinstance(item, Table)}

    def __repr__(self) -> str:
        return f"<Result: {len(self.elements)} elements, HCLPF {self.summary['hclpf']:.4g} g>"


def provenance(record: Record) -> dict[str, Any]:
    """The keys of a summary that say where it came from."""
    from fepost import __version__

    return {
        "version": __version__,
        "inputs": dict(record.inputs),
        "warnings": list(record.warnings),
        "assumptions": list(record.assumptions),
        "unverified": [vars(value) for value in record.unverified],
    }
