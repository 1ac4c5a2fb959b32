import pandas as pd
import pytest
from typer.testing import CliRunner

from fepost.cli import app
from tests.fepost.readers.programs import building, lira_book, read, rows_of, sap_book

OWN = "element,case,N [kN],Mx [kN*m],My [kN*m],Qz [kN],Mz [kN*m],Qy [kN]\n"


def convert(*words):
    return CliRunner().invoke(app, ["convert", *map(str, words)])


@pytest.mark.parametrize("writer", [lira_book, sap_book])
@pytest.mark.parametrize("kind", ["bar", "shell"])
def test_what_is_written_reads_back_the_same(tmp_path, writer, kind):
    export = writer(tmp_path, *building())[0]["file"]
    assert convert(export, "--out", tmp_path / "out.csv", "--kind", f"{kind}s").exit_code == 0
    before, (after,) = read(export, kind=f"{kind}s"), read(tmp_path / "out.csv")
    pd.testing.assert_frame_equal(rows_of([after], kind), rows_of(before, kind), check_exact=True)
    assert after.membrane_stresses == before[0].membrane_stresses
    assert len(after.spectrum_cases) == 3


def test_labels_that_look_like_formulas_are_safe_and_survive(tmp_path):
    (tmp_path / "in.csv").write_text(OWN + '"=A1+1",-1.4X,1,2,3,4,5,6\n007,"@a,;b",1,2,3,4,5,6\n', encoding="utf-8")
    convert(tmp_path / "in.csv", "--out", tmp_path / "out.csv")
    assert (tmp_path / "out.csv").read_text(encoding="utf-8").startswith(OWN + "'=A1+1,'-1.4X,1,2,")
    labels = rows_of(read(tmp_path / "out.csv"))[["element", "case"]]
    assert labels.to_numpy().tolist() == [["=A1+1", "-1.4X"], ["007", "@a,;b"]]


def test_the_keys_are_options(tmp_path):
    (tmp_path / "in.txt").write_text("5 2000 3000 1000\n", encoding="utf-8")
    words = "--columns element=1 --columns N=2 --columns My=3 --columns Qz=4 --zero Mx,Mz,Qy --signs N=-1 --case D"
    words += " --rename D=E --case-prefix x --force-unit N --length-unit m --units My=kN*mm"
    result = convert(tmp_path / "in.txt", "--out", tmp_path / "out.csv", *words.split())
    assert (tmp_path / "out.csv").read_text(encoding="utf-8") == OWN + "5,xE,-2,0,3,1,0,0\n"
    assert "taken as zero" in result.stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "both bars and shells"),
        (["--kind", "solids"], "--kind"),
        (["--force-unit", "stone"], '--force-unit: the unit "stone"'),
        (["--signs", "N"], "NAME=VALUE"),
        (["--sheet", "Frames"], 'unknown sheet "Frames"'),
    ],
)
def test_bad_input_exits_with_2_and_leaves_the_earlier_table(tmp_path, words, message):
    (tmp_path / "out.csv").write_text("earlier", encoding="utf-8")
    result = convert(sap_book(tmp_path, *building())[0]["file"], "--out", tmp_path / "out.csv", *words)
    assert (result.exit_code, (tmp_path / "out.csv").read_text(encoding="utf-8")) == (2, "earlier")
    assert message in result.stderr


def test_the_export_is_never_overwritten(tmp_path):
    (tmp_path / "in.csv").write_text(OWN + "1,D,1,2,3,4,5,6\n", encoding="utf-8")
    assert "the export itself" in convert(tmp_path / "in.csv", "--out", tmp_path / "in.csv").stderr
