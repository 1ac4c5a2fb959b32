"""The project's systems: their logic checked, and built over the components."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import numpy as np
import pandas as pd

from fepost.errors import unknown
from fepost.project.psa import PsaTables, SystemKeys
from fepost.psa.components import Components
from fepost.record import Record
from fepost.result import STRUCTURE
from fragility.arrays import Floats
from fragility.envelope import Envelope
from fragility.logic import Gate
from fragility.lognormal import HCLPF_PROBABILITY
from fragility.system import System


class NamedSystem(NamedTuple):
    """A system with its keys. Its components are numbered as the rows of `Components.table`."""

    keys: SystemKeys
    system: System


def check_systems(tables: PsaTables, names: Collection[str], record: Record) -> None:
    """Refuse logic or correlations that name anything but the components `names`, the structure and other systems."""
    known = dict.fromkeys([*names, STRUCTURE])
    members = known | dict.fromkeys(keys.name for keys in tables.systems)
    for keys in tables.systems:
        _check_names(keys.of, members, f'[[systems]] "{keys.name}" of', record)
    _check_names([name for keys in tables.correlations for name in keys.components], known, "[[correlations]]", record)
    _members_first(tables.systems, record)
    if tables.correlations and not tables.systems:
        raise record.error("[[correlations]]", "correlations act only within [[systems]], and none is given")


def build_systems(tables: PsaTables, components: Components, record: Record) -> list[NamedSystem]:
    """The systems, in the project's order."""
    if not tables.systems:
        return []
    numbers = {name: number for number, name in enumerate(components.table["name"])}
    gates: dict[str, Gate] = {}
    for keys in _members_first(tables.systems, record):
        gates[keys.name] = Gate(keys.least_failures, [gates.get(name) or numbers[name] for name in keys.of])
    correlations = [{numbers[name]: rho for name, rho in keys.shares.items()} for keys in tables.correlations]
    record.assume("The components of a system are independent, except where they are listed as correlated.")
    systems = []
    for keys in tables.systems:
        gate = gates[keys.name]
        try:
            systems.append(NamedSystem(keys, System(gate, _mean_curves(gate, components), correlations)))
        except ValueError as error:
            raise record.error(f'[[systems]] "{keys.name}"', str(error)) from error
    return systems


def system_table(systems: Sequence[NamedSystem], components: Components) -> pd.DataFrame:
    """Each system's HCLPF by both rules, its median, and the elements that went unassessed within it."""
    hclpf, unassessed = (components.table[column].to_numpy() for column in ("hclpf", "unassessed"))
    return pd.DataFrame(
        {
            "name": keys.name,
            "logic": f"{keys.k} of {len(keys.of)}" if keys.k else keys.logic,
            "hclpf_min_max": system.gate.min_max(hclpf),
            "hclpf_convolution": system.capacity(HCLPF_PROBABILITY),
            "median": system.capacity(0.5),
            "unassessed": unassessed[system.gate.components].sum(),
        }
        for keys, system in systems
    )


def system_curve_table(systems: Sequence[NamedSystem], accelerations: Floats) -> pd.DataFrame:
    """Each system's mean probability of failure at each acceleration."""
    curves = (
        pd.DataFrame({"name": keys.name, "pga": accelerations, "mean": system.probability(accelerations)})
        for keys, system in systems
    )
    return pd.concat(curves, ignore_index=True)


def _mean_curves(gate: Gate, components: Components) -> dict[int, Envelope]:
    structure, mean = components.parts, components.family.mean
    if structure in gate.components and min(gate.components) < structure:
        raise ValueError("it holds both the structure and one of its parts, which would count twice")
    return {
        row: components.structure["mean"]
        if row == structure
        else Envelope.of(mean[np.array([row - (row > structure)])])
        for row in gate.components
    }


def _check_names(names: Iterable[str], known: Mapping[str, None], place: str, record: Record) -> None:
    for name, count in Counter(names).items():
        if name not in known:
            raise record.error(place, unknown("component", name, known))
        if count > 1:
            raise record.error(place, f'"{name}" is listed {count} times')


def _members_first(systems: Sequence[SystemKeys], record: Record) -> list[SystemKeys]:
    by_name = {keys.name: keys for keys in systems}
    try:
        order = list(TopologicalSorter({keys.name: keys.of for keys in systems}).static_order())
    except CycleError as error:
        raise record.error("[[systems]]", f"a system holds itself: {' in '.join(error.args[1])}") from error
    return [by_name[name] for name in order if name in by_name]
