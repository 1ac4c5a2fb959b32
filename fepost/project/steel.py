"""The tables of steel: `[steel.NAME]`, its sections, its keys of `[[groups]]`, and `[[utilisations]]`."""

from dataclasses import replace
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, model_validator

from fepost.errors import unknown
from fepost.project.base import Keys, Label, NotNegative, Number, Positive, as_list, matching
from fepost.project.shapes import ShapeKeys
from sections.steel.buckling import LOADINGS
from sections.steel.grades import E, Steel, graded, known_grade, standards
from sections.steel.profiles import filleted
from sections.steel.section import Kind, SteelSection, of_profile, of_properties, of_shape

_PROPERTIES = ("area_cm2", "iy_cm4", "iz_cm4", "wy_cm3", "wz_cm3")
_MORE_PROPERTIES = ("shear_area_z_cm2", "shear_area_y_cm2", "wt_cm3")

Curve = Literal["a", "b", "c"]
Metres = Annotated[Positive, Field(le=300)]
Limit = Annotated[Number, Field(ge=20, le=1000)]


def _one_of(what: str, known: Any) -> AfterValidator:
    def check(name: str) -> str:
        if (found := matching(name, known())) is None:
            raise ValueError(unknown(what, name, known()))
        return found

    return AfterValidator(check)


class SteelKeys(Keys):
    """`[steel.NAME]`: a `grade`, whose strength goes by thickness, or `ry` in MPa, which also overrides a grade."""

    grade: Annotated[Label, AfterValidator(known_grade)] | None = None
    standard: Annotated[str, _one_of("standard", standards)] | None = None
    ry: Positive | None = None
    ru: Positive | None = None
    e: Positive = E

    @model_validator(mode="after")
    def _has_a_strength(self) -> Self:
        if self.ry is None and self.grade is None:
            raise ValueError("give grade or ry")
        if self.ry is None and self.ru is not None:
            raise ValueError("ru goes with ry")
        Steel(self.ry or 240.0, self.e, self.ru)
        return self

    def build(self, section: SteelSection) -> Steel:
        if self.ry is not None:
            return Steel(self.ry, self.e, self.ru)
        if not section.thickness:
            raise ValueError("a grade's strength goes by thickness, which this section does not have: give ry")
        return graded(str(self.grade), section.product, section.thickness, self.standard, self.e)


