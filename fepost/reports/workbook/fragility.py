"""The fragility sheet: curves as live formulas of HCLPF, βR and βU, with their values stored, and their charts."""

import math
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd
from xlsxwriter.utility import xl_col_to_name

from fepost.reports import palette
from fepost.reports.extent import extent_of
from fepost.reports.listing import listing
from fepost.reports.wording import Wording
from fepost.reports.workbook.book import Book, put
from fepost.result import STRUCTURE, Result
from fragility.lognormal import Z_95, Z_99

_WIDTHS: list[float] = [28, 18, 18, 18, 18, 18, 18]
_CHART_ROWS, _ROW_PIXELS = 21, 21
_PARAMETERS = ["name", "hclpf", "beta_r", "beta_u", "beta_c", "median", "median_hybrid"]

# {p} is the component's row of parameters, and {r} the row of the acceleration.
_DERIVED = {
    "beta_c": "=SQRT(C{p}^2+D{p}^2)",
    "median": f"=B{{p}}*EXP({Z_95}*(C{{p}}+D{{p}}))",
    "median_hybrid": f"=B{{p}}*EXP({Z_99}*E{{p}})",
}
_FORMULAS = {
    "mean": "=_xlfn.LOGNORM.DIST(B{r},LN($F${p}),$E${p},TRUE)",
    "mean_hybrid": "=_xlfn.LOGNORM.DIST(B{r},LN($G${p}),$E${p},TRUE)",
    "p05": "=_xlfn.LOGNORM.DIST(B{r},LN($F${p})-$D${p}*NORMSINV(0.05),$C${p},TRUE)",
    "p50": "=_xlfn.LOGNORM.DIST(B{r},LN($F${p}),$C${p},TRUE)",
    "p95": "=_xlfn.LOGNORM.DIST(B{r},LN($F${p})-$D${p}*NORMSINV(0.95),$C${p},TRUE)",
}
_LINES: dict[str, dict[str, Any]] = {
    "mean": {"color": palette.INK, "width": 2.25},
    "mean_hybrid": {"color": palette.MUTED, "dash_type": "dash"},
    "p95": {"color": palette.SERIES[1]},
    "p50": {"color": palette.BLUE},
    "p05": {"color": palette.SKY},
}


def add_fragility(book: Book, result: Result, words: Wording) -> None:
    """Charts first, then each component's parameters, then the rows of `fragility.csv`."""
    ranked = _weakest_first(result)
    if ranked.empty:
        return
    sizes = ranked["name"].map(result.fragility["name"].value_counts()).astype(int)
    chosen = ranked[(sizes.cumsum() - sizes) < extent_of(result).curve_rows]
    curves = result.fragility[result.fragility["name"].isin(chosen["name"])]
    sheet = book.sheet(words("Fragility"))
    for index, width in enumerate(_WIDTHS):
        sheet.set_column(index, index, width)

    for row in range(_CHART_ROWS):
        sheet.set_row_pixels(row, _ROW_PIXELS)

    hint = "Change a shaded HCLPF, βR or βU, and the curves and charts of this sheet follow. Other sheets do not."
    top = book.paragraph(sheet, _CHART_ROWS, words(hint), _WIDTHS, font_color=palette.MUTED)
    parameters = listing("Parameters", ranked[_PARAMETERS], words, len(chosen), "fragility.csv")
    below = book.table(sheet, top, parameters, _WIDTHS) + 1
    live = _enliven_parameters(book, sheet, chosen.set_axis(top + 2 + np.arange(len(chosen))))

    table = listing("Probability of failure", curves[["name", "pga", *_FORMULAS]].iloc[:0], words)
    first = book.table(sheet, below, table, _WIDTHS)
    blocks = dict(iter(curves.set_axis(first + np.arange(len(curves))).groupby("name", observed=True, sort=False)))
    parts = [blocks[name] for name in takewhile(STRUCTURE.__ne__, result.components["name"]) if name in live]
    for name, block in blocks.items():
        formulas = (
            _lognormal(block, live[name]) if name in live else _envelope(block, parts) if name == STRUCTURE else {}
        )
        _write_curves(book, sheet, words(name) if name == STRUCTURE else name, block, formulas)

    lead = next((name for name in chosen["name"] if name in live), chosen["name"].iloc[0])
    _add_charts(book, sheet, [blocks[name] for name in chosen["name"] if name != STRUCTURE], blocks[lead], words)
    sheet.repeat_rows(first - 1)


def _weakest_first(result: Result) -> pd.DataFrame:
    """The components that have curves: the structure, then the others from the weakest up."""
    rows = result.components[result.components["name"].isin(result.fragility["name"].unique())]
    rows = rows.dropna(subset="hclpf").sort_values("hclpf", kind="stable")
    return pd.concat([rows[rows["name"] == STRUCTURE], rows[rows["name"] != STRUCTURE]])


