"""A steel member: its section, steel, lengths and settings, and the constants that follow from them."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

import numpy as np

from sections.arrays import Floats
from sections.shapes import Shape
from sections.steel import beam_column, buckling, plates, strength
from sections.steel.clause import about
from sections.steel.constants import blank
from sections.steel.grades import MOST_DUCTILE_RY, Steel
from sections.steel.section import OPEN, ROUND, Kind, SteelSection

WITH_WEB = (Kind.I, Kind.CHANNEL, Kind.BOX)


@dataclass(frozen=True, eq=False)
class Member:
    """Lengths are in m. The settings are those of a project's `[[groups]]`, under the same names."""

    section: SteelSection
    steel: Steel
    length_y: float | None = None
    length_z: float | None = None
    length_b: float | None = None
    loading: str = "uniform-top"
    restrained_flange: Literal["top", "bottom", "both"] | None = None
    gamma_c: float = 1.0
    plastic: bool = False
    gamma_f: float = 1.0
    pure_bending: bool = False
    role: str = "main"
    slenderness_limit: float | None = None
    tension_limit: float | None = None
    stiffener_spacing: float | None = None
    local_load: bool = False
    column_web_limit: float = 2.3
    channel_limits: Literal["safer", "sp"] = "safer"
    tube_limit: float | None = None

    @property
    def shape(self) -> Shape | None:
        return self.section.shape

    @cached_property
    def constants(self) -> Any:
        """What the clauses read: the fields of `constants.MEMBER`."""
        constants = self.work_out()
        constants.stocky = plates.is_stocky(constants)
        return constants

    def work_out(self) -> Any:
        """The constants of the clauses afresh, so that a calculation sheet can record how they follow."""
        constants = blank()
        for fill in (_resistances, _buckling, _lateral_torsional, _eccentricities, _plates, _strength):
            fill(self, constants)
        return constants

    @property
    def yields(self) -> bool:
        """Whether plastic factors were asked for, and the norm has them for this section and steel."""
        return self.plastic and self.section.kind in (Kind.I, Kind.BOX, Kind.PIPE) and self.steel.ry <= MOST_DUCTILE_RY

    @property
    def has_phi_b(self) -> bool:
        """Whether the norm gives φb for this section."""
        return self.section.kind in (Kind.I, Kind.CHANNEL) and self.section.iy > self.section.iz

    @property
    def is_held(self) -> tuple[bool, bool]:
        """Whether the flange that a positive and a negative My compress is held sideways all along."""
        return self.restrained_flange in ("top", "both"), self.restrained_flange in ("bottom", "both")

    @property
    def tube_slenderness(self) -> tuple[float, float]:
        """r/t of a pipe's wall, and the most at which it needs no check as a shell."""
        d, t = self.section.size("d"), self.section.size("t")
        return (d - t) / (2 * t), self.tube_limit or min(35.0, 1.57 * math.sqrt(self.steel.e / self.steel.ry))

    def phi_b(self, loading: str) -> float:
        """φb under one of `buckling.LOADINGS`; 0 where it has no length or the tables do not reach."""
        length = 1e3 * (self.length_b or self.length_z or 0.0)
        if not (length and self.has_phi_b):
            return 0.0
        section, row = self.section, buckling.LOADINGS[loading]
        h, b, tw, tf = section.plates
        if section.kind is Kind.I and not section.rolled:
            h -= tf
            alpha = buckling.alpha_welded(length, h, b, tw, tf)
        else:
            alpha = buckling.alpha_rolled(section.it, section.iz, length, h)
        if alpha > row.most:
            return 0.0
        if alpha < row.least:
            length, alpha = buckling.shortest_tabulated(length, alpha, row.least), row.least
        psi = buckling.psi_factor(alpha, loading)
        phi_1 = buckling.elastic_phi_b(psi, section.iz, section.iy, h, length, self.steel.e, self.steel.ry)
        return buckling.phi_b_of_i(phi_1) if section.kind is Kind.I else buckling.phi_b_of_channel(phi_1)


