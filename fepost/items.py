"""Items that are not finite elements, such as a slope or a foundation's tilt. Each ends as a row like any element."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any

from fepost.record import Record
from fepost.spread import Spread

if TYPE_CHECKING:  # A mistake in the project file does not wait for pandas.
    import pandas as pd

    from fepost.attachments import Attachment
    from fepost.project.model import Project
    from fepost.sheet import Working

# For each table of the project file that holds items, the module whose `assess(project, record, spread)` gives `Items`.
SOURCES: dict[str, str] = {
    "tilts": "fepost.seismic.tilt",
    "slopes": "fepost.ground.slopes.findings",
    "blocks": "fepost.ground.blocks.findings",
    "utilisations": "fepost.utilisations",
}


@dataclass(frozen=True)
class Items:
    """What one source found.

    Attributes:
        rows: One for each item and check: `element`, `kind`, `group` (the name of its component), `check` and
            `fs_load`, the factor on `pga`. Any other column of `margins.findings.DEFAULTS` may be given, and further
            columns of numbers go into `checks.csv`. A row with no `fs_load`, or `incomplete`, says why in `note`.
        working: The calculation behind a row of `Result.checks`, which it is given.
        betas: (βR, βU) by component, either of them None where the project's holds.
        attachments: For the reports.
    """

    rows: "pd.DataFrame"
    working: Callable[[Mapping[str, Any]], "Working"]
    betas: Mapping[str, tuple[float | None, float | None]] = field(default_factory=dict)
    attachments: Sequence["Attachment"] = ()


def assess_items(project: "Project", record: Record, spread: Spread) -> list[Items]:
    """The findings of each source whose table the project has."""
    modules = dict.fromkeys(module for table, module in SOURCES.items() if getattr(project, table))
    return [import_module(module).assess(project, record, spread) for module in modules]
