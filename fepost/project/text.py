"""The project file's TOML, as people type it and as Word and Excel hand it on."""

import re
import tomllib
from pathlib import Path
from typing import Any

from fepost.errors import InputError
from fepost.project.blanks import refuse_blanks
from fepost.tables import read_text

_LITERAL = re.compile(r'("""[\s\S]*?"""|' r"'''[\s\S]*?'''|" r'"(?:\\.|[^"\\\n])*"|' r"'[^'\n]*'|#[^\n]*)")
_SPOT = re.compile(r"(.*) \(at line (\d+), column \d+\)")
_END = r"(?=[ \t]*(?:$|\}|,[ \t]*\w*[ \t]*(?:=|$)))"

# None of these forms is TOML, and each has one meaning. A comma inside a list has two, and is left alone.
_REPAIRS = [
    (re.compile(pattern, re.MULTILINE), repair)
    for pattern, repair in (
        (r"[\u00a0\u2007\u2009\u202f\u3000]", " "),
        (r"[\u200b\ufeff]", ""),
        (r"[−–—](?=\d)", "-"),
        (r'[“„«]([^"“”»\n]*)[“”»]', r'"\1"'),
        (r"(?<![\w.])\d{1,3}(?: \d{3})+(?![\w])", lambda number: number[0].replace(" ", "")),
        (r"(=[ \t]*[-+]?(?:0|\d+(?!,\d{3}\b)|\d{4,})),(\d+(?:[eE][-+]?\d+)?)" + _END, r"\1.\2"),
        (r"(=[ \t]*[-+]?)\.(?=\d)", r"\g<1>0."),
        (r"(?<==)[ \t]*(?:True|TRUE|False|FALSE)\b", lambda word: word[0].lower()),
    )
]
# A bare key or a table's name in Cyrillic letters, which TOML wants in quotes.
_BARE = re.compile(r"(?<![\w-])(?=[\w-]*[^\W\x00-\x7f])[\w-]+(?=[ \t]*[=.\]])")


def read_toml(path: Path) -> dict[str, Any]:
    """The file's tables. Typing that TOML refuses is mended where it can mean only one thing."""
    text = read_text(path)
    refuse_blanks(path, text)
    try:
        try:
            return tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            return tomllib.loads(_mended(text))
    except tomllib.TOMLDecodeError as error:
        raise _syntax_error(path, text, str(error)) from None
    except (RecursionError, ValueError) as error:
        raise InputError(
            path, "", "this is not a project file: a list nests too deeply or a number is too long"
        ) from error


def _mended(text: str) -> str:
    for pattern, repair in (*_REPAIRS, (_BARE, r'"\g<0>"')):
        parts = _LITERAL.split(text)
        parts[::2] = [pattern.sub(repair, part) for part in parts[::2]]
        text = "".join(parts)
    return text


def _syntax_error(path: Path, text: str, message: str) -> InputError:
    spot = _SPOT.fullmatch(message)
    if not spot:
        return InputError(path, "", f"this is not valid TOML: {message}")
    line = text.split("\n")[int(spot[2]) - 1].strip()
    hint = ""
    if "\\" in line:
        hint = "; write a path with forward slashes, or in 'single quotes'"
    elif re.search(r"=\s*[-+]?\d+,\d", line):
        hint = "; write numbers with a decimal point and no separator of thousands"
    elif re.search(r"=\s*[^\W\d]|=\s*\d+-\d", line):
        hint = "; text goes in double quotes"
    return InputError(path, f"line {spot[2]}", f'"{line[:80]}" is not valid TOML: {spot[1]}{hint}')
