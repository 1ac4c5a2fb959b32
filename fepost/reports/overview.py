"""What every report says about a result, whatever its format."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from fepost.reports.listing import Listing, listing
from fepost.reports.wording import Wording, margin, number
from fepost.result import (
    CONFIRMED,
    FAILS_WITHOUT_EARTHQUAKE,
    INCOMPLETE,
    NOT_ASSESSED,
    NOT_CONFIRMED,
    STATUSES,
    Result,
)

SIGNATORIES = ("Prepared by", "Checked by")
DISCLAIMER = "fepost is not certified software. Check its results, and check norm values against the official text."

_MOST_LABELS = 12
_HEADLINES = {
    CONFIRMED: "Seismic resistance is confirmed",
    NOT_CONFIRMED: "Seismic resistance is not confirmed",
    FAILS_WITHOUT_EARTHQUAKE: "Not confirmed: some elements fail without an earthquake",
    INCOMPLETE: "Not confirmed: the assessment is incomplete",
    NOT_ASSESSED: "Not confirmed: nothing was assessed",
    "": "Fragility for given capacities",
}
_TERMS = (
    "HCLPF = FS·Fμ·PGA is the seismic capacity: the acceleration with high confidence of low probability of failure.",
    "PGA is the peak ground acceleration of the seismic forces. The required PGA is usually the maximum earthquake's.",
    "FS is how many times the seismic forces F_s can grow, beside the non-seismic F_ns, before a check is exhausted.",
    "Fμ credits inelastic energy absorption. The reserve is the factor on F_ns and F_s together.",
    "Fragility curves give the probability of failure. βR is their randomness, βU their uncertainty, and βC both.",
)


@dataclass(frozen=True)
class Verdict:
    """The answer, in words.

    Attributes:
        status: In English; empty where capacities were given and nothing was to be confirmed.
        headline: The status as a sentence.
        hclpf: The structure's HCLPF, with `≤` before an upper bound.
        sentences: What it is compared with, which element sets it, and whether it is only a bound.
        counts: The number of elements in each status that occurs.
    """

    status: str
    headline: str
    hclpf: str
    sentences: list[str]
    counts: dict[str, int]


def verdict(result: Result, words: Wording) -> Verdict:
    summary = result.summary
    status, hclpf, required = summary.get("verdict", ""), summary["hclpf"], summary.get("required_pga")
    counts = {name: count for name in STATUSES if (count := summary.get("counts", {}).get(name))}
    if math.isnan(hclpf):
        return Verdict(status, words(_HEADLINES[status]), number(hclpf), [], counts)

    is_bound = summary["upper_bound"] and hclpf > 0
    shown = f"{'≤ ' if is_bound else ''}{margin(hclpf, required)} g"
    sentences = [words("The least HCLPF is {hclpf}.", hclpf=shown)]
    if required is not None:
        sentences = [words("HCLPF is {hclpf}, against a required PGA of {pga} g.", hclpf=shown, pga=f"{required:g}")]
    if summary.get("governing_element") is not None and math.isfinite(hclpf):
        element = naming(summary["governing_kind"], summary["governing_element"], summary["governing_group"], words)
        sentences.append(
            words("It is set by {element}, in {check}.", element=element, check=summary["governing_check"])
        )
    if is_bound:
        sentences.append(words("This is an upper bound, because some elements are incomplete or not assessed."))
    if math.isfinite(frequency := summary.get("frequency", math.nan)):
        at_least = f"{'≥ ' if is_bound else ''}{frequency:.3g}"
        sentences.append(words("The frequency of failure is {frequency} a year.", frequency=at_least))
    if differ := summary.get("verdicts_differ"):
        sentences.append(words("Elements whose verdict would differ by the other margin: {count}.", count=differ))
    return Verdict(status, words(_HEADLINES[status]), shown, sentences, counts)


def naming(kind: str, element: str, group: str, words: Wording) -> str:
    """Such as `bar 12 of group “beams”`. An item that is a group of its own is named once."""
    name = f"{words(kind)} {element}"
    return name if group in ("", element) else words("{element} of group “{group}”", element=name, group=group)


def components(result: Result, words: Wording, most: int) -> Listing:
    """Each component's capacity or, if there are too many, that of the weakest."""
    rows = result.components
    if len(rows) > most:
        rows = rows.sort_values("hclpf", kind="stable")
    rows = rows.drop(columns=[name for name in ("unassessed", "note") if not rows[name].astype(bool).any()])
    return listing("Components", rows, words, most, "components.csv", result.summary.get("required_pga"))


