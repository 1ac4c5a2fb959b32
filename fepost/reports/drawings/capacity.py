"""The capacity surface with the seismic ray. Every point of it is a load factor from the solver itself."""

from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from fepost.attachments import Drawing, Translate
from fepost.forces import FORCES
from fepost.reports import palette
from fepost.reports.wording import Wording, margin
from fepost.sheet import Working
from sections.arrays import Floats
from sections.concrete.section import ConcreteSection
from sections.concrete.shell import ShellSection

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_BAR_TITLE = "The capacity surface and the seismic ray, which is projected on two cuts through its end"
_SHELL_TITLE = "The capacity surface, cut along F_ns and F_s, and the seismic ray"
_ROUND = np.linspace(0, 2 * np.pi, 145)
_BENDING = ("N", "My", "Mz")


def capacity_drawings(section: object, working: Working, words: Wording) -> list[Drawing]:
    factor = working.row["fs_load"]
    if isinstance(section, ConcreteSection) and working.non_seismic:
        ray = _ray(_forces(working, _BENDING), factor)
        return [Drawing("capacity", _BAR_TITLE, partial(_draw_bar, section, ray, factor, words))]
    if isinstance(section, ShellSection) and working.non_seismic and 0 < factor < np.inf:
        return [Drawing("capacity", _SHELL_TITLE, partial(_draw_shell, section, working))]
    return []


def _forces(working: Working, names: tuple[str, ...]) -> Floats:
    """(2, f) F_ns and F_s."""
    return np.array([[given[name] for name in names] for given in (working.non_seismic, working.seismic)])


def _ray(forces: Floats, factor: float) -> Floats:
    """F_ns, F_ns + F_s and, if the ray leaves the surface, the point where it does."""
    return forces[0] + np.outer([0, 1, factor] if 0 < factor < np.inf else [0, 1], forces[1])


def _reach(section: ConcreteSection | ShellSection, inner: Floats, directions: Floats) -> Floats:
    """Where each of (..., f) `directions` from an `inner` point meets the surface; NaN where it does not."""
    flat = np.ascontiguousarray(directions.reshape(-1, directions.shape[-1]))
    factors = section.load_factor(np.tile(inner, (len(flat), 1)), flat).factor
    return inner + np.where(np.isfinite(factors), factors, np.nan).reshape(*directions.shape[:-1], 1) * directions


def _draw_bar(
    section: ConcreteSection, ray: Floats, factor: float, words: Wording, figure: "Figure", _: Translate
) -> None:
    """The whole surface, and its two cuts through the ray's last point."""
    squash = section.concrete.fc * section.shape.area / 1e3
    sizes = squash * np.array([0.7, section.shape.depth / 5e3, section.shape.width / 5e3])
    inner, last = np.array([-0.4 * squash, 0, 0]), ray[-1] if factor > 0 else ray[0]
    bearing = np.arctan2(last[2], last[1])
    towards = np.array([0, np.cos(bearing), np.sin(bearing)])

    polar, turn = np.meshgrid(_ROUND[:73:3], _ROUND[::4])
    sphere = np.stack([np.cos(polar), np.sin(polar) * np.cos(turn), np.sin(polar) * np.sin(turn)], axis=-1)
    surface = _reach(section, inner, sizes * sphere)
    upright = np.outer(np.cos(_ROUND), [sizes[0], 0, 0]) + np.outer(np.sin(_ROUND), towards * sizes[1:].mean())
    meridian = _reach(section, inner, upright)
    level = np.column_stack([0 * _ROUND, np.cos(_ROUND), np.sin(_ROUND)])
    parallel = _reach(section, _middle_at(meridian, last[0]), sizes * level)

    (scale, force), moment = words.force(1.0, "kN"), words.force(1.0, "kN*m")[1]
    surface, meridian, parallel, ray = (scale * points for points in (surface, meridian, parallel, ray))
    labels = f"N, {force}", f"My, {moment}", f"Mz, {moment}"
    figure.set_size_inches(10, 3.7)
    _draw_surface(figure.add_axes((0, 0.12, 0.3, 0.86), projection="3d"), surface, ray, labels)
    side, plan = figure.add_axes((0.41, 0.24, 0.24, 0.67)), figure.add_axes((0.745, 0.24, 0.245, 0.67))
    in_plane = np.column_stack([towards, [1, 0, 0]])
    _draw_cut(side, meridian @ in_plane, ray @ in_plane, factor)
    side.set(xlabel=f"M, {moment}", ylabel=labels[0], title=f"atan(Mz/My) = {round(np.degrees(bearing))}°")
    side.invert_yaxis()
    _draw_cut(plan, parallel[:, 1:], ray[:, 1:], factor)
    plan.set(xlabel=labels[1], ylabel=labels[2], title=f"N = {scale * last[0]:.0f} {force}")
    figure.legend(*plan.get_legend_handles_labels(), loc="lower center", ncols=3)


