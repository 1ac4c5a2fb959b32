"""A `Drawing` as PNG or SVG, in the house style. No window opens, and no text is read as mathtext."""

import io
import math
import re
import warnings
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.rcsetup import cycler
from matplotlib.ticker import LogFormatter

from fepost.attachments import Drawing
from fepost.reports import palette
from fepost.reports.wording import Wording

_STYLE: dict[Any, Any] = {
    "text.parse_math": False,
    "text.usetex": False,
    "font.family": "sans-serif",
    "font.sans-serif": ["DejaVu Sans", "Segoe UI", "Arial"],
    "font.size": 9,
    "svg.fonttype": "none",
    "svg.hashsalt": "fepost",
    "axes.prop_cycle": cycler(color=palette.SERIES),
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "axes.titlelocation": "left",
    "axes.axisbelow": True,
    "axes.formatter.use_mathtext": False,
    "grid.color": "#e4e9ee",
    "legend.frameon": False,
    "legend.fontsize": 8,
    **dict.fromkeys(("text.color", "axes.labelcolor"), palette.INK),
    **dict.fromkeys(("axes.edgecolor", "xtick.color", "ytick.color"), palette.MUTED),
}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def render(drawing: Drawing, file_format: str, words: Wording) -> bytes:
    """The bytes of a `png` or `svg` file."""
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")  # an odd or long name
        figure = Figure(figsize=(8, 4.8), layout="constrained")
        drawing.draw(figure, words)
        if not any(axes.get_subplotspec() for axes in figure.axes):
            figure.set_layout_engine(None)  # the drawing has placed its own axes, and is drawn once, not twice
        for axis in (axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)):
            if isinstance(axis.get_major_formatter(), LogFormatter):
                axis.set_major_formatter(_PlainPowers())
            if isinstance(axis.get_minor_formatter(), LogFormatter):
                axis.set_minor_formatter(_PlainPowers())
        stream = io.BytesIO()
        figure.savefig(stream, format=file_format, dpi=160, metadata={"Date": None})
    # XML cannot hold control characters.
    return (
        re.sub(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]", b" ", stream.getvalue()) if file_format == "svg" else stream.getvalue()
    )


class _PlainPowers(LogFormatter):
    """Labels of a logarithmic axis that need no mathtext."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        if not super().__call__(x, pos):
            return ""
        low, high = sorted(self.axis.get_view_interval()) if self.axis else (x, x)
        if low >= 5e-4 and high <= 1e5:
            return f"{x:g}"
        power = math.floor(math.log10(x) + 1e-9)
        return f"{x / 10.0**power:g}·10{str(power).translate(_SUPERSCRIPTS)}".removeprefix("1·")
