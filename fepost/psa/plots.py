"""The pictures of fragility and risk."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from fepost.attachments import Translate
from fepost.psa.components import Components
from fepost.psa.hazard import curve_name
from fepost.psa.risk import Risk
from fepost.psa.systems import NamedSystem
from fepost.reports.wording import margin
from fragility.arrays import Floats
from fragility.bins import Bins
from fragility.frequency import envelope_frequencies

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_CURVE_STYLES = {
    "p95": ("95 % confidence", "#c0392b", "--", 1.3),
    "p50": ("50 % confidence", "#1f6fb2", "-", 1.3),
    "p05": ("5 % confidence", "#2e8b57", "-.", 1.3),
    "mean": ("Mean", "black", "-", 2.2),
}
_MOST_PARTS_DRAWN = 30
_MOST_SYSTEMS_DRAWN = 10
_LONGEST_LABEL = 30


def draw_fragility(
    components: Components, required_pga: float | None, measure: str, figure: "Figure", translate: Translate
) -> None:
    """The structure's family, with its HCLPF and the required PGA marked, over the mean curves of its parts."""
    axes = figure.add_subplot()
    hclpf = components.structure_hclpf
    right = _right_end(components, required_pga)
    accelerations = np.linspace(0, right, 801)
    if components.parts > 1:
        weakest = np.argsort(components.hclpf[: components.parts])[:_MOST_PARTS_DRAWN]
        parts = components.family.mean[weakest].probability(accelerations[:, None])
        axes.plot(accelerations, parts, color="0.8", linewidth=0.8)[0].set_label(translate("Components, mean"))
    for kind, (label, colour, style, width) in _CURVE_STYLES.items():
        curve = components.structure[kind].probability(accelerations)
        axes.plot(accelerations, curve, style, color=colour, linewidth=width, label=translate(label))
    if required_pga is not None:
        label = f"{translate('Required PGA')} = {required_pga:g} g"
        axes.axvline(required_pga, color="#d68910", linestyle=":", linewidth=2, label=label)
    caption = _hclpf_caption(hclpf, components.is_upper_bound, translate, required_pga)
    if np.isfinite(hclpf):
        axes.plot(hclpf, 0.05, "o", color="#c0392b", markeredgecolor="black", label=caption, clip_on=False, zorder=5)
    axes.set_title(f"{translate('Fragility of the structure')}: {caption}")
    _probability_axes(axes, accelerations, measure, translate)


def draw_systems(
    systems: Sequence[NamedSystem], rows: pd.DataFrame, measure: str, figure: "Figure", translate: Translate
) -> None:
    """The mean curves of the weakest systems, each with its HCLPF by convolution."""
    axes = figure.add_subplot()
    rows = rows.sort_values("hclpf_convolution").head(_MOST_SYSTEMS_DRAWN)
    medians = rows["median"][np.isfinite(rows["median"]) & (rows["median"] > 0)]
    accelerations = np.linspace(0, 2.2 * medians.max() if len(medians) else 1.0, 301)
    for number, row in rows.iterrows():
        # Matplotlib leaves a label that begins with an underscore out of the legend.
        name = " ".join(row["name"].lstrip("_").split())[:_LONGEST_LABEL]
        caption = _hclpf_caption(row["hclpf_convolution"], row["unassessed"] > 0, translate)
        axes.plot(accelerations, systems[number].system.probability(accelerations), label=f"{name}: {caption}")
    axes.set_title(translate("Mean fragility of the systems"))
    _probability_axes(axes, accelerations, measure, translate, columns=2)


def draw_risk(risk: Risk, measure: str, figure: "Figure", translate: Translate) -> None:
    """The hazard, the structure's mean fragility, and which accelerations its frequency of failure comes from."""
    figure.set_size_inches(figure.get_figwidth(), 1.05 * figure.get_figwidth())
    top, middle, bottom = figure.subplots(3, sharex=True)
    hazard, curve = risk.site.mean, risk.components.structure["mean"]
    edges = _risk_axis(risk)
    for fractile, other in risk.site.fractiles.items():
        top.plot(other.levels, other.frequencies, "--", linewidth=1, label=curve_name(fractile))
    shown = hazard.split(edges).levels.clip(edges[0], edges[-1])
    top.plot(shown, hazard.frequency_at(shown), color="black", linewidth=2, label=translate("Mean"))
    top.set(xscale="log", yscale="log", xlim=edges[[0, -1]], ylabel=translate("Exceedance, per year"))
    top.legend(fontsize="small", ncols=2)
    fine = np.geomspace(edges[0], edges[-1], 601)
    middle.plot(fine, curve.probability(fine), color="black", linewidth=2)
    middle.set(ylim=(-0.02, 1.02), ylabel=translate("Probability of failure"))

    lower = Bins.of(hazard, edges.tolist()).lower
    parts = envelope_frequencies(hazard, curve, lower)
    if (total := parts.sum()) > 0:
        shares = 100 * parts[-len(edges) :] / total
        bottom.stairs(shares[:-1], edges, fill=True, color="#1f6fb2")
        bottom.set_title(f"{translate('Beyond')} {edges[-1]:.3g} g: {shares[-1]:.2g} %", loc="right", fontsize="small")
    bottom.set(xlabel=f"{measure}, g", ylabel=translate("Share of the frequency, %"))
    ticks = np.outer(10.0 ** np.arange(-4, 3), [1, 2, 5]).ravel()
    ticks = ticks[(ticks >= edges[0]) & (ticks <= edges[-1])]
    bottom.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
    bottom.tick_params(axis="x", which="minor", labelbottom=False)
    frequency = risk.frequencies["frequency"].iloc[risk.components.parts]
    caption = "∞" if np.isinf(frequency) else f"{'≥ ' if risk.components.is_upper_bound else ''}{frequency:.3g}"
    top.set_title(f"{translate('Annual frequency of failure')}: {'–' if np.isnan(frequency) else caption}")
    for axes in (top, middle, bottom):
        axes.grid(alpha=0.3)


def _risk_axis(risk: Risk) -> Floats:
    """Even steps on a logarithmic axis: over the hazard's levels or, for a power law, about the structure's HCLPF."""
    low, high = risk.site.mean.levels[[0, -1]]
    if risk.site.mean.is_power_law:
        centre = np.clip(np.nan_to_num(risk.components.structure_hclpf, nan=0.3), 0.01, 10)
        low, high = centre / 10, centre * 20
    return np.geomspace(low, high, 61)


def _probability_axes(
    axes: "Axes", accelerations: Floats, measure: str, translate: Translate, columns: int = 3
) -> None:
    axes.set(xlim=(0, accelerations[-1]), ylim=(-0.01, 1.01))
    axes.set(xlabel=f"{measure}, g", ylabel=translate("Probability of failure"))
    axes.grid(alpha=0.3)
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.13), ncols=columns, fontsize="small", frameon=False)


def _hclpf_caption(hclpf: float, is_upper_bound: bool, translate: Translate, limit: float | None = None) -> str:
    if np.isnan(hclpf):
        return translate("nothing was assessed")
    value = f"HCLPF = {margin(hclpf, limit)} g" if np.isfinite(hclpf) else f"HCLPF {translate('unbounded')}"
    return f"{value} ({translate('upper bound')})" if is_upper_bound else value


def _right_end(components: Components, required_pga: float | None) -> float:
    """Where the structure's rightmost curve has nearly reached 1, g."""
    ends = components.curves("p05")[: components.parts].capacity(0.995)
    ends = ends[np.isfinite(ends) & (ends > 0)]
    return max(1.1 * ends.min() if len(ends) else 1.0, 1.2 * (required_pga or 0.0))
