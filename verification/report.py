"""The verification report, for a quality-assurance record."""

from collections.abc import Sequence
from dataclasses import fields
from pathlib import Path

import pandas as pd

from fepost.reports.csv_file import write_csv
from fepost.reports.listing import Listing, listing
from fepost.reports.staging import check_replaceable, staged_file
from fepost.reports.wording import Wording
from verification.case import Comparison
from verification.runner import Suite

_TABLE = "verification.csv"


def check_writable(folder: Path) -> None:
    check_replaceable(folder, [_TABLE])


def write(suites: Sequence[Suite], folder: Path) -> list[Path]:
    rows = [{"suite": suite.title} | _row(comparison) for suite in suites for comparison in suite.comparisons]
    with staged_file(folder / _TABLE) as table:
        write_csv(pd.DataFrame(rows), table)
    return [folder / _TABLE]


def headline(suites: Sequence[Suite]) -> str:
    total = sum(len(suite.comparisons) for suite in suites)
    if all(suite.passed for suite in suites):
        return f"All {total} comparisons passed"
    failed, broken = sum(len(suite.failures) for suite in suites), sum(bool(suite.error) for suite in suites)
    return f"{failed} of {total} comparisons failed" + (f"; suites that did not finish: {broken}" if broken else "")


def overview(suites: Sequence[Suite]) -> Listing:
    rows = [(suite.title, len(suite.comparisons), len(suite.failures), _status(suite.passed)) for suite in suites]
    return listing("Suites", pd.DataFrame(rows, columns=["suite", "comparisons", "outside", "status"]), Wording())


def comparisons(title: str, chosen: Sequence[Comparison]) -> Listing:
    return listing(title, pd.DataFrame(map(_row, chosen)), Wording())


def _row(comparison: Comparison) -> dict[str, object]:
    row = {field.name: getattr(comparison, field.name) for field in fields(comparison)}
    numbers = {name: float(row[name]) for name in ("expected", "computed", "tolerance", "rounding")}
    return row | numbers | {"status": _status(comparison.passed)}


def _status(passed: bool) -> str:
    return "passed" if passed else "failed"
