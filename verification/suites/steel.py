"""Worked examples of steel members. None was computed to the DBN itself: they follow SP 16 and SNiP II-23-81*.

`data/steel_examples.csv` holds the printed values under the sources' axes, x the strong one. Wherever a source gives a
whole member, the values are read off fepost's calculation sheet for it.
"""

import csv
import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from importlib.resources import files

import numpy as np

from sections.shapes import i_section
from sections.steel import buckling, plates, strength
from sections.steel.grades import Steel
from sections.steel.member import Member
from sections.steel.profiles import filleted
from sections.steel.section import Kind, SteelSection, of_profile, of_shape
from sections.steel.utilisation import READS, Limit, steps
from verification.case import Comparison

TITLE = "Steel members"

_STAAD = "Bentley, STAAD.Pro verification examples for SP 16.13330"
_NORMCAD = "NormCAD report, in github.com/dmitrievii/fire-resistance-calculator"
_SCAD = "SCAD Kristall example 4.6, quoted in github.com/dmitrievii/fire-resistance-calculator"
_PYLTSIN = "Tests of github.com/pyltsin/Construct"
_ROUNDED = "The source's own tests allow {} %, and the printed value does not follow from its other printed values."
_LOOSE = {
    ("E11", "u_buckling_y"): (0.035, _ROUNDED.format(3.5)),
    ("E11", "u_in_plane_x"): (0.035, _ROUNDED.format(3.5)),
    ("E12", "c_max"): (0.02, "The source's own tests allow 2 %."),
}

Values = dict[str, float]
_EXAMPLES: dict[str, tuple[str, str, Callable[[], Values]]] = {}


def _example(name: str, title: str, source: str) -> Callable[[Callable[[], Values]], None]:
    return lambda work: _EXAMPLES.update({name: (title, source, work)})


def _sheet(limit: Limit, member: Member, **forces: float) -> Values:
    """The last value of each symbol."""
    vector = np.array([forces.get(force, 0.0) for force in READS[limit]])
    return {step.symbol: step.value for step in steps(limit, member, vector)}


def _rolled(h: float, b: float, tw: float, tf: float, r: float) -> SteelSection:
    return of_shape(filleted(i_section(h, b, tw, tf), r))


def _plain(h: float, b: float, tw: float, tf: float) -> SteelSection:
    """Plain plates, with curve b about both axes as in SP 16.13330.2011."""
    return replace(of_shape(i_section(h, b, tw, tf)), curves=("b", "b"))


def _as_rolled(section: SteelSection) -> SteelSection:
    """With fillets too small to count, so that α is that of a rolled beam."""
    return replace(_rolled(*section.plates, r=1e-3), curves=section.curves)


def _column(member: Member, n: float, hef: float, bef: float) -> Values:
    """The sources take flats of their own for the web and the flange."""
    (_, _, tw, tf), steel = member.section.plates, member.steel
    stability, local = _sheet(Limit.BUCKLING, member, N=-n), _sheet(Limit.LOCAL, member, N=-n)
    return {
        "u_elastic": _sheet(Limit.STRENGTH, member, N=-n)["u"],
        "lambda_bar_y": stability["λ̄z"],
        "phi_y": stability["φz"],
        "u_buckling_y": stability["u"],
        "u_slenderness": _sheet(Limit.SLENDERNESS, member, N=-n)["u"],
        "web_slenderness": plates.web_slenderness(hef, tw, steel.ry, steel.e),
        "flange_slenderness": plates.flange_slenderness(bef, tf, steel.ry, steel.e),
        "web_limit_column": local["λ̄uw,c"],
        "flange_limit_column": local["λ̄uf,c"],
    }


def _in_plane(member: Member, **forces: float) -> Values:
    sheet = _sheet(Limit.IN_PLANE, member, **forces)
    names = {"lambda_bar_x": "λ̄y", "phi_x": "φy", "m_x": "my", "eta_x": "ηy", "m_ef_x": "mefy", "phi_e_x": "φey"}
    return {name: sheet[symbol] for name, symbol in names.items()} | {"u_in_plane_x": sheet["u"]}


