"""Force tables laid out as our own table, so that it reads back the same."""

from collections.abc import Sequence

import pandas as pd

from fepost.errors import InputError
from fepost.forces import MEMBRANE, SHEAR, UNITS, ForceTable, merge
from fepost.readers.columns import STRESS
from fepost.readers.own import CASE_TYPE, CASE_TYPES
from fepost.tables.labels import combined


def own_frame(tables: Sequence[ForceTable]) -> pd.DataFrame:
    """Tables of one kind as one frame with units in its headings. Optional columns that would be empty are left out.

    Membrane stresses stay stresses, since only a project knows the thickness.
    """
    first = tables[0]
    for table in tables:
        if table.membrane_stresses != first.membrane_stresses:
            raise InputError(table.source, "", "one sheet holds membrane stresses and another forces: choose a sheet")
    rows = merge(tables)
    types = {case: name for name, field in CASE_TYPES.items() for table in tables for case in getattr(table, field)}
    rows = rows.assign(**{CASE_TYPE: combined(lambda case: types.get(case, ""), rows["case"].array)})
    unused = [name for name in ("station", "mode", CASE_TYPE) if list(rows[name].cat.categories) == [""]]
    if bare := frozenset().union(*(table.without_shear for table in tables)):
        if not rows["element"].isin(bare).all():
            cause = "it gives the shear forces of only some elements, so one table cannot hold it: use it as it is"
            raise InputError(first.source, "", cause)
        unused += SHEAR[first.kind]
    units = UNITS[first.kind] | dict.fromkeys(MEMBRANE if first.membrane_stresses else (), STRESS)
    return rows.drop(columns=unused).rename(columns={force: f"{force} [{unit}]" for force, unit in units.items()})
