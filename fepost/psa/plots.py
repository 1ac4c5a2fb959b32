"""The pictures of fragility and risk."""

from typing import TYPE_CHECKING

import numpy as np

from fepost.attachments import Translate
from fepost.psa.components import Components
from fragility.arrays import Floats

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
        label = f"{translate('Required PGA')} = {required_pga:.4g} g"
        axes.axvline(required_pga, color="#d68910", linestyle=":", linewidth=2, label=label)
    is_upper_bound = components.table["unassessed"].iloc[components.parts] > 0
    caption = _hclpf_caption(hclpf, is_upper_bound, translate)
    if np.isfinite(hclpf):
        axes.plot(hclpf, 0.05, "o", color="#c0392b", markeredgecolor="black", label=caption, clip_on=False, zorder=5)
    axes.set_title(f"{translate('Fragility of the structure')}: {caption}")
    _probability_axes(axes, accelerations, measure, translate)


def _probability_axes(axes: "Axes", accelerations: Floats, measure: str, translate: Translate) -> None:
    axes.set(xlim=(0, accelerations[-1]), ylim=(-0.01, 1.01))
    axes.set(xlabel=f"{measure}, g", ylabel=translate("Probability of failure"))
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right", fontsize="small")


def _hclpf_caption(hclpf: float, is_upper_bound: bool, translate: Translate) -> str:
    if np.isnan(hclpf):
        return translate("nothing was assessed")
    value = f"HCLPF = {hclpf:.4g} g" if np.isfinite(hclpf) else f"HCLPF {translate('unbounded')}"
    return f"{value} ({translate('upper bound')})" if is_upper_bound else value


def _right_end(components: Components, required_pga: float | None) -> float:
    """Where the structure's rightmost curve has nearly reached 1, g."""
    ends = components.curves("p05")[: components.parts].capacity(0.995)
    ends = ends[np.isfinite(ends) & (ends > 0)]
    return max(1.1 * ends.min() if len(ends) else 1.0, 1.2 * (required_pga or 0.0))
