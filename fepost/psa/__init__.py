"""From capacities to fragility curves, failure frequencies and the tables of a seismic PSA."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from fepost.attachments import Attachment, Drawing
from fepost.project.psa import PsaTables
from fepost.psa.components import DEFAULT_BETAS, common_beta, default_beta, gather, listed_capacity
from fepost.psa.curves import curve_table, default_accelerations
from fepost.psa.plots import draw_fragility
from fepost.record import Record
from fepost.result import STRUCTURE


@dataclass(frozen=True)
class Fragilities:
    """The rows of `components.csv` and `fragility.csv`, all else for the reports, and keys for `summary.json`."""

    components: pd.DataFrame
    fragility: pd.DataFrame
    attachments: list[Attachment]
    summary: dict[str, Any]


def check_inputs(tables: PsaTables, names: Iterable[str], record: Record) -> None:
    """Refuse bad PSA input before the long computation. `names` are those of the groups and other items."""
    seen = {STRUCTURE}
    for name in [*names, *(keys.name for keys in tables.components), *(keys.name for keys in tables.systems)]:
        if name in seen:
            owner = "the whole structure" if name == STRUCTURE else "another component or system"
            raise record.error("", f'the name "{name}" is taken by {owner}; choose another')
        seen.add(name)
    for keys in tables.components:
        listed_capacity(keys, record)


def assess_components(
    capacities: pd.DataFrame, tables: PsaTables, record: Record, required_pga: float | None, *, ungrouped: int = 0
) -> Fragilities:
    """The fragility of each component and of the structure, and with a hazard their risk.

    Args:
        capacities: `name, hclpf, beta_r, beta_u, unassessed`, or `median` in place of `hclpf`. A beta is NaN where
            the project's holds, and the capacity is NaN where nothing was assessed.
        tables: The project's PSA tables, which `check_inputs` has passed.
        record: Takes the hazard's hash, the warnings and the unverified defaults.
        required_pga: Marked on the plot, g.
        ungrouped: Elements in no group, which make the structure's HCLPF an upper bound.
    """
    components = gather(capacities, tables, record, ungrouped)
    accelerations = np.array(tables.fragility.accelerations or default_accelerations(components, required_pga))
    attachments: list[Attachment] = [
        Drawing("fragility", "Fragility", partial(draw_fragility, components, required_pga, "PGA"))
    ]
    summary = {
        "hclpf": components.structure_hclpf,
        "upper_bound": bool(components.table["unassessed"].iloc[components.parts]),
        "governing_component": None if components.weakest is None else components.names[components.weakest],
        **{name: common_beta(name, tables) for name in DEFAULT_BETAS},
        "default_betas": [name for name in DEFAULT_BETAS if default_beta(name) in record.unverified],
    }
    return Fragilities(components.table, curve_table(components, accelerations), attachments, summary)
