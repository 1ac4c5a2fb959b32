"""The clauses that no published example reaches, against hand calculations and properties."""

import math
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sections import shapes
from sections.steel import beam_column as bc
from sections.steel import buckling, strength
from sections.steel.constants import packed
from sections.steel.force_box import worst_within
from sections.steel.grades import Steel
from sections.steel.member import Member
from sections.steel.section import Kind, of_profile, of_shape
from sections.steel.utilisation import READS, Limit, steps, utilisation

STEEL, ROOT = Steel(240), math.sqrt(240 / 206_000)
GIRDER = of_shape(shapes.i_section(400, 200, 10, 20))
SECTIONS = [
    GIRDER,
    of_shape(shapes.i_section(700, 300, 8, 12)),
    of_profile("24П"),
    of_profile("L100x8"),
    of_shape(shapes.box(300, 200, 8, 10)),
    of_shape(shapes.ring(159, 6)),
    of_shape(shapes.tee(150, 150, 10, 10)),
    of_shape(shapes.circle(40)),
]
members = st.builds(
    Member, st.sampled_from(SECTIONS), st.just(STEEL), st.floats(0.5, 9), st.floats(0.5, 9), plastic=st.booleans()
)
shares = st.floats(-1.5, 1.5)


def u(limit, member, **forces):
    return steps(limit, member, np.array([forces.get(force, 0.0) for force in READS[limit]]))[-1].value


def loads(member, n, my, mz, q):
    at = member.constants
    sizes = {"N": n * at.nr, "My": my * at.y.mr[0], "Mz": mz * at.z.mr[0]}
    return sizes | {"Qz": q * at.nr / 5, "Qy": q * at.nr / 9, "Mx": q}


@pytest.mark.parametrize(("lambda_bar", "printed"), [(1.0, (0.968, 0.948, 0.901)), (0.8, (0.981, 0.967, 0.929))])
def test_phi_against_the_norms_table(lambda_bar, printed):
    assert [buckling.phi_of(lambda_bar, curve) for curve in "abc"] == pytest.approx(printed, abs=1e-3)


@given(st.floats(0.01, 30), st.sampled_from("abc"))
def test_phi_stays_below_euler(lambda_bar, curve):
    assert 0 < buckling.phi_of(lambda_bar, curve) <= min(1, math.pi**2 / lambda_bar**2)


@given(st.floats(0.1, 5), st.floats(0, 5))
def test_eta_as_the_table_writes_it(m, lam):
    rows = {
        (bc.TUBE, 0.0): 1.35 - 0.05 * m - 0.01 * (5 - m) * lam,
        (bc.WEB_PLANE, 0.5): 1.75 - 0.1 * m - 0.02 * (5 - m) * lam,
        (bc.WEAK_AXIS, 0.25): 0.75 + 0.05 * m + 0.01 * (5 - m) * lam,
        (bc.WEAK_AXIS, 0.5): 0.5 + 0.1 * m + 0.02 * (5 - m) * lam,
        (bc.WEAK_AXIS, 1.0): 0.25 + 0.15 * m + 0.03 * (5 - m) * lam,
        (bc.TIPS_COMPRESSED, 0.5): 1.25 - 0.05 * m - 0.01 * (5 - m) * lam,
        (bc.TIPS_COMPRESSED, 1.0): 1.5 - 0.1 * m - 0.02 * (5 - m) * lam,
        (bc.BACK_COMPRESSED, 1.0): 1.8 + 0.12 * m,
    }
    assert [bc.shape_factor(kind, ratio, m, lam) for kind, ratio in rows] == pytest.approx(list(rows.values()))


def test_combined_stress_at_the_edge_of_the_web():
    sigma, tau = 250e6 * 180 / GIRDER.iy, 450e3 * (200 * 20 * 190) / (GIRDER.iy * 10)
    assert u(Limit.STRENGTH, Member(GIRDER, STEEL), My=250, Qz=450) == pytest.approx(
        0.87 * math.hypot(sigma, 3**0.5 * tau) / 240
    )


def test_plastic_strength_with_axial_force_and_with_shear():
    member, ratio = Member(GIRDER, STEEL, plastic=True), 4000 / 3600
    plastic_moment = (1.07 - 0.03 * (ratio - 1)) * GIRDER.iy / 200 * 240 / 1e6
    assert u(Limit.STRENGTH, member, N=-1000, My=200) == pytest.approx(
        (1e6 / 11_600 / 240) ** 1.5 + 200 / plastic_moment
    )
    shear = 0.8 * 139.2 * 3.6
    beta_r = 1 - 0.2 * 0.8**4 / (ratio + 0.25)
    assert u(Limit.STRENGTH, member, My=200, Qz=shear) == pytest.approx(200 / (beta_r * plastic_moment))
    assert u(Limit.SHEAR, member, Qz=shear) == pytest.approx(0.8)
    beyond = {"N": -1000, "My": 200, "Qz": shear}
    assert u(Limit.STRENGTH, member, **beyond) == u(Limit.STRENGTH, Member(GIRDER, STEEL), **beyond)


