"""What each reader makes of the traps in its tables, and what it refuses."""

import sys

import pandas as pd
import pytest
from pydantic import ValidationError

from fepost import InputError
from fepost.demand.cases import match_cases
from fepost.project.forces import ForcesKeys
from fepost.project.loads import Loads
from fepost.readers import read_forces
from fepost.readers.cases import spelt_alike
from fepost.record import Record
from tests.fepost.readers.programs import TONNE, read, rows_of, write_book, write_text

OWN = "element,station,case,N [kN],Mx [kN*m],My [kN*m],Qz [kN],Mz [kN*m],Qy [kN]\n"
BARE = "element,case,N,Mx,My,Qz,Mz,Qy\n"
LIRA = [
    "№ элем",
    "№ сечен",
    "N\n(т)",
    "Mk\n(т*м)",
    "My\n(т*м)",
    "Qz\n(т)",
    "Mz\n(т*м)",
    "Qy\n(т)",
    "№ загруж",
    "Составл",
]
PLATE = "№ элем;Nx ({0});Ny ({0});Txy ({0});Mx (т);My (т);Mxy (т);Qx (т/м);Qy (т/м);№ загруж\n5;1;1;1;1;1;1;1;1;1\n"
SAP = "Frame,Station,OutputCase,CaseType,StepType,StepNum,FrameElem,P,V2,V3,T,M2,M3\n,m,,,,,,KN,KN,KN,KN-m,KN-m,KN-m\n"
STAAD = "Beam,L/C,Node,Fx kN,Fy kN,Fz kN,Mx kNm,My kNm,Mz kNm\n"
SIX = "1,2,3,4,5,6\n"


@pytest.fixture
def saved(tmp_path):
    def save(text):
        (tmp_path / "forces.csv").write_text(text, encoding="utf-8")
        return tmp_path / "forces.csv"

    return save


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        (OWN + "1,1,D,1,2,oops,4,5,6\n", {}, r'forces.csv, line 2, column "My \[kN\*m\]": "oops" is not a number'),
        (OWN + "1,1,D,1,2,,4,5,6\n", {}, "line 2.*empty"),
        (OWN + "1,1,D,1,2,-,4,5,6\n", {}, '"-" is not a number'),
        (OWN + "1,1,D,1,2,1e999,4,5,6\n", {}, "not a finite number"),
        (OWN + ",1,D," + SIX, {}, 'column "element": the cell is empty'),
        (OWN, {}, "no rows"),
        (BARE + "1,D," + SIX, {}, 'column "N": no unit is given.*force_unit'),
        (BARE + "1,D," + SIX, {"force_unit": "kN"}, 'column "Mx": no unit.*give length_unit'),
        (OWN.replace("My [kN*m]", "My [kN]") + "1,1,D," + SIX, {}, '"kN" does not convert to kN\\*m'),
        (OWN.replace("N [kN]", "N [ton]") + "1,1,D," + SIX, {}, '"ton" is unknown or ambiguous'),
        (OWN + "1,1,D," + SIX, {"units": {"N": "tf"}}, 'prints the unit "kN", but units gives "tf"'),
        (OWN.replace(",Qy [kN]", "") + "1,1,D,1,2,3,4,5\n", {}, r'no column "Qy".*zero = \["Qy"\]'),
        (OWN.replace("Qy", "Qz") + "1,1,D," + SIX, {}, "same name"),
        (OWN.replace("case,", "") + "1,1," + SIX, {}, 'no column "case"'),
        (OWN + "1,1,D," + SIX, {"case": "L"}, "the file names its cases"),
        (OWN + "1,1,D," + SIX, {"rename": {"DD": "L"}}, 'unknown case "DD"'),
        (OWN + "1,1,D," + SIX, {"program": "lyra"}, 'did you mean "lira"'),
        (OWN + "1,1,D," + SIX, {"kind": "shells"}, "no table of the forces of shells"),
        (OWN + "1,1,D," + SIX, {"columns": {"element": "Bar", "N": "N"}}, 'no column "Bar"'),
        (OWN + "1,1,D," + SIX, {"columns": {"element": 1, "N": "N"}}, "all by position"),
        ("element,case,N [kN]\n1,D,1\n", {}, r'no column "My".*zero = \["Mx", "My", "Qz", "Mz", "Qy"\]'),
        ("1,1,1," + SIX, {}, 'no header.*program = "scad"'),
        ("1,1,1," + SIX, {"program": "scad"}, "give force_unit and length_unit$"),
        ("x,y\n1,2\n", {}, "no program's table of forces is recognised"),
        ("Таблица РСУ\n№ элем;Критерий;N;Mk;My;Qz;Mz;Qy\n1;1;1;1;1;1;1;1\n", {}, "cannot be split"),
        ("<html><table><tr><td>ЭЛМ<td>НС<td>УЗЛ<td>NX</table>", {}, "cannot be split"),
        ("| ЭЛМ НС КРТ СТ КС Г  N  MK |\n| 1 1 2 1 A 1.5 2.5 |\n", {}, "cannot be split"),
        ("<html><table><tr><td>10_<td>1 - 1<tr><td>N<td>5</table>", {}, "which case"),
        ("<html><table><tr><td>10_<td>1 - 1<tr><td><td>1 - A<tr><td>N<td>5", {}, "cut short"),
        ("<html><table><tr><td>10_<td>1 - 1<tr><td><td>1 - A<tr><td>N<td>5</table>", {}, "no unit"),
        (STAAD + "1,1,1," + SIX, {}, "needs two rows"),
        (STAAD + f"1,1,1,{SIX},,2,{SIX},2,2,{SIX},,1,{SIX}", {}, 'line 4: beam "1" needs two rows for case "2"'),
        ("MEMBER END FORCES\nALL UNITS ARE -- KN METE (GLOBAL)\n", {}, "global axes"),
    ],
)
def test_refusals(saved, text, keys, message):
    with pytest.raises(InputError, match=message):
        read(saved(text), **keys)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"force_unit": "m"}, "does not convert"),
        ({"signs": {"Mxy": 2}}, "1 or -1"),
        ({"signs": {"Myx": -1}}, 'unknown force "Myx"'),
        ({"program": "lira", "columns": {"N": "FX"}}, "give one of them"),
        ({"table": pd.DataFrame()}, "not both"),
        ({"elements": "1-999999999999"}, "more than"),
    ],
)
def test_impossible_keys(keys, message):
    with pytest.raises(ValidationError, match=message):
        ForcesKeys(file="a.csv", **keys)


