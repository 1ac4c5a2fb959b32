"""The site's hazard: the curves of its files as annual frequencies of accelerations in g, with each repair reported."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from fepost.errors import InputError, listing
from fepost.project.psa import HazardKeys
from fepost.psa.hazard_files import PrintedCurve, add_option, read_curves
from fepost.record import Record
from fepost.tables import conversion
from fragility.arrays import Floats
from fragility.hazard import Hazard, weighted_mean

# Levels beyond these, g, were printed in another unit, or are not accelerations.
_HIGHEST_FIRST_LEVEL, _LOWEST_LAST_LEVEL, _HIGHEST_WITHOUT_UNIT = 5.0, 0.005, 20.0
_ADD_UNIT = add_option("hazard_unit", "g|%g|m/s2|cm/s2")


@dataclass(frozen=True)
class SiteHazard:
    """The `mean` curve, and such `fractiles`, from 0 to 1, as were given. `is_estimate` if the mean comes from them."""

    mean: Hazard
    fractiles: dict[float, Hazard] = field(default_factory=dict)
    is_estimate: bool = False


def site_hazard(keys: HazardKeys, record: Record, place: str = "[fragility]") -> SiteHazard | None:
    """The hazard that the table at `place` gives, if any."""
    if law := keys.power_law:
        return SiteHazard(Hazard.power_law(law.pga, law.frequency, law.slope))
    curves: dict[float | None, Hazard] = {}
    for name in keys.hazard:
        for printed in read_curves(record.file(name, f"{place} hazard"), keys):
            label = curve_name(printed.fractile)
            if printed.fractile in curves:
                cause = f'there are two {label} curves; head the fractiles such as "16 %" and "84 %"'
                raise InputError(printed.source, "", cause)
            if printed.fractile is not None and not 0 < printed.fractile < 1:
                raise InputError(printed.source, "", f"{label} is not a fractile")
            curves[printed.fractile] = _repaired(*_converted(printed, keys, record), printed, label, record)
    fractiles = {fractile: curves[fractile] for fractile in sorted(filter(None, curves))}
    if None in curves or not curves:
        return SiteHazard(curves[None], fractiles) if curves else None
    record.warn(
        "The hazard has no mean curve, so its fractiles stand in for it, each weighted by the probability nearest to "
        "it. The true mean is usually higher."
    )
    return SiteHazard(weighted_mean(fractiles), fractiles, is_estimate=True)


def curve_name(fractile: float | None) -> str:
    return "mean" if fractile is None else f"{100 * fractile:g} %"


def hazard_table(site: SiteHazard) -> pd.DataFrame:
    """The curves after conversion and repair."""
    curves = (
        pd.DataFrame({"curve": curve_name(fractile), "pga": curve.levels, "frequency": curve.frequencies})
        for fractile, curve in [(None, site.mean), *site.fractiles.items()]
    )
    return pd.concat(curves, ignore_index=True)


def _converted(curve: PrintedCurve, keys: HazardKeys, record: Record) -> tuple[Floats, Floats]:
    """Levels in g and annual frequencies, in the file's order. A probability of 1 becomes an infinite frequency."""
    kind, years = _meaning(curve, keys)
    values = curve.values
    limit = {"frequency": "0 or more", "probability": "from 0 to 1", "return-period": "positive"}[kind]
    bad = (values < 0) | ((values > 1) & (kind == "probability")) | ((values == 0) & (kind == "return-period"))
    if bad.any():
        raise curve.error(int(bad.argmax()), f'a {kind} must be {limit}, not "{values[bad][0]:g}"')
    with np.errstate(divide="ignore", over="ignore"):
        rates = -np.log1p(-values) if kind == "probability" else values
        return _levels(curve, keys, record), 1 / values if kind == "return-period" else rates / years


