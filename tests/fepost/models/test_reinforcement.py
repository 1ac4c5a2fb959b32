"""LIRA's areas of reinforcement, in a section and as a table."""

import math

import openpyxl
import pytest

import fepost
from fepost.models.reinforcement import read_areas
from fepost.record import Record

RECTANGLE = {"shape": "rectangle", "b": 400, "h": 600}
SHELL = {"shape": "shell", "t": 200}
HEADER = "element,AU1,AU2,AU3,AU4,AS1,AS2,AS3,AS4,ASW1,ASW2\n"


def diameter(cm2):
    return math.sqrt(400 * cm2 / math.pi)


def margins(project):
    return fepost.assess(project).checks.set_index("check")["fs_load"].to_dict()


def as_given(**forces):
    loads = {"non_seismic": {"G": 1}, "seismic": ["E"], "signs": "as-given"}
    return {"rows": [{"case": "G"}, {"case": "E", **forces}], "loads": loads}


@pytest.fixture
def areas(tmp_path):
    def read(text, kind="bar", encoding="utf-8"):
        (tmp_path / "areas.csv").write_text(text, encoding=encoding)
        return read_areas(tmp_path / "areas.csv", None, kind, Record())

    return read


@pytest.mark.parametrize(("left", "side"), [(None, 1), ("+y", -1)])
def test_a_bar_s_areas_are_the_bars_that_they_stand_for(small_project, left, side):
    given = {"AU1": 8, "AU2": 3, "AU3": 2, "AU4": 5, "AS1": 6, "AS3": 4, "Asw1": 4 * math.pi, "asw2": 2.5 * math.pi}
    bars = [(-150, -240, 8), (150, -240, 3), (-150, 270, 2), (150, 270, 5)]
    bars += [(-50, -240, 3), (50, -240, 3), (-150, -70, 2), (-150, 100, 2)]
    loaded = as_given(N=-100, My=90, Mz=50, Qz=120, Qy=40) | {"group": {"checks": ["rc-axial-bending", "rc-shear"]}}
    explicit = {
        "bars": [[side * y, z, diameter(area)] for y, z, area in bars],
        "stirrups": {"diameter": 10, "spacing": 500, "legs_y": 5, "legs_z": 8},
    }
    by_areas = {"reinforcement": given | {"axis_distance": [60, 30, 50], "left": left}}
    expected = margins(small_project(section=RECTANGLE | explicit, **loaded))
    assert margins(small_project(section=RECTANGLE | by_areas, **loaded)) == pytest.approx(expected, rel=1e-6)


def test_a_shell_s_areas_are_the_layers_that_they_stand_for(small_project):
    places = [("x", -70, 10), ("x", 65, 4), ("y", -55, 3), ("y", 50, 8)]
    layers = [{"direction": way, "z": z, "diameter": 10, "spacing": 250 * math.pi / area} for way, z, area in places]
    given = {"AS1": 10, "AS2": 4, "AS3": 3, "AS4": 8, "ASW1": 6.25 * math.pi, "axis_distance": [30, 35, 45, 50]}
    loaded = as_given(Nx=50, Mx=20, My=-15, Mxy=4, Qx=90) | {"kind": "shell"}
    expected = margins(
        small_project(section=SHELL | {"layers": layers, "links": {"diameter": 10, "spacing": 200}}, **loaded)
    )
    assert margins(small_project(section=SHELL | {"reinforcement": given}, **loaded)) == pytest.approx(
        expected, rel=1e-6
    )


def test_each_element_takes_its_own_row_or_says_why_it_cannot(small_project, tmp_path):
    path = tmp_path / "areas.csv"
    path.write_text(HEADER + "9,1,1,1,1\n4,5,5,5,5\n2,-1,0,0,0\n1,2,2,2,2,1,1,1,1\n5,,,,\n", encoding="utf-8")
    rows = [{"element": element, "case": case, "N": n} for element in range(1, 6) for case, n in (("G", 0), ("E", 100))]
    section = RECTANGLE | {"reinforcement": {"file": str(path), "axis_distance": 50}}
    result = fepost.assess(small_project(rows, section=section, group={"checks": "rc-axial-bending"}))
    elements = result.elements.set_index("element")
    assert elements["fs"][["1", "4"]].tolist() == pytest.approx([12 * 0.4, 20 * 0.4], rel=1e-5)
    assert set(elements["status"][["2", "3", "5"]]) == {"not-assessed"}
    assert "negative area" in elements["note"]["2"]
    assert elements["note"]["3"] == elements["note"]["5"] == f"no reinforcement in {path}"
    assert str(path) in result.summary["inputs"]


