"""A member's largest forces: which stations hold them as the earthquake grows. Importing this imports Numba.

Each force of each station is a line in λ. The member's largest is their upper envelope, so a few choices of one station
for each force stand for all of its stations exactly, at every λ.
"""

from itertools import product

import numpy as np

from fepost.checks.batch import Batch
from fepost.demand.combinations import Combinations
from fepost.demand.modal_envelope import Ellipsoids, every_choice
from sections.arrays import Bools, Floats, Ints
from sections.compiled import kernel

_SAME_SLOPE = 1e-7


def largest_forces(batch: Batch, sided: Bools) -> Batch:
    """For each element, rows that hold its member's greatest compression and largest other forces.

    Where a row is `sided`, the largest positive and the largest negative moment both count.
    """
    order = np.lexsort((batch.variant, batch.member))
    is_first = np.diff(batch.member[order], prepend=-1) != 0
    is_first |= np.diff(batch.variant[order], prepend=-1) != 0
    starts = np.append(np.flatnonzero(is_first), len(order))
    if len(starts) > len(order):
        return batch
    either = [[-1 if force == "N" else 0 for force in batch.forces]]
    each = list(product(*({"N": [-1], "My": [1, -1], "Mz": [1, -1]}.get(force, [0]) for force in batch.forces)))
    non_seismic = np.ascontiguousarray(batch.non_seismic)
    choices, ends, chosen_by = _choices(
        non_seismic, *_spans(batch), order, starts, sided, np.array(either), np.array(each)
    )
    choices, boxed = choices.reshape(-1, len(batch.forces)), None
    if isinstance(batch.seismic, Ellipsoids):
        choices, ends, boxed = every_choice(np.split(order, starts[1:-1]), np.split(choices, ends[1:-1]))

    # The first row of each element and non-seismic combination takes all the choices of its member.
    is_head = is_first | (np.diff(batch.element[order], prepend=-1) != 0)
    by_row = np.argsort(order[is_head])
    heads, blocks = order[is_head][by_row], (np.cumsum(is_first) - 1)[is_head][by_row]
    counts = np.diff(ends)[blocks]
    rows = np.repeat(heads, counts)
    taken = np.repeat(ends[blocks + 1] - np.cumsum(counts), counts) + np.arange(len(rows))
    sources = choices[taken]
    leading = sources[:, batch.forces.index("My") if "My" in batch.forces else 0]
    mixed = batch.mix(np.where(batch.element[leading] == batch.element[rows], leading, rows), sources)
    if boxed is not None and isinstance(mixed.seismic, Ellipsoids):
        mixed.seismic.boxed[np.repeat(boxed[blocks], counts)] = True
    if isinstance(mixed.seismic, Combinations):  # A combination is searched only at the stations that it chose.
        mixed.seismic.vectors[chosen_by.reshape(len(choices), -1)[taken] == 0] = 0.0
    return mixed


def _spans(batch: Batch) -> tuple[Floats, Floats]:
    """(n, c, f) the least and the greatest of each seismic force, combination by combination where there are any."""
    seismic = batch.seismic
    if isinstance(seismic, Combinations):
        greatest = seismic.vectors
        least = greatest if seismic.free is None else np.where(seismic.free, -greatest, greatest)
    else:
        least, greatest = (bound[:, None] for bound in seismic.bounds())
    return np.ascontiguousarray(least), np.ascontiguousarray(greatest)


@kernel
def _choices(
    non_seismic: Floats,
    least: Floats,
    greatest: Floats,
    order: Ints,
    starts: Ints,
    sided: Bools,
    either: Ints,
    each: Ints,
) -> tuple[Ints, Ints, Ints]:
    """The rows that lead together, where each block's choices start, and which combinations made each; all flat.

    A block is `order[starts[i]:starts[i + 1]]`. `either` and `each` list the senses in which the forces count as
    large: +1, −1, or 0 for both.
    """
    size = non_seismic.shape[1]
    found = np.empty(4 * size * len(starts), dtype=np.int64)
    chosen_by, combinations = np.zeros(len(starts), dtype=np.int64), least.shape[1]
    ends = np.zeros(len(starts), dtype=np.int64)
    leader, value, slope = np.empty(size, dtype=np.int64), np.empty(size), np.empty(size)
    count = 0
    for block in range(len(starts) - 1):
        rows = order[starts[block] : starts[block + 1]]
        senses = each if sided[rows[0]] else either
        for combination in range(combinations):
            for sense in senses:
                for j in range(size):
                    _, leader[j], value[j], slope[j] = _overtaker(
                        non_seismic, least, greatest, rows, combination, j, sense[j], -np.inf, 0.0
                    )
                while True:
                    choice = _place(leader, found, ends[block], count)
                    if choice == count:
                        chosen_by = _with_room(chosen_by, (count + 1) * combinations)
                        found = _with_room(found, (count + 1) * size)
                        for j in range(size):
                            found[count * size + j] = leader[j]
                        count += 1
                    chosen_by[choice * combinations + combination] = 1
                    soonest, force = (np.inf, 0, 0.0, 0.0), -1
                    for j in range(size):
                        line = _overtaker(
                            non_seismic, least, greatest, rows, combination, j, sense[j], value[j], slope[j]
                        )
                        if line[0] < soonest[0]:
                            soonest, force = line, j
                    if force < 0:
                        break
                    _, leader[force], value[force], slope[force] = soonest
        ends[block + 1] = count
    return found[: count * size], ends, chosen_by[: count * combinations]


@kernel(allocates=False)
def _overtaker(
    non_seismic: Floats,
    least: Floats,
    greatest: Floats,
    rows: Ints,
    combination: int,
    j: int,
    sense: int,
    value: float,
    slope: float,
) -> tuple[float, int, float, float]:
    """The λ, row, value at rest and slope of the first line to pass `value` + λ·`slope`; of the highest, from −∞."""
    first = (np.inf, 0, 0.0, -np.inf)
    for row in rows:
        for sign in (1, -1):
            a = sign * non_seismic[row, j]
            b = greatest[row, combination, j] if sign > 0 else -least[row, combination, j]
            if sign == -sense or (value > -np.inf and b <= slope + _SAME_SLOPE * abs(slope)):
                continue
            when = -a if value == -np.inf else (value - a) / (b - slope)
            if when < first[0] or (when == first[0] and b > first[3]):
                first = (when, row, a, b)
    return first


@kernel(allocates=False)
def _place(choice: Ints, found: Ints, start: int, stop: int) -> int:
    """Where `choice` stands among those from `start` on, or `stop` if it is new."""
    for earlier in range(start, stop):
        same = True
        for j in range(len(choice)):
            same &= found[earlier * len(choice) + j] == choice[j]
        if same:
            return earlier
    return stop


@kernel
def _with_room(numbers: Ints, size: int) -> Ints:
    if size <= len(numbers):
        return numbers
    grown = np.zeros(2 * size, dtype=np.int64)
    for i in range(len(numbers)):
        grown[i] = numbers[i]
    return grown
