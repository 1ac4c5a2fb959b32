"""One element's calculation sheet, before any formatting."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from fepost.attachments import Drawing
from sections.steps import Step


@dataclass(frozen=True)
class Working:
    """One check, worked through at the station and combination that govern it.

    Attributes:
        row: Its row of `Result.checks`.
        steps: The formulas with their numbers, under the forces at which the check is exhausted.
        non_seismic: F_ns by force name, γn included; empty for an item that has no internal forces.
        seismic: F_s likewise, with the signs that govern.
        drawings: Pictures that only this check can make.
    """

    row: Mapping[str, Any]
    steps: Sequence[Step]
    non_seismic: Mapping[str, float] = field(default_factory=dict)
    seismic: Mapping[str, float] = field(default_factory=dict)
    drawings: Sequence[Drawing] = ()


@dataclass(frozen=True)
class Sheet:
    """Everything that leads to one row of `Result.elements`.

    Attributes:
        row: That row.
        workings: Its checks, the governing one first.
        forces: The element's rows of the force table: `station`, `case` and the forces.
        section: Its section from the `sections` package, if it has one.
    """

    row: Mapping[str, Any]
    workings: Sequence[Working]
    forces: pd.DataFrame | None = None
    section: object | None = None
