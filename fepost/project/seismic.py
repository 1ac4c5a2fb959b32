"""The keys for modes, spectra and tilt."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from fepost.project.base import Keys, Label, NotNegative, Number, Positive

Axis = Literal["x", "y", "z"]
AXES: tuple[Axis, ...] = ("x", "y", "z")
SoilCategory = Literal["I", "II", "III"]

_DBN_KEYS = {"soil", "a0", "k1", "k2", "k3", "k_gr", "vertical"}
_TABLE_KEYS = {"sheet", "interpolation", "scale"}


class SpectrumKeys(Keys):
    """`[spectra.NAME]`: the spectrum of DBN V.1.1-12 by `soil` and `a0`, or the table in `file`."""

    soil: SoilCategory | None = None
    a0: Annotated[Positive, Field(le=3)] | None = None
    k1: Annotated[Positive, Field(le=1)] = 1.0
    k2: Positive = 1.0
    k3: Positive = 1.0
    k_gr: Positive = 1.0
    vertical: Positive = 0.7
    file: Label | None = None
    sheet: Label | None = None
    interpolation: Literal["linear", "log-log"] = "linear"
    scale: Positive = 1.0
    pga: Positive | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if self.file is None and (self.soil is None or self.a0 is None):
            raise ValueError('give "soil" and "a0" for the DBN spectrum, or "file" for a table')
        foreign, kind = (_TABLE_KEYS, "the DBN spectrum") if self.file is None else (_DBN_KEYS, "a table")
        if stray := sorted(foreign & self.model_fields_set):
            raise ValueError(f'"{stray[0]}" does not apply to {kind}')
        return self

    @property
    def own_pga(self) -> float | None:
        """The acceleration that the spectrum is anchored to, in g."""
        return self.pga or self.a0


class ModalKeys(Keys):
    """The keys of `[loads]` for forces given mode by mode."""

    modes: Label | None = None
    modal: Literal["cqc", "srss"] | None = None
    missing_mass: dict[Label, Label] = Field(default_factory=dict)
    directions: dict[Label, Axis] = Field(default_factory=dict)
    spectrum: Label | None = None
    new_spectrum: Label | None = None

    @model_validator(mode="after")
    def _modal_keys_agree(self) -> Self:
        if self.modes is None and (self.modal == "cqc" or self.new_spectrum):
            needing = '"new_spectrum"' if self.new_spectrum else 'modal = "cqc"'
            raise ValueError(f'{needing} needs the period of each mode: give "modes", a file of mode, period, damping')
        if self.new_spectrum and not self.spectrum:
            raise ValueError('"new_spectrum" needs "spectrum", the one that the FE run used')
        if self.missing_mass and not self.by_modes:
            raise ValueError('"missing_mass" is added to per-mode forces: give "modes" or "modal" too')
        return self

    @property
    def by_modes(self) -> bool:
        """Whether the modes are combined here, and not by the FE program."""
        return self.modes is not None or self.modal is not None


class TiltKeys(Keys):
    """`[[tilts]]`: one foundation, whose tilt is a number, a table of tilts or a table of displacements."""

    name: Label
    limit: Annotated[Positive, Field(le=0.05)] = 0.003
    seismic: NotNegative | None = None
    non_seismic: Number | None = None
    tilts: Label | None = None
    displacements: Label | None = None
    nodes: Label | None = None
    beta_r: NotNegative | None = None
    beta_u: NotNegative | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum(source is not None for source in (self.seismic, self.tilts, self.displacements)) != 1:
            raise ValueError('give one of "seismic" (a tilt), "tilts" (a file) and "displacements" (a file)')
        if self.nodes is not None and self.displacements is None:
            raise ValueError('"nodes" goes with "displacements"')
        return self


class SeismicTables(Keys):
    """The top-level tables for spectra and tilt."""

    spectra: dict[str, SpectrumKeys] = Field(default_factory=dict)
    tilts: tuple[TiltKeys, ...] = ()
