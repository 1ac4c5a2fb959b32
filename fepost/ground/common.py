"""What blocks and slopes share."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import pandas as pd

from fepost.attachments import Attachment
from fepost.items import Items
from fepost.project.assessment import Assessment
from fepost.project.ground import ItemKeys
from fepost.record import Record
from fepost.sheet import Working

_SOIL_WEIGHTS = (5.0, 35.0)  # kN/m³


def ground_items(
    kind: str,
    entries: Sequence[ItemKeys],
    rows: Sequence[Mapping[str, Any]],
    working: Callable[[Mapping[str, Any]], Working],
    attachments: Sequence[Attachment],
    assessment: Assessment,
    record: Record,
) -> Items:
    """Each of the `entries` as an element and a component of its own name."""
    record.assume(
        "The margin of a block or slope marks the onset of movement. It is an HCLPF only if the strengths given are "
        "conservative."
    )
    if assessment.gamma_n != 1:
        record.warn(f"gamma_n = {assessment.gamma_n:g} is not applied to blocks and slopes.")
    table = pd.DataFrame(rows)
    betas = {entry.name: (entry.beta_r, entry.beta_u) for entry in entries}
    return Items(table.assign(kind=kind, group=table["element"]), working, betas, attachments)


def warn_of_soil_weight(name: str, unit_weight: float, record: Record) -> None:
    """A density in t/m³ would make a soil seem ten times lighter, and the margin far too high."""
    if not _SOIL_WEIGHTS[0] <= unit_weight <= _SOIL_WEIGHTS[1]:
        record.warn(
            f'"{name}" has a soil with unit_weight = {unit_weight:g}. It is read in kN/m³, where about 19 is usual.'
        )
