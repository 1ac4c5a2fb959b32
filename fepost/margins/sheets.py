"""One element's calculation, worked again on request."""

from collections.abc import Sequence

import pandas as pd

from fepost.items import Items
from fepost.margins.elements import Elements
from fepost.margins.verdict import Verdicts
from fepost.sheet import Sheet


def sheet_of(verdicts: Verdicts, elements: Elements, items: Sequence[Items], element: str, kind: str) -> Sheet:
    """The sheet of a row of `verdicts.elements`."""
    row = _rows_of(verdicts.elements, element, kind).to_dict("records")[0]
    checks = _rows_of(verdicts.checks, element, kind).to_dict("records")
    for source in items:
        if len(_rows_of(source.rows, element, kind)):
            return Sheet(row, [source.working(check) for check in checks])
    forces = next((rows[rows["element"] == element] for of, rows in elements.forces.items() if of == kind), None)
    if forces is not None:
        forces = forces.drop(columns=["element", *(["mode"] if (forces["mode"] == "").all() else [])])
    for job in elements.jobs:
        if job.family.kind == kind and element in job.labels:
            number = job.labels.get_loc(element)
            section = job.built.sections[int(job.built.section[number])]
            return Sheet(row, [job.working(number, check) for check in checks], forces, section)
    return Sheet(row, [], forces)


def _rows_of(table: pd.DataFrame, element: str, kind: str) -> pd.DataFrame:
    rows = table[table["element"] == element]
    return rows[rows["kind"] == kind]
