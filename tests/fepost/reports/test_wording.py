import html
import math
import re
from dataclasses import replace
from importlib.resources import files
from pathlib import Path
from string import Formatter

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fepost
from fepost import InputError, reports
from fepost.reports.catalogue import catalogue
from fepost.reports.overview import verdict
from fepost.reports.page import frame
from fepost.reports.wording import Wording, margin, number

EXAMPLES = Path(__file__).parents[3] / "examples"
UKRAINIAN = Wording("uk")
# What formulas and keys spell in Latin letters in any language.
SYMBOLS = {"fepost", "explain", "atan", "sin", "cos", "tan", "cot", "min", "max", "inf", "lim", "pelicun", "csv", "xml"}


def english_words(text, result, names):
    """Lower-case Latin words, other than the project's names and keys and the symbols of formulas."""
    rows = result.checks[["element", "group", "section", "check", "combination"]]
    for name in sorted({*rows.to_numpy().ravel(), result.summary["title"], *names}, key=len, reverse=True):
        text = text.replace(name, " ") if re.search("[a-z]{2}", name) else text
    words = re.findall(r"(?<![\w,.=·/-])[A-Za-z][a-z]+(?: +[a-z]{2,})+(?![\w(])", text)
    return {run for run in words if len(set(run.split()) - SYMBOLS) > 1}


@pytest.mark.parametrize("example", [None, "dam.toml", "slope.toml"])
def test_a_ukrainian_report_has_no_english_left(example, demo, tmp_path, monkeypatch):
    result = fepost.assess(EXAMPLES / example) if example else demo
    names = re.findall('name = "(.*?)"', (EXAMPLES / example).read_text("utf-8")) if example else []
    labels = []
    monkeypatch.setattr(frame.base64, "b64encode", lambda data: labels.append(data) or b"")
    reports.write(result, tmp_path, ["html", "xlsx"], language="uk")

    page = re.sub(r"<(script|style)\b.*?</\1>", "", (tmp_path / "report.html").read_text("utf-8"), flags=re.S)
    drawn = [
        text for svg in labels if svg.startswith(b"<?xml") for text in re.findall(r">([^<]*)</text>", svg.decode())
    ]
    book = openpyxl.load_workbook(tmp_path / "report.xlsx", data_only=True, read_only=True)
    cells = {cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str)}
    text = "\n".join([html.unescape(re.sub("<[^>]*>", "\n", page)), *drawn, *cells, *book.sheetnames])
    assert drawn
    assert all(term in text for term in ("НУЕ", "МРЗ", "гранична сейсмостійкість", "Криві пошкоджуваності"))
    assert not english_words(text, result, names)
    assert not [
        name for name in [*book.sheetnames, *re.findall("<th [^>]*>([^<]*)", page)] if re.match("[A-Z][a-z]{3}", name)
    ]


def test_a_translation_has_the_blanks_of_its_english():
    def blanks(text):
        return sorted(name for _, name, _, _ in Formatter().parse(text) if name)

    assert not [
        english for english, ukrainian in catalogue("uk").entries.items() if blanks(english) != blanks(ukrainian)
    ]


def test_every_text_of_the_pages_is_in_the_catalogue():
    templates = (files("fepost.reports.page") / "templates").iterdir()
    texts = {
        text for file in templates for _, text in re.findall(r"words\(([\"'])(.*?)\1[,)]", file.read_text("utf-8"))
    }
    assert len(texts) > 20
    assert texts <= set(catalogue("uk").entries)


def test_notes_are_translated_one_by_one_and_names_are_kept():
    note = "in no group; something new; rc-shear: no forces for load case Mean, table and 3 more at station top"
    assert UKRAINIAN(note) == (
        "не належить до жодної групи; something new; "
        "rc-shear: немає зусиль для завантаження Mean, table та ще 3 у перерізі top"
    )


def test_tonnes():
    words = Wording("UK", "TF")
    assert words.force(98.0665, "kN*m/m") == (pytest.approx(10), "тс·м/м")
    assert words.force(17.0, "MPa") == (17.0, "МПа")
    assert Wording(force_unit="tf").heading("thrust [kN/m]") == ("Thrust, tf/m", pytest.approx(1 / 9.80665))


def test_an_unknown_language_is_refused():
    with pytest.raises(InputError, match='"ua"'):
        Wording("ua")


@given(st.floats(1e-7, 0.1), st.sampled_from([-1, 1]))
def test_an_hclpf_is_never_rounded_onto_the_required_pga(gap, side):
    assert math.copysign(1, float(margin(0.17 + side * gap, 0.17)) - 0.17) == side
    assert float(margin(0.17 + side * gap, 0.17)) != 0.17


def test_numbers():
    assert [number(value) for value in (math.nan, math.inf, -0.0, 12345.6, 1e-15)] == ["–", "∞", "0", "12346", "1e-15"]


def test_no_element_sets_an_unbounded_hclpf_and_zero_is_no_upper_bound(hostile):
    def sentences(**summary):
        return verdict(replace(hostile, summary=hostile.summary | summary), Wording()).sentences

    assert sentences(hclpf=math.inf, upper_bound=False) == ["HCLPF is ∞ g, against a required PGA of 0.17 g."]
    assert "upper bound" in " ".join(sentences(hclpf=0.1, upper_bound=True))
    assert not re.search("≤|upper bound", " ".join(sentences(hclpf=0.0, upper_bound=True)))


@pytest.mark.parametrize(
    "waiver",
    [
        "the group's checks leave out rc-shear, rc-torsion",
        "steel-lateral-torsional: both flanges are restrained",
        "steel-slenderness is not checked without length_y and length_z",
        "torsion is declared as compatibility torsion, and not checked",
    ],
)
def test_what_several_groups_leave_out_is_translated(waiver):
    assert UKRAINIAN(f"In first, second and 3 more, {waiver}.").startswith("Для first, second та ще 3 ")
