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
