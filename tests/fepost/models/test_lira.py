"""LIRA's model: its tables and its text file."""

import contextlib
import json

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fepost import InputError
from fepost.models.files import lira_model_in, mesh_in

TEXT = """\
( 0/ 1; Цех (2) 1/2/ 2; 5/ 33; M 1 CM 100 T 1 C 1/ 39; 1: ВЕС (весь) ; 2: Сейсмика X ; /)
( 4/ 0 0 0/ 0 1/ R 2 2/ 2 0 0/ )
{13/ 1 RECT (x)/ }
( 3/ 1 GEI 3e6 0.2 0.25/ 0 RO 2.5/ 2 480000 6400/ 0 S0 3e6 30 55.5/ 3 GEI 3e6 0.2 0.1/ R 1 2/ 1 0 0 0 0.1/ 6 7 8/ )
( 1/ 44 1 1 3 2 4/ R 1 1/ 0 0 2 2 2 2/
  36 6 1 2 3 4/ 0 0 5 6 1 2/ 0/ 55 6 1 2/ 10 2 5 6/ 42 1 1 3 6/ )
"""
NODES = (
    "Таблиця вузлів\n№ вузла;X (мм);Y (мм);Z (мм);X;Y;Z\n1;0;0;0;+;+;+\n2;1500,5;0;0;-;-;-\n3;0;900;0\n7;1500,5;900;0\n"
)
ELEMENTS = "№ елем;Тип елем;Тип жорстк;№№ вузлів\n5;10;1; 1,2\n6;41;2; 1,2,3,7\n8;41;2; 1,2,7,3\n9;32;3; 1,2,3,7\n"
STIFFNESSES = """\
Таблица жесткостей
Тип жесткости;Имя;Параметры (сечения-(мм) жесткости-(т,м) расп.вес-(т,м))
1;Брус 305 X 600;Ro=2.5,E=3e+006,GF=0
;;B=305.5,H=600
2;Пластина H 200;E=3e+006,V=0.2,H=200,Ro=2.5
3;Тавр_T 30 X 60;B=300,H=600,B1=900,H1=100
4;Труба 114 x 4,5;q=0.012
"""


@pytest.fixture
def saved(tmp_path):
    def save(text, name="model.txt", encoding="utf-8"):
        (tmp_path / name).write_text(text, encoding=encoding)
        return tmp_path / name

    return save


def corners(mesh):
    return {
        element: mesh.nodes[nodes].astype(int).tolist()
        for cells in mesh.cells
        for element, nodes in zip(cells.elements, cells.nodes, strict=True)
    }


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251", "utf-16"])
def test_the_text_model_numbers_by_position_through_repeats_and_continuations(saved, encoding):
    model = lira_model_in(saved(TEXT, encoding=encoding))
    assert model.mesh().points.tolist() == [[x, y, 0] for x in (0, 2, 4) for y in (0, 1)]
    assert corners(model.mesh()) == {"1": [1, 3, 4, 2], "2": [3, 5, 6, 4], "6": [5, 6], "7": [1, 3, 6]}
    assert (model.title, model.cases) == ("Цех (2) 1/2", {"1": "ВЕС (весь)", "2": "Сейсмика X"})
    assert model.stiffnesses[1].section == {"shape": "shell", "t": 250}
    assert model.stiffnesses[2].section == pytest.approx({"shape": "rectangle", "b": 300, "h": 555})


def test_the_text_model_follows_its_own_units(saved):
    model = lira_model_in(saved(TEXT.replace("M 1 CM 100", "CM 100 MM 1000")))
    assert model.mesh().points.max() == pytest.approx(0.04)
    assert (model.stiffnesses[1].section["t"], model.stiffnesses[2].section["b"]) == pytest.approx((2.5, 30))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("R 2 2", "R 2 999999999999", 'line 2, document 4: record "R 2 999999999999" makes .* over the limit'),
        ("R 2 2/ 2 0 0/", "R 2 1000/ 0/ R 2002 1000/ 0/ R 2004002 1000/ 0/", "over the limit"),
        ("R 2 2", "R 3 2", "only 2 stand before it"),
        ("R 2 2", "R 2", "is no repeat"),
        ("R 2 2/ 2 0 0/", "R 2 2/", "no record of steps"),
        ("10 2 5 6", "10 2 5 x", 'line 6, document 1: record "10 2 5 x" holds something that is not a number'),
        ("10 2 5 6", "10 2 5 6.5", "element 6: .* whole numbers"),
        ("10 2 5 6", "10 2 5", "element 6: type 10 needs more nodes"),
        ("10 2 5 6", "10 2 5 60", "element 6: its node 60 is not among"),
        ("0 1/", "0 nan/", "too large"),
        ("33; M 1 CM 100 T 1 C 1/", "", "entry 33, the units, is missing"),
        ("6/ )", "6/", "document 1 is never closed"),
        ("( 3/", "( 4/", "document 4 is given twice"),
        ("( 4/", "( 5/", "document 4, which holds the nodes, is missing"),
    ],
)
def test_a_bad_text_model_is_refused(saved, old, new, message):
    with pytest.raises(InputError, match=message):
        mesh_in([saved(TEXT.replace(old, new))])


