"""The tables of an HTML page."""

import re
from html import unescape
from pathlib import Path

from fepost.errors import InputError
from fepost.tables import limits
from fepost.tables.grid import CellGrid, Grid
from fepost.tables.text import read_text

# Markup, then the text after it. html.parser is not used: it takes minutes over a small page of unclosed tags.
_TOKEN = re.compile(
    r"(?:<!--.*?(?:-->|\Z)|<(script|style)\b.*?(?:</\1[^<>]*>|\Z)|<([/!?]?\w++)([^<>]*+)>|(<))([^<]*+)",
    re.DOTALL | re.IGNORECASE,
)
_SPAN = re.compile(r"""(col|row)span\s*=[\s"']*(\d{1,9})""", re.IGNORECASE)
_HUGE_REFERENCE = re.compile(r"&#\d{20}")
_ENDS_A_LINE = {"br", "p", "div", "caption", "title", "pre", "li", "h1", "h2", "h3", "h4", "h5", "h6"}
_WIDEST_SPAN = 256


def html_grid(path: Path) -> Grid:
    """All the page's tables as one grid. Each line of text between them is a row of one cell."""
    page = _Page(path)
    for token in _TOKEN.finditer(read_text(path)):
        _, tag, attributes, stray, text = token.groups("")
        page.tag(tag.lower(), attributes)
        if stray or text:
            page.text(stray + text)
        page.line += token[0].count("\n")
    page.end_row()
    if page.in_table:
        raise InputError(path, f"line {page.line}", "the page ends inside a table: it is cut short")
    return CellGrid(str(path), page.rows, lines=page.lines)


class _Page:
    """Collects rows. Cells and rows need not be closed, and a cell that spans others leaves them empty."""

    def __init__(self, path: Path) -> None:
        self.rows: list[list[str]] = []
        self.lines: list[int] = []
        self.line, self.in_table = 1, False
        self._path, self._width = path, 0
        self._cells: list[list[str]] = []
        self._open_cell: list[str] = []
        self._spanned_until: dict[int, int] = {}
        self._in_table_row = self._verbatim = False

    def tag(self, tag: str, attributes: str) -> None:
        name = tag.removeprefix("/")
        if tag in ("td", "th"):
            if not self._in_table_row:
                self.end_row()
            self._in_table_row = True
            spans = {way.lower(): min(int(size), _WIDEST_SPAN) for way, size in _SPAN.findall(attributes)}
            self._start_cell(spans.get("col") or 1, spans.get("row", 1))
        elif name in ("tr", "table") or (name in _ENDS_A_LINE and not self._in_table_row):
            self.end_row()
        elif name in _ENDS_A_LINE:
            self._open_cell.append("\n")
        if name == "pre":
            self._verbatim = tag == name
        elif tag in ("table", "/table", "/body", "/html"):
            self.in_table = tag == "table"
            self._spanned_until.clear()

    def text(self, text: str) -> None:
        for index, line in enumerate(text.split("\n") if self._verbatim and not self._in_table_row else [text]):
            if index:
                self.end_row()
            if not self._cells and line.strip():
                self._start_cell(1, 1)
            # A run of digits too long for a character's number would overflow `unescape`.
            self._open_cell.append(unescape(line) if "&" in line and not _HUGE_REFERENCE.search(line) else line)

    def end_row(self) -> None:
        if self._cells:
            self.rows.append(["".join(pieces) for pieces in self._cells])
            self._width = max(self._width, len(self._cells))
            limits.check(self._path, "cells", self._width * len(self.rows), limits.SHEET_CELLS)
        self._cells, self._open_cell, self._in_table_row = [], [], False

    def _start_cell(self, columns: int, rows: int) -> None:
        if not self._cells:
            self.lines.append(self.line)
        while self._spanned_until.get(len(self._cells), 0) > len(self.rows):
            self._cells.append([])
        first = len(self._cells)
        self._cells += [[] for _ in range(columns)]
        self._open_cell = self._cells[first]
        limits.check(self._path, "columns", len(self._cells), limits.COLUMNS)
        if rows > 1:
            self._spanned_until |= dict.fromkeys(range(first, first + columns), len(self.rows) + rows)
