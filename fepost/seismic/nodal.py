"""Tables that have a row for each node in each mode or case."""

import numpy as np
import pandas as pd

from fepost.errors import InputError
from fepost.seismic.modes import refuse
from fepost.tables import Table
from sections.arrays import Floats

NODE = ("node", "вузол", "узел", "№ вузла", "№ узла")


def by_node(table: Table, values: Floats) -> tuple[pd.Index, Floats]:
    """The labels of the nodes, and the (rows, k) `values` once for each. A node that repeats must repeat them."""
    node = table.labels(NODE)
    _, firsts = np.unique(node.codes, return_index=True)
    differs = (values != values[firsts][node.codes]).any(axis=1)
    refuse(table, differs, NODE, pd.Index(node), 'node "{}" has other values on an earlier line')
    return node.categories, values[firsts]


def by_state(table: Table, state: pd.Categorical, nodes: pd.Index, values: Floats) -> Floats:
    """(states, nodes, k) the (rows, k) `values`. Each of `nodes` stands once in each state, such as `mode "2"`."""
    node = table.labels(NODE)
    repeated = pd.Index(state.codes.astype(np.int64) * len(node.categories) + node.codes).duplicated()
    refuse(table, repeated, NODE, pd.Index(node), 'node "{}" is given twice in one case or mode')
    at = nodes.get_indexer(node.categories)[node.codes]
    grid = np.full((len(state.categories), len(nodes), values.shape[1]), np.nan)
    grid[state.codes[at >= 0], at[at >= 0]] = values[at >= 0]
    if np.isnan(grid).any():
        lacking = np.argwhere(np.isnan(grid))[0]
        raise InputError(table.source, state.categories[lacking[0]], f'node "{nodes[lacking[1]]}" has no row')
    return grid
