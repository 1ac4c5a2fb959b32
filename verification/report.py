"""The verification report, for a quality-assurance record: a page to sign, and the same comparisons as a table."""

import math
import platform
from collections.abc import Iterable, Sequence
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

import pandas as pd

from fepost import __version__
from fepost.reports.csv_file import write_csv
from fepost.reports.listing import Listing, listing
from fepost.reports.page.frame import write_page
from fepost.reports.staging import check_replaceable, staged_file
from fepost.reports.wording import Wording
from verification.case import Comparison
from verification.runner import Suite

_PAGE, _TABLE = "verification.html", "verification.csv"
_LIBRARIES = ("numpy", "scipy", "numba", "pandas", "pyarrow", "shapely")
_NUMBERS = ("expected", "computed", "tolerance", "rounding")


def check_writable(folder: Path) -> None:
    check_replaceable(folder, [_PAGE, _TABLE])


def write(suites: Sequence[Suite], folder: Path) -> list[Path]:
    rows = [
        {"suite": suite.title, **asdict(comparison), "status": _status(comparison.passed)}
        for suite in suites
        for comparison in suite.comparisons
    ]
    rows += [{"suite": suite.title, "note": suite.error, "status": _status(False)} for suite in suites if suite.error]
    frame = pd.DataFrame(rows, columns=["suite", "case", "quantity", "source", *_NUMBERS, "status", "note"])
    with staged_file(folder / _PAGE) as page, staged_file(folder / _TABLE) as table:
        write_csv(frame.astype(dict.fromkeys(_NUMBERS, float)), table)
        write_page(
            page,
            "verification.html",
            Wording(),
            __package__,
            title=f"Verification of fepost {__version__}",
            status=_status(passed(suites)),
            headline=headline(suites),
            front=[overview(suites), _installation()],
            suites=[_section(suite) for suite in suites],
        )
    return [folder / _PAGE, folder / _TABLE]


def passed(suites: Sequence[Suite]) -> bool:
    return bool(suites) and all(suite.passed for suite in suites)


def headline(suites: Sequence[Suite]) -> str:
    total = sum(len(suite.comparisons) for suite in suites)
    if passed(suites):
        return f"All {total} comparisons passed"
    failed, broken = sum(len(suite.failures) for suite in suites), sum(bool(suite.error) for suite in suites)
    return f"{failed} of {total} comparisons failed" + (f"; suites that did not finish: {broken}" if broken else "")


def overview(suites: Sequence[Suite]) -> Listing:
    rows = [(suite.title, len(suite.comparisons), len(suite.failures), _status(suite.passed)) for suite in suites]
    columns = ["suite", "comparisons", "outside tolerance", "status"]
    return listing("Suites", pd.DataFrame(rows, columns=columns), Wording())


def failures(suite: Suite) -> Listing:
    return listing(suite.title, pd.DataFrame(map(_row, suite.failures)), Wording())


def _section(suite: Suite) -> tuple[Suite, Listing, list[str], list[str]]:
    """The suite's table, with its sources and notes numbered, because many rows share one."""
    sources = _numbered(comparison.source for comparison in suite.comparisons)
    notes = _numbered(comparison.note for comparison in suite.comparisons)
    rows = [
        _row(comparison)
        | {"source": f"[{sources.get(comparison.source, '')}]", "note": str(notes.get(comparison.note, ""))}
        for comparison in suite.comparisons
    ]
    return suite, listing(suite.title, pd.DataFrame(rows), Wording()), list(sources), list(notes)


def _numbered(texts: Iterable[str]) -> dict[str, int]:
    return {text: number for number, text in enumerate(dict.fromkeys(filter(None, texts)), 1)}


def _row(comparison: Comparison) -> dict[str, str]:
    expected, computed = float(comparison.expected), float(comparison.computed)
    relative = expected != 0 and math.isfinite(expected)
    by_rounding = not relative or comparison.rounding > comparison.tolerance * abs(expected)
    difference = 0.0 if computed == expected else computed - expected
    return {
        "case": comparison.case,
        "quantity": comparison.quantity,
        "expected": f"{expected:.6g}",
        "computed": f"{computed:.6g}",
        "difference": f"{difference:.2g}" if by_rounding else f"{100 * difference / abs(expected):.2g} %",
        "tolerance": f"{comparison.rounding:.2g}" if by_rounding else f"{100 * comparison.tolerance:.3g} %",
        "status": _status(comparison.passed),
    }


def _installation() -> Listing:
    facts = {"fepost": __version__, "Python": platform.python_version(), "System": platform.platform()}
    facts |= {name: version(name) for name in _LIBRARIES}
    return listing("Installation", pd.DataFrame(facts.items(), columns=["part", "version"]), Wording())


def _status(passed: bool) -> str:
    return "passed" if passed else "failed"