def test_no_plastic_factor_is_extrapolated():
    assert [strength.plastic_factor(Kind.I, 0, ratio, 1.2) for ratio in (0.1, 2.0, 2.1)] == [1.19, 1.04, 1.0]


def test_a_high_strength_steel_is_checked_at_rupture():
    assert u(Limit.STRENGTH, Member(GIRDER, Steel(540, ru=620)), N=1160) == pytest.approx(100 / (620 / 1.3))


def test_torsion_of_a_box_follows_bredt():
    box = Member(of_shape(shapes.box(300, 200, 8, 10)), STEEL)
    assert u(Limit.SHEAR, box, Mx=50) == pytest.approx(50e6 / (2 * 290 * 192 * 8) / 139.2)


def test_a_box_out_of_plane():
    section = of_shape(shapes.box(300, 200, 8, 10))
    lambda_y, lambda_z = (6000 / math.sqrt(i / section.area) * ROOT for i in (section.iy, section.iz))
    axial, c = 600e3 / (section.area * 240), 1.19 - 0.07 * (2000 / 4480 - 0.25) / 0.25
    bending = 80e6 / (c * (1 - 0.1 * axial * lambda_y**2) * section.iy / 150 * 240)
    expected = axial / buckling.phi_of(lambda_z, "b") + bending
    assert u(Limit.OUT_OF_PLANE, Member(section, STEEL, 6, 6), N=-600, My=80) == pytest.approx(expected)


def test_beyond_the_table_of_phi_e_a_member_is_a_beam():
    expected = 10e3 / (11_600 * 240) + 200e6 / (GIRDER.iy / 200 * 240)
    assert u(Limit.IN_PLANE, Member(GIRDER, STEEL, 4, 4), N=-10, My=200) == pytest.approx(expected)


def test_a_beam_shorter_than_the_table_is_taken_at_its_start():
    short, shorter = (Member(GIRDER, STEEL, length_b=length, loading="cantilever-point-top") for length in (2, 1))
    assert short.phi_b(short.loading) == pytest.approx(shorter.phi_b(short.loading))


def test_plates_of_a_beam():
    section = of_shape(shapes.i_section(1000, 300, 8, 12))
    lambda_w, modulus = 976 / 8 * ROOT, section.iy / 500
    assert u(Limit.LOCAL, Member(section, STEEL), My=100) == pytest.approx(lambda_w / 3.2)
    stiffened = Member(section, STEEL, stiffener_spacing=1.5)
    sigma_cr = (30 + 1.5 * (0.8 * 300 / 976 * 1.5**3 - 0.8) / 0.2) * 240 / lambda_w**2
    tau_cr = 10.3 * (1 + 0.76 / (1500 / 976) ** 2) * 139.2 / lambda_w**2
    panel = math.hypot(200e6 * 488 / section.iy / sigma_cr, 600e3 / (976 * 8) / tau_cr)
    assert u(Limit.LOCAL, stiffened, My=200, Qz=600) == pytest.approx(panel)
    flange = 146 / 12 * ROOT / (0.5 * math.sqrt(240 / (900e6 / modulus)))
    assert u(Limit.LOCAL, stiffened, My=900) == pytest.approx(flange)


def test_web_of_a_beam_column_that_buckles_out_of_plane():
    section = of_shape(shapes.i_section(600, 250, 8, 20))
    axial, bending = 900e3 / section.area, 250e6 * 280 / section.iy
    a = 2 * bending / (axial + bending)
    c_cr = 10.2 + (12.7 - 10.2) * (a - 1) / 0.2
    limit = min(1.42 * math.sqrt(c_cr * 240 / (2 * (axial + bending))), 0.7 + 2.4 * a)
    assert 1 < a < 1.2
    assert u(Limit.LOCAL, Member(section, STEEL, 6, 6), N=-900, My=250) == pytest.approx(70 * ROOT / min(limit, 3.2))


@pytest.mark.parametrize("mz", [1, -1])
def test_a_channel_buckles_sideways_with_its_least_modulus_about_z(mz):
    """GOST 8240 gives 20.5 cm³ for a 20У."""
    member = Member(of_profile("20У"), STEEL, length_b=2)
    added = u(Limit.LATERAL_TORSIONAL, member, My=8, Mz=mz) - u(Limit.LATERAL_TORSIONAL, member, My=8)
    assert added == pytest.approx(1e6 / (20.5e3 * 240), rel=0.01)