def test_the_files_units_win_and_a_missing_force_is_zero_only_on_request(saved):
    record = Record()
    path = saved("element,N [tf],My [tf*m],Qz [tf]\n1,1,1,1\n")
    keys = {"force_unit": "kN", "length_unit": "m", "zero": ["Mx", "mz", "Qy"], "case": "D", "case_prefix": "a/"}
    assert rows_of(read(path, record, **keys)).iloc[0].tolist() == ["1", "", "a/D", "", TONNE, 0, TONNE, TONNE, 0, 0]
    assert ["own units" in warning for warning in record.warnings] == [False, False, False, True]


def test_a_dataframe_is_not_changed_and_its_labels_are_text():
    frame = pd.DataFrame({"element": [7, 7.0, "7", "007"], "case": list("ABCD"), "mode": [1, None, 2, None]})
    frame = frame.assign(**dict.fromkeys(["N", "Mx", "My", "Qz", "Mz", "Qy"], 2)).set_index("case")
    before = frame.copy()
    rows = rows_of(read_forces(ForcesKeys(table=frame, force_unit="N", length_unit="m", signs={"N": -1}), Record()))
    assert rows["element"].tolist() == ["7", "7", "7", "007"]
    assert rows["mode"].tolist() == ["1", "", "2", ""]
    assert rows["N"].tolist() == [-0.002] * 4
    pd.testing.assert_frame_equal(frame, before)


@pytest.mark.parametrize(("station", "cases"), [(2, ["EX", "EX"]), (1, ["EX", "ех"])])
def test_cases_typed_differently_are_one_unless_a_station_has_both(saved, station, cases):
    tables = spelt_alike(read(saved(f"{OWN}1,1,EX,{SIX}1,{station},ех,{SIX}")), Record())
    assert rows_of(tables)["case"].tolist() == cases


