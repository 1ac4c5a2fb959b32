import csv
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fepost.reports.csv_file import write_csv


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    path = tmp_path_factory.mktemp("csv") / "table.csv"

    def write(**columns):
        write_csv(pd.DataFrame(columns), path)
        with path.open(encoding="utf-8", newline="") as stream:
            return list(csv.reader(stream))

    return write


def test_special_values(written):
    rows = written(name=["а", None, "c", "d"], fs=[math.inf, math.nan, -0.0, 1e-15], count=[1, 2, 3, 4])
    assert rows == [["name", "fs", "count"], ["а", "inf", "1"], ["", "", "2"], ["c", "0", "3"], ["d", "1e-15", "4"]]


@pytest.mark.parametrize("text", ["=A1", "+1+1", "-2+3", "@SUM(A1)", "\t=1", " =1", '=T("a,b")'])
def test_a_formula_is_guarded_in_a_cell_and_in_a_heading(written, text):
    assert written(**{text: [text], "n": [-1.5]}) == [[f"'{text}", "n"], [f"'{text}", "-1.5"]]


def test_a_label_that_is_a_signed_number_is_left_alone(written):
    assert written(element=pd.Categorical(["-5", "+3.6"]), n=[1, 2])[1:] == [["-5", "1"], ["+3.6", "2"]]


@given(st.lists(st.tuples(st.text(st.characters(codec="utf-8")), st.floats(allow_nan=False)), max_size=8))
def test_text_and_numbers_read_back(written, rows):
    back = written(name=[f"a{name}" for name, _ in rows], value=np.array([value for _, value in rows], dtype=float))
    assert [(name[1:], float(value)) for name, value in back[1:]] == rows


def test_a_long_table_keeps_its_order(written):
    rows = written(n=np.arange(60_001), label=pd.array(["x", "y", "z"] * 20_000 + ["last"], dtype="str"))
    assert [int(row[0]) for row in rows[1:]] == list(range(60_001))
    assert rows[-1] == ["60000", "last"]
