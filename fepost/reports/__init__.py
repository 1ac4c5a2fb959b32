"""Result files. They format a finished result, and each format's libraries are loaded only when it is asked for."""

from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING

from fepost.errors import InputError, unknown
from fepost.reports.staging import check_replaceable, earlier_results, staged_results
from fepost.reports.wording import FORCE_UNITS, LANGUAGES, Wording

if TYPE_CHECKING:
    from fepost.result import Result

__all__ = ["FORCE_UNITS", "FORMATS", "LANGUAGES", "check_writable", "write"]

# Each format, with those of its files whose names are known before the run.
_FILES = {
    "csv": ("summary.json", "elements.csv", "checks.csv", "strains.csv", "components.csv", "fragility.csv"),
    "xlsx": ("report.xlsx",),
    "png": ("fragility.png",),
    "html": ("report.html",),
    "vtu": ("model.vtu",),
}
FORMATS = tuple(_FILES)


def check_writable(folder: str | Path, formats: Collection[str]) -> None:
    """Raises InputError now for what would stop `write` after a long run, such as a workbook open in Excel."""
    for name in formats:
        if name not in FORMATS:
            raise InputError("--formats", "", unknown("format", name, FORMATS))
    names = [file for name in formats for file in _FILES[name]]
    check_replaceable(Path(folder), [*names, *earlier_results(Path(folder))])


def write(
    result: "Result", folder: str | Path, formats: Collection[str], language: str = "en", force_unit: str = "kN"
) -> list[Path]:
    """Replaces the results in `folder`, wholly or not at all, and returns the files written."""
    words = Wording(language, force_unit)
    check_writable(folder, formats)
    with staged_results(Path(folder), result._inputs) as drafts:
        _write_formats(result, drafts, formats, words)
        if not (written := [Path(folder, draft.name) for draft in sorted(drafts.iterdir())]):
            raise InputError("--formats", "", f'"{",".join(formats)}" gives no file here: vtu needs a mesh')
    return written


def _write_formats(result: "Result", folder: Path, formats: Collection[str], words: Wording) -> None:
    from fepost.attachments import Drawing, Export

    if "csv" in formats:
        from fepost.reports.data_files import write_data_files

        write_data_files(result, folder)
    if "xlsx" in formats:
        from fepost.reports.workbook import write_workbook

        write_workbook(result, folder / "report.xlsx", words)
    if "png" in formats:
        from fepost.reports.drawings.rendering import render

        for drawing in result._attachments:
            if isinstance(drawing, Drawing):
                (folder / f"{drawing.name}.png").write_bytes(render(drawing, "png", words))
    if "html" in formats:
        from fepost.reports.page.report import write_report

        write_report(result, folder / "report.html", words)
    for export in result._attachments:
        if isinstance(export, Export) and export.format in formats:
            export.write(folder / export.file_name)
