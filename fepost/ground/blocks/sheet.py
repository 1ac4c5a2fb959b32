"""A block's margins, worked through as a checking engineer would."""

from fepost.ground.blocks.loads import Block, Loading, k_ae
from fepost.ground.blocks.margins import FLOTATION, OVERTURNING, SLIDING, Limit, sliding_factor
from sections.steps import Step, filled

_FORMULA_3 = "Mozgovuy (2018), formula 3"
# For each check, the unit and the meaning of C, D_NS, D_S and ΔC_S.
_TERMS = {
    SLIDING: ("kN", "(V − U)·tan φ + c·A", "ΣF", "ΣF_E", "V_E·tan φ"),
    OVERTURNING: ("kN*m", "M(V) − M(U)", "ΣM(F)", "ΣM(F_E)", "M(V_E)"),
    FLOTATION: ("kN", "V", "U", "V_E", ""),
}


def steps(check: str, limit: Limit, pga: float) -> list[Step]:
    """The terms at `pga`; or, where they are not proportional to the earthquake, at the limit."""
    loading = limit.loading
    proportional = check == FLOTATION or not (loading.keys.backfill or limit.note)
    a = pga if proportional else limit.pga
    terms, (unit, *formulas) = limit.terms(a), _TERMS[check]
    vertical, horizontal = _block_loads(loading, a) if isinstance(loading, Block) else _given_loads(loading, a)
    found = [Step("a", "", "", a, "g"), *vertical, *(horizontal if check != FLOTATION else [])]
    named = dict(zip(("C", "D_NS", "D_S", "ΔC_S"), terms, strict=True))
    for (symbol, value), formula in zip(named.items(), formulas, strict=True):
        found.append(Step(symbol, formula, "", float(value), unit))
    if check == SLIDING:
        keys, forces = loading.keys, loading.forces(a)
        numbers = {"V": forces.vertical, "U": forces.uplift, "tanφ": keys.tan_phi, "c": keys.cohesion, "A": keys.area}
        found[-4] = filled("C", "({V} − {U})·{tanφ} + {c}·{A}", terms.capacity, unit, _FORMULA_3, **numbers)
        found.append(filled("k", "{C}/{D_NS}", sliding_factor(loading, 0.0), "", _FORMULA_3, **named))
    formula = "({C} − {D_NS})/({D_S} + {ΔC_S})" if proportional else "{a}/{PGA}"
    return [*found, filled("FS", formula, limit.pga / pga, **named, a=a, PGA=pga)]


def _given_loads(loading: Loading, a: float) -> tuple[list[Step], list[Step]]:
    forces = loading.forces(a)
    values = (forces.vertical, forces.uplift, forces.lift, forces.thrust, forces.seismic_thrust)
    found = [Step(name, "", "", value, "kN") for name, value in zip(("V", "U", "V_E", "F", "F_E"), values, strict=True)]
    return found[:3], found[3:]


def _block_loads(block: Block, a: float) -> tuple[list[Step], list[Step]]:
    keys, forces = block.keys, block.forces(a)
    numbers = {
        "γ": block.unit_weight,
        "γw": keys.water_unit_weight,
        "A": keys.area,
        "L": keys.run,
        "H": keys.height,
        "z1": block.headwater,
        "z2": block.tailwater,
        "η": block.uplift_factor,
        "kh": keys.kh_per_pga * a,
        "kv": block.k_v(a),
        "V": forces.vertical,
        "Cw": block.rule("hydrodynamic_factor"),
    }
    rows = [
        ("V", "{γ}·{A}·{H}", forces.vertical),
        ("U", "{γw}·{A}·({z2} + {η}·({z1} − {z2})/2)", forces.uplift),
        ("V_E", "{kv}·{V}", forces.lift),
        ("F,w", "{γw}·{L}·({z1}² − {z2}²)/2", forces.applied),
        ("F_E,i", "{kh}·{V}", forces.inertia),
        ("F_E,w", "{Cw}·{kh}·{γw}·{L}·({z1}² + {z2}²)", forces.hydrodynamic),
    ]
    if fill := keys.backfill:
        k_a, k_e = (k_ae(block.backfill_tan_phi, numbers["kh"] * on, numbers["kv"] * on) for on in (0, 1))
        numbers |= {"γs": fill.unit_weight, "h": fill.height, "K_A": k_a, "K_AE": k_e}
        rows += [
            ("F,s", "{γs}·{h}²·{L}·{K_A}/2", forces.fill),
            ("F_E,s", "{γs}·{h}²·{L}·((1 − {kv})·{K_AE} − {K_A})/2", forces.fill_increment),
        ]
    found = [filled(symbol, formula, value, "kN", **numbers) for symbol, formula, value in rows]
    return found[:3], found[3:]
