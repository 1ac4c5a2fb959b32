"""Bishop's search against pyslope's, and sliding trials against drawing their random numbers, on one thread."""

import contextlib
import io
from collections.abc import Iterator

import numpy as np
import pyslope

from benchmarks.measure import Figure, seconds
from fepost.ground.blocks.loads import loading_of
from fepost.ground.blocks.probability import Cascade, site_of
from fepost.ground.slopes.analysis import analyse
from fepost.ground.slopes.methods import BISHOP
from fepost.ground.slopes.profile import build_profile, frame_of
from fepost.ground.slopes.search import critical_circles
from fepost.ground.slopes.surfaces import arc_body
from fepost.project.ground import BlockKeys, ScatterKeys, SlopeKeys
from fragility.hazard import Hazard
from fragility.sampling import count

_SLICES = 50
_TRIALS = 40_000_000
_BATCH = 2**15


def run() -> Iterator[Figure]:
    yield from _slope()
    yield _sliding()


def _slope() -> Iterator[Figure]:
    """ACADS 1(a). Only circles that were sliced and solved count, and the time is that of the whole search."""
    soil = {"top": [(0, 25), (30, 25), (50, 35), (90, 35)], "unit_weight": 20, "cohesion": 3, "friction_angle": 19.6}
    keys = SlopeKeys.model_validate({"name": "acads", "layers": [soil], "firm_base": 20})
    frame = frame_of(keys, -1)
    profile = build_profile(keys, frame)
    found = critical_circles(profile, [BISHOP], _SLICES, 0.0)
    ours = (found.tried - found.rejected) / seconds(lambda: critical_circles(profile, [BISHOP], _SLICES, 0.0), 9)
    factor = arc_body(profile, frame, found.arcs[0], _SLICES).solve(BISHOP).value

    rival = pyslope.Slope(height=10, angle=None, length=20)
    rival.set_materials(pyslope.Material(unit_weight=20, friction_angle=19.6, cohesion=3, depth_to_bottom=15))
    rival.update_analysis_options(slices=_SLICES, iterations=2500)
    with contextlib.redirect_stderr(io.StringIO()):  # Its progress bar.
        elapsed = seconds(rival.analyse_slope)
    theirs = len(rival._search) / elapsed
    detail = f"{ours:,.0f} against {theirs:,.0f} a second; least F {factor:.4f} against {rival.get_min_FOS():.4f}"
    yield Figure("Bishop's circles a second, over pyslope's", ours / theirs, detail, at_least=50)
    yield Figure("Seconds to find F and ky of a slope by all eight methods", seconds(lambda: analyse(keys)))


def _sliding() -> Figure:
    scatter = ScatterKeys.model_validate(
        {
            "tan_phi": {"mean": 0.6, "cov": 0.122},
            "cohesion": {"mean": 30, "cov": 0.122},
            "correlation": -0.5,
            "unit_weight": {"mean": 24, "cov": 0.02},
            "uplift_factor": {"low": 0.6, "high": 1},
            "headwater": {"location": 11, "scale": 0.4},
        }
    )
    block = BlockKeys(name="b", width=12, height=14, unit_weight=24, headwater=11, tailwater=2, tan_phi=0.48)
    sources = [Hazard.power_law(0.1, frequency, slope) for frequency, slope in ((2e-3, 2.5), (6e-4, 2), (5e-4, 3))]
    cascade = Cascade([site_of(loading_of(block, 0.2), scatter, len(sources))], sources, 50)

    def draw() -> None:
        """A flood and three earthquakes; the uplift; the weight and two strengths. In batches, which is fastest."""
        random = np.random.default_rng(0)
        for _ in range(_TRIALS // _BATCH):
            for method, times in ((random.standard_exponential, 4), (random.random, 1), (random.standard_normal, 3)):
                for _ in range(times):
                    method(_BATCH)

    trials, drawing = seconds(lambda: count(cascade, _TRIALS, 0), 2), seconds(draw, 2)
    detail = f"{trials:.2f} s against {drawing:.2f} s"
    return Figure("4e7 sliding trials, over numpy drawing their random numbers", trials / drawing, detail, at_most=4)
