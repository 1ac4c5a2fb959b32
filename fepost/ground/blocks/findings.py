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
from fepost.ground.common import ground_items
from fepost.items import Items
from fepost.psa.hazard import site_hazard
from fepost.record import Record
from fepost.sheet import Working
from fepost.spread import Spread
from fragility.hazard import Hazard
from sections.steps import Step

if TYPE_CHECKING:
    from fepost.project.model import Project

_PAPER = "Mozgovuy (2018)"
# For each check, the unit and the meaning of C, D_NS, D_S and ΔC_S.
_TERMS = {
    SLIDING: ("kN", "(V − U)·tan φ + c·A", "static thrust", "seismic thrust", "kv·W·tan φ"),
    OVERTURNING: ("kN*m", "M(V) − M(U)", "M(static thrust)", "M(seismic thrust)", "M(kv·W)"),
    FLOTATION: ("kN", "V", "U", "kv·W", ""),
}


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
            record.warn(f'Block "{name}": {caution[0].lower()}{caution[1:]}.')
        for check, limit in limits[name].items():
            notes = [limit.note, *(cautions if check == SLIDING else [])]
            if math.isinf(limit.pga):
                notes.append("Not governing: the earthquake does not load this mode")
            note = "; ".join(filter(None, notes))
            rows.append({"element": name, "check": check, "fs_load": limit.pga / pga, "note": note})

    attachments: list[Attachment] = [Table("blocks", "Gravity structures", pd.DataFrame(summaries))]
    if project.sliding_risk:
        sources = _sources(project, record)
        attachments += assess_risk(list(loadings.values()), project.sliding_risk, sources, record, spread)

    def working(row: Mapping[str, Any]) -> Working:
        return Working(row, _steps(loadings[row["element"]], row["check"], limits[row["element"]][row["check"]], pga))

    return ground_items("block", project.blocks, rows, working, attachments, project.assessment, record)


def _limits(loading: Loading) -> dict[str, Limit]:
    return {
        SLIDING: margins.sliding(loading, loading.keys.cohesion),
        OVERTURNING: margins.overturning(loading),
        FLOTATION: margins.flotation(loading),
    }


def _sources(project: "Project", record: Record) -> list[Hazard]:
    given = project.sliding_risk.sources if project.sliding_risk else []
    places = {f"[sliding_risk] sources {number}": keys for number, keys in enumerate(given, start=1)}
    curves = []
    for place, keys in (places or {"[fragility]": project.fragility}).items():
        hazard = site_hazard(keys, record, place)
        if hazard is None:
            raise record.error(place, "the probability of sliding needs a hazard file or a power law")
        curves.append(hazard.mean)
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
        k, k_n = float(margins.sliding_factor(loading, pga)), math.nan
        if keys.consequence_class:
            k_n = margins.required_factor(keys.consequence_class, combination, keys.gamma_c)
            passed.append(k >= k_n)
        row |= {f"k_{combination}": k, f"k_n_{combination}": k_n}
    row["verdict"] = margins.verdict(all(passed)) if passed else ""
    row |= {f"pga_{check}": limit.pga for check, limit in limits.items()}
    return row | {"pga_opening": margins.opening(loading).pga}


def _cautions(loading: Loading, summary: Mapping[str, Any]) -> list[str]:
    cautions = []
    for combination in margins.GAMMA_LC:
        k, k_n = summary[f"k_{combination}"], summary[f"k_n_{combination}"]
        if math.isnan(k):
            cautions.append("The backfill is unstable at the required acceleration, so the norm's k has no value")
        elif k < k_n:
            cautions.append(f"The norm's sliding check fails in the {combination} combination: {k:.3f} < {k_n:.3f}")
    if loading.keys.cohesion and summary["pga_opening"] < summary["pga_sliding"]:
        cautions.append(
            f"Cohesion is credited over a base that opens at {summary['pga_opening']:.3g} g, and with cohesion = 0 "
            f"the block slides at {margins.sliding(loading, 0.0).pga:.3g} g"
        )
    return cautions


def _record_assumptions(loading: Loading, record: Record) -> None:
    keys = loading.keys
    record.rely_on(unverified(keys))
    if keys.resultants:
        record.assume(f'Block "{keys.name}": every resultant acts with its worse sign, and all at once.')
    else:
        record.assume(
            f'Block "{keys.name}": kh = {keys.kh_per_pga:g}·PGA, kv = {keys.kv_per_pga:g}·PGA upwards, and the uplift '
            f"factor is {keys.uplift_factor:g}. The block is rigid, and the earthquake does not change the uplift."
        )


def _steps(loading: Loading, check: str, limit: Limit, pga: float) -> list[Step]:
    """The terms at `pga`; or, where they are not proportional to the earthquake, at the limit."""
    keys, static = loading.keys, loading.forces(0.0)
    proportional = check == FLOTATION or not (keys.backfill or limit.note)
    at = pga if proportional else limit.pga
    terms, (unit, *formulas) = limit.terms(at), _TERMS[check]
    steps = [Step("V", "", "", static.vertical, "kN"), Step("U", "", "", static.uplift, "kN")]
    numbers = ""
    if check == SLIDING:
        numbers = f"({static.vertical:.6g} − {static.uplift:.6g})·{keys.tan_phi:g} + {keys.cohesion:g}·{keys.area:g}"
    steps += [
        Step("C", formulas[0], numbers, float(terms.capacity), unit),
        Step("D_NS", formulas[1], "", float(terms.static), unit),
        Step("a", "", "", at, "g"),
        Step("D_S", formulas[2], "", float(terms.seismic), unit),
        Step("ΔC_S", formulas[3], "", float(terms.loss), unit),
    ]
    if check == SLIDING:
        numbers = f"{terms.capacity:.6g}/{terms.static:.6g}"
        steps.append(Step("k", "C/D_NS", numbers, float(margins.sliding_factor(loading, 0.0)), "", f"{_PAPER} (3)"))
    formula, numbers = "a/PGA", f"{at:.5g}/{pga:g}"
    if proportional:
        formula, numbers = "(C − D_NS)/(D_S + ΔC_S)", "({:.6g} − {:.6g})/({:.6g} + {:.6g})".format(*terms)
    return [*steps, Step("FS", formula, numbers, limit.pga / pga)]