def test_tables_give_the_mesh_whichever_way_a_plate_lists_its_nodes(saved):
    mesh = mesh_in([saved(ELEMENTS, "e.csv", "cp1251"), saved(NODES, "n.csv", "utf-16")])
    assert corners(mesh) == {"5": [1, 2], "6": [1, 2, 7, 3], "8": [1, 2, 7, 3]}
    assert mesh.points[3] == pytest.approx([1.5005, 0.9, 0])


def test_coordinates_are_told_from_restraints_in_any_order(saved):
    nodes = lira_model_in(saved("X;Y;Z;node;Z (m);Y (m);X (m)\n+;+;-;4;3;2;1\n")).nodes
    assert nodes.loc[4].tolist() == [1, 2, 3]


def test_the_stiffness_table_gives_only_the_sizes_that_are_plain(saved):
    stiffnesses = lira_model_in(saved(STIFFNESSES)).stiffnesses
    assert [stiffness.section for stiffness in stiffnesses.values()] == [
        {"shape": "rectangle", "b": 305.5, "h": 600},
        {"shape": "shell", "t": 200},
        {},
        {"shape": "pipe", "d": 114, "t": 4.5},
    ]
    assert "B1=900" in stiffnesses[3].description


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        ([NODES], "the element table is missing"),
        ([NODES, ELEMENTS.replace(" 1,2\n", "1.2\n")], 'line 2, .*"1.2" is no list of nodes'),
        ([NODES.replace(" (мм)", ""), ELEMENTS], "no unit is given"),
        ([NODES + "7;0;0;5\n", ELEMENTS], "node 7 is given twice, differently"),
        (["a;b\n1;2\n"], "this is no mesh"),
    ],
)
def test_bad_tables_are_refused(saved, texts, message):
    with pytest.raises(InputError, match=message):
        mesh_in([saved(text, f"{index}.csv") for index, text in enumerate(texts)])


PIECES = ["", "/", "(", ")", "{", ";", ",", "\n", " R ", " 0 ", "-", "e308", "9" * 25, ".", "²", "S0", "GEI", "\0", '"']


@settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.sampled_from([TEXT, TEXT, NODES, ELEMENTS, STIFFNESSES]),
    st.lists(st.tuples(st.floats(0, 1), st.integers(0, 4), st.sampled_from(PIECES)), min_size=1, max_size=4),
)
def test_a_damaged_model_is_read_or_refused(saved, text, edits):
    for place, length, piece in edits:
        at = int(place * len(text))
        text = text[:at] + piece + text[at + length :]
    with contextlib.suppress(InputError):
        if (model := lira_model_in(saved(text))) and model.nodes is not None:
            mesh = model.mesh()
            assert all(cells.nodes.max() < len(mesh.points) for cells in mesh.cells)


def real(samples, name):
    expected = json.loads((samples / "exports/expected.json").read_text(encoding="utf-8"))[f"files/lira/{name}"]
    return lira_model_in(samples / "exports/files/lira" / name), expected


def test_real_nodes(samples):
    model, expected = real(samples, "nodes.xls")
    assert model.nodes.index.tolist() == expected["ids"]["ids"]
    for row in expected["rows"]:
        assert model.nodes.loc[row["№ узла"]].tolist() == pytest.approx([row[f"{axis} (м)"] for axis in "XYZ"])


def test_real_elements(samples):
    model, expected = real(samples, "elements.xls")
    assert model.elements.index.tolist() == expected["ids"]["ids"]
    for row in expected["rows"]:
        found = model.elements.loc[row["№ элем"]]
        assert (found["kind"], found["stiffness"]) == ("bar", row["Тип жестк"])
        assert f" {found['node1']},{found['node2']}" == row["№№ узлов"]


def test_real_stiffnesses(samples):
    model, expected = real(samples, "stiffnesses_edited.xls")
    assert list(model.stiffnesses) == expected["ids"]["ids"]
    assert model.stiffnesses[2].section == {"shape": "rectangle", "b": 400, "h": 600}
    assert model.stiffnesses[7].section == {"shape": "box", "h": 180, "b": 140, "t": 5}
    assert model.stiffnesses[13].section == {"profile": "Двутавр 25Б1"}
    assert model.stiffnesses[20].section == {"shape": "shell", "t": 400}


def test_real_text_model(samples):
    model, expected = real(samples, "model_wall_excerpt.txt")
    assert (len(model.elements), len(model.nodes)) == (expected["elements"]["count"], expected["nodes"]["count"])
    assert model.cases == expected["load_cases"]
    assert model.stiffnesses[1].section == {"shape": "shell", "t": 200}
    mesh, printed = model.mesh(), expected["rows"][0]["node_xyz"]
    assert mesh.points[mesh.cells[0].nodes[0]].tolist() == [list(map(float, printed[at])) for at in (0, 1, 3, 2)]
