"""All that the commands print. It suits any console's code page, and users' text is never read as markup."""

import sys
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn
from rich.table import Table
from rich.text import Text

from fepost.errors import InputError
from fepost.reports.wording import Wording
from sections.compiled import on_compilation

if TYPE_CHECKING:
    import pandas as pd

    from fepost.reports.listing import Listing
    from fepost.result import Result

_MOST_ROWS = 10
_PIPE_WIDTH = 160  # A log file has no width of its own.
_STYLES = dict.fromkeys(("confirmed", "passed"), "green") | dict.fromkeys(("incomplete", "not-assessed"), "yellow")
_STYLES |= dict.fromkeys(("not-confirmed", "fails-without-earthquake", "failed"), "red")
_SPELLINGS = {"≤": "<=", "≥": ">=", "∞": "inf", "·": "*", "×": "x", "−": "-", "–": "-", "—": "-", "√": "sqrt"}
_SPELLINGS |= {"²": "^2", "³": "^3", "⁴": "^4", "‰": "per mille", "°": " deg", "±": "+-", "…": "...", "≈": "~"}


@contextmanager
def exit_on_bad_input() -> Iterator[None]:
    """Turns an InputError into one unwrapped message on standard error, and exit status 2."""
    try:
        yield
    except InputError as error:
        say(f"Error: {error}", "red", stderr=True)
        raise SystemExit(2) from None


@contextmanager
def progress() -> Iterator[Callable[[str, int, int], None]]:
    """Yields `report(stage, done, total)`, which moves a bar on standard error if that is a terminal."""
    console = _console(stderr=True)
    columns = TextColumn("{task.description}", markup=False), BarColumn(), TaskProgressColumn(), TimeElapsedColumn()
    bar = Progress(*columns, console=console, transient=True, disable=not console.is_terminal, redirect_stdout=False)
    task = bar.add_task("", total=None)

    def report(stage: str, done: int, total: int) -> None:
        bar.update(task, description=_printable(stage, console), completed=done, total=total or None)

    def announce() -> None:
        console.print("Compiling the solver with Numba. Only the first run waits for this.", soft_wrap=True)

    with bar, on_compilation(announce):
        yield report


def say(text: str = "", style: str = "", stderr: bool = False) -> None:
    """Prints `text` without breaking its lines. `style` is one of rich's, or a status."""
    console = _console(stderr)
    console.print(_text(text, console, style), soft_wrap=True)


def print_table(title: str, rows: "pd.DataFrame") -> None:
    from fepost.reports.listing import listing

    print_listing(listing(title, rows, Wording()))


def print_listing(listing: "Listing") -> None:
    if not len(listing):
        return
    console = _console()
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column in listing.columns:
        table.add_column(_text(column.heading, console), justify="right" if column.numeric else "left", overflow="fold")
    for status, cells in listing.lines():
        table.add_row(*(_text(text, console, status if column.name == "status" else "") for column, text in cells))
    say(f"\n{listing.title}", "bold")
    console.print(table)
    if listing.remark:
        say(listing.remark, "dim")


def print_result(result: "Result", written: Sequence[Path], language: str = "en") -> None:
    """The verdict, the weakest elements, what was left out, the warnings, and where the files are."""
    from fepost.reports import overview
    from fepost.reports.listing import listing

    words, summary = console_wording(language), result.summary
    verdict = overview.verdict(result, words)
    say(summary["title"], "bold")
    say(verdict.headline, f"bold {_STYLES.get(verdict.status, '')}")
    for sentence in verdict.sentences:
        say(sentence)
    if len(result.elements):
        counts = ", ".join(f"{count} {words(status)}" for status, count in verdict.counts.items())
        say(words("Elements: {counts}.", counts=counts))
        weakest = result.elements.head(_MOST_ROWS)[["element", "group", "check", "fs", "hclpf", "status"]]
        print_listing(listing("Weakest elements", weakest, words, limit=summary["required_pga"]))
        print_listing(overview.gaps(result, words, _MOST_ROWS))
    print_listing(overview.components(result, words, 2 * _MOST_ROWS))
    say()
    print_warnings(result, words)
    if written:
        names = ", ".join(path.name for path in written)
        say(words("Written to {folder}: {files}", folder=written[0].parent, files=names))


def print_warnings(result: "Result", words: Wording) -> None:
    for warning in result.summary["warnings"]:
        say(f"{words('Warning')}: {words(warning)}", "yellow")
    if unverified := len(result.summary["unverified"]):
        say(words("Unverified norm values used: {count}. The report lists them.", count=unverified), "yellow")


def console_wording(language: str, force_unit: str = "kN") -> Wording:
    """The wording asked for, in English if the console lacks the language's letters."""
    words = Wording(language, force_unit)
    sample = words("confirmed")
    return words if _printable(sample, _console()) == sample else Wording("en", force_unit)


def _console(stderr: bool = False) -> Console:
    stream = sys.stderr if stderr else sys.stdout
    return Console(file=stream, width=None if stream.isatty() else _PIPE_WIDTH, highlight=False)


def _text(text: str, console: Console, style: str = "") -> Text:
    return Text(_printable(text, console), _STYLES.get(style, style))


def _printable(text: str, console: Console) -> str:
    """`text` with control characters, and whatever the console's code page lacks, spelled out."""
    return "".join(_spelled(character, console.encoding) for character in text)


def _spelled(character: str, encoding: str) -> str:
    if character == "\n" or (unicodedata.category(character) != "Cc" and character.encode(encoding, "ignore")):
        return character
    name = unicodedata.name(character, "").split()
    if name[:1] == ["GREEK"]:
        letter = name[-1].lower().replace("lamda", "lambda")
        return letter.capitalize() if character.isupper() else letter
    return _SPELLINGS.get(character) or character.encode("unicode_escape").decode("ascii")
