"""End actions: what the nodes apply to a bar, as STAAD and OpenSees print them, turned into internal forces."""

from dataclasses import replace

import numpy as np

from fepost.forces import FORCES, ForceTable

START, FAR = "1", "2"


def internal_forces(actions: ForceTable) -> ForceTable:
    """From actions along the same-named local axes, with the station `START` or `FAR`.

    At the start a positive axial action compresses, and the other five have our signs. At the far end all are reversed.
    """
    sign = np.where(actions.rows["station"] == START, 1.0, -1.0)
    forces = {force: actions.rows[force] * (-sign if force == "N" else sign) + 0.0 for force in FORCES["bar"]}
    return replace(actions, rows=actions.rows.assign(**forces))
