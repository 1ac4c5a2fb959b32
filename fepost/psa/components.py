"""The components of a run with their fragility families, and the structure that some of them make up."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from fepost.project.psa import LARGEST_BETA, ComponentKeys, PsaTables
from fepost.record import Record
from fepost.result import STRUCTURE
from fragility.arrays import Floats
from fragility.envelope import Envelope, leads
from fragility.fitting import fit_capacities, fit_stripes
from fragility.lognormal import Fragility, Lognormal
from sections.norms import Unverified

DEFAULT_BETAS = {"beta_r": 0.24, "beta_u": 0.26}
CONFIDENCES = {"p05": 0.05, "p50": 0.5, "p95": 0.95}
UPPER_BOUND = "HCLPF is an upper bound, because some elements are incomplete or not assessed"
CURVES = ("mean", "mean_hybrid", *CONFIDENCES)


@dataclass(frozen=True)
class Components:
    """Arrays with one entry for each component.

    Attributes:
        names: Their names.
        hclpf: As it was given, g; NaN where nothing was assessed.
        family: Their fragilities.
        unassessed: How many elements of each are incomplete or not assessed.
        parts: The first so many make up the structure. The others stand beside it.
        ungrouped: Elements of the structure that are in no component.
    """

    names: np.ndarray
    hclpf: Floats
    family: Fragility
    unassessed: np.ndarray
    parts: int
    ungrouped: int

    def curves(self, kind: str) -> Lognormal:
        """Each component's curve of one of the `CURVES`."""
        return self.family.at_confidence(CONFIDENCES[kind]) if kind in CONFIDENCES else getattr(self.family, kind)

    @cached_property
    def structure(self) -> dict[str, Envelope]:
        """The structure's `CURVES`."""
        return {kind: Envelope.of(self.curves(kind)[: self.parts]) for kind in CURVES}

    @cached_property
    def weakest(self) -> int | None:
        """The part with the least HCLPF, if any was assessed."""
        hclpf = self.hclpf[: self.parts]
        return None if np.isnan(hclpf).all() else int(np.nanargmin(hclpf))

    @property
    def structure_hclpf(self) -> float:
        return np.nan if self.weakest is None else float(self.hclpf[self.weakest])

    @property
    def is_upper_bound(self) -> bool:
        """Whether an element that went unassessed could be weaker than the structure's HCLPF."""
        return bool(self.ungrouped or self.unassessed[: self.parts].any())

    def probabilities(self, kind: str, accelerations: Floats) -> Floats:
        """One of the `CURVES` of each row of `table`, as (rows, accelerations)."""
        own = self.curves(kind)[:, None].probability(accelerations)
        return self.with_structure(own, self.structure[kind].probability(accelerations))

    def with_structure(self, values: np.ndarray, of_structure: object) -> np.ndarray:
        """`values` of the components, with the structure's in its place after its parts."""
        return np.insert(values, self.parts, np.asarray(of_structure), axis=0)

    @cached_property
    def table(self) -> pd.DataFrame:
        """The rows of `components.csv`. The structure has a median and betas only if one part's curves are its own."""
        weakest, family = self.weakest, self.family
        is_lognormal = weakest is not None and all(leads(self.curves(kind)[: self.parts], weakest) for kind in CURVES)
        parameters = {
            "median": family.median,
            "median_hybrid": family.mean_hybrid.median,
            "beta_r": family.beta_r,
            "beta_u": family.beta_u,
            "beta_c": family.beta_c,
        }
        unassessed = self.with_structure(self.unassessed, self.unassessed[: self.parts].sum() + self.ungrouped)
        return pd.DataFrame(
            {
                "name": self.with_structure(self.names, STRUCTURE),
                "hclpf": self.with_structure(self.hclpf, self.structure_hclpf),
                **{
                    column: self.with_structure(values, values[weakest] if is_lognormal else np.nan)
                    for column, values in parameters.items()
                },
                "unassessed": unassessed,
                "note": np.where(unassessed > 0, UPPER_BOUND, ""),
            }
        )


def gather(capacities: pd.DataFrame, tables: PsaTables, record: Record, ungrouped: int | None) -> Components:
    """The `capacities`, then the `[[components]]`. Beside an FE model these are no part of the structure."""
    rows = capacities.reindex(columns=["name", "hclpf", "median", "beta_r", "beta_u", "unassessed"])
    if tables.components:
        rows = pd.concat([rows, pd.DataFrame([listed_capacity(keys, record) for keys in tables.components])])
    beta_r, beta_u = (_betas(rows, name, tables, record) for name in DEFAULT_BETAS)
    hclpf, median = (rows[name].to_numpy(dtype=float, na_value=np.nan) for name in ("hclpf", "median"))
    with np.errstate(over="ignore"):
        median = np.where(np.isnan(median), Fragility.from_hclpf(hclpf, beta_r, beta_u).median, median)
    family = Fragility(median, beta_r, beta_u)
    return Components(
        names=rows["name"].to_numpy(dtype=object),
        hclpf=np.where(np.isnan(hclpf), family.hclpf, hclpf),
        family=family,
        unassessed=np.nan_to_num(rows["unassessed"].to_numpy(dtype=float)).astype(np.int64),
        parts=len(rows) if ungrouped is None else len(capacities),
        ungrouped=ungrouped or 0,
    )


def listed_capacity(keys: ComponentKeys, record: Record) -> dict[str, object]:
    """The row of one of the `[[components]]`: its `hclpf` or `median`, and such betas as it gives."""
    row = keys.model_dump(include={"name", "hclpf", "median", "beta_r", "beta_u"}, exclude_none=True)
    if keys.factors and keys.reference_pga:
        medians, beta_r, beta_u = np.array([(each.median, each.beta_r, each.beta_u) for each in keys.factors]).T
        family = Fragility.from_factors(keys.reference_pga, medians, beta_r, beta_u)
        return row | {name: float(value) for name, value in vars(family).items()}
    try:
        return row | _fitted(keys)
    except ValueError as error:
        raise record.error(f'[[components]] "{keys.name}"', str(error)) from error


def _fitted(keys: ComponentKeys) -> dict[str, float]:
    if keys.stripes is not None:
        curve = fit_stripes(*np.array([(each.pga, each.failures, each.runs) for each in keys.stripes]).reshape(-1, 3).T)
    elif keys.capacities is not None:
        curve = fit_capacities(keys.capacities)
    else:
        return {}
    if curve.beta > LARGEST_BETA:
        raise ValueError(f"the fit gives beta_r = {curve.beta:.3g}, too much scatter for a fragility curve")
    return {"median": float(curve.median), "beta_r": float(curve.beta)}


def _betas(rows: pd.DataFrame, name: str, tables: PsaTables, record: Record) -> Floats:
    """Each component's own beta, else that of `[fragility]`, else the default."""
    own = rows[name].to_numpy(dtype=float, na_value=np.nan)
    if getattr(tables.fragility, name) is None and np.isnan(own).any():
        record.rely_on([default_beta(name)])
    return np.where(np.isnan(own), common_beta(name, tables), own)


def common_beta(name: str, tables: PsaTables) -> float:
    """`beta_r` or `beta_u` of the components that give none."""
    given = getattr(tables.fragility, name)
    return DEFAULT_BETAS[name] if given is None else given


def default_beta(name: str) -> Unverified:
    source = "EPRI 1025287, table 6-2: generic values for structures"
    return Unverified(name, f"{DEFAULT_BETAS[name]:g}", source, f"[fragility] {name}")
