import math

import pytest

import fepost
from fepost.errors import InputError
from fepost.pipeline import explain


@pytest.fixture
def project(tmp_path):
    def make(text, encoding="utf-8", **keys):
        (tmp_path / "u.csv").write_text(text, encoding=encoding)
        return fepost.Project(assessment={"pga": 0.1}, utilisations={"file": str(tmp_path / "u.csv")} | keys)

    return make


def test_the_worst_row_of_each_element_and_check_gives_fs_and_hclpf(project):
    text = (
        "element,check,P_ns [%],P_s [%],P_sam [%],dC_s [%]\n"
        "1,strength,40,20,,\n1,strength,50,20,,\n1,stability,10,30,40,10\n2,strength,60,50,,\n"
        "3,strength,101,1,,\n4,strength,30,0,,\n"
    )
    result = fepost.assess(project(text, f_mu={"Strength": 1.1}))
    elements = result.elements.set_index("element").sort_index()
    assert list(elements.fs) == pytest.approx([90 / 60, 0.8, 0, math.inf])
    assert list(elements.hclpf) == pytest.approx([0.15, 0.088, 0, math.inf])
    assert list(elements.status) == ["confirmed", "not-confirmed", "fails-without-earthquake", "confirmed"]
    assert sorted(result.checks.query("element == '1'").fs) == pytest.approx([1.5, 2.5])


def test_fractions_as_a_ukrainian_spreadsheet_saves_them(project):
    model = project("Елемент;Перевірка;Група;Pns;Ps\nБ-1;міцність;балки;0,4;0,25\n", "cp1251", unit="fraction")
    result, (sheet,) = explain(model, "Б-1")
    assert (result.checks.p_s[0], result.components.name[0]) == (25, "балки")
    assert sheet.workings[0].steps[-1].value == pytest.approx(2.4)


def test_cells_that_show_a_per_cent_sign(project):
    assert fepost.assess(project("element;check;P_ns;P_s\n1;a;40,5%;17 %\n")).elements.fs[0] == pytest.approx(3.5)


@pytest.mark.parametrize(
    ("text", "keys", "cause"),
    [
        ("element,check,P_ns,P_s\n1,a,40,20\n", {}, "per cent or fraction"),
        ("element,check,P_ns [%],P_s [%]\n1,a,40,20\n", {"unit": "fraction"}, "the heading says"),
        ("element,check,P_ns [%],P_s [%]\n1,a,0.4,0.2\n", {}, "0.45"),
        ("element,check,P_ns [kN],P_s [%]\n1,a,40,20\n", {}, "neither"),
        ("element,check,P_ns [%],P_s [%]\n1,a,40,-20\n", {}, "line 2.*-20"),
        ("element,check,P_ns [%],P_s [%]\n1,a,40,\n", {}, "line 2.*empty"),
        ("element,check,P_ns [%],P_s [%]\n1,a,40,20\n", {"f_mu": {"b": 1.5}}, 'unknown check "b"'),
        ("element,check,group,P_ns [%],P_s [%]\n1,a,x,40,20\n1,b,y,40,20\n", {}, "two groups"),
    ],
)
def test_nothing_is_guessed(project, text, keys, cause):
    with pytest.raises(InputError, match=cause):
        fepost.assess(project(text, **keys))


def test_a_column_that_is_not_read_is_named(project):
    result = fepost.assess(project("element,check,P_ns [%],P_s [%],anchors\n1,a,40,20,30\n"))
    assert "anchors" in result.summary["warnings"][0]
