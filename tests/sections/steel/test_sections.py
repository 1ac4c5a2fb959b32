import math
import subprocess
import sys

import numpy as np
import pytest

from sections import shapes
from sections.errors import SectionError
from sections.steel.grades import Steel, graded
from sections.steel.profiles import catalogue, filleted, find_profile
from sections.steel.section import Kind, of_profile, of_properties, of_shape


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("30К2", "30K2"),
        ("30k2", "30K2"),
        ("I 30Б1", "30B1"),
        ("35ш1", "35Sh1"),
        ("Двутавр №24", "I24"),
        ("І24", "I24"),
        ("24 ГОСТ 8239-89", "I24"),
        ("GOST 26020: 35B2", "35B2"),
        ("[ 6,5У", "6.5U"),
        ("швелер 16аП", "16aP"),
        ("20Y", "20U"),
        ("L100х8", "L100x8"),
        ("∟100×100×6,5", "L100x6.5"),
        ("75*6", "L75x6"),
    ],
)
def test_profile_names_as_typed(typed, name):
    assert find_profile(typed).name == name


@pytest.mark.parametrize("typed", ["24", "[24", "I20П", "L100x63x8", "30K9", "35B2 GOST 57837", "20Р1", "", "I24a"])
def test_a_name_that_is_unknown_or_ambiguous_is_refused(typed):
    with pytest.raises(SectionError, match="profile"):
        find_profile(typed)


def test_every_profile_is_found_by_its_own_name():
    assert len(catalogue()) == 252
    assert all(find_profile(profile.name) is profile for profile in catalogue().values())


def test_fillets_add_their_area():
    plates = shapes.i_section(300, 150, 8, 12)
    assert filleted(plates, 15).area - plates.area == pytest.approx((4 - math.pi) * 15**2, rel=5e-3)


def test_shear_areas_follow_from_the_first_moment():
    beam = of_shape(shapes.i_section(400, 200, 10, 20))
    assert beam.shear_area_z == pytest.approx(beam.iy * 10 / (200 * 20 * 190 + 10 * 180**2 / 2))
    assert beam.shear_area_y == pytest.approx(2 * 200 * 20 / 1.5, rel=2e-3)
    box = of_shape(shapes.box(300, 200, 8, 10))
    assert box.shear_area_y == pytest.approx(box.iz * 20 / (300 * 8 * 96 + 20 * 92**2 / 2))
    assert of_shape(shapes.circle(40)).shear_area_z == pytest.approx(0.75 * math.pi * 400, rel=1e-3)
    tube = of_shape(shapes.ring(400, 4))
    assert tube.shear_area_z == pytest.approx(tube.area / 2, rel=1e-3)


def test_an_angle_bends_about_its_principal_axes():
    angle = of_shape(shapes.angle(100, 100, 10, 10))
    weak = np.array([1, 1]) / math.sqrt(2)
    # My = −1/√2 and Mz = 1/√2 make a unit moment about the weak axis, which is square to the line of symmetry.
    stresses = 1 / angle.moduli(angle.corners) @ (weak * [-1, 1])
    assert stresses == pytest.approx(angle.corners @ weak / angle.i_min)


def test_a_positive_my_compresses_the_top():
    tee = of_shape(shapes.tee(200, 150, 10, 12))
    top = 100 - tee.shape.centroid[1]
    assert tee.compressed_moduli(0) == pytest.approx((tee.iy / top, tee.iy / (200 - top)))


def test_buckling_curves():
    assert [of_profile(name).curves for name in ("60B1", "50B1", "20P")] == [("a", "c"), ("b", "c"), ("c", "c")]
    assert of_shape(shapes.i_section(600, 200, 10, 16)).curves == ("b", "c")
    assert of_shape(shapes.i_section(600, 200, 10, 16, b_bottom=300)).kind is Kind.UNEQUAL_I


def test_properties_in_mixed_units_are_refused():
    with pytest.raises(SectionError, match="check the units"):
        of_properties(5000, 8e7, 6e6, 550e6, 80e3)


@pytest.mark.parametrize(
    ("grade", "product", "thickness", "ry"),
    [
        ("C255", "shape", 10, 248.8),
        ("С255", "shape", 10.1, 239),
        ("с 345", "plate", 25, 297.6),
        ("C235", "plate", 12, 230),
        ("C440", "plate", 40, 400),
        ("09Г2С", "plate", 12, 309.5),
        ("Ст3пс5", "shape", 25, 229.3),
        ("BCт3cп", "tube", 5, 215),
        ("C255", "tube", 5, 239),
    ],
)
def test_strength_by_grade_and_thickness(grade, product, thickness, ry):
    steel = graded(grade, product, thickness)
    assert (steel.ry, steel.unverified) == (ry, ())


def test_a_soviet_grade_is_marked_unverified():
    assert graded("ВСт3пс6", "plate", 10).unverified[0].override == "ry"


@pytest.mark.parametrize(
    ("grade", "thickness"), [("C255", 41), ("C390", 2), ("St3sp5", 12), ("S355", 10), ("C999", 10)]
)
def test_no_strength_is_extrapolated_or_guessed(grade, thickness):
    with pytest.raises(SectionError, match="ry"):
        graded(grade, "shape", thickness)


@pytest.mark.parametrize("keys", [{"ry": 2450}, {"ry": 24}, {"ry": 240, "e": 206}, {"ry": 240, "ru": 200}])
def test_a_steel_in_other_units_is_refused(keys):
    with pytest.raises(SectionError):
        Steel(**keys)


def test_a_member_is_built_without_numba():
    code = "import sys, fepost.project.steel, fepost.checks.steel; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