def _middle_at(meridian: Floats, axial: float) -> Floats:
    """The point midway across a closed cut at the force `axial`. Beyond the cut's ends it is on the N axis."""
    start, step = meridian[:-1], np.diff(meridian, axis=0)
    crosses = ((start[:, 0] <= axial) != (meridian[1:, 0] <= axial)) & np.isfinite(step[:, 0])
    if not crosses.any():
        return np.array([axial, 0, 0])
    return (start[crosses] + ((axial - start[crosses, :1]) / step[crosses, :1]) * step[crosses]).mean(axis=0)


def _draw_surface(axes: Any, surface: Floats, ray: Floats, labels: tuple[str, str, str]) -> None:
    axes.plot_wireframe(*surface.T[[1, 2, 0]].swapaxes(1, 2), rstride=2, cstride=2, color=palette.SKY, linewidth=0.5)
    axes.plot(*ray.T[[1, 2, 0]], color=palette.RED, marker="o", markersize=3)
    axes.set(xlabel=labels[1], ylabel=labels[2])
    axes.text2D(1.0, 0.86, labels[0], transform=axes.transAxes, ha="center")
    axes.set_box_aspect((1, 1, 1.2), zoom=0.92)
    axes.invert_zaxis()
    axes.view_init(18, -55)
    axes.locator_params(nbins=3)
    axes.tick_params(labelsize=7, pad=0)
    axes.zaxis.set_tick_params(pad=4)
    for axis in (axes.xaxis, axes.yaxis, axes.zaxis):
        axis.set_pane_color("white")
        axis.labelpad = -1


def _draw_shell(section: ShellSection, working: Working, figure: "Figure", translate: Translate) -> None:
    """The surface has six dimensions, so this is its cut by the plane that holds F_ns and F_s."""
    factor = working.row["fs_load"]
    basis = _forces(working, FORCES["shell"][:6])
    alone = section.load_factor(np.zeros((4, 6)), np.vstack([basis, -basis])).factor.reshape(2, 2).min(axis=0)
    shares = np.column_stack([np.cos(_ROUND), np.sin(_ROUND)]) * np.where(np.isfinite(alone) & (alone > 0), alone, 1)
    factors = section.load_factor(np.zeros((len(shares), 6)), shares @ basis).factor
    figure.set_size_inches(6.5, 3.4)
    axes = figure.add_axes((0.12, 0.15, 0.55, 0.82))
    _draw_cut(axes, shares * np.where(np.isfinite(factors), factors, np.nan)[:, None], _ray(np.eye(2), factor), factor)
    axes.set(xlabel=translate("Factor on F_ns"), ylabel=translate("Factor on F_s"))
    figure.legend(loc="center right")


def _draw_cut(axes: "Axes", boundary: Floats, ray: Floats, factor: float) -> None:
    axes.fill(*boundary.T, facecolor="#e6f0f8", edgecolor=palette.BLUE, linewidth=1.3)
    axes.plot(*ray.T, color=palette.RED, linewidth=1.2)
    marks = [
        ("F_ns", "s", palette.INK),
        ("F_ns + F_s", "o", "white"),
        (f"F_ns + {margin(factor)}·F_s", "o", palette.RED),
    ]
    for point, (label, marker, colour) in zip(ray, marks, strict=False):
        axes.plot(*point, marker, color=colour, markeredgecolor=palette.INK, markersize=5.5, label=label)
    axes.locator_params(nbins=5)
    axes.grid()
