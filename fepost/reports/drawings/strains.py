"""The strain diagrams for C, D_NS and D_S, drawn from the table of gauge points."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from fepost.attachments import Drawing, Translate
from fepost.reports import palette
from fepost.reports.drawings.section import CONCRETE, draw_bars, draw_shape, outline_of
from sections.arrays import Floats
from sections.concrete.section import ConcreteSection
from sections.shapes import ROUND, Shape

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_STATES = {"c": "C: at capacity", "d_ns": "D_NS: non-seismic", "d_s": "D_S: added by the earthquake"}
_COMPRESSION, _TENSION = "#a9c8e3", "#f3cfa6"


def strain_drawings(section: object, strains: pd.DataFrame) -> list[Drawing]:
    shape = outline_of(section)
    if shape is None or strains[list(_STATES)].isna().all(axis=None):
        return []
    title = "Strains in ‰, with the neutral axis dashed and compression in blue"
    return [Drawing("strains", title, partial(_draw, section, shape, strains))]


def _draw(section: object, shape: Shape, strains: pd.DataFrame, figure: "Figure", translate: Translate) -> None:
    figure.set_size_inches(10, 3.2)
    points = np.nan_to_num(strains[["y", "z"]].to_numpy(float))
    for panel, (column, title) in enumerate(_STATES.items()):
        axes = figure.add_axes((panel / 3 + 0.01, 0.01, 1 / 3 - 0.02, 0.89))
        axes.set_title(translate(title), loc="center")
        patch = draw_shape(axes, shape, CONCRETE)
        if isinstance(section, ConcreteSection):
            draw_bars(axes, section.bars)
        per_mille = 1000 * strains[column].to_numpy(float)
        if np.isfinite(per_mille).all():
            for artist in _draw_plane(axes, shape, points, per_mille):
                artist.set_clip_path(patch)
        else:
            axes.annotate(translate("does not exist"), tuple(shape.centroid), ha="center", backgroundcolor="white")
        if panel == 0 and 2 < len(points) <= 12:
            for name, point in zip(strains["point"], points, strict=True):
                offset = 9 * (point - shape.centroid) / np.hypot(*(point - shape.centroid))
                look: dict[str, Any] = {"ha": "center", "va": "center", "color": palette.MUTED, "fontsize": 8}
                axes.annotate(str(name), tuple(point), tuple(offset), textcoords="offset points", **look)
    # The same scale in each panel.
    span = 1.3 * np.max([axes.dataLim.size for axes in figure.axes], axis=0)
    for axes in figure.axes:
        middle = axes.dataLim.get_points().mean(axis=0)
        axes.update_datalim([middle - span / 2, middle + span / 2])
        axes.margins(0)


def _draw_plane(axes: "Axes", shape: Shape, points: Floats, strains: Floats) -> list[Any]:
    """The diagram beside the section and square to its neutral axis. Returns what must be clipped to the outline."""
    centre, size = shape.centroid, max(shape.width, shape.depth)
    # Two faces of a shell leave the slope along y open, and the least-norm solution makes it zero.
    middle, *slope = np.linalg.lstsq(np.column_stack([np.ones(len(points)), points - centre]), strains)[0]
    steepness = float(np.hypot(*slope))
    uniform = steepness * size <= 1e-6 * abs(middle)
    up = np.array([0.0, 1.0]) if uniform else np.array(slope) / steepness
    across = np.array([up[1], -up[0]]) * (1 if up[1] >= 0 else -1)

    def place(along: Floats, aside: Floats | float) -> Floats:
        return (centre + np.outer(along, up) + np.outer(np.broadcast_to(aside, len(along)), across)).T

    depths, sides = (shape.outline - centre) @ up, (shape.outline - centre) @ across
    # A circle's outline is a polygon of the same area, whose corners stand a little proud of it.
    ends = np.array([-size, size]) / 2 if shape.kind in ROUND else np.array([depths.min(), depths.max()])
    values = middle + steepness * ends
    neutral = ends[0 if middle >= 0 else 1] if uniform else float(np.clip(-middle / steepness, *ends))
    scale = 0.3 * size / max(np.abs(values).max(), 1e-12)
    base = sides.max() + 0.15 * size + scale * max(-values.min(), 0)

    for end, value, colour in zip(ends, values, (_COMPRESSION, _TENSION), strict=True):
        ordinates = base + scale * np.array([0, value, middle + steepness * neutral, 0])
        if end != neutral:
            axes.fill(*place(np.array([end, end, neutral, neutral]), ordinates), fc=colour, ec=palette.INK, lw=0.8)
        axes.plot(*place(np.array([end, end]), np.array([sides.max(), base])), color=palette.RULE, lw=0.7, zorder=0)
        edge, offset = place(np.array([end]), base + scale * value / 2)[:, 0], np.sign(end) * up * (26, 11)
        look: dict[str, Any] = {"ha": "center", "va": "center", "fontweight": "bold", "annotation_clip": False}
        axes.annotate(f"{value:+.3f}", tuple(edge), tuple(offset), textcoords="offset points", **look)
    if ends[0] < neutral < ends[1]:
        reach = np.array([sides.min() - 0.08 * size, base])
        axes.plot(*place(np.array([neutral, neutral]), reach), color=palette.RED, linestyle="--", lw=1.1, zorder=4)
    zone = place(np.array([ends[0], ends[0], neutral, neutral]), np.array([1, -1, -1, 1]) * np.abs(sides).max())
    return axes.fill(*zone, fc=_COMPRESSION, alpha=0.8, lw=0, zorder=1.5)
