"""The tables of an HTML page."""

from html.parser import HTMLParser
from pathlib import Path

from fepost.errors import InputError
from fepost.tables import limits
from fepost.tables.grid import CellGrid, Grid
from fepost.tables.text import read_text

_ENDS_A_LINE = {"br", "p", "div", "table", "caption", "title", "pre", "li", "h1", "h2", "h3", "h4", "h5", "h6"}
_WIDEST_SPAN = 256


def html_grid(path: Path) -> Grid:
    """All the page's tables as one grid. Each line of text between them is a row of one cell."""
    page = _Page(path)
    try:
        page.feed(read_text(path))
        page.close()
    except AssertionError as error:  # how html.parser reports a broken declaration
        raise InputError(path, f"line {page.getpos()[0]}", f"the HTML is damaged: {error}") from error
    page.end_row()
    if page.in_table:
        raise InputError(path, f"line {page.getpos()[0]}", "the page ends inside a table: it is cut short")
    return CellGrid(str(path), page.rows, lines=page.lines)


class _Page(HTMLParser):
    """Collects rows. Cells and rows need not be closed, and a cell that spans others leaves them empty."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.lines: list[int] = []
        self._path, self._width = path, 0
        self._cells: list[list[str]] = []
        self._text: list[str] | None = None
        self._spanned_until: dict[int, int] = {}
        self.in_table = self._in_table_row = self._hidden = self._verbatim = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._hidden = tag in ("style", "script")
        self._verbatim |= tag == "pre"
        self.in_table |= tag == "table"
        if tag == "tr" or tag == "table" or (tag in _ENDS_A_LINE and not self._in_table_row):
            self.end_row()
        elif tag in ("td", "th"):
            if not self._in_table_row:
                self.end_row()
            self._in_table_row = True
            self._start_cell(_span(dict(attrs).get("colspan")), _span(dict(attrs).get("rowspan")))
        elif tag in _ENDS_A_LINE and self._text is not None:
            self._text.append("\n")

    def handle_endtag(self, tag: str) -> None:
        self._hidden = False
        self._verbatim &= tag != "pre"
        if tag in ("tr", "table") or (tag in _ENDS_A_LINE and not self._in_table_row):
            self.end_row()
        if tag in ("table", "body", "html"):
            self.in_table = False
            self._spanned_until.clear()

    def handle_data(self, data: str) -> None:
        if self._hidden:
            return
        lines = data.split("\n") if self._verbatim and not self._in_table_row else [data]
        for index, line in enumerate(lines):
            if index:
                self.end_row()
            if self._text is None and line.strip():
                self._start_cell(1, 1)
            if self._text is not None:
                self._text.append(line)

    def end_row(self) -> None:
        if self._cells:
            self.rows.append(["".join(pieces) for pieces in self._cells])
            self._width = max(self._width, len(self._cells))
            limits.check(self._path, "cells", self._width * len(self.rows), limits.SHEET_CELLS)
        self._cells, self._text, self._in_table_row = [], None, False

    def _start_cell(self, columns: int, rows: int) -> None:
        if not self._cells:
            self.lines.append(self.getpos()[0])
        while self._spanned_until.get(len(self._cells), 0) > len(self.rows):
            self._cells.append([])
        first = len(self._cells)
        self._cells += [[] for _ in range(columns)]
        self._text = self._cells[first]
        limits.check(self._path, "columns", len(self._cells), limits.COLUMNS)
        if rows > 1:
            self._spanned_until |= dict.fromkeys(range(first, first + columns), len(self.rows) + rows)


def _span(value: str | None) -> int:
    return min(max(int(value), 1), _WIDEST_SPAN) if value and value.isdecimal() and len(value) < 10 else 1
