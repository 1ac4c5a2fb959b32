"""A section, drawn to scale and described in words, beside the HCLPF of each of its checks."""

import math
from collections import Counter
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from fepost.attachments import Drawing, Translate
from fepost.reports import palette
from fepost.reports.wording import Wording, margin, number
from fepost.sheet import Sheet
from sections.concrete.section import ConcreteSection
from sections.concrete.shell import ShellSection
from sections.shapes import Shape, rectangle
from sections.steel.member import Member

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

CONCRETE = "#e3e7eb"
_STEEL = "#8fa3b8"


def describe_section(name: str, section: object, words: Wording) -> list[str]:
    """What a checking engineer needs to build the same section elsewhere."""
    if isinstance(section, ConcreteSection):
        parts, materials = _bar_parts(section, words), _materials(section, words)
    elif isinstance(section, ShellSection):
        parts, materials = _shell_parts(section, words), _materials(section, words)
    elif isinstance(section, Member):
        parts = _steel_parts(section, words)
        materials = [words("Steel: Ry = {ry:.4g} MPa, E = {e:g} MPa.", ry=section.steel.ry, e=section.steel.e)]
    else:
        return []
    return [words("Section {name}: {parts}.", name=name, parts="; ".join(filter(None, parts))), *materials]


def section_drawing(sheet: Sheet, required: float) -> Drawing:
    return Drawing("section", "The section, and the HCLPF of each check", partial(_draw, sheet, required))


def outline_of(section: object) -> Shape | None:
    """The shape to draw. For a shell it is a piece as wide as it is thick."""
    return rectangle(section.t, section.t) if isinstance(section, ShellSection) else getattr(section, "shape", None)


def draw_shape(axes: "Axes", shape: Shape, colour: str) -> Any:
    """Draws the outline and its holes on bare axes of equal scales, and returns the patch."""
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path

    loops = [Path(np.vstack([loop, loop[:1]]), closed=True) for loop in (shape.outline, *shape.holes)]
    patch = PathPatch(Path.make_compound_path(*loops), facecolor=colour, edgecolor=palette.INK, linewidth=1)
    axes.add_patch(patch)
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()
    axes.autoscale_view()
    return patch


def draw_bars(axes: "Axes", bars: np.ndarray) -> None:
    """(k, 3) y, z and diameter, to scale."""
    from matplotlib.collections import EllipseCollection

    look: dict[str, Any] = {"offset_transform": axes.transData, "facecolor": palette.INK, "zorder": 3}
    axes.add_collection(EllipseCollection(bars[:, 2], bars[:, 2], 0, units="xy", offsets=bars[:, :2], **look))


def _bar_parts(section: ConcreteSection, words: Wording) -> list[str]:
    bars = " + ".join(f"{count} Ø{size:.3g}" for size, count in Counter(section.bars[:, 2].tolist()).items())
    parts = [_sizes(section.shape, words), words("bars {bars}", bars=bars or "–")]
    stirrups = "stirrups Ø{diameter:g} at {spacing:g}, with {legs_y:.3g} legs along y and {legs_z:.3g} along z"
    return [*parts, words(stirrups, **vars(section.stirrups))] if section.stirrups else parts


def _shell_parts(section: ShellSection, words: Wording) -> list[str]:
    parts = [f"t = {section.t:g} {words.unit('mm')}"]
    parts += [f"{bars.direction}: Ø{bars.diameter:g}/{bars.spacing:.4g}, z = {bars.z:g}" for bars in section.layers]
    links = "links Ø{diameter:g} at {spacing_x:.4g} × {spacing_y:.4g}"
    return [*parts, words(links, **vars(section.links))] if section.links else parts


def _steel_parts(member: Member, words: Wording) -> list[str]:
    section, cm = member.section, words.unit("cm")
    properties = f"A = {number(section.area / 1e2)} {cm}², Iy = {number(section.iy / 1e4)} {cm}⁴"
    properties += f", Iz = {number(section.iz / 1e4)} {cm}⁴"
    return [words.notation(section.name), _sizes(section.shape, words) if section.shape else "", properties]


def _sizes(shape: Shape, words: Wording) -> str:
    sizes = ", ".join(f"{name} = {size:g}" for name, size in shape.sizes.items())
    kind = words("I" if shape.kind == "i" else shape.kind)
    return f"{kind}, {sizes or f'{shape.width:g} × {shape.depth:g}'} {words.unit('mm')}"


def _materials(section: ConcreteSection | ShellSection, words: Wording) -> list[str]:
    concrete, rebar = section.concrete, section.rebar
    of_concrete = "{name}: fc = {fc:.4g} MPa, εc = {eps_c:g}, εcu = {eps_cu:g}, {diagram} diagram."
    of_rebar = "{name}: fy = {fy:.4g} MPa, Es = {es:g} MPa, εsu = {eps_su:g}."
    names = {"name": f"{words('Concrete')} {concrete.name}".strip(), "diagram": words(concrete.diagram)}
    return [
        words(of_concrete, **vars(concrete) | names),
        words(of_rebar, **vars(rebar) | {"name": f"{words('Rebar')} {rebar.name}".strip()}),
    ]


