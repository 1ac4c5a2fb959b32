"""`[[blocks]]` as rows of the margin table, with their calculation sheets and the norm's check."""

import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import pandas as pd

from fepost.attachments import Attachment, Table
from fepost.ground.blocks import margins
from fepost.ground.blocks.loads import Loading, loading_of, unverified
from fepost.ground.blocks.margins import FLOTATION, OVERTURNING, SLIDING, Limit
from fepost.ground.blocks.risk import assess_risk
from fepost.ground.blocks.sheet import steps
from fepost.ground.common import ground_items, warn_of_soil_weight
from fepost.items import Items
from fepost.psa.hazard import SiteHazard, site_hazard
from fepost.psa.risk import MET, NOT_MET
from fepost.record import Record
from fepost.sheet import Working
from fepost.spread import Spread

if TYPE_CHECKING:
    from fepost.project.model import Project

_LIMITS = {SLIDING: "slides_at [g]", OVERTURNING: "overturns_at [g]", FLOTATION: "floats_at [g]"}


def assess(project: "Project", record: Record, spread: Spread) -> Items:
    pga, required = project.assessment.pga, project.assessment.required
    loadings = {keys.name: loading_of(keys, pga) for keys in project.blocks}
    limits = {name: _limits(loading) for name, loading in loadings.items()}
    rows, summaries = [], []
    for name, loading in loadings.items():
        _record_assumptions(loading, record)
        summaries.append(_summary(loading, limits[name], required))
        cautions = _cautions(loading, summaries[-1])
        for caution in cautions:
            record.warn(f'Block "{name}": {caution}.')
        for check, limit in limits[name].items():
            notes = [limit.note, *(cautions if check == SLIDING else [])]
            if math.isinf(limit.pga):
                notes.append("Not governing: the earthquake does not load this mode")
            row = {"element": name, "check": check, "fs_load": limit.pga / pga, "note": "; ".join(filter(None, notes))}
            # However large its margin, a block that fails the norm's check is not confirmed.
            rows.append(row | {"incomplete": check == SLIDING and summaries[-1]["verdict"] == NOT_MET})

    attachments: list[Attachment] = [Table("blocks", "Gravity structures", pd.DataFrame(summaries))]
    if project.sliding_risk:
        sources = _sources(project, record)
        attachments += assess_risk(list(loadings.values()), project.sliding_risk, sources, required, record, spread)

    def working(row: Mapping[str, Any]) -> Working:
        return Working(row, steps(row["check"], limits[row["element"]][row["check"]], pga))

    return ground_items("block", project.blocks, rows, working, attachments, project.assessment, record)


def _limits(loading: Loading) -> dict[str, Limit]:
    return {
        SLIDING: margins.sliding(loading, loading.keys.cohesion),
        OVERTURNING: margins.overturning(loading),
        FLOTATION: margins.flotation(loading),
    }


def _sources(project: "Project", record: Record) -> list[SiteHazard]:
    given = project.sliding_risk.sources if project.sliding_risk else []
    places = {f"[sliding_risk] sources {number}": keys for number, keys in enumerate(given, start=1)}
    curves = []
    for place, keys in (places or {"[fragility]": project.fragility}).items():
        if keys.measure != "PGA":
            raise record.error(place, f'the probability of sliding needs a hazard of PGA, not of "{keys.measure}"')
        hazard = site_hazard(keys, record, place)
        if hazard is None:
            raise record.error(place, "the probability of sliding needs a hazard file or a power law")
        curves.append(hazard)
    return curves


def _summary(loading: Loading, limits: Mapping[str, Limit], required_pga: float) -> dict[str, Any]:
    """A row of `blocks.csv`. The special combination holds the earthquake at the required acceleration."""
    keys, static = loading.keys, loading.forces(0.0)
    row: dict[str, Any] = {
        "name": keys.name,
        "vertical [kN]": static.vertical,
        "uplift [kN]": static.uplift,
        "thrust [kN]": float(static.thrust),
        "class": keys.consequence_class or "",
    }
    passed = []
    for combination, pga in (("basic", 0.0), ("special", required_pga)):
        k, k_n = margins.sliding_factor(loading, pga), math.nan
        if keys.consequence_class:
            k_n = margins.required_factor(keys.consequence_class, combination, keys.gamma_c)
            passed.append(k >= k_n)
        row |= {f"{combination}_k": k, f"{combination}_required": k_n}
    row["verdict"] = "" if not passed else MET if all(passed) else NOT_MET
    row |= {_LIMITS[check]: limit.pga for check, limit in limits.items()}
    return row | {"opens_at [g]": margins.opening(loading).pga}


def _cautions(loading: Loading, summary: Mapping[str, Any]) -> list[str]:
    cautions = []
    for combination in margins.GAMMA_LC:
        k, k_n = summary[f"{combination}_k"], summary[f"{combination}_required"]
        if math.isnan(k):
            cautions.append("The backfill is unstable at the required acceleration, so the norm's k has no value")
        elif k < k_n:
            cautions.append(f"The norm's sliding check fails in the {combination} combination: {k:.3f} < {k_n:.3f}")
    if loading.keys.cohesion and summary["opens_at [g]"] < summary["slides_at [g]"]:
        cautions.append(
            f"Cohesion is credited over a base that opens at {summary['opens_at [g]']:.3g} g, and with cohesion = 0 "
            f"the block slides at {margins.sliding(loading, 0.0).pga:.3g} g"
        )
    return cautions


def _record_assumptions(loading: Loading, record: Record) -> None:
    keys = loading.keys
    record.rely_on(unverified(keys))
    if keys.backfill:
        warn_of_soil_weight(keys.name, keys.backfill.unit_weight, record)
    if keys.resultants:
        record.assume(f'Block "{keys.name}": every resultant acts with its worse sign, and all at once.')
    else:
        record.assume(
            f'Block "{keys.name}": kh = {keys.kh_per_pga:g}·PGA, kv = ±{keys.kv_per_pga:g}·PGA, and the uplift '
            f"factor is {keys.uplift_factor:g}. The block is rigid, and the earthquake does not change the uplift."
        )
