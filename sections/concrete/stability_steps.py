"""A column's second-order moments, written out."""

from typing import Any

import numpy as np

from sections.arrays import Floats
from sections.concrete.fibre.solver import load_factors
from sections.concrete.pack import ConcreteSections
from sections.concrete.slenderness import Kr, second_order
from sections.concrete.stability import SHAPES, design_forces
from sections.steps import Step, filled

_DSTU = "DSTU B V.2.6-156"
_EN = "EN 1992-1-1"


def stability_steps(pack: ConcreteSections, index: int, planes: Any, forces: Floats) -> list[Step]:
    """Under first-order N, My and Mz, in the worst of the deflected shapes. `planes` holds one row."""
    designs = np.array([design_forces(planes, 0, forces, shape) for shape in range(SHAPES)])
    factors = load_factors(pack, np.array([index]), np.zeros((1, 3)), designs[None])[0]
    worst = int(factors.argmin())
    steps = [Step("N", "", "", forces[0], "kN")]
    for number, (axis, plane) in enumerate(zip("yz", planes[0], strict=True)):
        moment = Step(f"M{axis}", "", "", designs[worst, 1 + number], "kN*m")
        if forces[0] < 0 and plane["l0"] > 0:
            steps += _plane_steps(plane, axis, -forces[0], forces[1 + number], moment, imperfect=worst // 4 == number)
        else:
            steps.append(moment)
    with np.errstate(divide="ignore"):
        return [*steps, Step("P", "|(N, My, Mz)|/|(N, My, Mz)Rd|", "", 1 / factors[worst])]


def _plane_steps(plane: Any, axis: str, compression: float, moment: float, design: Step, imperfect: bool) -> list[Step]:
    n, e2 = compression / plane["squash"], second_order(plane, compression)
    steps = [
        Step(f"λ{axis}", "l0/i", "", plane["slenderness"], "", f"{_DSTU} (6.8)"),
        filled(
            "λlim",
            "{20·A·B·C}/√{n}",
            plane["limit"] / n**0.5,
            "",
            f"{_DSTU} (6.7)",
            n=n,
            **{"20·A·B·C": plane["limit"]},
        ),
    ]
    if e2 > 0:
        given = {"Kr": Kr(n, plane["omega"]), "(1/r)": 10 * plane["e2"] / plane["l0"] ** 2, "l0": plane["l0"]}
        steps.append(Step("1/r", "Kφ·εyd/(0.45·d)", "", given["(1/r)"], "1/mm", f"{_EN} (5.34)"))
        steps.append(filled(f"e2,{axis}", "{Kr}·{(1/r)}·{l0}²/10", e2, "mm", f"{_EN} (5.33)", **given))
    if imperfect:
        steps.append(filled(f"ei,{axis}", "{l0}/400", plane["ei"], "mm", f"{_DSTU} (6.2)", l0=plane["l0"]))
        steps.append(Step(f"e0,{axis}", "max(h/30, 20)", "", plane["e0"], "mm", f"{_EN}, 6.1"))
    first_order = "max({M0} + {N}·{ei}, {N}·{e0})" if imperfect else "{M0}"
    values = {"M0": np.sign(design.value) * moment, "N": compression, "ei": plane["ei"] / 1e3, "e0": plane["e0"] / 1e3}
    total = filled(f"|{design.symbol}|", first_order + " + {N}·{e2}", abs(design.value), "kN*m", e2=e2 / 1e3, **values)
    return [*steps, total]