class SteelSectionKeys(ShapeKeys):
    """`[sections.NAME]` of steel: a `shape`, a `profile`, or properties in the units that catalogues use."""

    steel: Label
    profile: Label | None = None
    r: Positive | None = None
    area_cm2: Positive | None = None
    iy_cm4: Positive | None = None
    iz_cm4: Positive | None = None
    wy_cm3: Positive | None = None
    wz_cm3: Positive | None = None
    shear_area_z_cm2: Positive | None = None
    shear_area_y_cm2: Positive | None = None
    wt_cm3: Positive | None = None
    net_area_cm2: Positive | None = None
    net_wy_cm3: Positive | None = None
    net_wz_cm3: Positive | None = None
    it_factor: Annotated[Number, Field(ge=1, le=1.5)] | None = None
    curve_y: Curve | None = None
    curve_z: Curve | None = None
    eta_y: Annotated[Number, Field(ge=0.25, le=6)] | None = None
    eta_z: Annotated[Number, Field(ge=0.25, le=6)] | None = None

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        _ = self.section
        return self

    @cached_property
    def section(self) -> SteelSection:
        section = self._gross()
        gross = (section.area / 1e2, *(min(section.compressed_moduli(axis)) / 1e3 for axis in (0, 1)))
        area, wy, wz = map(self._net_share, ("net_area_cm2", "net_wy_cm3", "net_wz_cm3"), gross)
        curves = self.curve_y or section.curves[0], self.curve_z or section.curves[1]
        return replace(section, net=(area, wy, wz), curves=curves, etas=(self.eta_y, self.eta_z))

    def _gross(self) -> SteelSection:
        properties = [key for key in (*_PROPERTIES, *_MORE_PROPERTIES) if getattr(self, key) is not None]
        given = [key for key in ("shape", "profile") if getattr(self, key) is not None] + properties[:1]
        if len(given) != 1:
            choice = f"give one of shape, profile, or the properties {', '.join(_PROPERTIES)}"
            raise ValueError(choice + (f"; not {' and '.join(given)} together" if given else ""))
        if self.r is not None and self.shape not in ("i", "channel", "angle"):
            raise ValueError('r is the root radius of a rolled shape "i", "channel" or "angle"')
        if self.profile is not None:
            return of_profile(self.profile, self.it_factor)
        if self.shape is None:
            return self._by_properties()
        section = of_shape(self.build_shape(), self.it_factor)
        if self.r is not None and section.kind is Kind.UNEQUAL_I:
            raise ValueError("r is the root radius of a rolled I, whose flanges are equal")
        return section if self.r is None else of_shape(filleted(self.build_shape(), self.r), self.it_factor)

    def _by_properties(self) -> SteelSection:
        if missing := [key for key in _PROPERTIES if getattr(self, key) is None]:
            raise ValueError(f"a section given by its properties also needs {', '.join(missing)}")
        area, iy, iz, wy, wz, along_z, along_y, wt = (
            getattr(self, key) or float("nan") for key in (*_PROPERTIES, *_MORE_PROPERTIES)
        )
        if along_z > area or along_y > area:
            raise ValueError(f"a shear area cannot be more than area_cm2 = {area:g}")
        section = of_properties(area * 1e2, iy * 1e4, iz * 1e4, wy * 1e3, wz * 1e3)
        return replace(section, shear_area_z=along_z * 1e2, shear_area_y=along_y * 1e2, wt=wt * 1e3)

    def _net_share(self, key: str, gross: float) -> float:
        net = getattr(self, key) or gross
        if not 0.3 * gross <= net <= 1.01 * gross:
            raise ValueError(f"{key} = {net:g} must be from 30 to 100 % of the gross {gross:.4g}")
        return min(net / gross, 1.0)


class SteelGroupKeys(Keys):
    """The keys of `[[groups]]` that only steel reads. Each is a setting of `sections.steel.member.Member`."""

    length_b: Metres | None = None
    loading: Annotated[str, _one_of("loading", LOADINGS.keys)] | None = None
    restrained_flange: Literal["top", "bottom", "both"] | None = None
    gamma_c: Annotated[Number, Field(ge=0.5, le=1.5)] | None = None
    plastic: StrictBool | None = None
    gamma_f: Annotated[Number, Field(ge=1, le=1.5)] | None = None
    pure_bending: StrictBool | None = None
    role: Literal["main", "secondary", "bracing"] | None = None
    slenderness_limit: Limit | None = None
    tension_limit: Limit | None = None
    stiffener_spacing: Annotated[Number, Field(ge=0.1, le=20)] | None = None
    local_load: StrictBool | None = None
    column_web_limit: Annotated[Number, Field(ge=2.3, le=2.5)] | None = None
    channel_limits: Literal["safer", "sp"] | None = None
    tube_limit: Annotated[Positive, Field(le=200)] | None = None

    def steel_settings(self) -> dict[str, Any]:
        """Those of them that are given."""
        return {key: value for key in SteelGroupKeys.model_fields if (value := getattr(self, key)) is not None}


class UtilisationKeys(Keys):
    """`[[utilisations]]`: a table of utilisations that another program computed."""

    file: Label
    sheet: Label | None = None
    unit: Literal["percent", "%", "fraction"] | None = None
    name: Label = "utilisations"
    f_mu: dict[Label, Annotated[Positive, Field(le=10)]] = Field(default_factory=dict)
    beta_r: NotNegative | None = None
    beta_u: NotNegative | None = None


class SteelTables(Keys):
    steel: dict[Label, SteelKeys] = Field(default_factory=dict)
    utilisations: Annotated[list[UtilisationKeys], BeforeValidator(as_list)] = Field(default_factory=list)
