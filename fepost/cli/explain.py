"""`fepost explain`."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from fepost.cli import terminal

if TYPE_CHECKING:
    from fepost.reports.calculation import Calculation


def explain(
    project: Annotated[Path, typer.Argument(metavar="PROJECT.toml", help="The project file.")],
    element: Annotated[str, typer.Argument(metavar="ELEMENT", help="Its label, as in elements.csv.")],
    kind: Annotated[str | None, typer.Option(help="Such as bar or shell, where both bear the label.")] = None,
    out: Annotated[
        Path | None, typer.Option(help='The page, or a folder for it; "results" beside the project.')
    ] = None,
    language: Annotated[str | None, typer.Option(metavar="en|uk", help="Language of the sheet.")] = None,
    force_unit: Annotated[str | None, typer.Option(metavar="kN|tf", help="Unit of forces in the sheet.")] = None,
) -> None:
    """Print one element's calculation sheet, and write it as a page with drawings."""
    with terminal.exit_on_bad_input():
        from fepost.project.model import Project
        from fepost.reports.staging import check_replaceable, staged_file
        from fepost.reports.wording import Wording

        keys = Project.read(project)
        words = Wording(language or keys.report.language, force_unit or keys.report.force_unit)
        page = _page(project.parent / "results" if out is None else out, element)
        check_replaceable(page.parent, [page.name])
        with terminal.progress() as report:
            from fepost import pipeline
            from fepost.reports.calculation import calculation
            from fepost.reports.page.report import write_sheets

            report("Checking", 0, 0)
            result, sheets = pipeline.explain(keys, element, kind)
            with staged_file(page, is_result=out is None) as draft:
                write_sheets(result, sheets, draft, words)

    words = terminal.console_wording(words.language, words.force_unit)
    for sheet in sheets:
        _print(calculation(sheet, result, words))
    terminal.print_warnings(result, words)
    terminal.say(words("Written to {folder}: {files}", folder=page.parent, files=page.name))


def _page(out: Path, element: str) -> Path:
    if out.suffix.lower() in (".html", ".htm"):
        return out
    return out / f"element-{re.sub(r'[^-0-9A-Za-zЀ-ӿ]', '_', element)[:60]}.html"


def _print(sheet: "Calculation") -> None:
    terminal.say(sheet.title, "bold")
    terminal.say(sheet.headline, sheet.status)
    for sentence in sheet.sentences:
        terminal.say(sentence)
    for table in sheet.tables:
        terminal.print_listing(table)
    for check in sheet.checks:
        terminal.say(f"\n{check.title}\n{'=' * len(check.title)}", "bold")
        for sentence in check.sentences:
            terminal.say(sentence)
        for table in check.tables:
            terminal.print_listing(table)
        terminal.say()
        for line in check.lines:
            terminal.say(
                " = ".join([line.symbol, *line.terms, line.value]) + (f"   [{line.clause}]" if line.clause else "")
            )
    terminal.say()
