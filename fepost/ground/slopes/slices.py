"""The body above a slip surface, cut into slices that are numbered from the crest."""

import math

import numpy as np

from fepost.ground.slopes import profile as lines
from fepost.ground.slopes.profile import Profile
from sections.compiled import kernel

# The rows of a table of slices.
X = 0  # The middle of the base.
Y = 1
WIDTH = 2
HEIGHT = 3
TAN_ALPHA = 4  # Positive where the base falls.
COS_ALPHA = 5
LOAD = 6  # P without an earthquake: the weight and all that presses down on the ground.
MASS = 7  # W: the part of P that has inertia.
MASS_MOMENT = 8  # W·(y_c − y).
PUSH = 9  # Q without an earthquake: water and waves on the ground, positive outwards.
PUSH_MOMENT = 10
PORE = 11
COHESION = 12
TAN_PHI = 13
TIE = 14  # N, the force of the reinforcement that crosses the base.
HOLDING = 15  # S and t, which the methods fill in.
DRIVING = 16
ROWS = 17

_ON_BOUNDARY = 1e-7  # m


@kernel(allocates=False)
def divide(cuts: np.ndarray, wanted: int, edges: np.ndarray) -> int:
    """Put the sides of about `wanted` slices in `edges`, with one at each of the `cuts`; return how many slices."""
    per_metre = wanted / (cuts[-1] - cuts[0])
    edges[0], count, due = cuts[0], 0, 0
    for i in range(1, len(cuts)):
        left, reached = edges[count], int((cuts[i] - cuts[0]) * per_metre + 0.5)
        if (cuts[i] - left) * per_metre < 1e-7 * wanted:
            continue
        parts = max(reached - due, 1)
        width = (cuts[i] - left) / parts
        for j in range(1, parts + 1):
            edges[count + j] = left + j * width
        count, due = count + parts, reached
    return count


@kernel(allocates=False)
def fill(profile: Profile, x: np.ndarray, y: np.ndarray, count: int, table: np.ndarray) -> None:
    """Fill `table` for the slices whose bases join the points (x, y). No vertex of the profile lies within a slice."""
    start, gradient, soils = profile.start, profile.gradient, profile.soils
    layers, k = len(soils), 0
    for i in range(count):
        middle, base, b = (x[i] + x[i + 1]) / 2, (y[i] + y[i + 1]) / 2, x[i + 1] - x[i]
        while middle > profile.x[k + 1] and k < len(profile.x) - 2:
            k += 1
        dx = middle - profile.x[k]
        height = start[lines.GROUND, k] + gradient[lines.GROUND, k] * dx - base
        head = max(start[lines.WATER, k] + gradient[lines.WATER, k] * dx - base, 0.0)
        face = start[lines.FACE_PRESSURE, k] + gradient[lines.FACE_PRESSURE, k] * dx
        pressure = face + start[lines.SURCHARGE, k]
        carried = start[lines.SURCHARGE_MASS, k]

        # Down through the layers. A base that runs along a boundary takes the weaker soil.
        height = top = max(height, 0.0)
        overburden = moment = c = tan_phi = pore = 0.0
        weakest = math.inf
        for layer in range(layers):
            row = lines.GROUND + layer + 1
            bottom = start[row, k] + gradient[row, k] * dx - base if layer + 1 < layers else -math.inf
            lowest = min(max(bottom, 0.0), max(top, 0.0))
            weight = soils[layer, lines.UNIT_WEIGHT] * (max(top, 0.0) - lowest)
            overburden += weight
            moment += weight * (top + lowest) / 2
            if bottom < _ON_BOUNDARY and top - bottom > _ON_BOUNDARY:
                u = soils[layer, lines.R_U] * overburden + soils[layer, lines.PIEZOMETRIC] * head
                stress = overburden + pressure + carried - u
                strength = soils[layer, lines.COHESION] + stress * soils[layer, lines.TAN_PHI]
                if strength < weakest:
                    weakest, pore = strength, u
                    c, tan_phi = soils[layer, lines.COHESION], soils[layer, lines.TAN_PHI]
                if bottom < -_ON_BOUNDARY:
                    break
            top = bottom

        table[X, i], table[Y, i], table[WIDTH, i], table[HEIGHT, i] = middle, base, b, height
        table[LOAD, i] = (overburden + carried + pressure) * b
        table[MASS, i] = (overburden + carried) * b
        table[MASS_MOMENT, i] = (moment + carried * height) * b
        rise, gain = gradient[lines.GROUND, k] * b, gradient[lines.FACE_PRESSURE, k] * b
        table[PUSH, i] = face * rise
        table[PUSH_MOMENT, i] = (face * height + gain * rise / 12) * rise  # One slice may hold a whole vertical face.
        table[PORE, i], table[COHESION, i], table[TAN_PHI, i], table[TIE, i] = pore, c, tan_phi, 0.0

    for i in range(count):
        tan_alpha = (y[i] - y[i + 1]) / (x[i + 1] - x[i])
        table[TAN_ALPHA, i], table[COS_ALPHA, i] = tan_alpha, 1 / math.sqrt(1 + tan_alpha * tan_alpha)
    _anchor(profile.ties, x, y, count, table)


@kernel(allocates=False)
def _anchor(ties: np.ndarray, x: np.ndarray, y: np.ndarray, count: int, table: np.ndarray) -> None:
    """Give each layer of reinforcement to the slice whose base first falls through it."""
    for tie in range(len(ties)):
        level, x_from, x_to = ties[tie, lines.TIE_Y], ties[tie, lines.TIE_FROM], ties[tie, lines.TIE_TO]
        for i in range(count):
            if y[i] > level >= y[i + 1]:
                along = (x[i] + (y[i] - level) / table[TAN_ALPHA, i] - x_from) / (x_to - x_from) * lines.TIE_STEPS
                if 0 < along < lines.TIE_STEPS:
                    column, share = lines.TIE_FORCES + int(along), along - int(along)
                    table[TIE, i] += (1 - share) * ties[tie, column] + share * ties[tie, column + 1]
                break


@kernel
def workspace(profile: Profile, wanted: int) -> tuple[np.ndarray, np.ndarray]:
    """Room for the slices of any circle: three rows for the cuts and the points of the base, and the table."""
    room = wanted + len(profile.x) * (2 * len(profile.start) + 1)
    return np.empty((3, room)), np.empty((ROWS, room))
