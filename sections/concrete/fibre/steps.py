"""The fibre section's result, set out so that an engineer can check its equilibrium and its strains."""

import math
from typing import Any

import numpy as np

from sections.arrays import Floats
from sections.concrete.fibre.gauges import GaugeStrains, gauge_strains
from sections.concrete.fibre.solver import limit_states, on_strip, response
from sections.concrete.pack import Sections
from sections.concrete.section import FORCES, ConcreteSection
from sections.concrete.shell import ShellSection
from sections.steps import Step, filled

_CLAUSE = "DSTU B V.2.6-156, 4.1"
_STRIPS = "Capra and Maury"
_RATIO = "Henzerskyi et al. (2023), formula 32"


def bending_steps(pack: Sections[Any, Any], index: int, non_seismic: Floats, seismic: Floats) -> list[Step]:
    """For section `index` under one F_ns and one F_s. Without a λ, they show the factor k on F_ns alone."""
    section, row = pack[index], np.array([index])
    found = gauge_strains(pack, row, non_seismic[None], seismic[None])
    limit, symbol = found.limit, "λ"
    if not 0 < limit.factor[0] < math.inf:
        non_seismic, seismic, symbol = 0 * non_seismic, non_seismic, "k"
        limit = limit_states(pack, row, non_seismic[None], seismic[None])
    factor, angle, plane = float(limit.factor[0]), float(limit.angle[0]), limit.plane[0]
    bars = pack.arrays.bars[pack.arrays.bar_starts[index] : pack.arrays.bar_starts[index + 1]]
    bars = bars[bars[:, 2] > 0]
    steps = [Step("fc", "", "", section.concrete.fc, "MPa")]
    steps += [Step("fy", "", "", strength, "MPa") for strength in np.unique(bars[:, 3]).tolist()]
    steps += [Step("fyc", "", "", strength, "MPa") for strength in np.unique(bars[bars[:, 4] < bars[:, 3], 4]).tolist()]
    if np.isnan(plane).any():
        return steps

    names: tuple[str, ...]
    units: tuple[str, ...]
    if pack.strips:
        steps += _strip_steps(section, angle, non_seismic + factor * seismic)
        non_seismic, seismic = on_strip(np.array([non_seismic, seismic]), np.full(2, angle))
        names, units = ("n", "m"), ("kN/m", "kN*m/m")
    else:
        steps.append(Step("As", "", "", float(np.pi / 4 * np.square(section.bars[:, 2]).sum()), "mm²"))
        names, units = FORCES, ("kN", "kN*m", "kN*m")
    steps.append(Step(symbol, "", "", factor, "", _CLAUSE if symbol == "λ" else "the factor on F_ns alone"))
    for name, unit, static, varying in zip(names, units, non_seismic, seismic, strict=False):
        formula = f"{{{name}_ns}} + {{λ}}·{{{name}_s}}" if symbol == "λ" else f"{{k}}·{{{name}_ns}}"
        numbers = {f"{name}_ns": static if symbol == "λ" else varying, f"{name}_s": varying, symbol: factor}
        steps.append(filled(name, formula, static + factor * varying, unit, **numbers))

    state = response(pack, row, limit.angle, limit.plane)
    steps += _strain_steps(section, pack, index, plane)
    concrete, total = float(state.concrete[0]), float(state.forces[0, 0])
    steps.append(Step("Nc", "∫σc dA", "", concrete, units[0], _CLAUSE))
    steps.append(Step("Ns", "Σ σs·As", "", total - concrete, units[0], _CLAUSE))
    steps.append(filled(f"{names[0]}_Rd", "{Nc} + {Ns}", total, units[0], Nc=concrete, Ns=total - concrete))
    for name, unit, formula, value in zip(
        names[1:], units[1:], ("−∫σ·z dA", "∫σ·y dA"), state.forces[0, 1:], strict=False
    ):
        steps.append(Step(f"{name}_Rd", formula, "", float(value), unit, _CLAUSE))
    return steps + _ratio_steps(found)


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


def _strain_steps(
    section: ConcreteSection | ShellSection, pack: Sections[Any, Any], index: int, plane: Floats
) -> list[Step]:
    """The extreme strains in ‰, each beside its limit."""
    arrays = pack.arrays
    series, bars = arrays.series[index], arrays.bars[arrays.bar_starts[index] : arrays.bar_starts[index + 1]]
    corners = arrays.edges[arrays.edge_starts[series] : arrays.edge_starts[series + 1], :2]
    extreme = plane[0] + (corners @ plane[1:]).min(initial=-arrays.radii[series, 0] * np.hypot(*plane[1:]))
    steel = plane[0] + bars[bars[:, 2] > 0, :2] @ plane[1:]
    steps = [
        Step("εc,min", "", "", 1000 * float(extreme), "‰", _CLAUSE),
        Step("−εcu", "", "", -1000 * section.concrete.eps_cu, "‰"),
    ]
    if len(steel):
        steps.append(Step("εs,max", "", "", 1000 * float(steel.max()), "‰", _CLAUSE))
        steps.append(Step("εsu", "", "", 1000 * section.rebar.eps_su, "‰"))
    return steps


def _ratio_steps(found: GaugeStrains) -> list[Step]:
    if np.isnan(found.least[0]):
        return []
    point = np.nanargmin(found.ratio)
    strains = {"C": 1000 * found.c[point], "D_NS": 1000 * found.d_ns[point], "D_S": 1000 * found.d_s[point]}
    return [filled("fs_ratio", "|({C} − {D_NS})/{D_S}|", found.least[0], "", _RATIO, **strains)]
