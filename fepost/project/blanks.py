"""The values that `fepost init` leaves for the user to fill in."""

import re
from pathlib import Path

from fepost.errors import InputError

BLANK = '"?"'
_MOST_TABLES = 20

_HEADER = re.compile(r"\s*(\[+[^\[\],]+\]+)\s*$")
_BLANK_KEY = re.compile(r'(?<![\w-])([\w-]+)\s*=\s*"\?"')
_CODE = re.compile(r'(?:"(?:\\.|[^"\\])*+"|[^#])*+')


def refuse_blanks(path: Path, text: str) -> None:
    """Lists every key of the project file whose value is still a question mark."""
    if BLANK not in text:
        return
    tables: dict[str, tuple[int, list[str]]] = {}
    table = ""
    for number, line in enumerate(text.split("\n"), 1):
        code = _CODE.findall(line)[0]
        if header := _HEADER.match(code):
            table = header[1]
        elif keys := _BLANK_KEY.findall(code):
            tables.setdefault(table, (number, []))[1].extend(keys)
    if tables:
        lines = [f"  line {number}: {table} {', '.join(keys)}" for table, (number, keys) in tables.items()]
        more = [f"  and {len(lines) - _MOST_TABLES} more tables"] * (len(lines) > _MOST_TABLES)
        raise InputError(
            path, "", "\n".join([f"these values are still {BLANK}; fill them in:", *lines[:_MOST_TABLES], *more])
        )
