"""Text files with cells between commas, semicolons, tabs or spaces."""

import csv
import re
from collections.abc import Collection, Iterable, Iterator
from itertools import islice, zip_longest
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv as arrow_csv

from fepost.errors import InputError
from fepost.tables import limits
from fepost.tables.grid import HEAD_ROWS, Body, Column, Grid, Row
from fepost.tables.numbers import is_number, shows_decimal_comma
from fepost.tables.text import encoding_of, read_text

_SEPARATORS = "\t;,|"
_WORD = re.compile(r'"([^"]*)"(?!\S)|(\S+(?: +[\[(][^\])]{1,20}[\])](?!\S))?)')  # `N [kN]` is one cell
_BATCH_CELLS = 500_000
_LONGEST_LINE = 2**26


class TextGrid(Grid):
    """A text file. Regular rows go through pyarrow, and all others through Python's csv module."""

    def __init__(self, path: Path) -> None:
        self.path, self.source, self.encoding = path, str(path), encoding_of(path)
        self.separator = _separator([line[:4096] for line in islice(self.lines(), HEAD_ROWS)])

    def rows(self) -> Iterator[Row]:
        for line, cells in self._records():
            limits.check(self.source, "columns", len(cells), limits.COLUMNS)
            yield Row(line, [cell.strip() for cell in cells])

    def body(self, start: int, numeric: Collection[int] = ()) -> Body:
        if start < len(self.head) and self.separator != " ":
            for typed in dict.fromkeys((tuple(numeric), ())):
                if body := self._regular_body(start, typed):
                    return body
        return self._any_body(start)

    def lines(self) -> Iterator[str]:
        """The file's lines, undivided."""
        try:
            with self.path.open(encoding=self.encoding) as stream:
                while line := stream.readline(_LONGEST_LINE + 1):
                    limits.check(self.source, "characters in one line", len(line), _LONGEST_LINE)
                    yield line
        except UnicodeError as error:
            read_text(self.path)  # names the line
            raise InputError(self.source, "", "the encoding is damaged; save the file as UTF-8") from error

    def _records(self) -> Iterator[tuple[int, list[str]]]:
        if self.separator == " ":
            yield from enumerate(map(_words, self.lines()), 1)
            return
        reader, line = csv.reader(self.lines(), delimiter=self.separator, skipinitialspace=True), 1
        unclosed = "a quotation mark is not closed, so the rows after it would be lost"
        try:
            for cells in reader:
                if reader.line_num > line and any(self._swallows_rows(cell) for cell in cells):
                    raise InputError(self.source, f"line {line}", unclosed)
                yield line, cells
                line = reader.line_num + 1
        except csv.Error as error:
            cause = f"a cell is over {csv.field_size_limit():,} characters long, or {unclosed}"
            raise InputError(self.source, f"line {line}", cause) from error

    def _swallows_rows(self, cell: str) -> bool:
        pieces = cell.partition("\n")[2].replace("\n", self.separator).split(self.separator)
        return len(pieces) > 1 and any(map(is_number, pieces))

    def _regular_body(self, start: int, numeric: Collection[int]) -> Body | None:
        """The body if each line is a row of the same width, with plain numbers in the `numeric` columns."""
        sample, first_line = self.head[start:], self.head[start].line
        width = max(len(row.cells) for row in sample)
        if not 1 < width <= limits.COLUMNS:
            return None
        comma = any(shows_decimal_comma(cell) for row in sample for i, cell in enumerate(row.cells) if i in numeric)
        types = {str(index): pa.float64() if index in numeric else pa.string() for index in range(width)}
        try:
            with pa.OSFile(str(self.path)) as stream:
                cells = arrow_csv.read_csv(
                    stream,
                    arrow_csv.ReadOptions(
                        skip_rows=first_line - 1, column_names=list(types), encoding=self.encoding.removesuffix("-sig")
                    ),
                    arrow_csv.ParseOptions(delimiter=self.separator, ignore_empty_lines=False),
                    arrow_csv.ConvertOptions(column_types=types, null_values=[""], decimal_point=",."[not comma]),
                ).columns
        except (pa.ArrowException, UnicodeError, OSError):
            return None
        count = len(cells[0])
        limits.check(self.source, "rows", count, limits.ROWS)
        if not all(map(_is_regular, cells)):
            return None
        columns = []
        while cells:  # one at a time, so that a large table is never held twice
            column = cells.pop(0)
            columns.append(Column(text=column) if column.type == pa.string() else Column(numbers=column.to_numpy()))
            pa.default_memory_pool().release_unused()
        return Body(pd.RangeIndex(first_line, first_line + count), columns)

    def _any_body(self, start: int) -> Body:
        lines: list[int] = []
        batches = []
        width = 0
        for batch in _batches(islice(self._records(), start, None)):
            lines += [line for line, _ in batch]
            width = max(width, *(len(cells) for _, cells in batch))
            limits.check(self.source, "columns", width, limits.COLUMNS)
            limits.check(self.source, "rows", len(lines), limits.ROWS)
            limits.check(self.source, "cells", len(lines) * width, 5 * limits.SHEET_CELLS)
            across = zip_longest(*(cells for _, cells in batch), fillvalue="")
            batches.append((len(batch), [pa.array(cells, pa.string()) for cells in across]))
        chunks = [[part[i] if i < len(part) else pa.repeat("", size) for size, part in batches] for i in range(width)]
        return Body(pd.Index(lines, dtype=np.int64), [Column(text=pa.chunked_array(column)) for column in chunks])


def _batches(records: Iterable[tuple[int, list[str]]]) -> Iterator[list[tuple[int, list[str]]]]:
    batch, width = [], 1
    for record in records:
        batch.append(record)
        width = max(width, len(record[1]))
        if len(batch) * width > _BATCH_CELLS:
            yield batch
            batch, width = [], 1
    if batch:
        yield batch


def _is_regular(column: pa.ChunkedArray) -> bool:
    """False where pyarrow hides something: the word NaN among numbers, or a line break or quote inside a cell."""
    if column.type != pa.string():
        return not pc.any(pc.is_nan(column)).as_py()
    texts = (chunk.buffers()[2].to_pybytes() for chunk in column.chunks if chunk.buffers()[2])
    return not any(b"\n" in text or b"\r" in text or b' "' in text for text in texts)


def _words(line: str) -> list[str]:
    if '"' in line or "[" in line or "(" in line:
        return [quoted or word for quoted, word in _WORD.findall(line)]
    return line.split()


def _separator(lines: list[str]) -> str:
    """The separator that leaves the most numbers standing alone, since a decimal comma looks like a separator too."""
    if lines and (declared := re.fullmatch(rf'"?sep=([{_SEPARATORS}])"?[ \n]*', lines[0], re.IGNORECASE)):
        return declared[1]

    def score(rows: Iterable[list[str]]) -> tuple[int, int]:
        split = [cells for cells in rows if len(cells) > 1]
        return sum(is_number(cell) for cells in split for cell in cells[:64]), len(split)

    scores = {mark: score(next(csv.reader([line], delimiter=mark), []) for line in lines) for mark in _SEPARATORS}
    # Where a tab or a semicolon frees as many numbers as the comma does, the commas are decimal.
    best = max(_SEPARATORS, key=lambda mark: (scores[mark][0], scores[mark][0] == 0 and scores[mark][1]))
    last = next((line for line in reversed(lines) if any(map(str.isdigit, line))), "")
    divides = re.search(r"(?<!\d),|,(?!\d)", last) if best == "," else best in last
    return " " if not divides and score(map(_words, lines))[0] > scores[best][0] else best
