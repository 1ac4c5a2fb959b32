import numpy as np
import pytest

from sections import Concrete, Rebar, SectionError
from sections.concrete.classes import CONCRETE_CLASSES, concrete_class, rebar_class

C25 = (2.7404, -2.7649, 1.3416, -0.35004, 0.03295)


@pytest.mark.parametrize(
    ("diagram", "stresses"), [("parabola-rectangle", [0, -15, -20, -20]), ("bilinear", [0, -10, -20, -20])]
)
def test_diagrams_with_a_plateau(diagram, stresses):
    concrete = Concrete(20, 0.002, 0.0035, diagram=diagram)
    assert concrete.stress([0.001, -0.001, -0.002, -0.0035]) == pytest.approx(stresses)


def test_coefficients_select_the_polynomial_unless_the_diagram_is_named():
    assert Concrete(17, 0.00169, 0.00328, coefficients=C25).diagram == "polynomial"
    assert Concrete(17, 0.00169, 0.00328, coefficients=C25, diagram="parabola-rectangle").stress(-0.003) == -17
    assert concrete_class("C25/30").diagram == "parabola-rectangle"


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Concrete(17, 2, 3.5), "eps_c = 2 is too large.* written 0.002"),
        (lambda: Concrete(17, 0.002, 0.35), "eps_cu = 0.35 is too large"),
        (lambda: Concrete(17, -0.002, -0.0035), "eps_c = -0.002 must"),
        (lambda: Concrete(17, 0.0035, 0.002), "must not be less"),
        (lambda: Concrete(17, 0.002, 0.0035, diagram="polynomial"), "five numbers"),
        (lambda: Concrete(17, 0.002, 0.0035, diagram="block"), '"block" must be one of'),
        (lambda: Concrete(17, 0.002, 0.006, coefficients=(2, -1, 0, 0, 0)), "no compression"),
        (lambda: Concrete(33, 0.00191, 0.00229, coefficients=(2.1653, -2.2379, 2.2202, -1.3876, 0.4008)), "peak at fc"),
        (lambda: Rebar(435, 200_000, 25), "eps_su = 25 is too large"),
        (lambda: concrete_class("C26/30"), 'unknown concrete class "C26/30".* C25/30'),
        (lambda: concrete_class("B25", diagram="bilinear"), "give eps_c and eps_cu"),
        (lambda: rebar_class("A-IV"), 'unknown rebar class "A-IV"'),
    ],
)
def test_an_impossible_material_is_refused(make, message):
    with pytest.raises(SectionError, match=message):
        make()


@pytest.mark.parametrize("name", CONCRETE_CLASSES)
def test_each_class_s_polynomial_peaks_at_fc_and_eps_c(name):
    concrete = concrete_class(name, diagram="polynomial")
    assert sum(concrete.coefficients) == pytest.approx(1, abs=3e-4)
    assert np.arange(1, 6) @ concrete.coefficients == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("с 25/30", (17, 22, 0.00169, 0.00328)),
        ("В25", (14.5, 18.5, 0.00165, 0.00344)),
        ("в22,5", (13, 16.75, 0.001635, 0.003515)),
    ],
)
def test_concrete_classes_in_either_alphabet(typed, values):
    concrete = concrete_class(typed)
    assert (concrete.fc, concrete.fck, concrete.eps_c, concrete.eps_cu) == pytest.approx(values)


def test_a_mark_is_not_rounded_up_to_its_customary_class():
    assert [concrete_class(mark).fc for mark in ("М250", "M-450", "м500")] == [11.0, 19.2, 21.1]
    assert concrete_class("M300").unverified
    assert not concrete_class("M300", fc=13, fck=17).unverified


def test_a_weaker_fc_weakens_the_class_in_shear_and_a_stronger_one_does_not_strengthen_it():
    assert concrete_class("C25/30", fc=8.5).fck == 11
    assert concrete_class("C25/30", fc=20).fck == 22


@pytest.mark.parametrize("typed", ["A-III", "А-ІІІ", "аIII", "А-Ш", "A – III"])
def test_soviet_rebar_as_it_is_typed(typed):
    assert rebar_class(typed).tension_strength([8, 10, np.nan]).tolist() == [355, 365, 355]


def test_strength_is_resolved_bar_by_bar():
    assert rebar_class("А500С").tension_strength([22, 25, np.nan]) == pytest.approx([434.8, 416.7, 416.7], abs=0.05)
    assert (rebar_class("A500").tension_strength(20), rebar_class("A500").compression_strength(20)) == (435, 400)


def test_a_key_replaces_the_class_s_value_for_every_diameter_and_lifts_its_mark():
    rebar = rebar_class("A-III", fy=250)
    assert rebar.compression_strength([8, 20]).tolist() == rebar.stirrup_strength([8, 20]).tolist() == [250, 250]
    assert [value.override for value in rebar.unverified] == ["es"]
    assert [value.value for value in rebar_class("A400C").unverified_in_shear] == ["285 MPa"]
    assert not rebar_class("A400C", fyw=290).unverified_in_shear


def test_stirrups_of_another_steel():
    rebar = rebar_class("A-III").with_stirrups_of(rebar_class("A240C"), 12)
    assert (rebar.tension_strength(12), rebar.stirrup_strength(12)) == (365, 170)
    assert [value.name for value in rebar.unverified_in_shear] == ["A240C fyw"]
