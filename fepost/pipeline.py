"""One run: read, combine, check, margin, fragility."""

import os
from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
import pandas as pd

from fepost.demand.modal_gain import gain_tables
from fepost.errors import InputError, unknown
from fepost.items import Items, assess_items
from fepost.margins.elements import Elements, prepare_elements
from fepost.margins.findings import gather
from fepost.margins.sheets import sheet_of
from fepost.margins.verdict import Verdicts, judge
from fepost.models import vtu
from fepost.models.files import read_mesh, warn_of_gaps
from fepost.project.model import Project
from fepost.psa import assess_components, check_inputs
from fepost.result import STRAIN_COLUMNS, Result, provenance
from fepost.seismic.review import under_review
from fepost.sheet import Sheet
from fepost.spread import Spread, spreading
from fepost.summary import summarise

Progress = Callable[[str, int, int], None]
Betas = list[tuple[str, tuple[float | None, float | None]]]


def assess(
    project: Project | str | os.PathLike[str], *, progress: Progress | None = None, scheduler: str | None = None
) -> Result:
    """The margin of every element, and the fragility that follows. Nothing is written or printed.

    Args:
        project: A project, or the path of its file.
        progress: Called now and then with the stage's name, the work done and the work in all (0 if unknown).
        scheduler: The address of a dask.distributed scheduler, whose workers then do the checks.

    Raises:
        InputError: If the project or a file that it names cannot be used.
    """
    report = progress or (lambda stage, done, total: None)
    report("Reading", 0, 0)
    project = project if isinstance(project, Project) else Project.read(os.fspath(project))
    record = project._record()
    project = under_review(project, record)
    elements = prepare_elements(project, record)
    mesh = read_mesh(project, record)
    with spreading(scheduler) as spread:
        items = assess_items(project, record, spread)
        betas = _components(project, items)
        check_inputs(project, [name for name, _ in betas], record)
        found, strains = _check(elements, spread, report)
    report("Fragility", 0, 0)
    findings = gather([*found, *(source.rows for source in items)])
    omissions = {group: note for job in elements.jobs for group, note in job.selected.omissions.items()}
    verdicts = judge(findings, elements.unassessed(findings), omissions, project.assessment)
    if mesh:
        warn_of_gaps(mesh, verdicts.elements, record)
    ungrouped = int((verdicts.elements["group"] == "").sum())
    capacities = _capacities(verdicts, betas)
    curves = assess_components(capacities, project, record, project.assessment.required, ungrouped=ungrouped)
    return Result(
        elements=verdicts.elements,
        checks=verdicts.checks,
        strains=strains,
        components=curves.components,
        fragility=curves.fragility,
        summary=curves.summary | summarise(project, verdicts) | provenance(record),
        _attachments=[
            *curves.attachments,
            *gain_tables(verdicts.checks),
            *(attachment for source in items for attachment in source.attachments),
            *([vtu.export(mesh, verdicts.elements)] if mesh else []),
        ],
        _inputs=record.paths(),
        _unsettled=verdicts.unsettled.nonzero()[0].tolist(),
        _mesh=mesh,
        _sheet=partial(sheet_of, verdicts, elements, items),
    )


def explain(
    project: Project | str | os.PathLike[str], element: str, kind: str | None = None
) -> tuple[Result, list[Sheet]]:
    """The run, and the calculation sheet of each element that bears this label: a bar and a shell may share one."""
    result = assess(project)
    rows = result.elements if kind is None else result.elements[result.elements["kind"] == kind]
    kinds = rows["kind"][rows["element"] == element]
    if kinds.empty or result._sheet is None:
        source = project._origin.source if isinstance(project, Project) else project
        raise InputError(source, "", unknown(kind or "element", element, rows["element"].head(10_000)))
    return result, [result._sheet(element, found) for found in kinds]


def _check(elements: Elements, spread: Spread, report: Progress) -> tuple[list[pd.DataFrame], pd.DataFrame]:
    """The findings of every finite element, and the table of strains."""
    done, total = 0, sum(len(job.codes) for job in elements.jobs)
    found, strains = [], []
    for job in elements.jobs:
        report("Checking", done, total)
        batches = []
        for count, batch in job.run(spread):
            batches.append(batch)
            done += count
            report("Checking", done, total)
        rows, gauges = job.tables(batches)
        found += rows
        strains += gauges
    table = pd.concat(strains, ignore_index=True) if strains else pd.DataFrame(columns=STRAIN_COLUMNS)
    return found, table[list(STRAIN_COLUMNS)]


def _components(project: Project, items: Sequence[Items]) -> Betas:
    """The name of each group and other component, with its own βR and βU."""
    betas: Betas = [(group.name, (group.beta_r, group.beta_u)) for group in project.groups]
    for source in items:
        betas += [(name, source.betas.get(name, (None, None))) for name in source.rows["group"].unique()]
    return betas


def _capacities(verdicts: Verdicts, betas: Betas) -> pd.DataFrame:
    """A component's HCLPF is that of its weakest element."""
    table = pd.DataFrame(
        np.array([pair for _, pair in betas], dtype=float).reshape(-1, 2), columns=["beta_r", "beta_u"]
    )
    table.insert(0, "name", pd.array([name for name, _ in betas], dtype="str"))
    groups = verdicts.elements.assign(unassessed=verdicts.unsettled).groupby("group")
    table.insert(1, "hclpf", table["name"].map(groups["hclpf"].min()).astype(float))
    return table.assign(unassessed=table["name"].map(groups["unassessed"].sum()).fillna(0).astype(np.int64))
