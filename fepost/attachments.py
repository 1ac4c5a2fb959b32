"""What a part of the assessment hands to the reports, beside its rows. The reports treat all parts alike."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

import pandas as pd

if TYPE_CHECKING:
    import matplotlib.figure

Translate = Callable[[str], str]


@dataclass(frozen=True)
class Table:
    """Becomes `name.csv`, a sheet of the workbook and a table of the page."""

    name: str
    title: str
    rows: pd.DataFrame


@dataclass(frozen=True)
class Drawing:
    """Becomes `name.png` and a picture on the page.

    `draw` fills an empty figure, and passes each of its own English labels, never a user's name, through `Translate`.
    """

    name: str
    title: str
    draw: Callable[["matplotlib.figure.Figure", Translate], None]


@dataclass(frozen=True)
class Export:
    """A file for another program, such as `psa.xml`. It is written when `format` is among those asked for."""

    file_name: str
    format: str
    write: Callable[[Path], None]


Attachment = Table | Drawing | Export
