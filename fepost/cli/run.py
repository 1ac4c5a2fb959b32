"""`fepost run` and `fepost demo`."""

from importlib.resources import files
from pathlib import Path
from typing import Annotated

import typer

from fepost import reports
from fepost.cli import terminal
from fepost.cli.options import format_names, one_of
from fepost.errors import InputError

_ALL_FORMATS = ",".join(reports.FORMATS)


def run(
    project: Annotated[Path, typer.Argument(metavar="PROJECT.toml", help="The project file.")],
    out: Annotated[Path | None, typer.Option(help='Folder for the results; "results" beside the project.')] = None,
    formats: Annotated[str, typer.Option(help="What to write; csv includes summary.json.")] = _ALL_FORMATS,
    strict: Annotated[bool, typer.Option("--strict", help="Exit with 1 unless every element is confirmed.")] = False,
    language: Annotated[str | None, typer.Option(metavar="en|uk", help="Language of the reports.")] = None,
    force_unit: Annotated[str | None, typer.Option(metavar="kN|tf", help="Unit of forces in the reports.")] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A dask scheduler to share the work.")
    ] = None,
) -> None:
    """Assess a project, and write its tables and reports."""
    with terminal.exit_on_bad_input():
        from fepost.project.model import Project

        keys = Project.read(project)
        folder = project.parent / "results" if out is None else out
        chosen = format_names(formats)
        language = one_of("language", language or keys.report.language, reports.LANGUAGES)
        force_unit = one_of("force-unit", force_unit or keys.report.force_unit, reports.FORCE_UNITS)
        reports.check_writable(folder, chosen)
        with terminal.progress() as report:
            from fepost.pipeline import assess

            result = assess(keys, progress=report, scheduler=scheduler)
            report("Writing", 0, 0)
            written = reports.write(result, folder, chosen, language, force_unit)
    terminal.print_result(result, written, language)
    if strict and result.summary["verdict"] != "confirmed":
        raise typer.Exit(1)


def demo(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where the example goes.")] = Path("fepost-demo"),
    language: Annotated[str | None, typer.Option(metavar="en|uk", help="Language of the reports.")] = None,
) -> None:
    """Copy the example building to DIR and assess it."""
    with terminal.exit_on_bad_input():
        _copy_demo(folder)
    run(folder / "project.toml", language=language)


def _copy_demo(folder: Path) -> None:
    contents = {
        folder / file.name: file.read_bytes() for file in (files("fepost") / "demo").iterdir() if file.is_file()
    }
    try:
        for path, content in contents.items():
            if path.exists() and path.read_bytes() != content:
                cause = 'it differs from the example and is left alone: name another folder, or use "fepost run"'
                raise InputError(path, "", cause)
        folder.mkdir(parents=True, exist_ok=True)
        for path, content in contents.items():
            if not path.exists():
                path.write_bytes(content)
    except OSError as error:
        raise InputError(error.filename or folder, "", f"cannot be written: {error.strerror}") from error
