"""`report.xlsx`: the result as an engineer hands it in."""

from pathlib import Path

import numpy as np
import pandas as pd

from fepost.attachments import Table
from fepost.reports import overview, palette
from fepost.reports.extent import extent_of
from fepost.reports.listing import listing
from fepost.reports.wording import Wording
from fepost.reports.workbook.book import Book, put
from fepost.reports.workbook.fragility import add_fragility
from fepost.result import Result

_MOST_COMPONENTS = 40


def write_workbook(result: Result, path: Path, words: Wording) -> None:
    book = Book(path, result.summary["title"], f"fepost {result.summary['version']}")
    most = extent_of(result).rows
    _add_summary(book, result, words)
    if len(result.elements):
        for title, rows in _weakest(result, most).items():
            book.table_sheet(listing(title, rows, words, most, f"{title.lower()}.csv"))
        book.table_sheet(overview.gaps(result, words, most), words("Not assessed"))
        if (disagreements := overview.disagreements(result, words, most)) is not None:
            book.table_sheet(disagreements, words("Two margins"))
    if len(result.components) > _MOST_COMPONENTS:
        book.table_sheet(overview.components(result, words, most))
    add_fragility(book, result, words)
    for table in result._attachments:
        if isinstance(table, Table):
            book.table_sheet(listing(table.title, table.rows, words, most, f"{table.name}.csv"))
    _add_basis(book, result, words)
    book.workbook.close()


def _weakest(result: Result, most: int) -> dict[str, pd.DataFrame]:
    """The three tables of elements. One that is too long for a sheet has its weakest elements' rows first."""
    tables = {"Elements": result.elements, "Checks": result.checks, "Strains": result.strains}
    ranking = pd.MultiIndex.from_frame(result.elements[["kind", "element"]].head(most).astype(str)).unique()
    for title, rows in tables.items():
        if len(rows) > most and rows is not result.elements:
            near = rows["element"].isin(ranking.get_level_values("element")).to_numpy()
            rank = np.full(len(rows), -1)
            rank[near] = ranking.get_indexer(pd.MultiIndex.from_frame(rows.loc[near, ["kind", "element"]]))
            tables[title] = rows.iloc[np.argsort(np.where(rank < 0, most, rank), kind="stable")]
    return tables


def _add_summary(book: Book, result: Result, words: Wording) -> None:
    verdict, components = overview.verdict(result, words), overview.components(result, words, _MOST_COMPONENTS)
    sheet = book.sheet(words("Summary"))
    widths = [13.0 if column.numeric else 32.0 for column in components.columns]
    for index, width in enumerate(widths):
        sheet.set_column(index, index, width)

    row = book.paragraph(sheet, 0, result.summary["title"], widths, bold=True, font_size=18)
    colour = palette.STATUS.get(verdict.status, palette.BLUE)
    banner = {"bold": True, "font_size": 14, "font_color": "white", "bg_color": colour, "indent": 1}
    row = book.paragraph(sheet, row, verdict.headline, widths, **banner)
    for sentence in verdict.sentences:
        row = book.paragraph(sheet, row, sentence, widths, font_size=11, bg_color=palette.WASH, indent=1)
    if verdict.counts:
        counts = pd.DataFrame(verdict.counts.items(), columns=["status", "count"])
        row = book.table(sheet, row + 1, listing("Elements", counts, words), widths)
    row = book.table(sheet, row + 1, components, widths)
    if result.summary["warnings"]:
        book.title(sheet, row + 1, words("Warnings"))
        row += 2
        for warning in result.summary["warnings"]:
            row = book.paragraph(sheet, row, words(warning), widths)
    for role in overview.SIGNATORIES:
        row += 2
        put(sheet, row, 0, words(role), book.style(bold=True))
        sheet.merge_range(row, 1, row, len(widths) - 1, "", book.style(bottom=1))
    put(sheet, row + 1, 1, words("name, signature, date"), book.style(font_size=8, font_color=palette.MUTED))
    book.paragraph(sheet, row + 3, words(overview.DISCLAIMER), widths, font_color=palette.MUTED)


def _add_basis(book: Book, result: Result, words: Wording) -> None:
    sheet, row = book.sheet(words("Basis"), landscape=True), 0
    widths: list[float] = [36, 70, 36, 30]
    for index, width in enumerate(widths):
        sheet.set_column(index, index, width)
    for title, texts in overview.cautions(result, words).items():
        book.title(sheet, row, title)
        for text in texts:
            book.paragraph(sheet, row := row + 1, text, widths)
        row += 2
    for table in overview.basis(result, words):
        row = book.table(sheet, row, table, widths) + 1
