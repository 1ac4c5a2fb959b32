"""`[sliding_risk]`: the tables and the plot of the probability of sliding."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from fepost.attachments import Attachment, Drawing, Table, Translate
from fepost.ground.blocks.loads import Loading
from fepost.ground.blocks.probability import Cascade, Integral, Site, site_of
from fepost.project.ground import SlidingRiskKeys
from fepost.psa.hazard import SiteHazard
from fepost.psa.risk import MET, MOST_ABOVE, MOST_AT_START, NOT_MET, UNDECIDED
from fepost.record import Record
from fepost.spread import Spread
from fragility.hazard import Hazard
from fragility.lognormal import HCLPF_PROBABILITY
from fragility.reliability import TARGETS, Target, index_of_probability, index_over, probability_of_index
from fragility.sampling import confidence_interval, count, trials_needed

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_FEWEST_TRIALS, _MOST_TRIALS = 100_000, 40_000_000  # Unless the project says how many.
_CURVE_POINTS = 81
# The quadrature has failed if the whole interval of the trials lies above it by more than this factor.
_AGREEMENT = 1.1


def annual_probability(lifetime: float, life: float) -> float:
    """1 − (1 − P)^(1/T), which takes the years as independent."""
    return float(probability_of_index(index_over(index_of_probability(lifetime), 1, given_years=life)))


def assess_risk(
    loadings: Sequence[Loading],
    keys: SlidingRiskKeys,
    hazards: Sequence[SiteHazard],
    required_pga: float,
    record: Record,
    spread: Spread,
) -> list[Attachment]:
    """The probabilities for those of `loadings` that scatter."""
    sources = [hazard.mean for hazard in hazards]
    sites = [site_of(loading, loading.keys.scatter, len(sources)) for loading in loadings if loading.keys.scatter]
    integrals = {site.loading.keys.name: Integral(site) for site in sites}
    rows = [_integrated(site, integrals[site.loading.keys.name], keys, sources) for site in sites]
    needed = max(row["trials_needed"] for row in rows)
    trials = keys.trials or math.ceil(min(max(needed, _FEWEST_TRIALS), _MOST_TRIALS))
    *each, together = count(Cascade(sites, sources, keys.life), trials, keys.seed, spread).tolist()
    for site, row, (failures, clipped) in zip(sites, rows, each, strict=True):
        row |= _sampled(failures, trials, keys.life) | {"clipped": clipped, "seed": keys.seed}
        row |= _verdict(site, integrals[row["name"]], hazards, row, record)
        if row["hclpf"] <= required_pga:
            record.warn(
                f'By its scatter, block "{row["name"]}" has a 1 % probability of sliding at {row["hclpf"]:.3g} g, '
                "which does not reach the required PGA. Check that tan_phi and cohesion are conservative."
            )
    record.assume(
        "The probability of sliding lets the year's highest water meet the strongest earthquake of the life. Its "
        "verdict rests on the integral. Its βc covers only the variables under scatter, not the response or the motion."
    )

    curves = _curves(integrals)
    attachments: list[Attachment] = [
        Table("sliding_risk", "Probability of sliding", pd.DataFrame(rows)),
        Table("sliding_fragility", "Fragility against sliding", curves),
        Drawing("sliding_fragility", "Fragility against sliding", partial(_draw, curves)),
    ]
    if len(sites) > 1:
        events = zip(("any fails", "all fail"), together, strict=True)
        cascade = pd.DataFrame([{"event": event} | _sampled(failures, trials, keys.life) for event, failures in events])
        attachments.insert(1, Table("sliding_cascade", "Probability of sliding in the cascade", cascade))
    return attachments


def _integrated(site: Site, integral: Integral, keys: SlidingRiskKeys, sources: Sequence[Hazard]) -> dict[str, Any]:
    """The `verdict` is left empty, for the trials have a say in it."""
    block = site.loading.keys
    lifetime, first_year = (integral.probability(sources, years) for years in (keys.life, 1))
    annual = annual_probability(lifetime, keys.life)
    # Where a weak base rather than the earthquake drives failure, the first year is the worst.
    index = float(index_of_probability(max(annual, first_year)))
    median, hclpf = integral.capacity(0.5), integral.capacity(HCLPF_PROBABILITY)
    target = _target(site)
    return {
        "name": block.name,
        "life [years]": keys.life,
        "lifetime_probability": lifetime,
        "annual_probability": annual,
        "first_year_probability": first_year,
        "flood_alone_probability": Integral(site, keys.life).fragility(0.0),
        "reliability_index": index,
        "class": block.consequence_class or "",
        "allowed_probability": target.annual_probability if target else math.nan,
        "verdict": "",
        "median": median,
        "hclpf": hclpf,
        "beta_c": math.log(median / hclpf) / index_of_probability(HCLPF_PROBABILITY) if hclpf else math.nan,
        "trials_needed": np.ceil(trials_needed(lifetime, keys.precision)),
    }


def _target(site: Site) -> Target | None:
    return TARGETS["hydraulic"].get(site.loading.keys.consequence_class or "")


def _verdict(
    site: Site, integral: Integral, hazards: Sequence[SiteHazard], row: Mapping[str, Any], record: Record
) -> dict[str, str]:
    """The `verdict` and the `note`. The target is met only if nothing left out could undo that."""
    name, target, annual = row["name"], _target(site), float(probability_of_index(row["reliability_index"]))
    at_start, above = np.array([_left_out(integral, *each) for each in zip(hazards, site.factors, strict=True)]).T
    starts_too_high = at_start > MOST_AT_START * annual
    for index in np.flatnonzero(starts_too_high | (above > MOST_ABOVE * annual)).tolist():
        low, high = hazards[index].mean.levels[[0, -1]]
        record.warn(
            f"The hazard curve of source {index + 1}, from {low:g} to {high:g} g, does not "
            f'span the accelerations at which block "{name}" slides, so the probability may be too low.'
        )
    doubts = {
        "The hazard curve starts too high": starts_too_high.any(),
        "The hazard curve ends too low": target and annual <= target.annual_probability < annual + above.sum(),
        "The hazard has no mean curve": any(hazard.is_estimate for hazard in hazards),
        "The trials fail more often than the integral says": row["sampled_low"]
        > _AGREEMENT * row["lifetime_probability"],
    }
    notes = [doubt for doubt, holds in doubts.items() if holds]
    verdict = "" if not target else UNDECIDED if notes else MET
    if target and not target.is_met(row["reliability_index"]):
        verdict = NOT_MET
        record.warn(
            f'Block "{name}" slides with a probability of {annual:.3g} a year, and class '
            f"{target.consequence_class} allows {target.annual_probability:.3g}."
        )
    elif verdict == UNDECIDED:
        record.warn(f"The reliability target is not met, or is undecided, for: {name}.")
    if row["trials"] < row["trials_needed"]:
        notes.append("Fewer trials were run than the precision needs")
    return {"verdict": verdict, "note": "; ".join(notes)}


def _left_out(integral: Integral, hazard: SiteHazard, factor: float) -> tuple[float, float]:
    """Measures of the annual probability from below a source's curve, and from above it."""
    curve = hazard.mean
    if curve.is_power_law:
        return 0.0, 0.0
    static, low, high = (integral.fragility(level * factor) for level in (0.0, *curve.levels[[0, -1]]))
    return min(curve.frequencies[0], 1) * (low - static), curve.frequencies[-1] * (1 - high)