def test_lira_keeps_modes_beside_the_summary(tmp_path):
    labels = [(1, "-"), (2, 1), (2, 5), (2, "S1"), ("3 - 13", "")]
    (table,) = read(write_text(tmp_path / "f.csv", [LIRA, *([9, 1, 1, "-", 3, 4, 5, 6, *each] for each in labels)]))
    assert table.rows[["case", "mode"]].to_numpy().tolist() == [
        ["1", ""],
        ["2", "1"],
        ["2", "5"],
        ["2", ""],
        ["3", "13"],
    ]
    assert table.spectrum_cases == {"2", "3"}
    assert set(table.rows["Mx"]) == {0}
    assert len(table.assumptions) == 2


def test_liras_page_has_titles_modes_and_omitted_zeros(saved):
    captions = ["1 - 2 floors", "2 - 1 Quake", "2 - 4 Quake", "2 - S1 Quake"]
    cases = "".join(f"<tr><td><td>{caption}<tr><td>N<td>-.5<td>" for caption in captions)
    record = Record()
    (table,) = read(
        saved(f"<table><tr><td>10_<td>7 - 1<td>7 - 2{cases}</table>"), record, force_unit="kN", length_unit="m"
    )
    assert table.rows[["case", "mode"]][::2].to_numpy().tolist() == [["1", ""], ["2", "1"], ["2", "4"], ["2", ""]]
    assert (table.rows["N"].tolist(), table.spectrum_cases, table.case_titles["2"]) == ([-0.5, 0] * 4, {"2"}, "Quake")
    assert "prints no Mx, My, Qz, Mz, Qy" in record.warnings[0]


def test_liras_csv_has_titles_among_its_rows_and_modes_in_the_case(tmp_path):
    header, six = [name.replace("\n", " ") for name in LIRA], [1, 2, 3, 4, 5, 6]
    rows = [header, ["Загружение", 1, "Вес"], [7, "-", *six, 1, "-"], ["Загружение 11", "Сейсмика"]]
    rows += [[7, "-", *six, "11 - 13", ""], [7, "-", *six, "11 - S1", ""]]
    record = Record()
    tables = read(write_text(tmp_path / "f.csv", rows, encoding="cp1251"), record)
    found = rows_of(tables)[["station", "case", "mode"]].to_numpy().tolist()
    assert found == [["", "1", ""], ["", "11", "13"], ["", "11", ""]]
    assert "Windows-1251" in record.assumptions[0]


def test_combinations_in_place_of_load_cases_are_warned_of(saved):
    plates = PLATE.format("т/м") + "5;1;1;1;1;1;1;1;1;2\n"
    by_case, by_combination = (read(saved(text)) for text in (plates, plates.replace("загруж", "РСН")))
    loads = Loads(non_seismic={"1": 1.0}, seismic=["2"])
    for tables, count in ((by_case, 0), (by_combination, 1), (by_case + by_combination, 2)):
        match_cases(loads, tables, record := Record())
        assert sum("as combinations" in warning for warning in record.warnings) == count


def test_a_truss_needs_only_its_axial_force(saved):
    rows = rows_of(read(saved("element,case,N [tf]\n1,D,2\n"), zero=["Mx", "My", "Qz", "Mz", "Qy"]))
    assert rows["N"].tolist() == [2 * TONNE]


def test_a_row_of_dashes_is_not_a_row_of_zeros(tmp_path):
    with pytest.raises(InputError, match="no results"):
        read(write_text(tmp_path / "f.csv", [LIRA, [9, 1, *"------", 1, "-"]]))


@pytest.mark.parametrize(
    ("unit", "stresses", "size"), [("т/м**2", True, TONNE), ("МПа", True, 1000), ("кН/м", False, 1)]
)
def test_the_printed_unit_tells_a_stress_from_a_force(saved, unit, stresses, size):
    (table,) = read(saved(PLATE.format(unit)))
    assert (table.membrane_stresses, table.rows["Nxy"].item()) == (stresses, pytest.approx(size))
    assert "sign of Mxy is not established" in table.assumptions[0]


def test_the_sign_of_mxy_can_be_reversed(saved):
    (table,) = read(saved(PLATE.format("т/м2")), signs={"Mxy": -1})
    assert table.rows[["Mx", "Mxy"]].to_numpy().tolist() == [[TONNE, -TONNE]]
    assert ["reversed" in note for note in table.assumptions] == [True]


