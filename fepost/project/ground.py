"""`[[slopes]]`, `[[blocks]]` and `[sliding_risk]`. Units are m, kN, kPa, kN/m³, degrees and g."""

import math
from collections import Counter
from itertools import pairwise
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from fepost.project.base import Count, Keys, Label, NotNegative, Number, Positive
from fepost.project.psa import Beta, HazardKeys

SlopeMethod = Literal[
    "solovyov",
    "terzaghi",
    "maslov-berer-classical",
    "maslov-berer-hydrostatic",
    "shakhunyants",
    "dorfman",
    "bishop",
    "spencer",
]
SLOPE_METHODS: tuple[str, ...] = get_args(SlopeMethod)

_LARGEST_TANGENT, _LARGEST_UNIT_WEIGHT = 3.0, 100.0

Points = list[tuple[Number, Number]]


def _left_to_right(points: Points) -> Points:
    ordered = points if points[0][0] <= points[-1][0] else points[::-1]
    for before, after in pairwise(ordered):
        if after[0] < before[0]:
            raise ValueError(f"the line turns back between {list(before)} and {list(after)}; x must run one way")
    if ordered[0][0] == ordered[-1][0]:
        raise ValueError(f"the line has no width: every point has x = {ordered[0][0]:g}")
    return ordered


def _level_line(value: Any) -> Any:
    """A number stands for a level line without end."""
    if isinstance(value, list | tuple):
        return value
    if isinstance(value, bool) or not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{value!r} is neither a level nor a line [[x, y], ...]")
    return [(-1e12, value), (1e12, value)]


def _one_of(keys: Keys, first: str, second: str, *, required: bool) -> None:
    given = sum(getattr(keys, name) is not None for name in (first, second))
    if given == 2 or (required and not given):
        raise ValueError(f"give either {first} or {second}" + (", not both" if given else ""))


Line = Annotated[Points, Field(min_length=2), AfterValidator(_left_to_right)]
LineOrLevel = Annotated[Line, BeforeValidator(_level_line)]
Angle = Annotated[Number, Field(ge=0, lt=90)]
Share = Annotated[Number, Field(ge=0, le=1)]


class ItemKeys(Keys):
    """What slopes and blocks have in common."""

    name: Label
    kh_per_pga: Positive = 1.0
    kv_per_pga: NotNegative = 0.0
    water_unit_weight: Positive = 9.81
    beta_r: Beta | None = None
    beta_u: Beta | None = None


class SeepageKeys(Keys):
    water_content: NotNegative
    solids_unit_weight: Positive
    cohesion: NotNegative


class LayerKeys(Keys):
    name: Label | None = None
    top: Line
    unit_weight: Positive
    cohesion: NotNegative
    friction_angle: Angle
    r_u: Share | None = None
    seepage: SeepageKeys | None = None


class CircleKeys(Keys):
    x: Number
    y: Number
    radius: Positive


class _StripKeys(Keys):
    x_from: Number
    x_to: Number

    @model_validator(mode="after")
    def _has_width(self) -> Self:
        if self.x_from >= self.x_to:
            raise ValueError(f"x_from = {self.x_from:g} must be less than x_to = {self.x_to:g}")
        return self


class SurchargeKeys(_StripKeys):
    pressure: NotNegative
    inertia: Annotated[bool, Field(strict=True)] = False


class ReinforcementKeys(_StripKeys):
    y: Number
    interface_friction_angle: Angle
    strength: Positive


class SmearedKeys(Keys):
    thickness: Positive
    strength: Positive
    modulus: Positive
    soil_modulus: Positive
    interface_friction_angle: Angle
    anchored_length: Positive


class WaveKeys(Keys):
    shoreline: Number
    height: Positive
    length: Positive
    k_f: Positive
    p_rel: Positive
    upslope: tuple[Positive, Positive] | None = None
    downslope: tuple[Positive, Positive] | None = None

    @model_validator(mode="after")
    def _distances_grow(self) -> Self:
        for distances in (self.upslope, self.downslope):
            if distances and distances[0] >= distances[1]:
                raise ValueError(f"in {list(distances)} the distance to 0.4·p_d must be less than that to 0.1·p_d")
        return self


