"""The cases that `[loads]` names, matched with those of the force tables."""

from collections.abc import Sequence

import pandas as pd

from fepost.errors import listing, unknown
from fepost.forces import ForceTable
from fepost.project.base import matching
from fepost.project.loads import Loads
from fepost.record import Record


def match_cases(loads: Loads, tables: Sequence[ForceTable], record: Record) -> Loads:
    """`loads` with each case spelt as the tables spell it. What it trusts or leaves out goes on record."""
    known = list(dict.fromkeys(case for table in tables for case in table.rows["case"].cat.categories))
    spelt: dict[str, str] = {}
    for key, cases in loads.cases().items():
        for case in cases:
            found = matching(case, known)
            if found is None:
                raise record.error(f"[loads] {key}", unknown("case", case, known))
            if found in spelt.values():
                raise record.error(f"[loads] {key}", f'case "{found}" stands twice')
            if any(found in table.mode_shape_cases for table in tables):
                cause = (
                    f'case "{found}" holds the forces of unscaled mode shapes, which are no load: use a spectrum case'
                )
                raise record.error(f"[loads] {key}", cause)
            spelt[case] = found
    if unused := [case for case in known if case not in spelt.values()]:
        record.assume(f"Load cases that the forces hold and the assessment does not use: {listing(unused)}.")
    loads = loads.renamed(spelt)
    _warn_of_signs(loads, {case for table in tables for case in table.spectrum_cases}, record)
    _warn_of_combinations(loads, tables, record)
    return loads


def refuse_bare_modes(rows: pd.DataFrame, loads: Loads, record: Record) -> None:
    """A case that is given only mode by mode cannot be read as a plain one."""
    if list(rows["mode"].cat.categories) == [""]:
        return
    bare = set(rows["case"].unique()) - set(rows["case"][rows["mode"] == ""].unique())
    for key, cases in loads.cases().items():
        for case in bare.intersection(cases):
            hint = ': give "modes" or "modal" to combine them' if key == "seismic" else ""
            cause = f'case "{case}" is given mode by mode, with no summary row{hint}'
            raise record.error(f"[loads] {key}", cause)


def _warn_of_combinations(loads: Loads, tables: Sequence[ForceTable], record: Record) -> None:
    """LIRA and SCAD number cases and combinations alike, so the wrong export reads as well as the right one."""
    combinations = {case for table in tables for case in table.combination_cases}
    if seismic := [case for case in loads.seismic if case in combinations]:
        record.warn(
            f"The file marks {listing(seismic)} as combinations, yet they stand in seismic. "
            "If they hold static loads too, they belong in total."
        )
    single = {case for table in tables for case in set(table.rows["case"].cat.categories) - table.combination_cases}
    if mixed := [case for cases in loads.cases().values() for case in cases if case in combinations & single]:
        record.warn(f"One file marks {listing(mixed)} as combinations and another does not: are they the same loads?")


def _warn_of_signs(loads: Loads, spectrum_cases: set[str], record: Record) -> None:
    cases = loads.cases()
    if static := [case for case in cases["non_seismic"] if case in spectrum_cases]:
        record.warn(f"The file marks {listing(static)} as spectrum results, yet they stand in non_seismic.")
    trusted = loads.sign_rule in ("together", "as-given")
    if trusted:
        names = listing(loads.seismic or loads.total)
        unchecked = "the reverse direction" if loads.sign_rule == "as-given" else "a force reversing on its own"
        record.warn(
            f'Signs are "{loads.sign_rule}": the printed signs of {names} are trusted, and {unchecked} was not checked.'
        )
    if trusted and (unsigned := [case for case in (*loads.seismic, *loads.total) if case in spectrum_cases]):
        record.warn(
            f"The file marks {listing(unsigned)} as spectrum results, whose signs mean nothing. "
            'The margins may be too high: use signs = "independent".'
        )
