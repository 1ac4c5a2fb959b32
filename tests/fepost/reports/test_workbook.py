import math
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import openpyxl
import pandas as pd
import pytest
from scipy.special import ndtr

from fepost import reports
from fepost.attachments import Table
from fepost.reports import extent

CURVES = ["name", "pga", "mean", "mean_hybrid", "p05", "p50", "p95"]


def curves_of(path):
    rows = list(openpyxl.load_workbook(path, data_only=True)["Fragility"].values)
    first = next(index for index, row in enumerate(rows) if row[1] == "PGA, g")
    return pd.DataFrame(rows[first + 1 :], columns=CURVES)


def recalculated(book, folder):
    """Saved by openpyxl, the formulas lose their stored values, so LibreOffice has to compute each one."""
    program = shutil.which("soffice") or shutil.which("libreoffice") or pytest.skip("LibreOffice is not installed")
    book.save(folder / "bare.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [program, profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "out", folder / "bare.xlsx"]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    return curves_of(folder / "out" / "bare.xlsx")


def test_stored_and_recalculated_curves_equal_the_csv_and_follow_a_changed_beta(demo_reports, tmp_path):
    expected = pd.read_csv(demo_reports / "fragility.csv")[CURVES]
    pd.testing.assert_frame_equal(curves_of(demo_reports / "report.xlsx"), expected, rtol=1e-12, atol=0)

    book = openpyxl.load_workbook(demo_reports / "report.xlsx")
    sheet = book["Fragility"]
    assert len(sheet._charts) == 2
    points = [row for row in list(sheet.values)[-len(expected) :] if row[1] > 0]
    assert all(str(cell).startswith(("=_xlfn.LOGNORM.DIST(", "=MAX(")) for row in points for cell in row[2:])
    # The strongest group gets a smaller βR than any other, which leaves the structure's curves to the weakest.
    name, hclpf, beta_r, beta_u = [row for row in sheet.iter_rows(max_col=5) if "SQRT" in str(row[4].value)][-1][:4]
    beta_r.value = 0.23
    live = recalculated(book, tmp_path)

    changed = live["name"] == name.value
    pd.testing.assert_frame_equal(live[~changed], expected[~changed], rtol=1e-9, atol=1e-15)
    median = hclpf.value * math.exp(1.65 * (0.23 + beta_u.value))
    assert live["p50"][changed].to_numpy() == pytest.approx(ndtr(np.log(live["pga"][changed] / median) / 0.23))


def test_names_stay_text(hostile_reports, hostile_names):
    book = openpyxl.load_workbook(hostile_reports / "report.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    texts = {cell.value for cell in cells if cell.data_type == "s"}
    assert {hostile_names[key] for key in ("group", "other group", "element")} <= texts
    assert book["Summary"]["A1"].value.startswith(hostile_names["title"][:-5])
    assert {cell.parent.title for cell in cells if cell.data_type == "f"} == {"Fragility"}
    assert not [cell for cell in cells if cell.hyperlink or (cell.data_type == "f" and "HYPERLINK" in cell.value)]


def test_the_summary_gives_the_verdict_and_calls_the_hclpf_a_bound(hostile_reports):
    book = openpyxl.load_workbook(hostile_reports / "report.xlsx")
    lines = [row[0] for row in book["Summary"].values]
    assert lines[1] == "Seismic resistance is not confirmed"
    assert lines[2].startswith("HCLPF is ≤ ")
    assert book["Not assessed"]["E2"].value == "3"


def test_a_large_model_lists_its_weakest_elements_and_says_so(demo, tmp_path, monkeypatch):
    monkeypatch.setattr(extent, "_LARGE", 100)
    demo = replace(
        demo,
        elements=pd.concat([demo.elements, demo.elements.assign(kind="slope")] * 2),
        strains=pd.concat([demo.strains] * 2),
    )
    reports.write(replace(demo, strains=demo.strains[::-1]), tmp_path, ["xlsx"])
    book = openpyxl.load_workbook(tmp_path / "report.xlsx")
    remark, _, *rows = book["Elements"].values
    assert remark[0] == f"The first 2000 of {len(demo.elements)} rows are listed. elements.csv holds them all."
    assert [row[0] for row in rows] == demo.elements["element"][:2000].tolist()
    with_strains = demo.elements["element"][demo.elements["element"].isin(demo.strains["element"])]
    assert book["Strains"]["A3"].value == with_strains.iloc[0]


def test_an_unbounded_margin_is_not_shown_as_a_blank(hostile, tmp_path):
    reports.write(replace(hostile, elements=hostile.elements.assign(fs=[math.inf, 1.0, math.nan])), tmp_path, ["xlsx"])
    headings, *rows = openpyxl.load_workbook(tmp_path / "report.xlsx")["Elements"].values
    assert [row[headings.index("FS")] for row in rows] == ["inf", 1, None]


def test_a_probability_of_some_thousandths_keeps_three_digits(demo, tmp_path):
    table = Table("risk", "Risk", pd.DataFrame({"probability": [0.00898, 0.00913]}))
    reports.write(replace(demo, _attachments=[table]), tmp_path, ["xlsx"])
    assert openpyxl.load_workbook(tmp_path / "report.xlsx")["Risk"]["A2"].number_format == "0.00000"


def test_a_wrapped_note_on_the_summary_has_room(hostile_reports):
    sheet = openpyxl.load_workbook(hostile_reports / "report.xlsx").worksheets[0]
    (note,) = (cell for row in sheet for cell in row if str(cell.value).startswith("HCLPF is an upper bound"))
    assert sheet.row_dimensions[note.row].height > 30
