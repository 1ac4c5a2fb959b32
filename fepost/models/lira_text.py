"""LIRA's text model: documents `( N/ record/ record/ ... )`, in which nodes and elements are numbered by position."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from fepost.errors import InputError
from fepost.models.lira import LiraModel, Stiffness, element_table
from fepost.tables import read_text
from fepost.tables.text import opening
from sections.arrays import Floats

MOST_RECORDS = 5_000_000

_HEADER, _ELEMENTS, _STIFFNESSES, _NODES = 0, 1, 3, 4
_TITLE, _UNITS, _CASES = "1", "33", "39"
_LARGEST_NUMBER = 1e15

_OPENING = re.compile(r"[\s\x1a]*+(?:([({])\s*+([0-9]{1,9})\s*+/|\Z)")
# A name may hold a bracket, so only one that the next document or the file's end follows closes a document.
_CLOSING = {"(": re.compile(rf"\)(?={_OPENING.pattern})"), "{": re.compile(r"\}")}
_ENTRY = re.compile(r"(?:^|/)\s*+([0-9]{1,9})\s*+;")
_REPEAT = re.compile(r"[Rr] ([1-9][0-9]{0,30}) ([0-9]{1,30})(?: ([1-9][0-9]{0,30}))?")


@dataclass(frozen=True)
class _Document:
    """The `body` of one document, which begins on `line` of `path`."""

    path: Path
    number: int
    line: int
    body: str

    def records(self) -> Iterator[tuple[int, list[str]]]:
        """The words of each record that has any, with its position among all."""
        return ((at, words) for at, record in enumerate(self.body.split("/")) if (words := record.split()))

    def error(self, at: int, cause: str) -> InputError:
        *before, record = self.body.split("/", at + 1)[: at + 1]
        line = self.line + "".join(before).count("\n") + record.count("\n") - record.lstrip().count("\n")
        place = f"line {line}, document {self.number}"
        return InputError(self.path, place, f'record "{" ".join(record.split())[:60]}" {cause}')

    def numbers(self, at: int, words: list[str]) -> list[float]:
        try:
            values = [float(word) for word in words]
        except ValueError:
            raise self.error(at, "holds something that is not a number") from None
        if not sum(map(abs, values)) < _LARGEST_NUMBER:
            raise self.error(at, "holds a number that is too large")
        return values


def is_text_model(path: Path) -> bool:
    """Whether the file opens as a document does, in any encoding."""
    return bool(re.match(rb"\(\s*\d+\s*/", opening(path)))


def read_text_model(path: Path) -> LiraModel:
    """The nodes, elements, stiffness types and case names of a text model."""
    documents = _documents(path)
    for number, what in ((_HEADER, "units"), (_ELEMENTS, "elements"), (_NODES, "nodes")):
        if number not in documents:
            raise InputError(path, "", f"document {number}, which holds the {what}, is missing")
    _, *parts = _ENTRY.split(documents[_HEADER].body)
    entries = {key: text.strip(" \t\n/") for key, text in zip(parts[::2], parts[1::2], strict=True)}
    length, size = _units(path, entries.get(_UNITS, ""))
    points = _expanded(documents[_NODES], width=3) * length
    names = (entry.partition(":") for entry in entries.get(_CASES, "").split(";"))
    return LiraModel(
        nodes=pd.DataFrame(points, index=np.arange(1, len(points) + 1), columns=["x", "y", "z"]),
        elements=_elements(documents[_ELEMENTS]),
        stiffnesses=_stiffnesses(documents[_STIFFNESSES], length, size) if _STIFFNESSES in documents else {},
        cases={number.strip(): name.strip() for number, colon, name in names if colon},
        title=entries.get(_TITLE, ""),
        source=str(path),
    )


def _documents(path: Path) -> dict[int, _Document]:
    text = read_text(path)
    documents: dict[int, _Document] = {}
    at, line = 0, 1
    while (start := _OPENING.match(text, at)) and start[1]:
        number, line = int(start[2]), line + text.count("\n", at, start.end())
        closing = _CLOSING[start[1]].search(text, start.end())
        if closing is None:
            raise InputError(path, f"line {line}", f"document {number} is never closed; the file may be cut short")
        body = text[start.end() : closing.start()]
        if start[1] == "(" and number in (_HEADER, _ELEMENTS, _STIFFNESSES, _NODES):
            if number in documents:
                raise InputError(path, f"line {line}", f"document {number} is given twice")
            documents[number] = _Document(path, number, line, body)
        at, line = closing.end(), line + body.count("\n")
    if start is None:
        raise InputError(path, f"line {line}", f'"{text[at : at + 40].strip()}" stands outside any document')
    return documents


def _units(path: Path, entry: str) -> tuple[float, float]:
    """Metres in the unit of length and in that of section sizes. `CM 100` says that a metre holds 100 of them."""
    number = r"([0-9]{1,9}(?:\.[0-9]{0,12})?)"
    units = re.match(rf"\S+\s+{number}\s+\S+\s+{number}(?!\S)", entry)
    if not units or not float(units[1]) * float(units[2]):
        found = f'reads "{entry[:40]}"' if entry else "is missing"
        raise InputError(path, "document 0", f'entry 33, the units, {found}; it is like "33; M 1 CM 100 T 1 C 1/"')
    return 1 / float(units[1]), 1 / float(units[2])


def _expanded(document: _Document, width: int, continued: int = 0) -> Floats:
    """The first `width` numbers of each record, with repeats written out and zeros for numbers left off.

    A record whose first `continued` numbers are zero carries on the one before, and a repeat leaves those zeros.
    """
    rows, count, padding = np.zeros((document.body.count("/") + 1, width)), 0, [0.0] * width
    spare = len(rows)
    records = document.records()
    for at, words in records:
        if words[0] not in ("R", "r"):
            rows[count] = (document.numbers(at, words) + padding)[:width]
            count += 1
            continue
        block, times = _repeated(document, at, words, count)
        if (steps := next(records, None)) is None:
            raise document.error(at, "has no record of steps after it")
        step = np.tile((document.numbers(*steps) + padding)[:width], (len(block), 1))
        step[(rows[block, :continued] == 0).all(axis=1) & rows[block].any(axis=1), :continued] = 0
        added = (rows[block] + np.arange(1, times + 1)[:, None, None] * step).reshape(-1, width)
        if count + len(added) + spare > len(rows):
            rows = np.concatenate([rows, np.zeros((len(rows) + len(added), width))])
        rows[count : count + len(added)] = added
        count += len(added)
    return rows[:count]


def _repeated(document: _Document, at: int, words: list[str], count: int) -> tuple[range, int]:
    """Which of the `count` records so far `R n k [first]` repeats, and how often."""
    repeat = _REPEAT.fullmatch(" ".join(words))
    if not repeat or not int(repeat[2]):
        raise document.error(at, 'is no repeat, which reads "R records times"')
    size, times = int(repeat[1]), int(repeat[2])
    first = int(repeat[3]) - 1 if repeat[3] else count - size
    if not 0 <= first <= count - size:
        raise document.error(at, f"repeats records that do not exist: only {count} stand before it")
    if count + size * times > MOST_RECORDS:
        raise document.error(at, f"makes {count + size * times:,} records, over the limit of {MOST_RECORDS:,}")
    return range(first, first + size), times


def _elements(document: _Document) -> pd.DataFrame:
    """Each record is `type stiffness node node ...`; `0 0 node ...` adds nodes to the one before."""
    rows = _expanded(document, width=6, continued=2)
    rows = rows[rows[:, :2].any(axis=1) | ~rows[:, 2:].any(axis=1)]
    if (odd := ((rows < 0) | (rows % 1 != 0) | (rows > _LARGEST_NUMBER)).any(axis=1)).any():
        cause = f'"{" ".join(f"{value:g}" for value in rows[odd.argmax()])}" must hold whole numbers, none below zero'
        raise InputError(document.path, f"document 1, element {odd.argmax() + 1}", cause)
    whole = rows.astype(np.int64)
    return element_table(str(document.path), np.arange(1, len(rows) + 1), whole[:, 0], whole[:, 1], whole[:, 2:])


def _stiffnesses(document: _Document, length: float, size: float) -> dict[int, Stiffness]:
    """Each record is `number keyword values`; one that opens with 0 carries on the one before."""
    types: dict[int, tuple[int, list[str]]] = {}
    current: list[str] = []
    records = document.records()
    for at, (first, *words) in records:
        if first in ("R", "r"):
            next(records, None)  # A type made by a repeat is left for the user to describe.
            current = []
        elif number := int(document.numbers(at, [first])[0]):
            current = words
            types[number] = (at, current)
        else:
            current += words
    return {number: _stiffness(document, at, words, length, size) for number, (at, words) in types.items()}


def _stiffness(document: _Document, at: int, words: list[str], length: float, size: float) -> Stiffness:
    """`S0 E B H` is a rectangle, in the unit of sizes; `GEI E ν t` is a plate, in the unit of length."""
    description = " ".join(words)
    for index, keyword in enumerate(words[:-3]):
        if keyword.upper() in ("S0", "GE", "GEI"):
            _, second, third = document.numbers(at, words[index + 1 : index + 4])
            if keyword.upper() == "S0":
                return Stiffness(description, {"shape": "rectangle", "b": second * size * 1e3, "h": third * size * 1e3})
            return Stiffness(description, {"shape": "shell", "t": third * length * 1e3})
    return Stiffness(description, steel="STEEL" in description.upper())
