"""The tables `[fragility]`, `[[components]]`, `[[systems]]`, `[[correlations]]` and `[reliability]`."""

import re
from itertools import cycle, pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fepost.errors import unknown
from fepost.project.base import Count, Keys, Label, NotNegative, Number, Positive, as_list, matching

if TYPE_CHECKING:
    from fragility.reliability import Target

# A larger one is a percentage or a reliability index typed in its place.
LARGEST_BETA = 2.0

HazardValues = Literal["frequency", "probability", "return-period"]
AccelerationUnit = Literal["g", "%g", "m/s2", "cm/s2"]


def _increasing(values: list[float]) -> list[float]:
    for before, after in pairwise(values):
        if after <= before * (1 + 1e-9):
            raise ValueError(f"the accelerations must increase, but {after:g} follows {before:g}")
    return values


def _file_names(value: object) -> object:
    return [str(name) if isinstance(name, Path) else name for name in as_list(value)]


def _measure(text: str) -> str:
    if matching(text, ["PGA"]):
        return "PGA"
    if match := re.fullmatch(r"sa ?\((\d*\.?\d+) ?s?\)", text.strip(), re.IGNORECASE):
        return f"SA({float(match[1]):g})"
    raise ValueError(f'"{text}" is neither PGA nor a spectral acceleration with its period, such as SA(0.2)')


Beta = Annotated[NotNegative, Field(le=LARGEST_BETA)]
Accelerations = Annotated[list[Positive], Field(min_length=1), AfterValidator(_increasing)]
Files = Annotated[list[Label], BeforeValidator(_file_names)]


class PowerLawKeys(Keys):
    """H(a) = frequency·(a/pga)^(−slope), per year."""

    pga: Annotated[Number, Field(ge=1e-3, le=100)]
    frequency: Annotated[Number, Field(ge=1e-12, le=100)]
    slope: Annotated[Positive, Field(le=20)]


class HazardKeys(Keys):
    """A hazard, as files or as a power law. The `hazard_` keys say what a file does not."""

    intensity_measure: Annotated[str, AfterValidator(_measure)] | None = None
    hazard: Files = Field(default_factory=list)
    hazard_values: HazardValues | None = None
    hazard_years: Positive | None = None
    hazard_unit: AccelerationUnit | None = None
    hazard_site: Label | None = None
    hazard_sheet: Label | None = None
    power_law: PowerLawKeys | None = None

    @property
    def measure(self) -> str:
        """The intensity measure of the capacities."""
        return self.intensity_measure or "PGA"

    @property
    def has_hazard(self) -> bool:
        return bool(self.hazard or self.power_law)

    @model_validator(mode="after")
    def _one_hazard(self) -> Self:
        if self.hazard and self.power_law:
            raise ValueError("give a hazard file or a power law, not both")
        for key, value in self:
            if key.startswith("hazard_") and value is not None and not self.hazard:
                raise ValueError(f"{key} describes a hazard file, but none is given")
        return self


class FragilityKeys(HazardKeys):
    """`[fragility]`: the common betas, the site's hazard, and the accelerations of the tables."""

    beta_r: Beta | None = None
    beta_u: Beta | None = None
    accelerations: Accelerations | None = None
    bins: Accelerations | None = None

    @model_validator(mode="after")
    def _bins_have_a_hazard(self) -> Self:
        if self.bins and not self.has_hazard:
            raise ValueError("bins need a hazard file or a power law")
        return self


class FactorKeys(Keys):
    """One median factor of the separation of variables."""

    name: str = ""
    median: Positive
    beta_r: Beta = 0.0
    beta_u: Beta = 0.0


class StripeKeys(Keys):
    """So many `failures` in so many `runs` at one acceleration."""

    pga: Positive
    failures: Count
    runs: Annotated[Count, Field(gt=0)]

    @model_validator(mode="after")
    def _no_more_failures_than_runs(self) -> Self:
        if self.failures > self.runs:
            raise ValueError(f"{self.failures} failures are more than the {self.runs} runs")
        return self


