"""The sections of RC bars and shells, as the project file gives them."""

import math

import pytest

import fepost

TENSION = [{"case": "G"}, {"case": "E", "N": 100}]
SHELL_TENSION = [{"case": "G"}, {"case": "E", "Nx": 100}]
ONE_BAR = {"bars": [[0, 0, 20]]}
RECTANGLE = {"shape": "rectangle", "b": 400, "h": 600}
LAYER = {"direction": "x", "z": 0, "diameter": 12, "spacing": 200}
BENDING = {"checks": ["rc-axial-bending"]}


def area(*diameters):
    return sum(math.pi * diameter**2 / 4 for diameter in diameters)


@pytest.mark.parametrize(
    ("section", "steel"),
    [
        (RECTANGLE | {"bars": {"cover": 40, "diameter": 25, "bottom": 3, "top": 3}}, area(*[25] * 6)),
        (
            {"shape": "Box", "b": 600, "h": 600, "t": 120}
            | {"bars": {"cover": 40, "diameter": 20, "bottom": 2, "top": 2, "sides": {"count": 2, "diameter": 12}}},
            area(*[20] * 4, *[12] * 4),
        ),
        ({"shape": "ring", "d": 600, "t": 120, "bars": {"cover": 40, "diameter": 16, "count": 8}}, area(*[16] * 8)),
    ],
)
def test_a_short_layout_carries_its_steel_in_tension(small_project, section, steel):
    result = fepost.assess(small_project(TENSION, section=section, group=BENDING))
    assert result.elements["fs"].item() == pytest.approx(steel * 400 / 100e3, rel=1e-4)


def test_stirrups_of_another_class_carry_their_own_strength(small_project):
    rows = [{"case": "G"}, {"case": "E", "Qz": 100}]
    rebar = {"r": {"class": "A500C"}, "mild": {"class": "A240C"}}
    stirrups = {"diameter": 10, "spacing": 200, "rebar": "mild"}
    result = fepost.assess(
        small_project(rows, section={"stirrups": stirrups}, group={"checks": "rc-shear"}, rebar=rebar)
    )
    assert result.elements["fs"].item() == pytest.approx(area(10, 10) / 200 * 170 * 0.9 * 550 * 2.5 / 100e3, rel=1e-4)
    named = [value["name"] for value in result.summary["unverified"]]
    assert "A240C fyw" in named
    assert "A500C fyw" not in named


@pytest.mark.parametrize(("diagram", "warned"), [("parabola-rectangle", True), ("polynomial", False)])
def test_the_report_names_the_diagram_and_only_the_materials_in_use(small_project, diagram, warned):
    concrete = {"c": {"class": "M300", "diagram": diagram}, "spare": {"class": "B25"}}
    summary = fepost.assess(small_project(TENSION, group=BENDING, concrete=concrete)).summary
    said = " ".join(summary["assumptions"])
    assert f'"c" (M300) follows the {diagram} diagram' in said
    assert "spare" not in said
    assert ("1 to 12 %" in said) == warned
    assert any("mark" in value["name"] for value in summary["unverified"])


@pytest.mark.parametrize(
    ("section", "message"),
    [
        ({"bars": [[0, 0, 20], [250, 0, 20]]}, r"\[sections.bar\]: bar 2 \[250, 0, 20\] is outside the concrete"),
        ({"bars": [[0, 0, 20], [50, 0]]}, r"bars, item 2: \[50, 0\] must be \[y, z, diameter\]"),
        ({"bars": [[0, 0, 0.02]]}, "0.02 cannot be a bar's diameter in mm"),
        ({"bars": {"cover": 40, "bottom": 3}}, "the bottom bars have no diameter"),
        ({"bars": {"cover": 40, "diameter": 20, "count": 8}}, "counted along its faces"),
        ({"bars": {"cover": 40, "diameter": 20, "botom": 3}}, 'did you mean "bottom"'),
        ({"stirrups": {"diameter": 10, "spacing": 15}}, "15 cannot be a spacing in mm"),
        ({"stirrups": {"diameter": 10, "spacing": 150, "rebar": "x"}}, 'unknown rebar "x"'),
        ({"concrete": "cc"}, 'unknown concrete "cc"; did you mean "c"'),
        ({"b": 0.4}, "b: 0.4 cannot be the size of a section in mm"),
        ({"d": 500}, "takes b, h, and not d"),
        (RECTANGLE, "bars is missing"),
        ({"shape": "tee", "b": 400, "h": 600} | ONE_BAR, "tw, tf are missing"),
        ({"shape": "rectangel"} | ONE_BAR, 'did you mean "rectangle"'),
        ({"shape": "polygon", "outline": [[0, 0], [400, 600], [400, 0], [0, 600]]} | ONE_BAR, "crosses"),
        (
            {"shape": "shell", "t": 200, "layers": [LAYER | {"z": 120}]},
            "layer 1, with z = 120 .* outside the thickness",
        ),
        ({"shape": "shell", "t": 200, "layers": [LAYER], "links": {"diameter": 8}}, "give spacing"),
    ],
)
def test_a_bad_section_is_refused_even_if_no_group_uses_it(small_project, section, message):
    with pytest.raises(fepost.InputError, match=message):
        fepost.assess(small_project(SHELL_TENSION, "shell", sections=_with(small_project, section)))


def _with(small_project, section):
    tables = {name: keys.model_dump(exclude_none=True) for name, keys in small_project(TENSION).sections.items()}
    tables["bar"] = ({"concrete": "c", "rebar": "r"} if "shape" in section else tables["bar"]) | section
    return tables


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"concrete": {"c": {"class": "C25/30", "eps_cu": 3.5}}}, r"\[concrete.c\]: eps_cu = 3.5 is too large"),
        ({"concrete": {"c": {"fc": 17}}}, "missing: eps_c, eps_cu"),
        ({"concrete": {"c": {"class": "B25", "fc": 148}}}, "148 cannot be a concrete's strength in MPa"),
        ({"rebar": {"r": {"class": "A-III", "fy": 3750}}}, "3750 cannot be a rebar's strength in MPa"),
        ({"rebar": {"r": {"fy": 435, "es": 200, "eps_su": 0.02}}}, "200 cannot be a rebar's modulus in MPa"),
    ],
)
def test_a_material_in_other_units_is_refused(small_project, tables, message):
    with pytest.raises(fepost.InputError, match=message):
        small_project(TENSION, **tables)
