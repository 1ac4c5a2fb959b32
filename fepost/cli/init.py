"""`fepost init`."""

from pathlib import Path
from typing import Annotated

import typer

from fepost.cli import terminal
from fepost.cli.convert import forces_keys, option
from fepost.errors import InputError, listing

_FILE_NAME = "project.toml"


def init(
    exports: Annotated[list[Path], typer.Argument(metavar="EXPORT...", help="Forces, model, mesh and reinforcement.")],
    out: Annotated[Path, option("FILE.toml", "The project file to write, or its folder.")] = Path(_FILE_NAME),
    force: Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")] = False,
    program: Annotated[str | None, option("NAME", "The writer, if the content does not tell.")] = None,
    sheet: Annotated[str | None, option("NAME", "The only sheet of forces to read.")] = None,
    force_unit: Annotated[str | None, option("UNIT", "If the forces print none: kN, tf, kip.")] = None,
    length_unit: Annotated[str | None, option("UNIT", "If the forces print none: m, mm, ft.")] = None,
) -> None:
    """Write a commented project file, filled with the cases, elements and sections that the exports hold."""
    with terminal.exit_on_bad_input():
        from fepost.record import Record
        from fepost.reports.staging import staged_file
        from fepost.starter.draft import draft
        from fepost.starter.survey import survey

        out = out / _FILE_NAME if out.is_dir() or not out.suffix else out
        if out.resolve() in map(Path.resolve, exports):
            raise InputError(out, "", "this is an export: name another file with --out")
        if out.exists() and not force:
            raise InputError(out, "", "it exists and is left alone: name another file with --out, or add --force")
        options = {"program": program, "sheet": sheet, "force_unit": force_unit, "length_unit": length_unit}
        given = {key: value for key, value in options.items() if value is not None}
        record = Record("")
        found = survey([forces_keys(file=str(path), **given) for path in exports], record)
        with staged_file(out) as staged:
            staged.write_text(draft(found, given, out.parent), encoding="utf-8", errors="replace")
    for warning in record.warnings:
        terminal.say(f"Warning: {warning}", "yellow", stderr=True)
    parts, guess = found.parts(), found.guess()
    elements = sum(len(part.elements) for part in parts)
    terminal.say(f"Wrote {out} (elements: {elements:,}, groups: {len(parts):,}, cases: {len(found.cases()):,}).")
    if guess.seismic:
        terminal.say(f"Guessed: the earthquake is {listing(guess.seismic)}, with 1.0 times {listing(guess.static)}.")
    terminal.say(f'Fill in each "?", look over each CHECK, then: fepost run {out}')
