"""How much the workbook and the page list. The CSV files always hold everything."""

from dataclasses import dataclass

from fepost.result import Result

_LARGE = 10_000  # elements


@dataclass(frozen=True)
class Extent:
    """The most that is listed, from the weakest up.

    Attributes:
        rows: Rows of a table sheet of the workbook.
        curve_rows: Rows of the workbook's fragility curves.
        sheets: Calculation sheets on the page.
        drawn_sheets: How many of those have drawings.
    """

    rows: int
    curve_rows: int
    sheets: int
    drawn_sheets: int


def extent_of(result: Result) -> Extent:
    """A large model's reports are abridged, or writing them would take longer than the assessment."""
    return Extent(2_000, 1_500, 20, 3) if len(result.elements) > _LARGE else Extent(20_000, 10_000, 50, 20)