def test_a_table_as_excel_saves_it_in_ukraine(areas):
    table = areas("Армування\n\n№ елем;АU1, мм2;AS1 (см2);Asw (см2/пм)\n1\xa0207;314;2,5;5,03\n", encoding="cp1251")
    assert table.loc["1207", ["AU1", "AU2", "AS1", "ASW1"]].tolist() == pytest.approx([3.14, 0, 2.5, 5.03])


def test_lira_s_own_plate_table_gives_the_first_row_of_each_element(tmp_path):
    book = openpyxl.Workbook()
    for row in [
        ["ГР", "Элемент", "AS1", "AS2", "AS3", "AS4", "ASW1", "ASW2", "Кратк.", "Длит."],
        ["1 - Оболочка / h= 20.00 см / Бетон B25 / Арматура: продольная А500"],
        [1, 11, 5.5, 1, "---", 2, "---", "---", 0.3, 0.3],
        [1, 11, 4, 1, "---", 2, "---", "---"],
        [None, "2 - Оболочка / h= 30.00 см"],
        [2, 12, 7, 3, 2, 1, 4, "---"],
        [None, None, 6, 3, 2, 1],
    ]:
        book.active.append(row)
    book.save(tmp_path / "plates.xlsx")
    table = read_areas(tmp_path / "plates.xlsx", None, "shell", Record())
    assert table[["AS1", "AS3", "ASW1"]].T.to_dict("list") == {"11": [5.5, 0, 0], "12": [7, 2, 4]}


def test_an_element_takes_the_least_of_its_stations(areas):
    table = areas("element,station,AU1,AU3\n1,1,2,9\n1,2,7,3\n1,2,7,3\n")
    assert table.loc["1", ["AU1", "AU3"]].tolist() == [2, 3]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            HEADER + "1,2,2,2,2\n1,3,3,3,3\n",
            'line 3: element "1" is given twice with different areas, here and on line 2',
        ),
        (HEADER + "1,2,4Ø20,2,2\n", 'line 2, column "AU2": "4Ø20" is not a number'),
        (HEADER + ",2,2,2,2\n", "the cell is empty"),
        ("element,AU1 [kN]\n1,2\n", '"kN" does not convert to cm2'),
        ("element,AU1 [cm2/m]\n1,2\n", '"cm2/m" does not convert to cm2'),
        ("element,AS1,AS5\n1,2,2\n", 'column "AS5": this is none of the areas'),
        ("element,area\n1,2\n", 'no column "AS1"'),
        (HEADER, "no rows"),
    ],
)
def test_a_bad_table_is_refused(areas, text, message):
    with pytest.raises(fepost.InputError, match=message):
        areas(text)


@pytest.mark.parametrize(
    ("section", "given", "message"),
    [
        (RECTANGLE, {"AU1": 314, "AU2": 314}, "26.2% of the concrete.* areas are in cm² .AU1 = 314"),
        (RECTANGLE, {"AU1": 3, "ASW1": 1571}, "the stirrups would be"),
        (RECTANGLE, {"AU1": 3, "axis_distance": 250}, "leaves no place"),
        (RECTANGLE, {"AU1": 3, "axis_distance": [40, 40]}, r"one number or \[bottom, top, sides\]"),
        (RECTANGLE, {"AU1": 3, "file": "areas.csv"}, "either the areas"),
        (RECTANGLE, {"file": "absent.csv"}, "cannot read"),
        (RECTANGLE | {"bars": []}, {"AU1": 3}, "not both"),
        (RECTANGLE | {"stirrups": {"diameter": 8, "spacing": 200}}, {"ASW1": 3}, "or stirrups, not both"),
        ({"shape": "circle", "d": 500}, {"AU1": 3}, "list the bars of circle"),
        (SHELL, {"AU1": 3}, "no corner bars"),
        (SHELL, {"AS1": 3, "axis_distance": 120}, "more than half the thickness"),
    ],
)
def test_impossible_areas_are_refused(small_project, section, given, message):
    section = section | {"reinforcement": {"axis_distance": 40} | given}
    with pytest.raises(fepost.InputError, match=message):
        fepost.assess(small_project(kind="shell" if "t" in section else "bar", section=section, **as_given(My=1)))
