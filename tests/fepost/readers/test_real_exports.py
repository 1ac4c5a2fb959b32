"""Other people's real exports, against values that were read from them independently."""

import json
import re

import numpy as np
import pytest

from fepost import InputError
from tests.fepost.readers.programs import BAR, FOOT, KIP, SHELL, TONNE, read, rows_of

SIZES = {"т": TONNE, "tonf": TONNE, "kn": 1}
KN = {"force_unit": "kN", "length_unit": "m"}


@pytest.fixture
def export(samples):
    expected = json.loads((samples / "exports" / "expected.json").read_text(encoding="utf-8"))
    return lambda name, **keys: (read(samples / "exports" / "files" / name, **keys), expected[f"files/{name}"])


def line(table, number):
    return table.rows.loc[number]


def test_lira_by_combination(export):
    tables, expected = export("lira/bar_forces_rsn.xls")
    rows = rows_of(tables)
    assert len(rows) == expected["data_rows"]
    assert sorted(map(int, set(rows["element"]))) == expected["elements"]["ids"]
    assert set().union(*(table.combination_cases for table in tables)) == set(expected["sheets"])
    for row in expected["rows"]:
        found = line(tables[int(row["sheet"]) - 1], row["file_row"])
        assert found[:4].tolist() == [str(row["№ элем"]), str(row["№ сечен"]), str(row["№ РСН"]), ""]
        printed = [row[key] for key in ("N (т)", "Mk (т*м)", "My (т*м)", "Qz (т)", "Mz (т*м)", "Qy (т)")]
        assert found[BAR].tolist() == pytest.approx(TONNE * np.array(printed))


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("lira/bar_rsu_group1_longterm.xls", "РСУ.*by load case"),
        ("lira/bar_rsu_group2.xls", "РСУ.*by load case"),
        ("lira/bar_rsu_resaved.xlsx", "РСУ.*by load case"),
        ("scad/solid_stresses.xls", "solid elements"),
        ("scad/bar_forces_headerless.txt", 'program = "scad"'),
        ("lira/nodes.xls", "no program's table of forces"),
    ],
)
def test_refused_with_the_cause(export, name, cause):
    with pytest.raises(InputError, match=cause):
        export(name)


def test_scad_without_a_header(export):
    (table,), expected = export("scad/bar_forces_headerless.txt", program="scad", **KN)
    assert (len(table.rows), table.rows["element"].nunique()) == (expected["data_rows"], expected["elements"]["count"])
    for row in expected["rows"]:
        found = line(table, row["file_row"])
        assert found[:3].tolist() == [row["element"], row["section"], row["case"]]
        assert found[BAR].tolist() == [float(row[key]) for key in ("N", "Mk", "My", "Qz", "Mz", "Qy")]


def check_csi(table, expected):
    assert len(rows_of([table], table.kind)) == expected["data_rows"]
    assert table.rows["element"].nunique() == expected["elements"]["count"]
    size = SIZES[re.match(r"\w+", next(unit for unit in expected["units"].values() if unit != "m"))[0].lower()]
    symbols = {"P": 1, "T": -1, "M3": 1, "V2": -1, "M2": 1, "V3": 1}
    if table.kind == "shell":
        symbols = dict.fromkeys(["F11", "F22", "F12", "M11", "M22", "M12"], 1) | {"V13": -1, "V23": -1}
    for row in expected["rows"]:
        found = line(table, row["file_row"])
        name = row.get("Frame") or row.get("Unique Name") or f"{row['Story']}/{row.get('Pier') or row['Spandrel']}"
        step = row.get("StepType") or row.get("Step Type") or ""
        case = row.get("OutputCase") or row["Output Case"]
        assert found["element"] == str(name)
        assert found["case"] == (f"{case} {step}" if step in ("Max", "Min") else case)
        assert found["mode"] == str(row.get("Step Number", ""))
        assert (found["case"] in table.mode_shape_cases) == (step == "Mode")
        assert found[4:].tolist() == pytest.approx(
            [size * sign * float(row[key]) for key, sign in symbols.items()], abs=0
        )


@pytest.mark.parametrize("name", ["frame_print_v16.txt", "frame_truss_print_v16.txt", "frames_maxmin_user_columns.xls"])
def test_sap2000(export, name):
    (table,), expected = export(f"sap2000/{name}")
    check_csi(table, expected)


@pytest.mark.parametrize("name", ["beams_columns_shells", "combos_maxmin", "shell_ids_as_dates"])
def test_etabs(export, name):
    tables, expected = export(f"etabs/v22_{name}.xlsx")
    assert len(tables) == sum(sheet.startswith("Element Forces") for sheet in expected["tables"])
    for sheet, table in expected["tables"].items():
        check_csi(*export(f"etabs/v22_{name}.xlsx", sheet=sheet)[0], table)


def test_moments_and_shears_of_a_real_frame_follow_our_equilibrium(export):
    rows = rows_of(export("etabs/v22_shell_ids_as_dates.xlsx")[0]).query("element == '1' and case == 'Dead'")
    slopes = rows[["My", "Mz"]].diff().iloc[1] / float(rows["station"].iloc[1])
    assert slopes.tolist() == pytest.approx([rows["Qz"].iloc[0], -rows["Qy"].iloc[0]])


@pytest.mark.parametrize("name", ["beam_end_forces.xlsx", "beam_end_forces_small.xlsx"])
def test_staad(export, name):
    (table,), expected = export(f"staad/{name}")
    assert (len(table.rows), table.rows["case"].nunique()) == (expected["data_rows"], expected["load_cases"]["count"])
    for row in expected["rows"]:
        found, far = line(table, row["file_row"]), row["file_row"] % 2
        assert found[:3].tolist() == [str(row["Beam"]), str(1 + far), row["L/C"]]
        forces = [-row["Fx kip"], row["Fy kip"], row["Fz kip"], *(FOOT * row[f"M{axis} kip-ft"] for axis in "xyz")]
        assert found[["N", "Qy", "Qz", "Mx", "My", "Mz"]].tolist() == pytest.approx(
            np.array(forces) * KIP * (-1) ** far
        )


@pytest.mark.parametrize(
    ("name", "elements"),
    [
        ("plane_frame_localForce.out", "1-390"),
        ("space_frame_localForce.out", "1-730"),
        ("cantilever_localForce.xml", None),
    ],
)
def test_opensees_bars(export, name, elements):
    tables, expected = export(f"opensees/{name}", elements=elements, **KN)
    rows = rows_of(tables).set_index(["element", "station", "case"])
    ours = {"N": "N", "V": "Qy", "Vy": "Qy", "Vz": "Qz", "T": "Mx", "My": "My", "M": "Mz", "Mz": "Mz"}
    for row in expected["rows"]:
        for key in (key for key in row if key[-2:] in ("_1", "_2")):
            force, end = ours[key[:-2]], key[-1]
            sign = 1 if (force == "N") == (end == "2") else -1
            assert rows.loc[(str(row["element"]), end, row["time"]), force] == sign * float(row[key])


def test_opensees_shells(export):
    tables, expected = export("opensees/strip_shell_stresses.xml", **KN)
    rows = rows_of(tables, "shell").set_index(["element", "station"])
    for row in expected["rows"]:
        printed = [float(row[key]) for key in ("p11", "p22", "p12", "m11", "m22", "m12", "q1", "q2")]
        found = rows.loc[(str(row["element"]), str(row["gauss_point"])), SHELL]
        assert found.tolist() == (np.array(printed) * [1, 1, 1, -1, -1, -1, -1, -1]).tolist()