def _sampled(failures: int, trials: int, life: float) -> dict[str, Any]:
    """With no failure there is no estimate, only an upper bound."""
    probability = failures / trials if failures else math.nan
    low, high = confidence_interval(failures, trials)
    return {
        "trials": trials,
        "failures": failures,
        "sampled_probability": probability,
        "sampled_low": low,
        "sampled_high": high,
        "sampled_annual": annual_probability(probability, life),
    }


def _curves(integrals: Mapping[str, Integral]) -> pd.DataFrame:
    reach = [integral.capacity(0.999) for integral in integrals.values()]
    levels = np.linspace(0, max((pga for pga in reach if 0 < pga < math.inf), default=1.0), _CURVE_POINTS)
    rows = [(name, pga, integral.fragility(pga)) for name, integral in integrals.items() for pga in levels]
    return pd.DataFrame(rows, columns=["name", "pga", "probability"])


def _draw(curves: pd.DataFrame, figure: "Figure", translate: Translate) -> None:
    axes = figure.subplots()
    lines = [axes.plot(rows["pga"], rows["probability"])[0] for _, rows in curves.groupby("name", sort=False)]
    axes.set(xlabel=translate("Acceleration at the site, g"), ylabel=translate("Probability of sliding"), ylim=(0, 1))
    axes.set_title(translate("Fragility against sliding"))
    axes.margins(x=0)
    axes.legend(lines, curves["name"].unique(), loc="upper left")
