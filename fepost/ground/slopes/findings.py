"""`[[slopes]]` as rows of the margin table, with their own tables, drawings and calculation sheets."""

import math
import re
from collections.abc import Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from fepost.attachments import Attachment, Drawing, Table
from fepost.ground.common import ground_items, warn_of_soil_weight
from fepost.ground.slopes import slices, waves
from fepost.ground.slopes.analysis import Analysis, Critical, analyse
from fepost.ground.slopes.drawing import draw_slope
from fepost.ground.slopes.errors import GeometryError
from fepost.ground.slopes.judgement import Judgement, judge, method_notes, yield_coefficient
from fepost.ground.slopes.methods import thrust
from fepost.ground.slopes.profile import FACE_PRESSURE
from fepost.ground.slopes.surfaces import Body
from fepost.ground.slopes.variants import variants
from fepost.items import Items
from fepost.project.ground import SLOPE_METHODS, SlopeKeys
from fepost.record import Record
from fepost.sheet import Working
from fepost.spread import Spread
from sections.steps import Step, filled

if TYPE_CHECKING:
    from fepost.project.model import Project

_FORMULAS = (
    "ΣS/Σt",
    "Σ(S/r)/Σ(t/r)",
    "ΣT/Σt",
    "ΣT/Σt",
    "(Σ(S/q) + Σ(−t/q)⁻)/Σ(t/q)⁺",
    "R_n/D_n",
    "Σ((c·b + (P − u·b)·tan φ)/m)/Σ(P·sin α)",
    "F(ΣZ = 0, ΣM = 0)",
)


def assess(project: "Project", record: Record, spread: Spread) -> Items:
    pga = project.assessment.pga
    analyses = []
    for keys, outcome in zip(project.slopes, spread(_attempt, project.slopes), strict=True):
        if isinstance(outcome, str):
            raise record.error(f'[[slopes]] "{keys.name}"', outcome)
        analyses.append(outcome)

    rows, drawings, workings, slice_tables, variant_rows = [], [], {}, [], []
    for number, analysis in enumerate(analyses, start=1):
        keys, judgement = analysis.keys, judge(analysis)
        body = analysis.factors[judgement.method].body
        _record_assumptions(keys, body, record)
        rows.append(
            {
                "element": keys.name,
                "check": "slope",
                "combination": SLOPE_METHODS[judgement.method],
                "fs_load": judgement.k_y / keys.kh_per_pga / pga,
                "note": "; ".join(judgement.notes),
                "incomplete": judgement.incomplete,
            }
        )
        draw = partial(draw_slope, analysis, judgement)
        drawings.append(Drawing(_file_name(number, keys.name), f'Slope "{keys.name}"', draw))
        workings[keys.name] = _steps(analysis, judgement, pga), drawings[-1]
        slice_tables.append(_slice_table(keys, body))
        variant_rows += [(keys.name, *row) for row in variants(keys, body)]

    results = pd.DataFrame([row for analysis in analyses for row in _method_rows(analysis)])
    attachments: list[Attachment] = [Table("slopes", "Slopes", results), *drawings]
    if variant_rows:
        table = pd.DataFrame(variant_rows, columns=["name", "variant", "method", "factor_of_safety", "note"])
        attachments.append(Table("slope_variants", "Variants of the slopes", table))
    attachments.append(Table("slope_slices", "Slices and thrust", pd.concat(slice_tables, ignore_index=True)))

    def working(row: Mapping[str, Any]) -> Working:
        steps, drawing = workings[row["element"]]
        return Working(row, steps, drawings=[drawing])

    return ground_items("slope", project.slopes, rows, working, attachments, project.assessment, record)


def _attempt(keys: SlopeKeys) -> Analysis | str:
    """The analysis, or what is wrong with the slope."""
    try:
        return analyse(keys)
    except GeometryError as error:
        return str(error)


def _file_name(number: int, name: str) -> str:
    """The number keeps apart names that differ only in case or in signs."""
    return "-".join(["slope", str(number), *re.findall(r"[a-z0-9]+", name.lower())])[:60]


