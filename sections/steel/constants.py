"""What the compiled checks know of a member: one record of numbers that do not depend on its forces."""

from collections.abc import Sequence
from functools import cache
from types import SimpleNamespace
from typing import Any

import numpy as np

NEGLIGIBLE = 1e-4  # A force below this share of the section's resistance to it is rounding noise.
MOST_POINTS = 12


def _floats(names: str) -> list[tuple[str, type]]:
    return [(name, np.float64) for name in names.split()]


# Bending about one axis. A pair holds the values for a positive and for a negative moment.
AXIS = np.dtype(
    [
        ("index", np.int64),
        ("mr", np.float64, 2),  # Wc·Ry·γc, kN·m
        ("eta_type", np.int64, 2),  # 0 where formula (26) does not cover it
        *_floats("lambda_bar phi"),  # 0 and 1 where there is no length
        *_floats("area_ratio eta c_plastic"),
        *_floats("web flange"),  # λ̄ of the plates that lie in the plane of bending, and across it
    ]
)

MEMBER = np.dtype(
    [
        ("kind", np.int64),
        ("y", AXIS),
        ("z", AXIS),
        *_floats("ry r rn rs"),  # Ry, Ry·γc, the same for strength, and Rs·γc, MPa
        *_floats("area nr h b tw tf"),
        # Strength: signed moduli at the corners and at the web's edges, and the areas that give shear stresses.
        ("corners", np.float64, (MOST_POINTS, 2)),
        ("edges", np.float64, (MOST_POINTS, 2)),
        ("corner_count", np.int64),
        ("edge_count", np.int64),
        *_floats("net_area shear_area_z shear_area_y edge_area_z edge_area_y wt"),
        *_floats("net_wy net_wz web_area flange_area"),
        # Overall stability.
        ("phi_b", np.float64, 2),  # 0 where lateral-torsional buckling is not checked
        ("phi_b2", np.float64, 2),  # As for two or more restraints; 0 where formula (27) does not cover it
        *_floats("lambda_max lambda_bar_max phi_min beta rho mu lambda_b lambda_ub"),
        *_floats("limit_start limit_slope tension_limit"),
        # Local stability.
        *_floats("hef column_web column_flange beam_web sigma_cr tau_cr"),
        *[(name, np.int64) for name in ("plastic", "has_lengths", "symmetric", "stocky")],
    ]
)


def blank(record: Any = MEMBER) -> Any:
    """Zeros under the names of a record, as plain attributes: Python reads those much faster."""
    filled = SimpleNamespace(**dict.fromkeys(record.names, np.float64(0)))
    for name, of in _composites(record):
        setattr(filled, name, blank(of) if of.names else np.zeros(of.shape, of.base))
    return filled


@cache
def _composites(record: Any) -> list[tuple[str, Any]]:
    return [(name, record[name]) for name in record.names if record[name].names or record[name].shape]


def packed(members: Sequence[Any]) -> Any:
    """An array of `MEMBER` from filled-in blanks."""
    return np.array([_values(member) for member in members], dtype=MEMBER)


def _values(record: SimpleNamespace) -> tuple[Any, ...]:
    return tuple(_values(value) if isinstance(value, SimpleNamespace) else value for value in vars(record).values())
