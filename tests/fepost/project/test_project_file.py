from importlib.resources import files

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fepost

DEMO = (files("fepost") / "demo" / "project.toml").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("project") / "project.toml"

    def from_text(text, encoding="utf-8"):
        path.write_bytes(text.encode(encoding))
        return fepost.Project.read(path)

    return from_text


def edited(old, new):
    assert old in DEMO
    return DEMO.replace(old, new, 1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_any_encoding_and_line_end(read, encoding):
    text = edited("Auxiliary building", "Допоміжна будівля")
    assert read(text.replace("\n", "\r\n"), encoding).model_dump() == read(text).model_dump()


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("pga = 0.17", "pga = 0,17  # g"),
        ("pga = 0.17", "PGA\u00a0=\u00a0.17"),
        ("DEAD = 1.0, LIVE = 0.5", "DEAD = 1,0, LIVE = 0,5"),
        ("[-190, -240, 36]", "[−190, −240, 36]"),
        ('title = "Auxiliary building"', "title = “Auxiliary building”"),
        ("[loads]", "[Loads]"),
        ('signs = "independent"', 'signs = "Independent"'),
        ('section = "column"', 'section = "Сolumn"'),
        ("spacing = 150", "sрacing = 150"),
    ],
)
def test_typing_that_has_one_meaning(read, old, new):
    assert read(edited(old, new)).model_dump() == read(DEMO).model_dump()


def test_spaced_thousands_and_cyrillic_names(read):
    project = read(DEMO + "\n[rebar.арматура]\nfy = 400\nes = 200 000\neps_su = 0,02\n")
    assert (project.rebar["арматура"].es, project.rebar["арматура"].eps_su) == (200_000, 0.02)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("pga = 0.17", "pgaa = 0.17", r'\[assessment\]: unknown key "pgaa"; did you mean "pga"'),
        ("pga = 0.17", "", r'\[assessment\]: "pga" is missing'),
        ("pga = 0.17", 'pga = "high"', r'\[assessment\] pga: "high" is not a number'),
        ("pga = 0.17", "pga = -0.17", r"\[assessment\] pga: -0.17 should be greater than 0"),
        ("pga = 0.17", "pga = nan", "nan is not a finite number"),
        ("pga = 0.17", "pga = 17", "17 is too large for an acceleration in g"),
        ("format = 1", "format = 2", "format: 2 is no format that this fepost reads"),
        ("h = 600", "h = true", r"\[sections.column\] h: true is not a number"),
        ("h = 600", "h = 1,600", 'line 36: "h = 1,600" is not valid TOML.*decimal point'),
        ("f_mu = 1.25", "f_mu = -1", r'\[\[groups\]\] "columns" f_mu: -1 should be greater than 0'),
        ("f_mu = 1.25", 'f_mu = { rc-shear = "2" }', 'f_mu, rc-shear: "2" is not a number'),
        ("length_y = 5.0", "length_y = 5000", "5000 is too long for an effective length in m"),
        ('signs = "independent"', 'signs = "free"', r'\[loads\] signs: "free" should be "independent"'),
        ('file = "bars.csv"', 'file = "C:\\data\\bars.csv"', "forward slashes"),
        ("LIVE = 0.5", 'LIVE = "half"', r'\[loads\] non_seismic, LIVE: "half" is not a number'),
    ],
)
def test_a_fault_is_named_with_its_file_place_and_value(read, old, new, message):
    with pytest.raises(fepost.InputError, match=rf"project\.toml.*{message}"):
        read(edited(old, new))


@given(st.integers(0, len(DEMO)), st.integers(0, 30), st.text("[]{}=,.\"'\n -1ax", max_size=6))
def test_no_edit_ends_in_a_traceback(read, start, length, text):
    try:
        outcome = read(DEMO[:start] + text + DEMO[start + length :]).assessment.pga > 0
    except fepost.InputError as error:
        outcome = "project.toml" in str(error)
    assert outcome