def _out_of_plane(member: Member, **forces: float) -> Values:
    sheet = _sheet(Limit.OUT_OF_PLANE, member, **forces)
    c_max = sheet.get("cmax", math.inf)
    return {"m_x": sheet["my"], "c": min(sheet["c"], c_max), "c_max": c_max, "u_out_of_plane": sheet["u"]}


def _beam(member: Member, **forces: float) -> Values:
    sheet = _sheet(Limit.LATERAL_TORSIONAL, member, **forces)
    names = {"alpha": "α", "psi": "ψ", "phi_1": "φ1", "phi_b": "φb", "u_ltb": "u"}
    return {name: sheet[symbol] for name, symbol in names.items()}


def _hd320() -> SteelSection:
    return replace(_rolled(320, 300, 11.5, 20.5, 27), it=225.1e4, curves=("b", "b"))


def _i24(length_b: float | None = None, gamma_c: float = 0.9) -> Member:
    return Member(replace(of_profile("I24"), curves=("b", "b")), Steel(240), 2, 3, length_b, gamma_c=gamma_c)


def _square(length_y: float, length_z: float, length_b: float | None = None) -> Member:
    return Member(_as_rolled(_plain(400, 400, 20, 20)), Steel(240), length_y, length_z, length_b)


@_example("E01", "Column HD320x127", _STAAD)
def _e01() -> Values:
    return _column(Member(_hd320(), Steel(235, 205_000), 5.625, 5.625), 3500, hef=238, bef=127)


@_example("E02", "Column 30K2", _STAAD)
def _e02() -> Values:
    return _column(Member(of_profile("30К2"), Steel(239), 6.78, 6.78, slenderness_limit=120), 1500, hef=238, bef=130)


@_example("E03", "Column 300x300x10x15", _STAAD)
def _e03() -> Values:
    member = Member(_rolled(300, 300, 10, 15, 18), Steel(239), 6.78, 6.78, slenderness_limit=120)
    return _column(member, 1500, hef=240, bef=130)


@_example("E04", "Beam HD320x127, 5 m", _STAAD)
def _e04() -> Values:
    member = Member(_hd320(), Steel(235), length_b=5, gamma_c=1.1)
    values, midspan = _beam(member, My=312.5), _sheet(Limit.STRENGTH, member, My=312.5)
    return values | {
        "u_bending_x": midspan["u"],
        "u_shear": _sheet(Limit.SHEAR, member, Qz=250)["u"],
        "u_combined_midspan": strength.combined_stress(midspan["σ"], 0.0, midspan["R"]),
        "phi_b_before_cap": 0.68 + 0.21 * values["phi_1"],
        "lambda_bar_b": buckling.flange_lateral_slenderness(5000, 300, 235, 206_000),
    }


@_example("E05", "Beam HD320x127, 10 m", _STAAD)
def _e05() -> Values:
    member = Member(_hd320(), Steel(235), length_b=10, gamma_c=1.1)
    return _beam(member, My=312.5) | {"u_bending_x": _sheet(Limit.STRENGTH, member, My=312.5)["u"]}


@_example("E06", "Welded beam, plastic about both axes", _STAAD)
def _e06() -> Values:
    sheet = _sheet(Limit.STRENGTH, Member(_plain(490, 300, 12, 23), Steel(229.3), plastic=True), My=675, Mz=135)
    return {"cx": sheet["cy"], "u_plastic": sheet["u"]}


@_example("E07", "Beam-column HE600B", _STAAD)
def _e07() -> Values:
    member = Member(_rolled(600, 300, 15.5, 30, 27), Steel(223.8), 6.87, 6.87)
    return _in_plane(member, N=-310, My=295) | {
        "u_elastic": _sheet(Limit.STRENGTH, member, N=-310, My=295)["u"],
        "lambda_bar_y": _sheet(Limit.BUCKLING, member, N=-310)["λ̄z"],
    }


