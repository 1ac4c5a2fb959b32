"""FS, HCLPF and status: for each check, each element and the whole structure."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from fepost.checks.base import texts
from fepost.margins.findings import join_notes
from fepost.project.assessment import Assessment
from fepost.result import (
    CHECK_COLUMNS,
    CONFIRMED,
    ELEMENT_COLUMNS,
    FAILS_WITHOUT_EARTHQUAKE,
    INCOMPLETE,
    NOT_ASSESSED,
    NOT_CONFIRMED,
    STATUSES,
)
from sections.arrays import Bools, Floats, Ints, Texts

_WORST_FIRST = (FAILS_WITHOUT_EARTHQUAKE, NOT_CONFIRMED, INCOMPLETE, CONFIRMED)
_FAILS_BY_LOAD = "passes by the ratio, but not by fs_load"


@dataclass(frozen=True)
class Verdicts:
    """The two tables, weakest first.

    Attributes:
        unsettled: By row of `elements`, where the HCLPF is unknown or only an upper bound, whatever the status.
        differ: How many elements the other method would judge otherwise.
    """

    elements: pd.DataFrame
    checks: pd.DataFrame
    unsettled: Bools
    differ: int


def judge(findings: pd.DataFrame, unassessed: pd.DataFrame, omissions: dict[str, str], rules: Assessment) -> Verdicts:
    """HCLPF = FS·Fμ·pga, formula 30, and what follows from it.

    Args:
        findings: See `margins.findings`.
        unassessed: `element`, `kind`, `group`, `section` and `note` of the elements that no check ran on.
        omissions: By group, the note that lists the checks which it left out.
        rules: The accelerations and the method.
    """
    load, ratio = findings["fs_load"].to_numpy(), findings["fs_ratio"].to_numpy()
    least = np.fmin(load, findings["least_load"].to_numpy())
    ratio = np.where(np.isnan(ratio) | np.isnan(load) | (load == 0), load, ratio)
    fs = load if rules.method == "load" else ratio
    f_mu = findings["f_mu"].to_numpy()
    hclpf = fs * f_mu * rules.pga
    fails_by_load, fails_by_ratio = (margin * f_mu * rules.pga <= rules.required for margin in (least, ratio))
    incomplete = findings["incomplete"].to_numpy(dtype=bool) | np.isnan(fs)
    grade = np.select([least == 0, fails_by_load | (hclpf <= rules.required), incomplete], [0, 1, 2], 3)
    overruled = fails_by_load & (hclpf > rules.required)
    notes = join_notes(findings["note"].to_numpy(dtype=object), texts(overruled, _FAILS_BY_LOAD))
    checks = findings.assign(fs=fs, hclpf=hclpf, status=_statuses(grade), note=pd.array(notes, dtype="str"))

    owner = findings.groupby(["kind", "element"], sort=False).ngroup().to_numpy()
    order, starts = _weakest_first(owner, hclpf)
    leading = order[starts]
    elements = checks[list(ELEMENT_COLUMNS)].take(leading)
    note = _element_notes(findings["check"], notes, order, starts, incomplete | overruled)
    left_out = elements["group"].map(omissions).to_numpy(dtype=object, na_value="") if omissions else None
    elements["note"] = pd.array(join_notes(note, left_out), dtype="str")
    elements["status"] = _statuses(np.minimum.reduceat(grade[order], starts))
    by_load, by_ratio = (np.logical_or.reduceat(fails[order], starts) for fails in (fails_by_load, fails_by_ratio))

    if len(unassessed):
        blank = dict.fromkeys(("check", "station", "combination"), "") | dict.fromkeys(("fs", "f_mu", "hclpf"), np.nan)
        elements = pd.concat([elements, unassessed.assign(status=NOT_ASSESSED, **blank)])
    further = [name for name in findings if name not in (*CHECK_COLUMNS, "least_load", "incomplete")]
    checks = checks[[*CHECK_COLUMNS, *further]].take(order).reset_index(drop=True)
    unsettled = np.append(np.logical_or.reduceat(incomplete[order], starts), np.ones(len(unassessed), dtype=bool))
    return Verdicts(elements.reset_index(drop=True), checks, unsettled, int((by_load != by_ratio).sum()))


def counts(elements: pd.DataFrame) -> dict[str, int]:
    """How many elements have each status."""
    found = elements["status"].value_counts()
    return {status: int(found.get(status, 0)) for status in STATUSES}


def overall(by_status: dict[str, int]) -> str:
    """The structure's status. It is confirmed only when every element is."""
    worst = next((status for status in _WORST_FIRST if by_status[status]), NOT_ASSESSED)
    return INCOMPLETE if worst == CONFIRMED and by_status[NOT_ASSESSED] else worst


def _statuses(grade: Ints) -> pd.api.extensions.ExtensionArray:
    return pd.array(_WORST_FIRST, dtype="str").take(grade)


def _weakest_first(owner: Ints, hclpf: Floats) -> tuple[Ints, Ints]:
    """The rows, element by element and weakest first in both senses, and where each element starts."""
    by_strength = np.argsort(hclpf, kind="stable")
    rank = np.empty(owner.max(initial=-1) + 1, dtype=np.int64)
    rank[owner[by_strength[::-1]]] = np.arange(len(owner))[::-1]
    order = by_strength[np.argsort(rank[owner[by_strength]], kind="stable")]
    return order, np.flatnonzero(np.diff(owner[order], prepend=-1))


def _element_notes(check: pd.Series, notes: Texts, order: Ints, starts: Ints, weighty: Bools) -> Texts:
    """The governing check's note, and the note of each other check that bears on the status."""
    element = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(order)))
    place = np.arange(len(order)) - starts[element]
    joined = notes[order[starts]]
    for rank in range(1, place.max(initial=0) + 1):
        chosen = (place == rank) & weighty[order]
        rows = order[chosen]
        named = check.take(rows).to_numpy(dtype=object) + ": " + notes[rows]
        joined[element[chosen]] = join_notes(joined[element[chosen]], named)
    return joined
