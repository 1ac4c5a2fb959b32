"""Fragility functions for risk programs: OpenQuake's NRML 0.5 and pelicun's CSV."""

import re
from collections.abc import Iterable
from html import escape
from pathlib import Path

import numpy as np
import pandas as pd

from fragility.lognormal import Lognormal

_NOT_IN_XML = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_NOT_IN_NRML_ID = re.compile(rf"[#'\"\s]|{_NOT_IN_XML.pattern}")
# OpenQuake clips the acceleration to a range, which is set where the curve is within this of 0 and 1.
_NEGLIGIBLE = 1e-15


def xml_text(text: str) -> str:
    """A user's text, fit for an XML element or a quoted attribute."""
    return escape(_NOT_IN_XML.sub(" ", text))


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number added to any that repeats an earlier one in any letter case."""
    repeats: dict[str, int] = {}
    unique = []
    for name in names:
        candidate = name
        while candidate.casefold() in repeats:
            repeats[name.casefold()] += 1
            candidate = f"{name}_{repeats[name.casefold()]}"
        repeats[candidate.casefold()] = 1
        unique.append(candidate)
    return unique


def is_lognormal(components: pd.DataFrame) -> pd.Series:
    """Which rows have a mean curve that a median and a beta can state."""
    return (components["median"] > 0) & np.isfinite(components["median"]) & (components["beta_c"] > 0)


def write_nrml(components: pd.DataFrame, measure: str, path: Path) -> None:
    """The mean curves that are lognormal. NRML takes their arithmetic mean and deviation, not median and beta."""
    rows = components[is_lognormal(components)]
    curves = Lognormal(rows["median"].to_numpy(), rows["beta_c"].to_numpy())
    means = curves.median * np.exp(curves.beta**2 / 2)
    deviations = means * np.sqrt(np.expm1(curves.beta**2))
    numbers = np.column_stack([curves.capacity(_NEGLIGIBLE), curves.capacity(1 - _NEGLIGIBLE), means, deviations])
    bounded = rows["name"][rows["unassessed"] > 0]
    remark = f". The capacity is an upper bound for: {', '.join(bounded)}" if len(bounded) else ""
    with path.open("w", encoding="utf-8", newline="\n") as stream:
        stream.write(
            '<?xml version="1.0" encoding="UTF-8"?>\n<nrml xmlns="http://openquake.org/xmlns/nrml/0.5">\n'
            ' <fragilityModel id="fepost" assetCategory="buildings" lossCategory="structural">\n'
            f"  <description>Mean fragility curves{xml_text(remark)}</description>\n"
            "  <limitStates>failure</limitStates>\n"
        )
        names = distinct(_NOT_IN_NRML_ID.sub("_", name) for name in rows["name"])
        for name, (low, high, mean, deviation) in zip(names, numbers.tolist(), strict=True):
            stream.write(
                f'  <fragilityFunction id="{xml_text(name)}" format="continuous" shape="logncdf">\n'
                f'   <imls imt="{measure}" minIML="{low:.6g}" maxIML="{high:.6g}" noDamageLimit="{low:.6g}"/>\n'
                f'   <params ls="failure" mean="{mean:.12g}" stddev="{deviation:.12g}"/>\n  </fragilityFunction>\n'
            )
        stream.write(" </fragilityModel>\n</nrml>\n")


def write_pelicun(components: pd.DataFrame, measure: str, path: Path) -> None:
    """The mean curves, by median and beta. One that is not lognormal, or is only a bound, is marked incomplete."""
    from fepost.reports.csv_file import write_csv

    stated = is_lognormal(components)
    demand = "Peak Ground Acceleration" if measure == "PGA" else f"Spectral Acceleration|{measure[3:-1]}"
    columns = {
        "ID": components["name"],
        "Incomplete": (~stated | (components["unassessed"] > 0)).astype(int),
        "Demand-Type": demand,
        "Demand-Unit": "g",
        "Demand-Offset": 0,
        "Demand-Directional": 1,
        "LS1-Family": np.where(stated, "lognormal", ""),
        "LS1-Theta_0": components["median"].where(stated),
        "LS1-Theta_1": components["beta_c"].where(stated),
        "LS1-DamageStateWeights": np.nan,
    }
    write_csv(pd.DataFrame(columns), path)