@_example("E08", "Beam-column 15K4 with holes", _NORMCAD)
def _e08() -> Values:
    section = replace(_rolled(160, 152, 10, 15, 11), net=(50.64 / 59.64, 1.0, 1.0))
    member = Member(section, Steel(250, 210_000), 3.1, 0.00295, gamma_c=0.95)
    n, my, mz = -11.76798, 3.138116, 4.216844
    return _in_plane(member, N=n, My=my) | {
        "u_elastic": _sheet(Limit.STRENGTH, member, N=n, My=my, Mz=mz)["u"],
        "m_y": _sheet(Limit.IN_PLANE, member, N=n, Mz=mz)["mz"],
        "u_slenderness": _sheet(Limit.SLENDERNESS, member, N=n, My=my, Mz=mz)["u"],
    }


@_example("E09", "Beam 25DB4, bent about both axes", _NORMCAD)
def _e09() -> Values:
    """Clause by clause, since the report mixes the rules for a rolled and a welded beam."""
    mr_y, mr_z = (buckling.bending_resistance(w, 330 * 0.95) for w in (378.9e3, 64.74e3))
    alpha = buckling.alpha_welded(3000, 258 - 9.1, 146, 6.1, 9.1)
    psi = buckling.psi_factor(alpha, "restrained")
    phi_1 = buckling.elastic_phi_b(psi, 472.58, 4887.5, 258, 3000, 210_000, 330)
    return {
        "u_bending_x": buckling.beam_buckling(11.767936, 1.0, mr_y, 0.0, mr_z),
        "lambda_bar_b": buckling.flange_lateral_slenderness(3000, 146, 330, 210_000),
        "cx": strength.plastic_factor(Kind.I, 0, 146 * 9.1 / (239.8 * 6.1), 1.0),
        "alpha": alpha,
        "psi": psi,
        "phi_1": phi_1,
        "phi_b": buckling.phi_b_of_i(phi_1),
        "u_ltb": buckling.beam_buckling(11.767936, buckling.phi_b_of_i(phi_1), mr_y, 7.453026, mr_z),
    }


@_example("E10", "Column with φ given", _SCAD)
def _e10() -> Values:
    nr = buckling.axial_resistance(23_040, 240)
    factors = {"u_elastic": 1.0, "u_buckling_x": 0.9622, "u_buckling_y": 0.902}
    return {name: buckling.flexural_buckling(5000, phi, nr) for name, phi in factors.items()}


@_example("E11", "Beam-column I24, in plane", _PYLTSIN)
def _e11() -> Values:
    sheet = _sheet(Limit.BUCKLING, _i24(), N=-98.1)
    return _in_plane(_i24(), N=-98.1, My=9.81) | {"phi_y": sheet["φz"], "u_buckling_y": sheet["u"]}


@_example("E12", "Beam-column I24, bent about both axes", _PYLTSIN)
def _e12() -> Values:
    n, my, mz = -196.2, 9.81, 19.62
    weak, both = _sheet(Limit.IN_PLANE, _i24(), N=n, Mz=mz), _sheet(Limit.OUT_OF_PLANE, _i24(), N=n, My=my, Mz=mz)
    return _out_of_plane(_i24(), N=n, My=my) | {
        "lambda_bar_y": weak["λ̄z"],
        "m_ef_y": weak["mefz"],
        "phi_e_y": weak["φez"],
        "u_in_plane_y": weak["u"],
        "phi_exy": both["φeyz"],
        "u_biaxial": both["u"],
        "u_slenderness": _sheet(Limit.SLENDERNESS, _i24(), N=n, My=my, Mz=mz)["u"],
    }