def _draw(sheet: Sheet, required: float, figure: "Figure", translate: Translate) -> None:
    figure.set_size_inches(10, 3)
    left, right = figure.add_axes((0.0, 0.02, 0.42, 0.96)), figure.add_axes((0.6, 0.16, 0.36, 0.76))
    if isinstance(sheet.section, ShellSection):
        _draw_shell(left, sheet.section)
    elif shape := outline_of(sheet.section):
        draw_shape(left, shape, CONCRETE if isinstance(sheet.section, ConcreteSection) else _STEEL)
        _dimension(left, shape)
        _draw_axes(left, shape)
        if isinstance(sheet.section, ConcreteSection):
            draw_bars(left, sheet.section.bars)
    else:
        left.set_axis_off()
    _draw_checks(right, sheet, required, translate)


def _draw_shell(axes: "Axes", section: ShellSection) -> None:
    """A cut along x, in which the x bars are lines and the y bars are dots."""
    width = 2.5 * section.t
    shape = rectangle(width, section.t)
    draw_shape(axes, shape, CONCRETE)
    _dimension(axes, shape, sides=(1,))
    for layer in section.layers:
        if layer.direction == "x":
            edges = (layer.z - layer.diameter / 2, layer.z + layer.diameter / 2)
            axes.fill_between((-width / 2, width / 2), *edges, color=palette.BLUE, linewidth=0, zorder=2)
        else:
            each_side = min(int((width - layer.diameter) / 2 / layer.spacing), 50)
            places = layer.spacing * np.arange(-each_side, each_side + 1)
            draw_bars(axes, np.array([(place, layer.z, layer.diameter) for place in places]))
    _draw_axes(axes, shape, "xz")


def _dimension(axes: "Axes", shape: Shape, sides: tuple[int, ...] = (0, 1)) -> None:
    """The overall width below the shape, and its depth to the left."""
    low, high = shape.gauge_points.min(axis=0), shape.gauge_points.max(axis=0)
    gap = 0.07 * (high - low).max()
    for side in sides:
        ends = np.array([low - gap, low - gap])
        ends[:, side] = low[side], high[side]
        axes.plot(*ends.T, color=palette.MUTED, linewidth=0.7, marker=(2, 0, -45), markersize=7)
        place = ends.mean(axis=0) - 0.7 * gap * np.array([side, 1 - side])
        axes.text(place[0], place[1], f"{high[side] - low[side]:.5g}", ha="center", va="center", rotation=90 * side)
    axes.margins(0.09)


def _draw_axes(axes: "Axes", shape: Shape, names: str = "yz") -> None:
    for side, name in enumerate(names):
        end = shape.centroid.copy()
        end[side] = shape.outline[:, side].max() + 0.08 * max(shape.width, shape.depth)
        axes.plot(*np.array([shape.centroid, end]).T, color=palette.MUTED, linewidth=0.6, linestyle="-.")
        axes.text(end[0], end[1], f" {name}", va="center", color=palette.MUTED, style="italic")


def _draw_checks(axes: "Axes", sheet: Sheet, required: float, translate: Translate) -> None:
    rows = [working.row for working in sheet.workings]
    finite = [row["hclpf"] for row in rows if math.isfinite(row["hclpf"])]
    # A check with a vast margin is drawn broken, so that it does not dwarf those that matter.
    longest = max(1.3 * required, min(max(finite, default=0), 5 * max(required, min(finite, default=0))))
    lengths = np.nan_to_num([min(row["hclpf"], longest) for row in rows])
    colours = [palette.SKY if row["status"] == "confirmed" else palette.STATUS[row["status"]] for row in rows]
    bars = axes.barh([row["check"] for row in rows], lengths, height=0.6, color=colours)
    axes.bar_label(
        bars, [margin(row["hclpf"], required) for row in rows], padding=3, bbox={"fc": "white", "lw": 0, "pad": 1}
    )
    for index, row in enumerate(rows):
        if row["hclpf"] > longest:
            axes.plot(
                0.94 * longest,
                index,
                marker=(2, 0, -20),
                markersize=min(36, 110 / len(rows)),
                markeredgewidth=3,
                color="white",
            )
    axes.axvline(required, color=palette.RED, linestyle=":")
    label = f"{translate('Required PGA')} = {required:g} g"
    axes.text(required, 1.02, label, color=palette.RED, transform=axes.get_xaxis_transform(), fontsize=8)
    axes.set(xlabel="HCLPF, g", xlim=(0, 1.12 * longest), ylim=(max(len(rows), 3) - 0.4, -0.6))
    axes.tick_params("y", length=0, labelcolor=palette.INK)