class SlopeKeys(ItemKeys):
    layers: Annotated[list[LayerKeys], Field(min_length=1)]
    firm_base: LineOrLevel | None = None
    r_u: Share | None = None
    water_line: LineOrLevel | None = None
    circle: CircleKeys | None = None
    polyline: Line | None = None
    slices: Annotated[Count, Field(ge=1, le=10_000)] = 50
    min_depth: NotNegative = 0.0
    method: SlopeMethod = "spencer"
    thrust_factor: Positive = 1.0
    surcharges: list[SurchargeKeys] = Field(default_factory=list)
    reinforcement: list[ReinforcementKeys] = Field(default_factory=list)
    smeared_reinforcement: SmearedKeys | None = None
    waves: WaveKeys | None = None

    @property
    def vertical_share(self) -> float:
        """v = kv/kh."""
        return self.kv_per_pga / self.kh_per_pga

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        _one_of(self, "r_u", "water_line", required=False)
        _one_of(self, "circle", "polyline", required=False)
        if self.water_line and any(layer.r_u is not None for layer in self.layers):
            raise ValueError("give either the layers' r_u or water_line, not both")
        if self.slices < 5 and not self.polyline:
            raise ValueError(f"slices = {self.slices} cannot follow a circle; give at least 5")
        (left, _), *_, (right, _) = self.layers[0].top
        for strip in self.surcharges:
            if strip.x_to <= left or strip.x_from >= right:
                raise ValueError(f"the surcharge from x = {strip.x_from:g} to {strip.x_to:g} is off the ground line")
        for before, after in pairwise(self.polyline or []):
            if before[0] == after[0]:
                raise ValueError(f"the polyline has a vertical or empty piece at x = {before[0]:g}")
        return self


class BackfillKeys(Keys):
    height: Positive
    unit_weight: Positive
    friction_angle: Annotated[Angle, Field(gt=0)]


class ResultantKeys(Keys):
    vertical: Positive
    uplift: NotNegative = 0.0
    horizontal: Number
    moment: Number
    seismic_vertical: Number
    seismic_horizontal: Number
    seismic_moment: Number


class NormalKeys(Keys):
    mean: Positive
    cov: Annotated[Number, Field(gt=0, le=0.5)]


class RangeKeys(Keys):
    low: Share
    high: Share

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.low > self.high:
            raise ValueError(f"low = {self.low:g} is above high = {self.high:g}")
        return self


class FloodKeys(Keys):
    location: Number | None = None
    scale: Positive | None = None
    curve: Annotated[list[tuple[Annotated[Number, Field(gt=0, lt=1)], NotNegative]], Field(min_length=2)] | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        _one_of(self, "location", "curve", required=True)
        _one_of(self, "scale", "curve", required=True)
        for rare, common in pairwise(sorted(self.curve or [])):
            if rare[0] == common[0] or rare[1] < common[1]:
                raise ValueError(f"the rarer of {list(rare)} and {list(common)} must have the greater depth")
        return self


def _correlation(value: float) -> float:
    if abs(value) > 1:
        raise ValueError(f"a correlation must lie between -1 and 1, not {value:g}")
    return value


def _tangent(value: float) -> float:
    if value > _LARGEST_TANGENT:
        raise ValueError(f"{value:g} is too large for tan φ; give the tangent, not the angle")
    return value


def _unit_weight(value: float) -> float:
    if value > _LARGEST_UNIT_WEIGHT:
        raise ValueError(f"{value:g} is too large for a unit weight in kN/m³, such as 24")
    return value


class ScatterKeys(Keys):
    tan_phi: NormalKeys
    cohesion: NormalKeys | None = None
    correlation: Annotated[Number, AfterValidator(_correlation)] | None = None
    unit_weight: NormalKeys | None = None
    uplift_factor: RangeKeys | None = None
    headwater: FloodKeys | None = None
    tailwater: Line | None = None
    backfill_unit_weight: NormalKeys | None = None
    backfill_tan_phi: NormalKeys | None = None
    site_factor: Positive | list[Positive] = 1.0

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        for given in filter(None, (self.tan_phi, self.backfill_tan_phi)):
            _tangent(given.mean)
        if self.unit_weight:
            _unit_weight(self.unit_weight.mean)
        if (self.cohesion is None) != (self.correlation is None):
            raise ValueError("give cohesion and its correlation with tan_phi together")
        return self