@_example("E13", "Beam I24, 6 m", _PYLTSIN)
def _e13() -> Values:
    """The source puts γc = 0.5 on the first term alone, which doubles that moment."""
    member = _i24(length_b=6, gamma_c=1.0)
    return _beam(member, My=98.1 / 0.5, Mz=9.81) | {"u_elastic": _sheet(Limit.STRENGTH, member, My=98.1, Mz=9.81)["u"]}


@_example("E14", "I 400x400x20x20, in plane", _PYLTSIN)
def _e14() -> Values:
    return _in_plane(_square(6, 6), N=-800, My=150)


@_example("E15", "The same, out of plane at m below 5", _PYLTSIN)
def _e15() -> Values:
    return _out_of_plane(_square(5, 10), N=-800, My=435)


@_example("E16", "The same, where c_max governs", _PYLTSIN)
def _e16() -> Values:
    """The source gives no lb, which does not enter at so small an m."""
    return _out_of_plane(_square(10, 50, length_b=10), N=-800, My=150)


@_example("E17", "The same, at m above 10", _PYLTSIN)
def _e17() -> Values:
    return _out_of_plane(_square(5, 10, length_b=5), N=-800, My=1500)


@_example("E18", "I 300x200x10x20, out of plane at m from 5 to 10", _PYLTSIN)
def _e18() -> Values:
    return _out_of_plane(Member(_as_rolled(_plain(300, 200, 10, 20)), Steel(320), 1, 2, 3), N=-98.1, My=78.48)


@_example("E19", "I 400x400x20x20, bent about both axes", _PYLTSIN)
def _e19() -> Values:
    member = _square(5, 5)
    both = _sheet(Limit.OUT_OF_PLANE, member, N=-800, My=435, Mz=435)
    strong, weak = (_sheet(Limit.LOCAL, member, N=-800, **{moment: 435}) for moment in ("My", "Mz"))
    return {
        "c": both["c"],
        "phi_e_y": both["φez"],
        "phi_exy": both["φeyz"],
        "flange_slenderness": strong["λ̄f"],
        "flange_limit_Mx": strong["λ̄uf"],
        "flange_limit_My": weak["λ̄uf"],
    }


@_example("E20", "The same, 30 m long and bent about the weak axis", _PYLTSIN)
def _e20() -> Values:
    sheet = _sheet(Limit.LOCAL, _square(30, 30), N=-800, Mz=1000)
    return {"web_slenderness": sheet["λ̄w"], "web_limit_My": sheet["λ̄uw"], "flange_limit_My": sheet["λ̄uf"]}


@_example("E21", "Welded beam 520x200x8x20, 8 m", _PYLTSIN)
def _e21() -> Values:
    return _beam(Member(_plain(520, 200, 8, 20), Steel(240), length_b=8, loading="point-top"), My=1)


@_example("E22", "The same as a cantilever", _PYLTSIN)
def _e22() -> Values:
    return _beam(Member(_plain(520, 200, 8, 20), Steel(240), length_b=8, loading="cantilever-point-bottom"), My=1)


@_example("E23", "Channel 30U, 7 m", _PYLTSIN)
def _e23() -> Values:
    return _beam(Member(of_profile("30У"), Steel(240), length_b=7), My=1)


def comparisons() -> Iterator[Comparison]:
    printed = list(csv.DictReader((files("verification") / "data/steel_examples.csv").read_text("utf-8").splitlines()))
    for name, (title, source, work) in _EXAMPLES.items():
        computed = work()
        for quantity, value in ((row["quantity"], row["printed"]) for row in printed if row["example"] == name):
            tolerance, note = _LOOSE.get((name, quantity), (0.01, ""))
            rounding = 0.5 * 10.0 ** -max(len(value.partition(".")[2]), 2)
            case = f"{name}: {title}"
            yield Comparison(case, quantity, source, float(value), computed[quantity], tolerance, rounding, note)
