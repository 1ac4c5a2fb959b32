"""A slope's section, with its layers, water, loads and critical surfaces."""

from typing import TYPE_CHECKING

import numpy as np

from fepost.attachments import Translate
from fepost.ground.slopes import waves
from fepost.ground.slopes.analysis import Analysis
from fepost.ground.slopes.judgement import Judgement
from fepost.ground.slopes.profile import GROUND, WATER
from fepost.ground.slopes.surfaces import Body
from fepost.project.ground import SLOPE_METHODS, SlopeKeys

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_SOILS = ("#e9d8a6", "#c9b18a", "#b7c4a0", "#dcb8a0", "#a9a58f", "#d8cfc0")
_INK, _WATER, _STATIC, _SEISMIC = "#3b3630", "#2a7ab9", "#1f3f66", "#c0392b"


def draw_slope(analysis: Analysis, judgement: Judgement, figure: "Figure", translate: Translate) -> None:
    keys, axes = analysis.keys, figure.subplots()
    static, seismic = analysis.factors[judgement.method], analysis.yields[judgement.method]
    ground = np.array(keys.layers[0].top)
    surfaces = np.vstack([critical.body.frame.outward(critical.body.base) for critical in (static, seismic)])
    # A section that runs far beyond its slope is shown near the surfaces only.
    reach = 1.5 * max(np.ptp(surfaces[:, 0]), 4 * np.ptp(ground[:, 1]))
    left, right = np.clip([surfaces[:, 0].min() - reach, surfaces[:, 0].max() + reach], *ground[[0, -1], 0])
    gap = 0.03 * (right - left)
    bottom = min(surfaces[:, 1].min(), ground[:, 1].min()) - 3 * gap

    _draw_section(axes, keys, static.body, bottom, translate)
    _draw_loads(axes, keys, ground, gap, translate)
    for critical, colour, style, label, value in (
        (static, _STATIC, "-", translate("Without an earthquake") + ": F", static.solution.value),
        (seismic, _SEISMIC, "--", translate("At yield") + ": ky", judgement.k_y),
    ):
        if critical is static or judgement.k_y > 0:
            base = critical.body.frame.outward(critical.body.base)
            label += " = " + ("—" if np.isnan(value) else f"{value:.3f}")
            axes.plot(*base.T, style, color=colour, label=label, marker="o", markersize=4, markevery=[0, -1])

    axes.set(xlabel=translate("x, m"), ylabel=translate("y, m"), xlim=(left, right), aspect="equal")
    axes.set_ylim(bottom, axes.dataLim.y1 + gap)
    tall = min(0.9 * (axes.dataLim.y1 + gap - bottom) / (right - left), 0.7)
    figure.set_figheight(tall * figure.get_figwidth() + 1.4 + 0.11 * len(axes.get_legend_handles_labels()[0]))
    axes.set_title(f"{keys.name}: {translate(SLOPE_METHODS[judgement.method])}")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.grid(visible=False)
    figure.legend(loc="outside lower center", ncols=2, frameon=False, fontsize="small")


def _draw_section(axes: "Axes", keys: SlopeKeys, body: Body, bottom: float, translate: Translate) -> None:
    def line(row: int) -> np.ndarray:
        return body.frame.outward(body.profile.line(row))

    x, ground = line(GROUND).T
    for index, layer in enumerate(keys.layers):
        soil = f"γ = {layer.unit_weight:g} {translate('kN/m³')}, c = {layer.cohesion:g} {translate('kPa')}, "
        soil += f"φ = {layer.friction_angle:g}°"
        label = f"{index + 1}. {layer.name}: {soil}" if layer.name else f"{index + 1}. {soil}"
        colour = _SOILS[index % len(_SOILS)]
        axes.fill_between(x, line(GROUND + index)[:, 1], bottom - 1, fc=colour, ec=_INK, lw=0.4, label=label)
    if keys.firm_base and (base := line(body.profile.base_row)[:, 1]).max() > bottom:
        axes.fill_between(x, base, bottom - 1, fc="#d0d0d0", ec="#777777", hatch="///", label=translate("Firm base"))
    if keys.water_line:
        water = line(WATER)[:, 1]
        axes.fill_between(x, ground, np.maximum(water, ground), color=_WATER, alpha=0.2, lw=0)
        axes.plot(x, water, "-.", color=_WATER, lw=1.2, label=translate("Water line"))
    axes.plot(x, ground, color=_INK, lw=1.2)


def _draw_loads(axes: "Axes", keys: SlopeKeys, ground: np.ndarray, height: float, translate: Translate) -> None:
    """Pressures are drawn `height` tall, not to scale."""
    for strip in keys.surcharges:
        x = np.linspace(strip.x_from, strip.x_to, 200)
        y = np.interp(x, *ground.T)
        axes.fill_between(x, y, y + height, fc="none", ec=_INK, hatch="|||", lw=0.6)
        label = f"{strip.pressure:g} {translate('kPa')}"
        axes.text(x.mean(), y[len(y) // 2] + height, label, ha="center", va="bottom", size="small", clip_on=True)
    for index, tie in enumerate(keys.reinforcement):
        label = "" if index else translate("Reinforcement")
        axes.plot([tie.x_from, tie.x_to], [tie.y, tie.y], color="#2e7d32", lw=1.5, label=label)
    if keys.waves:
        x, pressure = waves.diagram(keys.waves, ground, keys.water_unit_weight).T
        y, label = np.interp(x, *ground.T), f"{translate('Waves')}: {pressure.max():.3g} {translate('kPa')}"
        axes.fill_between(x, y, y + 2 * height * pressure / pressure.max(), color=_WATER, alpha=0.6, label=label)