def _axes(constants: Any) -> Any:
    """Each axis with its record, naming the steps after it."""
    for index, axis in enumerate((constants.y, constants.z)):
        about(index)
        yield index, axis


def _resistances(member: Member, constants: Any) -> None:
    section, ry = member.section, member.steel.ry
    constants.kind, constants.area, constants.ry = section.kind, section.area, ry
    constants.h, constants.b, constants.tw, constants.tf = section.plates
    constants.r = strength.design_stress(ry, member.gamma_c)
    constants.rs = strength.design_shear_stress(ry, member.gamma_c)
    constants.nr = buckling.axial_resistance(section.area, constants.r)
    for index, axis in _axes(constants):
        axis.index = index
        axis.mr[:] = [buckling.bending_resistance(w, constants.r) for w in section.compressed_moduli(index)]
    is_symmetric = section.kind not in (Kind.CHANNEL, Kind.TEE, Kind.ANGLE, Kind.UNEQUAL_I)
    constants.symmetric = is_symmetric and member.restrained_flange in (None, "both")


def _buckling(member: Member, constants: Any) -> None:
    section, steel = member.section, member.steel
    lengths, second_moments = [member.length_y or 0.0, member.length_z or 0.0], [section.iy, section.iz]
    constants.has_lengths = all(lengths)
    if section.kind is Kind.ANGLE:
        lengths[1], second_moments[1] = max(lengths), section.i_min
    for index, axis in _axes(constants):
        slenderness = buckling.slenderness(1e3 * lengths[index], math.sqrt(second_moments[index] / section.area))
        constants.lambda_max = max(constants.lambda_max, slenderness)
        axis.lambda_bar = buckling.reduced_slenderness(slenderness, steel.ry, steel.e)
        axis.phi = buckling.buckling_factor(axis.lambda_bar, section.curves[index])
    constants.lambda_bar_max = max(constants.y.lambda_bar, constants.z.lambda_bar)
    constants.phi_min = buckling.least_buckling_factor(constants.y.phi, constants.z.phi)
    start, slope, tension = beam_column.ROLES[member.role]
    constants.limit_start, constants.limit_slope = (
        (member.slenderness_limit, 0) if member.slenderness_limit else (start, slope)
    )
    constants.tension_limit = member.tension_limit or tension


def _lateral_torsional(member: Member, constants: Any) -> None:
    if not member.has_phi_b:
        return
    section, steel, z = member.section, member.steel, constants.z
    h, b, _, tf = section.plates
    is_slender = z.lambda_bar > beam_column.ELASTIC_FROM
    constants.beta = 1.0
    if member.length_z and not (is_slender and section.kind is Kind.CHANNEL):
        restrained = buckling.phi_b_restrained(member.phi_b("restrained"))
        constants.phi_b2[:] = [1.0 if held else restrained for held in member.is_held]
    if is_slender and section.kind is Kind.I:
        constants.beta = beam_column.slender_beta(buckling.phi_of(beam_column.ELASTIC_FROM, section.curves[1]), z.phi)
        constants.rho = beam_column.polar_ratio(section.iy, section.iz, section.area, h - tf)
        lambda_z = z.lambda_bar * math.sqrt(steel.e / steel.ry)
        constants.mu = beam_column.torsion_ratio(section.it, lambda_z, section.area, h - tf)
    phi_b = member.phi_b(member.loading)
    constants.phi_b[:] = [0.0 if held else phi_b for held in member.is_held]
    if member.yields and (length := member.length_b or member.length_z):
        constants.lambda_b = buckling.flange_lateral_slenderness(1e3 * length, b, steel.ry, steel.e)
        constants.lambda_ub = buckling.flange_lateral_limit(b, tf, h - tf, member.loading)


