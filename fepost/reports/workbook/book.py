"""A workbook in the house style, in which text is always text."""

import math
import re
import textwrap
from collections.abc import Iterable
from numbers import Real
from pathlib import Path
from typing import Any

import xlsxwriter

from fepost.reports import palette
from fepost.reports.listing import MARGINS, Column, Listing

_LINE = 13.5  # points
_WIDEST = 60  # characters
_A4 = 9


class Book:
    """Adds sheets that print on A4 under `title`, with `footer` and page numbers."""

    def __init__(self, path: Path, title: str, footer: str) -> None:
        font = {"font_name": "Arial", "font_size": 10}
        self.workbook = xlsxwriter.Workbook(path, {"in_memory": True, "default_format_properties": font})
        # In a page header an ampersand starts a code, so the title gets the full-width one.
        self._title, self._footer = " ".join(title.split())[:100].replace("&", "＆"), footer
        self._styles: dict[tuple[tuple[str, Any], ...], Any] = {}

    def style(self, **properties: Any) -> Any:
        key = tuple(properties.items())
        if key not in self._styles:
            self._styles[key] = self.workbook.add_format({"valign": "top", **properties})
        return self._styles[key]

    def cell_style(self, **properties: Any) -> Any:
        return self.style(bottom=1, bottom_color=palette.RULE, **properties)

    def sheet(self, name: str, landscape: bool = False) -> Any:
        name = re.sub(r"[\[\]:*?/\\'\x00-\x1f]", " ", name).strip()
        name = name if len(name) <= 31 else name[:28].rsplit(" ", 1)[0].rstrip(",") + "…"
        if name.lower() in {sheet.name.lower() for sheet in self.workbook.worksheets()}:
            name = f"{name[:27]} {len(self.workbook.worksheets())}"
        sheet = self.workbook.add_worksheet(name)
        sheet.hide_gridlines(2)
        sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
        sheet.set_paper(_A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_margins(left=0.6, right=0.5, top=0.8, bottom=0.7)
        sheet.set_header(f"&L{self._title}&R&A")
        sheet.set_footer(f"&L{self._footer}&R&P / &N")
        if landscape:
            sheet.set_landscape()
        return sheet

    def table_sheet(self, listing: Listing, name: str = "") -> None:
        """A sheet of one table that can be sorted and filtered, with its headings on every printed page."""
        if not len(listing):
            return
        widths = [_width(column) for column in listing.columns]
        sheet = self.sheet(name or listing.title, landscape=sum(widths) > 130)
        for index, width in enumerate(widths):
            sheet.set_column(index, index, width)
        top = self.paragraph(sheet, 0, listing.remark, widths, font_color=palette.RED) if listing.remark else 0
        self._headings(sheet, top, listing, widths)
        self._cells(sheet, top + 1, listing)
        sheet.autofilter(top, 0, top + len(listing), len(widths) - 1)
        sheet.freeze_panes(top + 1, 1)
        sheet.repeat_rows(top)

    def table(self, sheet: Any, row: int, listing: Listing, widths: list[float]) -> int:
        """A table under its title, among other things on a sheet. Returns the next free row."""
        self.title(sheet, row, listing.title)
        self._headings(sheet, row + 1, listing, widths)
        self._cells(sheet, row + 2, listing)
        for place, values in enumerate(zip(*(column.values for column in listing.columns), strict=True), row + 2):
            _fit_row(sheet, place, values, widths)
        row += 2 + len(listing)
        return self.paragraph(sheet, row, listing.remark, widths, font_color=palette.RED) if listing.remark else row

    def title(self, sheet: Any, row: int, text: str) -> None:
        put(sheet, row, 0, text, self.style(bold=True, font_size=12, font_color=palette.BLUE))

    def paragraph(self, sheet: Any, row: int, text: str, widths: list[float], **properties: Any) -> int:
        """Wrapped text across the columns, whose height Excel would not fit. Returns the next free row."""
        style, scale = self.style(text_wrap=True, **properties), properties.get("font_size", 10) / 10
        if len(widths) > 1:
            sheet.merge_range(row, 0, row, len(widths) - 1, "", style)
        put(sheet, row, 0, text, style)
        lines = sum(max(1, math.ceil(len(line) * scale / sum(widths))) for line in text.split("\n"))
        sheet.set_row(row, _LINE * scale * lines + 3)
        return row + 1

    def _headings(self, sheet: Any, row: int, listing: Listing, widths: list[float]) -> None:
        _fit_row(sheet, row, [column.heading for column in listing.columns], widths)
        for index, column in enumerate(listing.columns):
            look = {"bold": True, "font_color": "white", "bg_color": palette.BLUE, "text_wrap": True}
            put(sheet, row, index, column.heading, self.style(**look, **_alignment(column)))

    def _cells(self, sheet: Any, top: int, listing: Listing) -> None:
        for index, column in enumerate(listing.columns):
            look = {"num_format": number_format(column)} if column.numeric else {"text_wrap": True}
            styles = [self.cell_style(**look, **_alignment(column))] * len(listing)
            if column.name == "status":
                colours = (palette.STATUS.get(status, palette.INK) for status in listing.statuses)
                styles = [self.cell_style(font_color=colour, **_alignment(column)) for colour in colours]
            for row, (value, style) in enumerate(zip(column.values, styles, strict=True), top):
                put(sheet, row, index, value, style)


def put(sheet: Any, row: int, column: int, value: object, style: Any) -> None:
    """Writes a number or a text, never a formula or a link. Infinity is `inf`, as in the CSV files."""
    if isinstance(value, Real) and math.isfinite(value):
        sheet.write_number(row, column, value, style)
    elif value is None or value == "":
        sheet.write_blank(row, column, None, style)
    elif (text := str(value)).startswith("<r>"):
        sheet.write_rich_string(
            row, column, text[0], text[1], text[2:], style
        )  # XlsxWriter would take it for its own XML
    else:
        sheet.write_string(row, column, text, style)


def number_format(column: Column) -> str:
    if column.name in MARGINS:
        return "0.000"
    sizes = [abs(value) for value in column.values if value and math.isfinite(value)]
    if all(size == int(size) for size in sizes):
        return "0"
    if column.name in ("c", "d_ns", "d_s"):
        return "0.000000"
    least = min(sizes)
    return "0.000E+00" if least < 0.001 else "0.00000" if least < 0.01 else "0.000" if least < 100 else "0.0"


def _fit_row(sheet: Any, row: int, values: Iterable[object], widths: list[float]) -> None:
    """Makes room for wrapped text, which LibreOffice does not do on the sheet that it opens with."""
    cells = zip(values, widths, strict=False)
    lines = max((len(textwrap.wrap(text, int(width) - 2)) for text, width in cells if isinstance(text, str)), default=1)
    if lines > 1:
        sheet.set_row(row, _LINE * lines + 3)


def _alignment(column: Column) -> dict[str, Any]:
    return {"align": "right" if column.numeric else "left", "indent": 1}


def _width(column: Column) -> float:
    longest = 8 if column.numeric else max(len(str(value or "")) for value in column.values)
    heading = max(len(column.heading) / 2 + 2, *map(len, column.heading.split()), 0)
    return min(max(longest, heading + 2) + 3, _WIDEST)
