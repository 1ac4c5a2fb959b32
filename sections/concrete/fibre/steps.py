"""The fibre section's result, set out so that an engineer can check its equilibrium and its strains."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from sections.arrays import Floats
from sections.concrete.fibre.gauges import GaugeStrains, gauge_strains
from sections.concrete.fibre.solver import Response, limit_states, on_strip, response
from sections.concrete.pack import Sections
from sections.concrete.section import ConcreteSection
from sections.concrete.shell import ShellSection
from sections.shapes import ROUND, Shape
from sections.steps import Step, filled

_CLAUSE = "DSTU B V.2.6-156, 4.1"
_STRIPS = "Capra and Maury"
_RATIO = "Henzerskyi et al. 2023 (32)"
_BAR = (("N", "kN"), ("My", "kN*m"), ("Mz", "kN*m"))
_STRIP = (("n", "kN/m"), ("m", "kN*m/m"))

Named = Sequence[tuple[str, str]]
"""The symbol and the unit of each force."""


def bending_steps(pack: Sections[Any, Any], index: int, non_seismic: Floats, seismic: Floats) -> list[Step]:
    """For section `index` under one F_ns and one F_s. Without a λ, they show the factor k on F_ns alone."""
    section, row, arrays = pack[index], np.array([index]), pack.arrays
    bars = arrays.bars[arrays.bar_starts[index] : arrays.bar_starts[index + 1]]
    bars = bars[bars[:, 2] > 0]
    steps = [Step("fc", "", "", section.concrete.fc, "MPa")]
    steps += [Step("fy", "", "", strength, "MPa") for strength in np.unique(bars[:, 3]).tolist()]
    steps += [Step("fyc", "", "", strength, "MPa") for strength in np.unique(bars[bars[:, 4] < bars[:, 3], 4]).tolist()]

    found = gauge_strains(pack, row, non_seismic[None], seismic[None])
    limit, alone = found.limit, not 0 < found.limit.factor[0] < math.inf
    if alone:
        non_seismic, seismic = np.zeros_like(non_seismic), non_seismic
        limit = limit_states(pack, row, non_seismic[None], seismic[None])
    factor, angle, plane = float(limit.factor[0]), float(limit.angle[0]), limit.plane[0]
    if np.isnan(plane).any():
        return steps

    if pack.strips:
        steps += _strip_steps(section, angle, non_seismic + factor * seismic)
        non_seismic, seismic = on_strip(np.array([non_seismic, seismic]), np.full(2, angle))
    else:
        steps.append(Step("As", "", "", float(bars[:, 2].sum()), "mm²"))
    named = _STRIP if pack.strips else _BAR
    steps += _alone_steps(named, factor, seismic) if alone else _load_steps(named, factor, non_seismic, seismic)
    steps += _strain_steps(section, pack.shapes[arrays.series[index]], bars[:, :2], plane)
    return steps + _resistance_steps(named, response(pack, row, limit.angle, limit.plane)) + _ratio_steps(found)


def _load_steps(named: Named, factor: float, non_seismic: Floats, seismic: Floats) -> list[Step]:
    steps = [Step("λ", "", "", factor, "", _CLAUSE)]
    for (name, unit), static, varying in zip(named, non_seismic, seismic, strict=False):
        numbers = {f"{name}_ns": static, "λ": factor, f"{name}_s": varying}
        steps.append(
            filled(name, "{{{}}} + {{{}}}·{{{}}}".format(*numbers), static + factor * varying, unit, **numbers)
        )
    return steps


def _alone_steps(named: Named, factor: float, non_seismic: Floats) -> list[Step]:
    steps = [Step("k", "the factor on F_ns alone", "", factor, "", _CLAUSE)]
    for (name, unit), static in zip(named, non_seismic, strict=False):
        steps.append(filled(name, f"{{k}}·{{{name}_ns}}", factor * static, unit, k=factor, **{f"{name}_ns": static}))
    return steps


def _strip_steps(section: ShellSection, angle: float, forces: Floats) -> list[Step]:
    theta = math.radians(angle)
    shares = {"cos²θ": math.cos(theta) ** 2, "sin²θ": math.sin(theta) ** 2, "sin 2θ": math.sin(2 * theta)}
    areas = {f"As{way}": sum(layer.area for layer in section.layers if layer.direction == way) for way in "xy"}
    area = areas["Asx"] * shares["cos²θ"] + areas["Asy"] * shares["sin²θ"]
    steps = [
        Step("θ", "", "", angle, "°", _STRIPS),
        filled("As", "{Asx}·{cos²θ} + {Asy}·{sin²θ}", area, "mm²/m", _STRIPS, **areas, **shares),
    ]
    for letter, unit, parts in (("N", "kN/m", forces[:3]), ("M", "kN*m/m", forces[3:])):
        numbers = dict(zip((f"{letter}x", f"{letter}y", f"{letter}xy"), parts, strict=True))
        formula = " + ".join(f"{{{force}}}·{{{share}}}" for force, share in zip(numbers, shares, strict=True))
        value = float(parts @ list(shares.values()))
        steps.append(filled(f"{letter.lower()}(θ)", formula, value, unit, _STRIPS, **numbers, **shares))
    return steps


def _strain_steps(section: ConcreteSection | ShellSection, shape: Shape, bars: Floats, plane: Floats) -> list[Step]:
    """The extreme strains in ‰, each beside its limit. `bars` are places from the centroid."""
    if shape.kind in ROUND:
        extreme = plane[0] - shape.sizes["d"] / 2 * np.hypot(*plane[1:])
    else:
        extreme = plane[0] + ((shape.outline - shape.centroid) @ plane[1:]).min()
    steel = plane[0] + bars @ plane[1:]
    steps = [
        Step("εc,min", "", "", 1000 * float(extreme), "‰", _CLAUSE),
        Step("−εcu", "", "", -1000 * section.concrete.eps_cu, "‰"),
    ]
    if len(steel):
        steps.append(Step("εs,max", "", "", 1000 * float(steel.max()), "‰", _CLAUSE))
        steps.append(Step("εsu", "", "", 1000 * section.rebar.eps_su, "‰"))
    return steps


def _resistance_steps(named: Named, state: Response) -> list[Step]:
    (name, unit), *moments = named
    concrete, (axial, *values) = float(state.concrete[0]), state.forces[0].tolist()
    steps = [
        Step("Nc", "∫σc dA", "", concrete, unit, _CLAUSE),
        Step("Ns", "Σ σs·As", "", axial - concrete, unit, _CLAUSE),
        filled(f"{name}_Rd", "{Nc} + {Ns}", axial, unit, Nc=concrete, Ns=axial - concrete),
    ]
    for (name, unit), formula, value in zip(moments, ("−∫σ·z dA", "∫σ·y dA"), values, strict=False):
        steps.append(Step(f"{name}_Rd", formula, "", value, unit, _CLAUSE))
    return steps


def _ratio_steps(found: GaugeStrains) -> list[Step]:
    if np.isnan(found.least[0]):
        return []
    point = np.nanargmin(found.ratio)
    strains = {"C": 1000 * found.c[point], "D_NS": 1000 * found.d_ns[point], "D_S": 1000 * found.d_s[point]}
    return [filled("fs_ratio", "|({C} − {D_NS})/{D_S}|", found.least[0], "", _RATIO, **strains)]
