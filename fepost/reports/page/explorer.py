"""The data behind the page's table of elements and its 3D view, packed to stay small."""

import base64
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from fepost.mesh import Mesh
from fepost.reports import palette
from fepost.reports.wording import Wording
from fepost.result import CONFIRMED, ELEMENT_COLUMNS, INCOMPLETE, NOT_ASSESSED, Result

MOST_ELEMENTS = 200_000
_MOST_NOTES = 5_000

# A confirmed element's colour, by how many times its HCLPF exceeds the required PGA.
_TIMES = (1.25, 1.5, 2, 3)
_CONFIRMED_COLOURS = ("#e8923a", "#ecd078", "#9ccfc6", palette.SKY, "#35659f")
_INCOMPLETE_COLOUR, _NOT_ASSESSED_COLOUR = "#9b6fb5", "#b9c0c7"


def explorer_data(result: Result, words: Wording) -> dict[str, Any]:
    """Columns of the weakest elements, each text column as labels and codes; and the mesh, if there is one."""
    rows, required = result.elements.head(MOST_ELEMENTS), result.summary["required_pga"]
    return {
        "columns": {name: _column(rows[name], words) for name in ELEMENT_COLUMNS if name != "combination"},
        "required": required,
        "bands": _bands(required, words),
        "band": _whole(_band_of(rows, required)),
        "mesh": _mesh(result._mesh, result.elements) if result._mesh else None,
        "shells": words("shells"),
        "count": words("{shown} of {total} matching elements are shown.", shown="{shown}", total="{total}"),
    }


def _column(values: pd.Series, words: Wording) -> dict[str, Any]:
    column: dict[str, Any] = {"heading": words.heading(str(values.name))[0]}
    if values.name in ("fs", "f_mu", "hclpf"):
        return column | {"numbers": _packed(values.to_numpy(float), "float64")}
    codes, found = pd.factorize(values, use_na_sentinel=False)
    labels = ["" if pd.isna(label) else str(label) for label in found.tolist()]
    if values.name == "status":
        column["classes"] = labels
    if values.name == "note" and len(labels) > _MOST_NOTES:
        codes = np.where(codes < _MOST_NOTES, codes, _MOST_NOTES + (values == "").to_numpy())
        labels = [*labels[:_MOST_NOTES], "see elements.csv", ""]
    if values.name in ("kind", "status", "note"):
        labels = [words(label) for label in labels]
    return column | {"labels": labels, "codes": _whole(codes)}


def _bands(required: float, words: Wording) -> list[dict[str, str]]:
    edges = [f"{required * times:.3g}" for times in (1, *_TIMES)]
    ranges = [f"{low} – {high} g" for low, high in pairwise(edges)] + [f"> {edges[-1]} g"]
    labels = [words("not-confirmed"), *ranges, words(INCOMPLETE), words(NOT_ASSESSED)]
    colours = [palette.RED, *_CONFIRMED_COLOURS, _INCOMPLETE_COLOUR, _NOT_ASSESSED_COLOUR]
    return [{"label": label, "colour": colour} for label, colour in zip(labels, colours, strict=True)]


def _band_of(rows: pd.DataFrame, required: float) -> np.ndarray:
    """The status decides first, so that only a confirmed element can look safe."""
    by_hclpf = 1 + np.searchsorted(np.multiply(_TIMES, required), rows["hclpf"].to_numpy(float))
    statuses = [(rows["status"] == status).to_numpy() for status in (CONFIRMED, INCOMPLETE, NOT_ASSESSED)]
    return np.select(statuses, [by_hclpf, len(_TIMES) + 2, len(_TIMES) + 3], default=0)


def _mesh(mesh: Mesh, elements: pd.DataFrame) -> dict[str, Any] | None:
    """Each block's nodes and, for each cell, its row of `elements`, or -1 if it has none."""
    kept = []
    for cells in mesh.cells:
        labels = elements["element"].reset_index(drop=True)[(elements["kind"] == cells.kind).to_numpy()]
        labels = labels.drop_duplicates()
        rows = np.append(labels.index, -1)[pd.Index(labels.astype(str)).get_indexer(cells.elements)]
        kept.append((cells.nodes, rows))
    # Cells without a result are scenery, and go first if the model is too large.
    scenery = sum(len(rows) for _, rows in kept) <= MOST_ELEMENTS
    kept = [(nodes[shown], rows[shown]) for nodes, rows in kept if (shown := _shown(rows, scenery)).any()]
    if not kept:
        return None
    used = np.unique(np.concatenate([nodes.ravel() for nodes, _ in kept]))
    points = mesh.points[used]
    blocks = [
        {"corners": nodes.shape[1], "nodes": _whole(np.searchsorted(used, nodes)), "rows": _whole(rows)}
        for nodes, rows in kept
    ]
    # Centred, because single precision would blur a model drawn in survey coordinates.
    return {"points": _packed(points - (points.min(axis=0) + points.max(axis=0)) / 2, "float32"), "blocks": blocks}


def _shown(rows: np.ndarray, scenery: bool) -> np.ndarray:
    return np.where(rows < 0, scenery, rows < MOST_ELEMENTS)


def _whole(values: np.ndarray) -> tuple[str, str]:
    return _packed(values, np.min_scalar_type(-1 - int(values.max(initial=0))).name)


def _packed(values: np.ndarray, dtype: str) -> tuple[str, str]:
    """The name of JavaScript's typed array, and its bytes."""
    little_endian = np.ascontiguousarray(values, np.dtype(dtype).newbyteorder("<"))
    return f"{dtype.capitalize()}Array", base64.b64encode(little_endian.tobytes()).decode()
