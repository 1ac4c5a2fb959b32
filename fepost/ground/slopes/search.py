"""The search for critical circles: a grid of trials, and differential evolution from its deepest hollows."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from fepost.ground.slopes.circles import ENTRY, EXIT, FLOOR, SAG, try_circles
from fepost.ground.slopes.profile import FACE_PRESSURE, GROUND, SURCHARGE, SURCHARGE_MASS, Profile

_STATIONS = 56
_SAGS = np.array([0.02, 0.08, 0.16, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75, 0.85, 0.93, 1.0])
_SAGS_TO_A_LAYER = np.array([0.93, 1.0])
_HOLLOWS = 5  # Refined for each goal, beside the best above each layer.
_MEMBERS = 16
_GENERATIONS = 70

_Evaluate = Callable[[np.ndarray, np.ndarray], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Found:
    """For each goal the arc (entry, exit, centre x, centre y, radius) that gives its least value, or NaN."""

    arcs: np.ndarray
    tried: int
    rejected: int


def critical_circles(
    profile: Profile, goals: Sequence[int], slices: int, min_depth: float, k: float = 0.0, v: float = 0.0
) -> Found:
    """Search for each of the `goals` on its own. The same profile always gives the same circles."""
    along, x, stations = _stations(profile)
    counts = np.zeros(2, dtype=int)

    def placed(trials: np.ndarray) -> np.ndarray:
        """A trial's ends are numbered by station, which suits the search to the size of the slope."""
        ends = np.interp(np.interp(trials[..., :SAG], np.arange(len(stations)), stations), along, x)
        return np.concatenate([ends, trials[..., SAG:]], axis=-1)

    def evaluate(trials: np.ndarray, goals: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        values, circles = try_circles(profile, placed(trials), goals, slices, min_depth, k, v)
        counts[:] += circles[..., 0].size, np.isnan(circles[..., 0]).sum()
        return np.where(np.isnan(values), np.inf, values), circles

    wanted = np.array(goals, dtype=np.int64)
    starts, owners = _starts(evaluate, wanted, len(stations), profile.base_row)
    arcs = np.full((len(goals), 5), np.nan)
    if len(starts):
        trials = _evolve(evaluate, starts, wanted[owners, None], len(stations))[:, None]
        values, circles = evaluate(trials, wanted[owners, None])
        for island in np.argsort(-values.ravel(), kind="stable"):
            arcs[owners[island]] = *placed(trials[island, 0])[:SAG], *circles[island, 0]
    return Found(arcs, *map(int, counts))


def _stations(profile: Profile) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The ground as distance along it and x, and the distances at which trials end: closest near corners and loads."""
    ground = profile.line(GROUND)
    along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(ground, axis=0).T))])
    height = max(np.ptp(ground[:, 1]), 0.01 * along[-1])

    corners = shapely.get_coordinates(shapely.LineString(ground).simplify(0.02 * height))[1:-1, 0]
    loads = profile.start[[SURCHARGE, SURCHARGE_MASS]].sum(axis=0)
    tops = profile.start[GROUND:] + profile.gradient[GROUND:] * np.diff(profile.x) / 2
    outcrop = (tops > tops[0] - 1e-6 * height).sum(axis=0)
    wet = profile.start[FACE_PRESSURE] + profile.gradient[FACE_PRESSURE] * np.diff(profile.x) / 2 > 0
    changes = (np.diff(loads) != 0) | (np.diff(outcrop) != 0) | np.diff(wet)
    marks = np.interp(np.concatenate([corners, profile.x[1:-1][changes]]), profile.x, along)

    fine = np.union1d(np.linspace(0, along[-1], 4001), along)
    climb = np.interp(fine, along, np.concatenate([[0], np.cumsum(np.abs(np.diff(ground[:, 1])))]))
    nearness = np.arcsinh((fine[:, None] - marks) / (0.3 * height)).sum(axis=1)
    measure = sum(
        share * (part - part[0]) / np.ptp(part)
        for share, part in ((1, fine), (1, climb), (2, nearness))
        if np.ptp(part)
    )
    count = _STATIONS + 4 * min(len(marks), 10)
    stations = np.interp(np.linspace(0, np.max(measure), count), measure, fine)
    for mark in marks:
        stations[1 + np.argmin(np.abs(stations[1:-1] - mark))] = mark
    return along, profile.x, np.sort(stations)


def _starts(evaluate: _Evaluate, goals: np.ndarray, stations: int, base_row: int) -> tuple[np.ndarray, np.ndarray]:
    """The trials of the grid from which to refine, and for each the place of its goal among `goals`."""
    entries, exits = np.triu_indices(stations, 1)
    starts, owners = [], []
    for floor in range(GROUND + 1, base_row + 1):
        sags, most = (_SAGS, _HOLLOWS) if floor == base_row else (_SAGS_TO_A_LAYER, 1)
        trials = np.empty((len(entries), len(sags), 4))
        trials[..., ENTRY], trials[..., EXIT] = entries[:, None], exits[:, None]
        trials[..., SAG], trials[..., FLOOR] = sags, floor
        values = evaluate(trials.reshape(1, -1, 4), goals[None])[0].reshape(len(entries), len(sags), -1)
        for owner in range(len(goals)):
            least = np.full((stations, stations), np.inf)
            least[entries, exits] = values[..., owner].min(axis=1)
            for pair in _hollows(least, entries, exits)[:most]:
                starts.append(trials[pair, values[pair, :, owner].argmin()])
                owners.append(owner)
    return np.array(starts), np.array(owners, dtype=int)


def _hollows(least: np.ndarray, entries: np.ndarray, exits: np.ndarray) -> np.ndarray:
    """The pairs of ends that do better than all their neighbours, best first."""
    around = np.lib.stride_tricks.sliding_window_view(np.pad(least, 1, constant_values=np.inf), (3, 3))
    values = least[entries, exits]
    pairs = np.flatnonzero(np.isfinite(values) & (values <= around[entries, exits].min(axis=(1, 2))))
    pairs = pairs[np.argsort(values[pairs], kind="stable")]
    return pairs[np.diff(values[pairs], prepend=-np.inf) > 1e-9]  # A plateau counts once.


def _evolve(evaluate: _Evaluate, starts: np.ndarray, goals: np.ndarray, stations: int) -> np.ndarray:
    """The best trial of a population around each start. It copes with kinks, and with rejected circles."""
    random = np.random.default_rng(0)
    low, high = (0, 0, 0.003, -np.inf), (stations - 1, stations - 1, 1, np.inf)
    islands = np.arange(len(starts))[:, None]
    scatter = random.uniform(-1, 1, (_MEMBERS, 4)) * (2, 2, 0.15, 0)
    scatter[0] = 0
    members = np.clip(starts[:, None] + scatter, low, high)
    values = evaluate(members, goals)[0][..., 0]
    for _ in range(_GENERATIONS):
        leaders = np.argsort(values, axis=1, kind="stable")[:, random.integers(3, size=_MEMBERS)]
        first = random.permutation(_MEMBERS)
        difference = members[:, first] - members[:, np.roll(first, 1)]
        pull, stride = random.uniform(0.3, 1, (2, _MEMBERS, 1))
        trials = np.clip(members + pull * (members[islands, leaders] - members) + stride * difference, low, high)
        found = evaluate(trials, goals)[0][..., 0]
        better = found <= values
        members[better], values[better] = trials[better], found[better]
    return members[islands[:, 0], values.argmin(axis=1)]
