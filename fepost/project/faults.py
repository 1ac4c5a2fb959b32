"""A validation error, in the words of the project file."""

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from fepost.errors import InputError

_LONGEST_QUOTE = 60
_EXPECTED = {
    "float_type": "a number",
    "finite_number": "a finite number",
    "int_type": "a whole number",
    "int_from_float": "a whole number",
    "string_type": "text in quotes",
    "bool_type": "true or false",
    "bool_parsing": "true or false",
    "list_type": "a list in square brackets",
    "tuple_type": "a list in square brackets",
    "dict_type": "a table",
    "model_type": "a table",
}


def input_error(source: str, error: ValidationError, tables: Mapping[str, Any]) -> InputError:
    """The first fault. Where a value fits none of several forms, it is the fault of the form that came nearest."""
    faults = error.errors(include_url=False)
    first = _path(faults[0], tables)
    rivals = [fault for fault in faults[:20] if _path(fault, tables)[: len(first)] == first]
    fault = min(rivals, key=lambda fault: (-len(_path(fault, tables)), fault["type"] in _EXPECTED))
    path = _path(fault, tables)
    return InputError(source, _place(path, tables), _cause(fault))


def _path(fault: ErrorDetails, tables: Any) -> list[str | int]:
    """The keys and positions that lead to the value, without the names that pydantic gives to a union's forms."""
    path: list[str | int] = []
    for step in fault["loc"][: -1 if fault["type"] == "missing" else None]:
        if isinstance(tables, list | tuple) and isinstance(step, int) and step < len(tables):
            path, tables = [*path, step], tables[step]
        elif isinstance(tables, Mapping):
            for key in (key for key in tables if str(key).casefold() == str(step).casefold()):
                path, tables = [*path, key], tables[key]
                break
    return path


def _place(path: list[str | int], tables: Any) -> str:
    """Such as `[sections.beam] bars, item 3` or `[[groups]] "beams" f_mu`."""
    header: list[str] = []
    while path and isinstance(path[0], str) and isinstance(tables[path[0]], Mapping) and _nests(header, tables):
        header, tables, path = [*header, path[0]], tables[path[0]], path[1:]
    table = f"[{'.'.join(header)}]" if header else ""
    if not header and len(path) > 1 and isinstance(entry := tables[path[0]][path[1]], Mapping):
        which = f'"{entry["name"]}"' if "name" in entry else f"number {int(path[1]) + 1}"
        table, path = f"[[{path[0]}]] {which}", path[2:]
    keys = ", ".join(f"item {step + 1}" if isinstance(step, int) else step for step in path)
    return f"{table} {keys}".strip()


def _nests(header: list[str], table: Mapping[str, Any]) -> bool:
    """Whether the next key belongs in the table's header, as the name in `[sections.beam]` does."""
    return not header or (len(header) == 1 and all(isinstance(value, Mapping) for value in table.values()))


def _cause(fault: ErrorDetails) -> str:
    kind, value = fault["type"], fault["input"]
    if kind == "value_error":
        return str(fault["ctx"]["error"])
    if kind == "missing":
        key = fault["loc"][-1]
        return f'"{key}" is missing' if isinstance(key, str) else f"{_quoted(value)} is too short"
    if kind in _EXPECTED:
        return f"{_quoted(value)} is not {_EXPECTED[kind]}"
    complaint = fault["msg"].replace("'", '"').replace(" after validation", "")
    _, should, rest = complaint.partition(" should ")
    return f"{_quoted(value)} should {rest}" if should else f"{_quoted(value)}: {complaint}"


def _quoted(value: Any) -> str:
    text = f'"{value}"' if isinstance(value, str) else str(value).lower() if isinstance(value, bool) else str(value)
    return text if len(text) <= _LONGEST_QUOTE else f"{text[:_LONGEST_QUOTE]}..."
