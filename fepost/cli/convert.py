"""`fepost convert`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from fepost.cli import terminal
from fepost.errors import InputError

if TYPE_CHECKING:
    from fepost.project.forces import ForcesKeys


def option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def convert(
    export: Annotated[Path, typer.Argument(metavar="EXPORT", help="What the FE program wrote.")],
    out: Annotated[Path, option("FILE.csv", "The table to write.")],
    kind: Annotated[str | None, option("bars|shells", "Which to write, if the export holds both.")] = None,
    program: Annotated[str | None, option("NAME", "The writer, if the content does not tell.")] = None,
    sheet: Annotated[str | None, option("NAME", "The only sheet to read.")] = None,
    force_unit: Annotated[str | None, option("UNIT", "If the file prints none: kN, tf, kip.")] = None,
    length_unit: Annotated[str | None, option("UNIT", "If the file prints none: m, mm, ft.")] = None,
    case: Annotated[str | None, option("NAME", "The one case of a table that names none.")] = None,
    rename: Annotated[list[str] | None, option("OLD=NEW", "A case's new name. May be repeated.")] = None,
    case_prefix: Annotated[str | None, option("TEXT", "Put before every case.")] = None,
    columns: Annotated[list[str] | None, option("N=FX", "A heading or position. May be repeated.")] = None,
    fill_down: Annotated[
        bool, typer.Option("--fill-down", help="An empty element or case repeats the one above.")
    ] = False,
    units: Annotated[list[str] | None, option("N=kip", "One force's unit. May be repeated.")] = None,
    signs: Annotated[list[str] | None, option("Mxy=-1", "A force to reverse. May be repeated.")] = None,
    zero: Annotated[list[str] | None, option("Mz,Qy", "Forces that the model does not have.")] = None,
    elements: Annotated[str | None, option("1-390", "An OpenSees recorder's elements.")] = None,
) -> None:
    """Write an FE program's export as our own force table, in kN, m and our signs.

    The options are the keys of [[forces]].
    """
    with terminal.exit_on_bad_input():
        from fepost.readers import read_forces
        from fepost.readers.cases import spelt_alike
        from fepost.readers.own_frame import own_frame
        from fepost.record import Record
        from fepost.reports.csv_file import write_csv
        from fepost.reports.staging import staged_file

        keys = forces_keys(
            file=str(export),
            kind=kind,
            program=program,
            sheet=sheet,
            force_unit=force_unit,
            length_unit=length_unit,
            case=case,
            rename=_pairs("rename", rename, numbers=False),
            case_prefix=case_prefix,
            columns=_pairs("columns", columns, numbers=True),
            fill_down=fill_down,
            units=_pairs("units", units, numbers=False),
            signs=_pairs("signs", signs, numbers=True),
            zero=" ".join(zero or ()).replace(",", " ").split(),
            elements=elements,
        )
        _check_target(export, out)
        record = Record(str(export))
        tables = spelt_alike(read_forces(keys, record), record)
        if len({table.kind for table in tables}) > 1:
            raise InputError(export, "", "holds both bars and shells: choose with --kind bars or --kind shells")
        frame = own_frame(tables)
        with staged_file(out) as draft:
            write_csv(frame, draft)
    for warning in record.warnings:
        terminal.say(f"Warning: {warning}", "yellow", stderr=True)
    for note in dict.fromkeys([*(note for table in tables for note in table.assumptions), *record.assumptions]):
        terminal.say(note)
    elements_found, cases = frame["element"].nunique(), frame["case"].nunique()
    terminal.say(f"Wrote {out} ({tables[0].kind}s: {elements_found:,}, cases: {cases:,}, rows: {len(frame):,}).")


def forces_keys(**options: Any) -> "ForcesKeys":
    from pydantic import ValidationError

    from fepost.project.faults import input_error
    from fepost.project.forces import ForcesKeys

    given = {key: value for key, value in options.items() if value is not None}
    try:
        return ForcesKeys(**given)
    except ValidationError as error:
        key = "".join(map(str, error.errors()[0]["loc"][:1])).replace("_", "-")
        raise InputError(key and f"--{key}", "", input_error("", error, given).cause) from None


def _pairs(key: str, words: list[str] | None, numbers: bool) -> dict[str, str | int]:
    pairs: dict[str, str | int] = {}
    for word in words or ():
        name, equals, value = (part.strip() for part in word.partition("="))
        if not equals:
            raise InputError(f"--{key}", "", f'"{word}" is not of the form NAME=VALUE')
        pairs[name] = int(value) if numbers and value.removeprefix("-").isdecimal() and len(value) < 10 else value
    return pairs


def _check_target(export: Path, out: Path) -> None:
    if out.suffix.casefold() in (".xlsx", ".xls", ".parquet"):
        raise InputError(out, "", "the table is written as CSV: name a .csv file")
    if out.resolve() == export.resolve():
        raise InputError(out, "", "this is the export itself: name another file with --out")