def _eta_types(section: SteelSection, index: int, area_ratio: float) -> tuple[int, int]:
    """The type in the table for η under a positive and a negative moment; 0 where there is none."""
    back = beam_column.BACK_COMPRESSED if area_ratio <= 1 else 0
    if section.etas[index] is not None or section.kind is Kind.FLAT_BAR:
        return beam_column.GIVEN, beam_column.GIVEN
    if section.kind in ROUND:
        return beam_column.TUBE, beam_column.TUBE
    if section.kind is Kind.BOX or (section.kind in WITH_WEB and index == 0):
        return beam_column.WEB_PLANE, beam_column.WEB_PLANE
    if section.kind is Kind.I:
        return beam_column.WEAK_AXIS, beam_column.WEAK_AXIS
    if section.kind is Kind.CHANNEL or (section.kind is Kind.TEE and index == 0):
        positive, negative = section.compressed_moduli(index)
        return (back, beam_column.TIPS_COMPRESSED) if positive > negative else (beam_column.TIPS_COMPRESSED, back)
    return 0, 0


def _eccentricities(member: Member, constants: Any) -> None:
    section = member.section
    h, b, tw, tf = section.plates
    flanges = 1 if section.kind is Kind.TEE else 2
    web, webs = (h - flanges * tf) * tw, 2 if section.kind is Kind.BOX else 1
    ratios = (b * tf / (webs * web), web / (flanges * b * tf)) if web else (0.0, 0.0)
    constants.web_area, constants.flange_area = (webs * web, flanges * b * tf) if web else (section.area / 2,) * 2
    for index, axis in _axes(constants):
        axis.area_ratio, axis.eta = ratios[index], section.etas[index] or 1.0
        if (member.length_y, member.length_z)[index] and axis.lambda_bar <= beam_column.MOST_SLENDER:
            axis.eta_type[:] = _eta_types(section, index, ratios[index])
        axis.c_plastic = strength.plastic_factor(section.kind, index, ratios[0], member.gamma_f)
        if member.pure_bending:
            axis.c_plastic = strength.pure_bending_factor(axis.c_plastic)


def _flats(section: SteelSection) -> tuple[float, float, float]:
    """hef, bef and the thickness of the flange, the more slender one where they differ."""
    (h, b, tw, tf), r = section.plates, section.size("r")
    if section.kind is Kind.BOX:
        return h - 2 * tf, b - 2 * tw, tf
    if section.kind is Kind.ANGLE:
        return h - tf - r, b - tw - r, tf
    if section.kind is Kind.TEE:
        return h - tf, (b - tw) / 2, tf
    if section.kind is Kind.CHANNEL:
        return h - 2 * (tf + r), b - tw - r, tf
    b_bottom, tf_bottom = section.size("b_bottom") or b, section.size("tf_bottom") or tf
    outstands = ((b - tw) / 2 - r, tf), ((b_bottom - tw) / 2 - r, tf_bottom)
    return h - tf - tf_bottom - 2 * r, *max(outstands, key=lambda flat: flat[0] / flat[1])


def _column_limits(member: Member, lambda_bar: float, hef: float) -> tuple[float, float]:
    """λ̄uw and λ̄uf under axial compression."""
    section = member.section
    h, b, _, _ = section.plates
    if section.kind is Kind.BOX:
        return (plates.column_web_of_box(lambda_bar),) * 2
    if section.kind is Kind.ANGLE:
        legs = [
            plates.column_outstand(*((0.43, 0.08) if longer else (0.4, 0.07)), lambda_bar) for longer in (h > b, b > h)
        ]
        return legs[0], legs[1]
    if section.kind is Kind.CHANNEL:
        by_sp = member.channel_limits == "sp"
        web = plates.column_web_of_box if by_sp and section.rolled else plates.column_web_of_channel
        line = (0.43, 0.08) if by_sp or lambda_bar > 3.5 else (0.36, 0.1)  # The two lines cross at 3.5.
        return web(lambda_bar), plates.column_outstand(*line, lambda_bar)
    flange = plates.column_outstand(0.36, 0.1, lambda_bar)
    if section.kind is Kind.TEE:
        return plates.column_stem_of_tee(lambda_bar, b, hef), flange
    return plates.column_web_of_i(lambda_bar, member.column_web_limit), flange