def _method_rows(analysis: Analysis) -> Iterator[dict[str, Any]]:
    for method, name in enumerate(SLOPE_METHODS):
        static, seismic = analysis.factors[method], analysis.yields[method]
        k_y = yield_coefficient(analysis, method)
        yield {
            "name": analysis.keys.name,
            "method": name,
            "factor_of_safety": static.solution.value,
            "yield_acceleration": k_y,
            **_circle("circle", static),
            **_circle("yield_circle", seismic if k_y > 0 else static),
            "theta [deg]": math.degrees(static.solution.theta),
            "circles_tried": analysis.tried,
            "circles_rejected": analysis.rejected,
            "note": "; ".join(method_notes(analysis, method)),
        }


def _circle(prefix: str, critical: Critical) -> dict[str, float]:
    body, values = critical.body, [math.nan] * 3
    if body.circle and not critical.solution.reason:
        values = [*body.frame.outward(body.circle[:2]), body.circle[2]]
    return {f"{prefix}_{part} [m]": value for part, value in zip(("x", "y", "radius"), values, strict=True)}


def _slice_table(keys: SlopeKeys, body: Body) -> pd.DataFrame:
    table = body.static_table()
    x, y = body.frame.outward(table[[slices.X, slices.Y]].T).T
    return pd.DataFrame(
        {
            "name": keys.name,
            "slice": np.arange(len(x)) + 1,
            "x [m]": x,
            "y [m]": y,
            "b [m]": table[slices.WIDTH],
            "alpha [deg]": np.degrees(np.arctan(table[slices.TAN_ALPHA])),
            "c [kPa]": table[slices.COHESION],
            "phi [deg]": np.degrees(np.arctan(table[slices.TAN_PHI])),
            "u [kPa]": table[slices.PORE],
            "P [kN/m]": table[slices.LOAD],
            "Q [kN/m]": table[slices.PUSH] + 0.0,  # No negative zeros.
            "N [kN/m]": table[slices.TIE],
            "S [kN/m]": table[slices.HOLDING],
            "t [kN/m]": table[slices.DRIVING],
            "thrust [kN/m]": thrust(table, keys.thrust_factor),
        }
    )


def _record_assumptions(keys: SlopeKeys, body: Body, record: Record) -> None:
    name = f'Slope "{keys.name}"'
    surfaces = "Only the given surface was" if keys.circle or keys.polyline else "Only circles were"
    record.assume(f"{name}: kh = {keys.kh_per_pga:g}·PGA and kv = ±{keys.kv_per_pga:g}·PGA. {surfaces} checked.")
    record.assume("The HCLPF of a slope does not cover liquefaction, cyclic softening or tension cracks.")
    for layer in keys.layers:
        warn_of_soil_weight(keys.name, layer.unit_weight, record)
    if body.profile.start[FACE_PRESSURE].any():
        record.assume(
            f"{name}: water above the ground presses on it, and the earthquake does not change that pressure."
        )
    if keys.waves:
        record.rely_on(waves.unverified(keys.waves))
        cotangent = 1 / abs(waves.face_gradient(keys.waves, np.array(keys.layers[0].top)))
        low, high = waves.VALID_COTANGENTS
        if not low <= round(cotangent, 6) <= high:
            record.warn(f"{name}: the wave formulas hold for cotangents of {low:g} to {high:g}, not {cotangent:.3g}.")


def _steps(analysis: Analysis, judgement: Judgement, pga: float) -> list[Step]:
    keys, method = analysis.keys, judgement.method
    steps = []
    for critical, symbol, formula, value in (
        (analysis.factors[method], "F", _FORMULAS[method], analysis.factors[method].solution.value),
        (analysis.yields[method], "ky", "kh(F = 1)", judgement.k_y),
    ):
        circle = zip(("x0", "y0", "R"), _circle("", critical).values(), strict=True)
        found = [Step(f"{part} ({symbol})", "", "", length, "m") for part, length in circle]
        found.append(Step(f"ΣP ({symbol})", "", "", critical.body.table[slices.LOAD].sum(), "kN/m"))
        found.append(Step(f"θ ({symbol})", "", "", math.degrees(critical.solution.theta), "°"))
        if symbol == "F" or judgement.k_y > 0:
            steps += [step for step in found if not math.isnan(step.value)]
        steps.append(Step(symbol, formula, "", value, "", SLOPE_METHODS[method]))
    k_y, kappa = judgement.k_y, keys.kh_per_pga
    return [*steps, filled("FS", "{ky}/({κ}·{PGA})", k_y / kappa / pga, ky=k_y, κ=kappa, PGA=pga)]