def _meaning(curve: PrintedCurve, keys: HazardKeys) -> tuple[str, float]:
    """The kind of value and the years to which it refers. One message names all that is missing."""
    kind = _agreed(curve, curve.kind, "hazard_values", keys.hazard_values)
    years = _agreed(curve, curve.years, "hazard_years", keys.hazard_years)
    measure = keys.measure
    if curve.measure not in (None, measure, measure[:2]):
        cause = f"the hazard is of {curve.measure}, but the capacities are of {measure}; both must be of one measure"
        raise InputError(curve.source, "", cause)
    missing = []
    if kind is None:
        missing.append(f"what its values are: {add_option('hazard_values', 'frequency|probability|return-period')}")
    if kind == "probability" and years is None:
        missing.append(f"in how many years its probabilities are: {add_option('hazard_years', 'YEARS')}")
    if curve.measure is None and keys.intensity_measure is None:
        missing.append(f"its intensity measure: if that is PGA, {add_option('intensity_measure', 'PGA')}")
    if not (curve.unit or curve.implies_g or keys.hazard_unit):
        missing.append(f"the unit of its accelerations: {_ADD_UNIT}")
    if missing:
        raise InputError(curve.source, "", f"the file does not say {'; nor '.join(missing)}")
    if kind != "probability" and keys.hazard_years not in (None, 1, curve.years):
        raise InputError(
            curve.source, "", f"{keys.hazard_years:g} years are given, but the values are no probabilities"
        )
    return kind, years or 1.0


def _agreed(curve: PrintedCurve, printed: Any, key: str, given: Any) -> Any:
    if printed is not None and given is not None and printed != given:
        raise InputError(curve.source, "", f'the file says "{printed}", but {key} is "{given}"; remove one of the two')
    return given if printed is None else printed


def _levels(curve: PrintedCurve, keys: HazardKeys, record: Record) -> Floats:
    if (curve.levels < 0).any():
        index = int(curve.levels.argmin())
        raise curve.error(index, f'the acceleration "{curve.levels[index]:g}" is negative')
    unit = curve.unit or keys.hazard_unit
    if keys.hazard_unit and unit and not np.isclose(conversion(unit, keys.hazard_unit), 1):
        _agreed(curve, unit, "hazard_unit", keys.hazard_unit)
    levels = curve.levels * conversion(unit or "g", "g")
    low, high = levels.min(), levels.max()
    if low > _HIGHEST_FIRST_LEVEL or high < _LOWEST_LAST_LEVEL or (not unit and high > _HIGHEST_WITHOUT_UNIT):
        hint = "check the columns and the unit" if unit else _ADD_UNIT
        raise InputError(curve.source, "", f"the accelerations would run from {low:g} to {high:g} g; {hint}")
    if not unit:
        record.warn("The hazard file gives no unit of acceleration: it is read in g, like the capacities.")
    return levels


def _repaired(levels: Floats, frequencies: Floats, curve: PrintedCurve, label: str, record: Record) -> Hazard:
    order = np.argsort(levels, kind="stable")
    levels, frequencies = levels[order], frequencies[order]
    repeated = np.append(False, levels[1:] <= levels[:-1] * (1 + 1e-9))
    if (conflict := repeated & (frequencies != np.roll(frequencies, 1))).any():
        index = int(conflict.argmax())
        raise curve.error(order[index], f"the acceleration {levels[index]:g} g is given twice, with different values")
    if frequencies[-1] > frequencies[0] or (np.isinf(frequencies[1:]) & np.isfinite(frequencies[:-1])).any():
        cause = "the frequency of exceedance grows with the acceleration; check the columns and the kind of value"
        raise InputError(curve.source, "", cause)

    highest_beyond = np.maximum.accumulate(frequencies[::-1])[::-1]
    left_out = {
        "an acceleration of 0": levels == 0,
        "a probability of 1, which has no finite frequency": np.isinf(frequencies),
        "a value of zero": highest_beyond == 0,
    }
    for reason, where in left_out.items():
        if where.any():
            record.warn(f"The {label} hazard curve has {reason}. Levels left out: {_in_g(levels[where])}.")
    kept = ~np.any([repeated, *left_out.values()], axis=0)
    if kept.sum() < 2:
        raise InputError(
            curve.source, "", f"the {label} curve needs two or more levels with a finite, positive frequency"
        )
    levels, frequencies, highest_beyond = levels[kept], frequencies[kept], highest_beyond[kept]
    if (rises := frequencies[1:] > frequencies[:-1]).any():
        record.warn(
            f"The {label} hazard curve rises at {_in_g(levels[1:][rises])}, which exceedance cannot do. "
            "The lower values before each rise were raised to meet it."
        )
    if (flat := frequencies[1:] == frequencies[:-1]).any():
        record.warn(f"The {label} hazard curve is flat up to {_in_g(levels[1:][flat])}: no earthquakes fall there.")
    return Hazard(levels, highest_beyond)


def _in_g(levels: Floats) -> str:
    return listing(f"{level:.4g} g" for level in levels)