def _plates(member: Member, constants: Any) -> None:
    section, steel, y, z = member.section, member.steel, constants.y, constants.z
    _, b, tw, tf = section.plates
    if section.kind is Kind.PIPE:
        y.web, constants.column_web = member.tube_slenderness
    elif tw:
        constants.hef, bef, thickness = _flats(section)
        y.web = plates.web_slenderness(constants.hef, tw, steel.ry, steel.e)
        y.flange = plates.flange_slenderness(bef, thickness, steel.ry, steel.e)
        z.web, z.flange = (y.flange, y.web) if section.kind is Kind.BOX else (y.web, y.flange)
        constants.column_web, constants.column_flange = _column_limits(member, constants.lambda_bar_max, constants.hef)
    constants.beam_web = plates.LOCALLY_LOADED_WEB if member.local_load else plates.BEAM_WEB
    if member.stiffener_spacing and not member.local_load:
        constants.beam_web = plates.STIFFENED_WEB
        if section.kind is Kind.I and plates.STIFFENED_WEB < y.web <= plates.MOST_SLENDER_PANEL:
            short, long = sorted((1e3 * member.stiffener_spacing, constants.hef))
            constants.sigma_cr = plates.critical_stress(b, constants.hef, tw, tf, steel.ry, y.web)
            constants.tau_cr = plates.critical_shear(short, long, constants.hef, steel.ry, y.web)
    constants.plastic = member.yields


def _web_edges(section: SteelSection) -> tuple[Floats, float, float]:
    """The points of the combined stress, and Qz and Qy over the shear stress that each causes there.

    A section without a web and two equal flanges takes its greatest normal and shear stresses together, which is safe.
    """
    if section.kind not in WITH_WEB:
        return section.corners, section.shear_area_z, section.shear_area_y
    h, b, tw, tf = section.plates
    along_z = section.iy * tw / (b * tf * (h - tf) / 2)
    ys, along_y = [0.0], math.inf
    if section.kind is not Kind.I:
        ys = [section.corners[:, 0].min() + tw / 2]
        along_y = section.iz * 2 * tf / (h * tw * -ys[0])
    if section.kind is Kind.BOX:
        ys, along_z = [ys[0], -ys[0]], 2 * along_z
    return np.array([(y, z) for y in ys for z in (tf - h / 2, h / 2 - tf)]), along_z, along_y


def _strength(member: Member, constants: Any) -> None:
    section, steel = member.section, member.steel
    constants.rn = constants.r
    if steel.ry > MOST_DUCTILE_RY and steel.ru:
        constants.rn = strength.high_strength_stress(steel.ry, steel.ru, member.gamma_c)
    edges, *edge_areas = _web_edges(section)
    constants.corner_count, constants.edge_count = len(section.corners), len(edges)
    constants.corners[: len(section.corners)] = section.moduli(section.corners) * section.net[1:]
    constants.edges[: len(edges)] = section.moduli(edges) * section.net[1:]
    constants.net_area = section.area * section.net[0]
    constants.net_wy, constants.net_wz = np.abs(constants.corners[: len(section.corners)]).min(axis=0)
    areas = section.shear_area_z, section.shear_area_y
    if member.yields and section.kind is not Kind.PIPE:
        areas = constants.web_area, constants.flange_area
    # An area that is not known gives no stress, and `coverage` says so.
    constants.shear_area_z, constants.shear_area_y = (math.inf if math.isnan(area) else area for area in areas)
    constants.edge_area_z, constants.edge_area_y = (math.inf if math.isnan(area) else area for area in edge_areas)
    constants.wt = math.inf if section.kind in OPEN else section.wt