@pytest.mark.parametrize(("limits", "web", "flange"), [("safer", 1.23, 0.56), ("sp", 1.4, 0.59)])
def test_the_plates_of_a_channel_in_compression(limits, web, flange):
    section = of_profile("30У")
    length = 2 / ROOT * math.sqrt(section.iz / section.area) / 1e3  # λ̄ = 2
    at = Member(section, STEEL, length, length, channel_limits=limits).constants
    assert [at.column_web, at.column_flange] == pytest.approx([web, flange])


def test_a_second_moment_does_not_relieve_a_pipe_out_of_plane():
    member = Member(of_shape(shapes.ring(159, 6)), STEEL, 5, 3)
    assert u(Limit.OUT_OF_PLANE, member, N=-150, Mz=3, My=0.1) == u(Limit.OUT_OF_PLANE, member, N=-150, Mz=3) > 0


def test_limit_slenderness():
    pipe = of_shape(shapes.ring(114, 5))
    slenderness = 6000 / math.sqrt(pipe.iy / pipe.area)
    member = Member(pipe, STEEL, 6, 6, role="secondary")
    assert u(Limit.SLENDERNESS, member, N=50) == pytest.approx(slenderness / 350)
    assert u(Limit.SLENDERNESS, member, N=-5) == pytest.approx(slenderness / 180)
    a = u(Limit.BUCKLING, member, N=-90)
    assert u(Limit.SLENDERNESS, member, N=-90) == pytest.approx(slenderness / (210 - 60 * a))
    assert u(Limit.SLENDERNESS, member, N=-1, My=5) == 0


@given(members, shares, shares, shares, shares)
def test_the_sheet_and_the_kernel_agree(member, n, my, mz, q):
    from sections.steel.kernels import utilisations

    constants, forces = packed([member.constants]), loads(member, n, my, mz, q)
    for limit in Limit:
        row = np.array([[forces[force] for force in READS[limit]]])
        data = int(limit), constants, np.zeros(1, dtype=np.int64), np.array([True]), row, np.array([False])
        compiled = utilisations(data, row)[0]
        assert compiled >= 0
        assert compiled == pytest.approx(u(limit, member, **forces))


@given(members, shares, shares, shares, shares)
def test_a_sheet_shows_no_infinite_or_missing_number(member, n, my, mz, q):
    forces = loads(member, n, my, mz, q)
    for limit in Limit:
        for step in steps(limit, member, np.array([forces[force] for force in READS[limit]])):
            assert not re.search(r"inf|∞|nan|/\(?-?\d{16}", step.numbers)


def test_the_sheets_cite_each_of_the_papers_formulas():
    forces = {"N": -300, "My": 50, "Mz": 5, "Qz": 40, "Qy": 5, "Mx": 0}
    cited = {
        int(number)
        for plastic in (False, True)
        for limit in Limit
        for step in steps(
            limit, Member(GIRDER, STEEL, 4, 4, plastic=plastic), np.array([*map(forces.get, READS[limit])])
        )
        if step.clause.startswith("Henzerskyi")
        for number in re.findall(r"\((\d+)\)", step.clause)
    }
    assert cited == set(range(14, 28))


@given(members, st.integers(0, 10**6), st.sampled_from([Limit.IN_PLANE, Limit.OUT_OF_PLANE, Limit.LOCAL]))
def test_no_forces_inside_a_box_are_worse_than_those_found(member, seed, limit):
    """Within 2 %, which is how uneven the table of φe is."""
    random, at = np.random.default_rng(seed), member.constants
    sizes = np.array([at.nr, min(at.y.mr), min(at.z.mr), at.nr / 8])
    at_rest, reach = random.normal((-0.1, 0, 0, 0), 0.1) * sizes, random.uniform(0, 0.3, 4) * sizes
    corners = [at_rest + reach * (-1, y, z, np.sign(at_rest[3])) for y in (1, -1) for z in (1, -1)]
    found = max(worst_within(limit, at, at_rest, corner, True)[0] for corner in corners)
    inside = max(utilisation(limit, at, at_rest + reach * way, True) for way in random.uniform(-1, 1, (40, 4)))
    assert min(inside, 1) <= 1.02 * found


@given(members, st.floats(-3, 0), shares, shares, shares)
def test_no_forces_fail_the_plates_of_a_stocky_member(member, n, my, mz, q):
    assert not member.constants.stocky or u(Limit.LOCAL, member, **loads(member, n, my, mz, 5 * q)) <= 1


@given(members, st.floats(0.01, 1), shares, shares, st.floats(1, 3))
def test_more_moment_never_helps_a_beam_column(member, n, my, mz, growth):
    for limit in (Limit.IN_PLANE, Limit.OUT_OF_PLANE):
        if member.section.kind in (Kind.I, Kind.BOX):
            less, more = (u(limit, member, **loads(member, -n, k * my, k * mz, 0)) for k in (1, growth))
            assert more >= less * (1 - 1e-9)