_SHAPE = ("height", "unit_weight", "centroid", "headwater", "tailwater", "uplift_factor", "backfill")
_SEISMIC_SHAPE = ("kh_per_pga", "kv_per_pga", "hydrodynamic_factor", "hydrodynamic_height")


class BlockKeys(ItemKeys):
    width: Positive
    length: Positive | None = None
    tan_phi: Annotated[NotNegative, AfterValidator(_tangent)]
    cohesion: NotNegative = 0.0
    resultants: ResultantKeys | None = None
    height: Positive | None = None
    unit_weight: Annotated[Positive, AfterValidator(_unit_weight)] | None = None
    centroid: tuple[Positive, Positive] | None = None
    headwater: NotNegative = 0.0
    tailwater: NotNegative = 0.0
    uplift_factor: Share = 1.0
    backfill: BackfillKeys | None = None
    hydrodynamic_factor: NotNegative | None = None
    hydrodynamic_height: Share | None = None
    backfill_increment_height: Share | None = None
    consequence_class: Literal["CC2-1", "CC3"] | None = None
    gamma_c: Positive = 1.1
    scatter: ScatterKeys | None = None

    @property
    def run(self) -> float:
        """The length of base that the loads belong to."""
        return self.length or 1.0

    @property
    def area(self) -> float:
        return self.width * self.run

    @model_validator(mode="after")
    def _one_description(self) -> Self:
        if self.resultants:
            self._check_resultants()
        else:
            self._check_shape()
        return self

    def _check_resultants(self) -> None:
        if self.length is None:
            raise ValueError("resultants need the length of the base; give 1 if they are per metre run")
        given = self.model_fields_set | (self.scatter.model_fields_set if self.scatter else set())
        unused = [key for key in sorted(given) if key in _SHAPE + _SEISMIC_SHAPE or key.startswith("backfill")]
        if unused:
            raise ValueError(f"{unused[0]} does not go with resultants, which already hold every load")

    def _check_shape(self) -> None:
        if self.height is None or self.unit_weight is None:
            raise ValueError("give either resultants, or height and unit_weight")
        heights = {
            "headwater": self.headwater,
            "tailwater": self.tailwater,
            "the backfill's height": self.backfill.height if self.backfill else 0,
            "the centroid's height": self.centroid[1] if self.centroid else 0,
        }
        for name, value in heights.items():
            if value > self.height:
                raise ValueError(f"{name} = {value:g} m is above the block, whose height is {self.height:g} m")
        if self.tailwater > self.headwater:
            raise ValueError(f"tailwater = {self.tailwater:g} m is deeper than headwater = {self.headwater:g} m")
        if self.centroid and self.centroid[0] >= self.width:
            raise ValueError(f"the centroid, {self.centroid[0]:g} m from the toe, is outside the base")
        if self.scatter and not self.backfill and (self.scatter.backfill_unit_weight or self.scatter.backfill_tan_phi):
            raise ValueError("scatter is given for a backfill, but the block has none")


class SlidingRiskKeys(Keys):
    life: Annotated[Number, Field(ge=1, le=10_000)]
    sources: list[HazardKeys] = Field(default_factory=list)
    trials: Annotated[Count, Field(ge=1, le=10**10)] | None = None
    precision: Annotated[Number, Field(gt=0, lt=1)] = 0.05
    seed: Count = 0


class GroundTables(Keys):
    slopes: list[SlopeKeys] = Field(default_factory=list)
    blocks: list[BlockKeys] = Field(default_factory=list)
    sliding_risk: SlidingRiskKeys | None = None

    @model_validator(mode="after")
    def _ground_is_consistent(self) -> Self:
        for name, count in Counter(item.name for item in (*self.slopes, *self.blocks)).items():
            if count > 1:
                raise ValueError(f'the name "{name}" is given to {count} of [[slopes]] and [[blocks]]')
        scatters = {block.name: block.scatter for block in self.blocks if block.scatter}
        if bool(scatters) != bool(self.sliding_risk):
            raise ValueError("[sliding_risk] and a block with scatter go together, and only one of them is given")
        sources = max(len(self.sliding_risk.sources), 1) if self.sliding_risk else 0
        for name, scatter in scatters.items():
            if isinstance(scatter.site_factor, list) and len(scatter.site_factor) != sources:
                raise ValueError(
                    f'block "{name}" has site_factor = {scatter.site_factor}, but [sliding_risk] has {sources} sources'
                )
        return self
