"""`report.html`, the whole assessment in one file, and the page of one element."""

from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from fepost.attachments import Drawing, Table
from fepost.reports import overview
from fepost.reports.calculation import calculation
from fepost.reports.extent import extent_of
from fepost.reports.listing import listing
from fepost.reports.page.explorer import MOST_ELEMENTS, explorer_data
from fepost.reports.page.frame import write_page
from fepost.reports.wording import Wording
from fepost.result import Result
from fepost.sheet import Sheet

_MOST_ROWS = 100
_FIRST_ROWS = 25


def write_report(result: Result, path: Path, words: Wording) -> None:
    attachments = result._attachments
    tables = [table for table in attachments if isinstance(table, Table) and len(table.rows)]
    write_page(
        path,
        "report.html",
        words,
        title=result.summary["title"],
        summary=result.summary,
        verdict=overview.verdict(result, words),
        components=overview.components(result, words, _MOST_ROWS),
        drawings=[drawing for drawing in attachments if isinstance(drawing, Drawing)],
        tables=[listing(table.title, table.rows, words, _MOST_ROWS, f"{table.name}.csv") for table in tables],
        cautions=overview.cautions(result, words),
        basis=overview.basis(result, words),
        elements=_elements(result, words) if len(result.elements) else None,
    )


def write_sheets(result: Result, sheets: Sequence[Sheet], path: Path, words: Wording) -> None:
    write_page(
        path,
        "sheet.html",
        words,
        title=result.summary["title"],
        summary=result.summary,
        calculations=[calculation(sheet, result, words) for sheet in sheets],
        cautions=overview.cautions(result, words),
        basis=overview.basis(result, words),
    )


def _elements(result: Result, words: Wording) -> dict[str, object]:
    data = explorer_data(result, words)
    weakest = result.elements.dropna(subset="hclpf").drop_duplicates("group")
    extent = extent_of(result)
    names = weakest.head(extent.sheets)[["element", "kind"]].itertuples(index=False)
    first = result.elements.head(_FIRST_ROWS).drop(columns=["station", "combination"])
    return {
        "data": data,
        "plotly": files("plotly").joinpath("package_data/plotly.min.js").read_text("utf-8") if data["mesh"] else "",
        "first": listing("Weakest elements", first, words, limit=result.summary["required_pga"]),
        "total": len(result.elements),
        "held": min(len(result.elements), MOST_ELEMENTS),
        "gaps": overview.gaps(result, words, _MOST_ROWS),
        "disagreements": overview.disagreements(result, words, _MOST_ROWS),
        "groups": len(weakest),
        "sheets": [calculation(result._sheet(*name), result, words) for name in names if result._sheet],
        "drawn": extent.drawn_sheets,
    }