def _enliven_parameters(book: Book, sheet: Any, components: pd.DataFrame) -> dict[str, int]:
    """Turns the parameters of each proper lognormal into inputs and formulas. Returns their rows, counted from 1."""
    look = {"num_format": "0.000", "align": "right", "indent": 1}
    live = {}
    for row, component in components.iterrows():
        if component["name"] != STRUCTURE and 0 < component["hclpf"] < math.inf and component["beta_r"] > 0:
            live[component["name"]] = row + 1
            for column, name in enumerate(_PARAMETERS[1:], 1):
                if name in _DERIVED:
                    formula = _DERIVED[name].format(p=row + 1)
                    sheet.write_formula(row, column, formula, book.cell_style(**look), component[name])
                else:
                    sheet.write_number(row, column, component[name], book.cell_style(bg_color="#fff6d6", **look))
    return live


def _lognormal(block: pd.DataFrame, parameters: int) -> dict[str, list[str]]:
    """Each curve's formulas, row by row, from the row of `parameters`."""
    return {curve: [text.format(r=row + 1, p=parameters) for row in block.index] for curve, text in _FORMULAS.items()}


def _envelope(block: pd.DataFrame, parts: list[pd.DataFrame]) -> dict[str, list[str]]:
    """The structure's curves as the maximum of its live parts; no formulas if a part that is not live shapes them."""
    if not parts or not all(np.array_equal(part["pga"], block["pga"]) for part in parts):
        return {}
    envelope = np.max([part[list(_FORMULAS)] for part in parts], axis=0)
    if not np.allclose(envelope, block[list(_FORMULAS)], rtol=1e-9, atol=0):
        return {}
    rows = np.column_stack([part.index + 1 for part in parts]).tolist()
    letters = {curve: xl_col_to_name(column) for column, curve in enumerate(_FORMULAS, 2)}
    return {
        curve: [f"=MAX({','.join(f'{letter}{row}' for row in same_pga)})" for same_pga in rows]
        for curve, letter in letters.items()
    }


def _write_curves(book: Book, sheet: Any, name: str, block: pd.DataFrame, formulas: dict[str, list[str]]) -> None:
    text = book.cell_style(align="left", indent=1)
    acceleration = book.cell_style(num_format="0.000", align="right", indent=1)
    probability = book.cell_style(num_format="[=0]0;[<0.001]0.00E+00;0.0000", align="right", indent=1)
    for index, point in enumerate(block.itertuples()):
        put(sheet, point.Index, 0, name, text)
        put(sheet, point.Index, 1, point.pga, acceleration)
        for column, curve in enumerate(_FORMULAS, 2):
            value = getattr(point, curve)
            if formulas and point.pga > 0:
                sheet.write_formula(point.Index, column, formulas[curve][index], probability, value)
            else:
                put(sheet, point.Index, column, None if math.isnan(value) else value, probability)


def _add_charts(book: Book, sheet: Any, blocks: list[pd.DataFrame], lead: pd.DataFrame, words: Wording) -> None:
    def series(block: pd.DataFrame, curve: str, name: object, **line: Any) -> dict[str, Any]:
        first, last, column = int(block.index[0]), int(block.index[-1]), 2 + list(_FORMULAS).index(curve)
        x, y = ([sheet.name, first, index, last, index] for index in (1, column))
        return {"name": name, "categories": x, "values": y, "line": {"width": 1.5, **line}}

    def name_of(block: pd.DataFrame) -> list[object]:
        return [sheet.name, int(block.index[0]), 0]

    family = [series(lead, curve, words.heading(curve)[0], **line) for curve, line in _LINES.items()]
    means = [
        series(block, "mean", name_of(block), color=colour)
        for block, colour in zip(blocks, palette.SERIES, strict=False)
    ]
    # The family's axis ends a little after its last curve has reached 1, with room for a larger β.
    reached = lead["pga"][lead["p05"] > 0.9999].min()
    charts = [
        (name_of(lead), family, reached if reached > 0 else None),
        (words("Mean curves"), means or family[:1], None),
    ]
    for offset, (title, lines, end) in enumerate(charts):
        chart = book.workbook.add_chart({"type": "scatter", "subtype": "straight"})
        for line in lines:
            chart.add_series(line)
        axis = {"min": 0, "name_font": {"bold": False}, "line": {"color": palette.MUTED}, "num_format": "General"}
        axis["major_gridlines"] = {"visible": True, "line": {"color": palette.RULE}}
        chart.set_x_axis({"name": words.heading("pga")[0], "max": end, **axis})
        chart.set_y_axis({"name": words("Probability of failure"), "max": 1, **axis})
        chart.set_title({"name": title, "name_font": {"size": 12, "color": palette.INK}})
        chart.set_legend({"position": "bottom"})
        chart.set_chartarea({"border": {"none": True}})
        chart.set_size({"width": 485, "height": _ROW_PIXELS * _CHART_ROWS - 10})
        sheet.insert_chart(0, 0, chart, {"x_offset": 490 * offset})