def test_no_sheet_is_dropped_in_silence(tmp_path):
    row = [9, 1, 1, 2, 3, 4, 5, 6, 1, "-"]
    sheets = {"1": [LIRA, row], "2": [[*LIRA[:-2], "№ РСН"], row], "notes": [["checked"]]}
    record = Record()
    assert rows_of(read(write_book(tmp_path / "f.xlsx", sheets), record))["case"].tolist() == ["1", "C1"]
    assert '"notes"' in record.assumptions[0]
    with pytest.raises(InputError, match=r'sheet "more".*no header'):
        read(write_book(tmp_path / "f.xlsx", sheets | {"more": [row]}))
    with pytest.raises(InputError, match=r'sheet "typo".*no column "№ элем"'):
        read(write_book(tmp_path / "f.xlsx", sheets | {"typo": [["Member", *LIRA[1:]], row]}))


def test_scad_warns_when_only_the_row_with_a_static_part_is_there(saved):
    record = Record()
    text = "Величины усилий\n- Силы: кН\n- Единицы длины для силовых факторов: м\n"
    text += f"Элемент,Сечение,Загружение,Номер формы,N,Mk,My,Qz,Mz,Qy\n1,1,3,M2,{SIX}1,1,3,LS+SD,{SIX}"
    (table,) = read(saved(text), record)
    assert table.rows[["case", "mode"]].to_numpy().tolist() == [["3", "2"], ["3", ""]]
    assert "LS+SD" in record.warnings[0]


def test_csi_steps_become_cases(saved):
    steps = [
        "EQ,LinRespSpec,Max,",
        "C,Combination,Max,",
        "C,Combination,Min,",
        "W,LinStatic,Step,2",
        "M,LinModal,Mode,3",
    ]
    (table,) = read(saved(SAP + "".join(f"1,0,{step},1-1,{SIX}" for step in steps)))
    assert table.rows["case"].tolist() == ["EQ", "C Max", "C Min", "W step 2", "M"]
    assert (table.spectrum_cases, table.mode_shape_cases) == ({"EQ", "C Max", "C Min"}, {"M"})
    assert table.combination_cases == {"C Max", "C Min"}


def test_csi_rows_at_one_station_stay_apart(saved):
    places = [("0", "1-1"), ("1.5", "1-1"), ("1.50", "1-2"), ("2", "1-2"), ("2", "1-2")]
    (table,) = read(saved(SAP + "".join(f"1,{at},D,LinStatic,,,{part},{SIX}" for at, part in places)))
    assert table.rows["station"].tolist() == ["0", "1.5 (1-1)", "1.5 (1-2)", "2", "2+"]


PLUGIN = """
import pandas as pd

def recognises(path):
    return path.read_bytes().startswith(b"ACME")

def read(path):
    return pd.DataFrame({"element": [1], "case": ["D"], "N [tf]": [1 / path.read_bytes()[4]], "My": [2], "Qz": [3]})
"""


def test_another_package_adds_a_reader(tmp_path, monkeypatch):
    (tmp_path / "acme_reader.py").write_text(PLUGIN, encoding="utf-8")
    about = tmp_path / "acme_reader-1.0.dist-info"
    about.mkdir()
    (about / "METADATA").write_text("Name: acme-reader\nVersion: 1.0\n", encoding="utf-8")
    entries = "[fepost.readers]\nabsent = no_such_module\nacme = acme_reader\n"
    (about / "entry_points.txt").write_text(entries, encoding="utf-8")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.delitem(sys.modules, "acme_reader", raising=False)
    keys = {"force_unit": "tf", "length_unit": "m", "zero": ["Mx", "Mz", "Qy"]}
    path, record = tmp_path / "model.acme", Record()
    path.write_bytes(b"ACME\x02\x98\xff")
    assert read(path, record, **keys)[0].rows["N"].item() == TONNE / 2
    assert '"absent" failed' in record.warnings[0]
    path.write_bytes(b"ACME\x00")
    with pytest.raises(InputError, match=r'"acme" failed: ZeroDivisionError'):
        read(path, program="ACME", **keys)