class ComponentKeys(Keys):
    """`[[components]]`: an item whose capacity comes from outside the FE model."""

    name: Label
    hclpf: NotNegative | None = None
    median: NotNegative | None = None
    reference_pga: Positive | None = None
    factors: Annotated[list[FactorKeys], Field(min_length=1)] | None = None
    stripes: list[StripeKeys] | None = None
    capacities: list[Positive] | None = None
    beta_r: Beta | None = None
    beta_u: Beta | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        ways = ("hclpf", "median", "factors", "stripes", "capacities")
        given = [way for way in ways if getattr(self, way) is not None]
        if len(given) != 1:
            raise ValueError(f"give one of {', '.join(ways)}; found {' and '.join(given) or 'none'}")
        if (self.factors is None) != (self.reference_pga is None):
            raise ValueError("factors and reference_pga go together")
        for beta in {"factors": ("beta_r", "beta_u"), "stripes": ("beta_r",), "capacities": ("beta_r",)}.get(
            given[0], ()
        ):
            if getattr(self, beta) is not None:
                raise ValueError(f"{beta} follows from the {given[0]}; leave it out")
        return self


class SystemKeys(Keys):
    """`[[systems]]`: it fails when all (`and`), any (`or`) or at least `k` of its members fail."""

    name: Label
    logic: Literal["and", "or", "k-of-n"]
    of: Annotated[list[Label], Field(min_length=1)]
    k: Count | None = None

    @property
    def least_failures(self) -> int:
        return self.k or (len(self.of) if self.logic == "and" else 1)

    @model_validator(mode="after")
    def _k_fits(self) -> Self:
        if (self.logic == "k-of-n") != (self.k is not None):
            raise ValueError('k and logic = "k-of-n" go together')
        if self.k is not None and not 1 <= self.k <= len(self.of):
            raise ValueError(f"k is {self.k}, but must be from 1 to the {len(self.of)} members")
        return self


class CorrelationKeys(Keys):
    """`[[correlations]]`: each pair of these components has the correlation `rho` between their log capacities.

    With a `rho` for each component, a pair has the root of the product of theirs.
    """

    components: Annotated[list[Label], Field(min_length=2)]
    rho: Annotated[list[Annotated[NotNegative, Field(le=1)]], BeforeValidator(as_list)]

    @property
    def shares(self) -> dict[str, float]:
        return dict(zip(self.components, cycle(self.rho)))

    @model_validator(mode="after")
    def _one_rho_or_one_each(self) -> Self:
        if len(self.rho) not in (1, len(self.components)):
            raise ValueError(f"rho has {len(self.rho)} values for {len(self.components)} components")
        return self


class ReliabilityKeys(Keys):
    """`[reliability]`: a class of a named table, or the user's own allowed `annual_probability`."""

    table: Label | None = None
    consequence_class: Label | None = Field(None, alias="class")
    annual_probability: Annotated[Positive, Field(lt=0.5)] | None = None

    @property
    def target(self) -> "Target":
        from fragility.reliability import TARGETS, Target

        table, name = matching(self.table or "", TARGETS) or self.table or "", self.consequence_class or ""
        if self.annual_probability is not None:
            if table in TARGETS:
                raise ValueError(f'the table "{table}" sets the probability; leave annual_probability out')
            return Target.of_probability(table or "own", name, self.annual_probability)
        if not table or not name:
            raise ValueError(
                f"give a table ({' or '.join(TARGETS)}) and a class, or your own annual probability. "
                "CC3 allows 1e-7 a year in the first table and 5e-5 in the second"
            )
        if table not in TARGETS:
            raise ValueError(unknown("table", table, TARGETS))
        if (known := matching(name, TARGETS[table])) is None:
            raise ValueError(unknown(f"{table} class", name, TARGETS[table]))
        return TARGETS[table][known]

    @model_validator(mode="after")
    def _names_a_target(self) -> Self:
        _ = self.target
        return self


class PsaTables(Keys):
    """The top-level tables that the fragility and risk step reads."""

    fragility: FragilityKeys = Field(default_factory=FragilityKeys)
    components: list[ComponentKeys] = Field(default_factory=list)
    systems: list[SystemKeys] = Field(default_factory=list)
    correlations: list[CorrelationKeys] = Field(default_factory=list)
    reliability: ReliabilityKeys | None = None
