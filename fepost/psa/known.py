"""A result from capacities that are known already, with settings from the command line or a project file."""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from pydantic import ValidationError

from fepost.errors import InputError
from fepost.project.base import matching
from fepost.project.faults import input_error
from fepost.project.psa import PsaTables
from fepost.project.text import read_toml
from fepost.psa import assess_components, check_inputs
from fepost.psa.capacity_file import read_capacities
from fepost.record import Record
from fepost.result import Result, provenance

Options = Mapping[str, Mapping[str, Any]]


def assess_known(
    file: Path | None,
    single: Mapping[str, float | None],
    project: Path | None,
    options: Options,
    required_pga: float | None,
) -> Result:
    """The fragility and risk of the components in `file`, or of a `single` one, and of those in the `project`.

    Args:
        file: A table of capacities.
        single: One component's `hclpf` or `median`, g.
        project: A project file, of which only the PSA tables are read.
        options: Keys by table, which replace the project's. Those that are None were not given.
        required_pga: An acceleration to mark, g.
    """
    if required_pga is not None and not 0 < required_pga < math.inf:
        raise InputError("--required-pga", "", f'"{required_pga:g}" is not a positive acceleration')
    record = Record(str(project), project.parent) if project else Record("command line")
    tables = _tables(project, options, record)
    capacities, ungrouped = _single(single, has_file=file is not None), None
    if file:
        listed = [keys.name for keys in tables.components]
        capacities, ungrouped = read_capacities(_as_named(file, record), listed, record)
    if capacities.empty and not tables.components:
        raise record.error("", "there is nothing to assess: give COMPONENTS.csv, --hclpf or --median")
    check_inputs(tables, capacities["name"], record, of_pga=False)
    curves = assess_components(capacities, tables, record, required_pga, ungrouped=ungrouped)
    summary = {
        "title": "Fragility",
        "required_pga": required_pga,
        "settings": tables.model_dump(include={"fragility", "reliability"}, exclude_defaults=True, by_alias=True),
        "defaults": {"fragility": {name: curves.summary[name] for name in curves.summary["default_betas"]}},
    }
    return Result(
        components=curves.components,
        fragility=curves.fragility,
        summary=summary | curves.summary | provenance(record),
        _attachments=curves.attachments,
        _inputs=record.paths(),
    )


def validated(tables: Mapping[str, Any], options: Options, source: str = "command line") -> PsaTables:
    """The `tables` with the `options` laid over them. A fault in an option is reported under the option's name."""
    given = {name: {key: value for key, value in keys.items() if value is not None} for name, keys in options.items()}
    merged = dict(tables)
    for name, keys in given.items():
        if keys and isinstance(merged.get(name, {}), Mapping):
            merged[name] = {**merged.get(name, {}), **keys}
    try:
        return PsaTables.model_validate(merged)
    except ValidationError as error:
        fault = input_error(source, error, merged)
        table, key, *_ = map(str, (*error.errors()[0]["loc"], "", ""))
        if key in given.get(table, ()):
            raise InputError(f"--{key}".replace("_", "-"), "", fault.cause) from None
        raise (fault if tables else InputError(source, "", fault.cause)) from None


def _tables(project: Path | None, options: Options, record: Record) -> PsaTables:
    tables = {}
    if project:
        from fepost.project.model import Project

        others = Project.model_fields.keys() - PsaTables.model_fields.keys()
        tables = {
            key: value for key, value in read_toml(record.file(project.name)).items() if not matching(key, others)
        }
    files = [_as_named(path, record) for path in options["fragility"]["hazard"] or ()]
    return validated(tables, {**options, "fragility": {**options["fragility"], "hazard": files or None}}, record.source)


def _as_named(path: Path, record: Record) -> Path:
    """A path of the command line, as the record finds it: its own are relative to the project."""
    return path if record.folder == Path() else path.absolute()


def _single(single: Mapping[str, float | None], has_file: bool) -> pd.DataFrame:
    given = {key: value for key, value in single.items() if value is not None}
    if len(given) + has_file > 1:
        raise InputError("command line", "", "give only one of COMPONENTS.csv, --hclpf and --median")
    for key, value in given.items():
        if not value >= 0:
            raise InputError(f"--{key}", "", f'"{value:g}" is not a capacity: it must be 0 or more')
        return pd.DataFrame({"name": ["component"], key: value})
    return pd.DataFrame({"name": []})