def gaps(result: Result, words: Wording, most: int) -> Listing:
    """The elements that lack a check, whatever their status, a row for each group and reason."""
    rows = result.elements.take(list(result._unsettled))
    alike = rows.groupby(["status", "group", "kind", "note"], observed=True, dropna=False, sort=False)["element"]
    table = alike.size().rename("count").reset_index()
    members = rows.groupby(alike.ngroup().to_numpy()).indices
    table["elements"] = pd.Series(
        [_first_few(rows["element"].iloc[members[row]], words) for row in range(min(most, len(table)))], dtype=object
    )
    table = table[["status", "group", "kind", "count", "elements", "note"]]
    return listing("What was not assessed, and why", table, words, most, "elements.csv")


def disagreements(result: Result, words: Wording, most: int) -> Listing | None:
    """The check rows that pass by one margin and fail by the other. None where no check has two margins."""
    rows, summary = result.checks, result.summary
    if rows["fs_ratio"].isna().all():
        return None
    needed = summary["required_pga"] / (rows["f_mu"] * summary["pga"])
    differ = rows["fs_ratio"].notna() & ((rows["fs_load"] > needed) != (rows["fs_ratio"] > needed))
    table = rows.assign(fs_needed=needed)[differ]
    table = table[["element", "kind", "group", "check", "fs_load", "fs_ratio", "fs_needed", "status"]]
    return listing("Where the two margins disagree", table, words, most, "checks.csv")


def basis(result: Result, words: Wording) -> list[Listing]:
    """What the result rests on: settings, norm values that nobody has verified, and input files."""
    summary = result.summary
    defaults = dict(_flattened(summary["defaults"]))
    settings = [
        (key, _setting(value), "default" if key in defaults else "") for key, value in _flattened(summary["settings"])
    ]
    unverified = [
        [words.notation(entry[key]) or "–" for key in ("name", "value", "source", "override")]
        for entry in summary["unverified"]
    ]
    tables = {
        "Settings": pd.DataFrame(settings, columns=["key", "value", "remark"]),
        "Unverified norm values": pd.DataFrame(unverified, columns=["name", "value", "check against", "override"]),
        "Input files": pd.DataFrame(summary["inputs"].items(), columns=["file", "SHA-256"]),
    }
    return [listing(title, rows, words) for title, rows in tables.items() if len(rows)]


def cautions(result: Result, words: Wording) -> dict[str, list[str]]:
    """What is never checked, what was assumed, and what the symbols mean, under their headings."""
    never = ", ".join(map(words, result.summary.get("not_checked", ())))
    lists = {
        "Not checked": [f"{never.capitalize()}."] if never else [],
        "Assumptions": [words(text) for text in result.summary["assumptions"]],
        "Terms": [words(text) for text in _TERMS] if len(result.elements) else [],
    }
    return {words(title): texts for title, texts in lists.items() if texts}


def _first_few(labels: pd.Series, words: Wording) -> str:
    more = len(labels) - _MOST_LABELS
    return ", ".join(labels.iloc[:_MOST_LABELS]) + (words(" and {count} more", count=more) if more > 0 else "")


def _flattened(settings: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        if isinstance(value, Mapping):
            yield from _flattened(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def _setting(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{key} = {_setting(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple):
        return ", ".join(map(_setting, value)) or "–"
    return "–" if value is None else str(value).lower() if isinstance(value, bool) else str(value)
