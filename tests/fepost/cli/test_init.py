"""`fepost init`, from the exports to a finished run."""

import re
import shutil
import tomllib
from importlib.resources import files
from pathlib import Path

import pytest
from typer.testing import CliRunner

import fepost
from fepost.cli import app
from fepost.starter.cases import guess_loads

HEADER = "element,case,N [kN],Mx [kN*m],My [kN*m],Qz [kN],Mz [kN*m],Qy [kN]\n"
MODEL = """( 0/ 1; Цех "А"/ 33; M 1 CM 100 T 1 C 1/ 39; 1: Вес; 2: Ветер; 3: Сейсмика X; /)
( 1/ 10 1 1 2/ 10 2 2 3/ 10 1 3 4/ )( 3/ 1 S0 3e6 40 60/ 2 S0 3e6 30 30/ )( 4/ 0 0 0/ R 1 3/ 1/ )"""
ANSWERS = {"pga": "0.17", "b": "500", "h": "600", "t": "300", "grade": '"C245"', "axis_distance": "50"}
ANSWERS["layers"] = '[{ direction = "x", z = 0, diameter = 20, spacing = 100 }]'


@pytest.fixture(autouse=True)
def _in_a_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def command(*arguments):
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def init(*arguments, path="project.toml"):
    outcome = command("init", *arguments)
    assert outcome.exit_code == 0, outcome.output
    return tomllib.loads(Path(path).read_text(encoding="utf-8"))


def save(name, text):
    Path(name).write_text(text, encoding="utf-8")
    return name


def fill_in(path="project.toml"):
    """Answers each blank with the example in its comment, or from `ANSWERS`."""
    text = Path(path).read_text(encoding="utf-8")
    text = re.sub(r'^(class|bars|stirrups) = "\?".*?("[^"]+"|\{.*?\}).*', r"\1 = \2", text, flags=re.MULTILINE)
    return save(path, re.sub(r'(\w+) = "\?"', lambda blank: f"{blank[1]} = {ANSWERS[blank[1]]}", text))


def test_the_example_building_needs_only_sections_and_the_pga():
    shutil.copytree(files("fepost") / "demo", "exports")
    tables = init(
        "exports/bars.csv", "exports/shells.csv", "exports/model.vtu", "--out", "job", path="job/project.toml"
    )
    assert tables["mesh"] == "../exports/model.vtu"
    assert tables["loads"] == {"non_seismic": {"DEAD": 1, "LIVE": 1}, "seismic": ["EX", "EY", "EZ"]}
    assert [group["elements"] for group in tables["groups"]] == ["1-276", "277-636"]
    assert "CHECK: both lines are guessed" in Path("job/project.toml").read_text(encoding="utf-8")

    untouched = command("run", "job/project.toml")
    assert untouched.exit_code == 2
    assert re.findall(r"line \d+: (.*)", untouched.stderr) == [
        "[assessment] pga",
        "[concrete.main] class",
        "[rebar.main] class",
        "[sections.bars] b, h, bars, stirrups",
        "[sections.shells] t, layers",
    ]
    assert fepost.assess(fill_in("job/project.toml")).elements["hclpf"].notna().sum() == 636


def test_a_model_gives_groups_sizes_and_case_names():
    forces = "".join(f"{element},{case},10,0,0,0,0,0\n" for element in (1, 2, 3, 9) for case in (1, 2, 3))
    areas = "element,AU1,AU2,AU3,AU4\n" + "".join(f"{element},3,3,3,3\n" for element in (1, 2, 3))
    tables = init(save("forces.csv", HEADER + forces), save("model.txt", MODEL), save("areas.csv", areas))
    assert (tables["title"], tables["mesh"]) == ('Цех "А"', "model.txt")
    assert tables["loads"] == {"non_seismic": {"1": 1}, "seismic": ["3"]}
    assert [(group["section"], group["elements"]) for group in tables["groups"]] == [
        ("bars_1", "1, 3"),
        ("bars_2", "2"),
        ("bars", "9"),
    ]
    assert [(keys["b"], keys["h"]) for keys in tables["sections"].values()] == [(400, 600), (300, 300), ("?", "?")]
    elements = fepost.assess(fill_in()).elements.set_index("element")
    assert elements["fs"]["1"] == pytest.approx((1200 * 400 / 1.1 / 1000 - 10) / 10, rel=1e-4)
    assert elements["status"]["9"] == "not-assessed"


@pytest.mark.parametrize("labels", [["B-1", 'a"b\\c', "007", "x\ny = 1"], [str(number) for number in range(1, 900, 2)]])
def test_any_labels_come_back_as_they_were(labels):
    quoted = ['"' + label.replace('"', '""') + '"' for label in labels]
    rows = "".join(f'{label},"{case}",1,0,0,0,0,0\n' for label in quoted for case in ("G\n[x] #", "EX"))
    init(save("forces.csv", HEADER + rows))
    elements = fepost.assess(fill_in()).elements
    assert sorted(elements["element"][elements["hclpf"].notna()]) == sorted(labels)


def test_envelopes_of_combinations_are_totals_with_independent_signs():
    header = "Frame,Station,OutputCase,CaseType,StepType,P,V2,V3,T,M2,M3\n,m,,,,KN,KN,KN,KN-m,KN-m,KN-m\n"
    rows = (f"1,0,{case},Combination,{step},1,2,3,4,5,6\n" for case, step in (("G", ""), ("E", "Max"), ("E", "Min")))
    save("sap.csv", header + "".join(rows))
    assert init("sap.csv")["loads"] == {"non_seismic": "?", "total": "?", "signs": "independent"}


def test_nothing_is_overwritten_unasked():
    save("project.toml", "mine")
    export = save("forces.csv", HEADER + "1,1,0,0,0,0,0,0\n")
    assert "--force" in command("init", export).stderr
    assert "this is an export" in command("init", export, "--out", export, "--force").stderr
    assert command("init", "absent.csv", "--force").exit_code == 2
    assert Path("project.toml").read_text(encoding="utf-8") == "mine"
    assert init(export, "--force")["loads"] == {"non_seismic": "?", "seismic": "?"}


@pytest.mark.parametrize(
    ("cases", "spectrum", "guess"),
    [
        (["Dead", "Equipment", "WindX", "EQ-X", "EQ-Y", "1.2D+EQ-X"], [], (["EQ-X", "EQ-Y"], ["Dead", "Equipment"])),
        (["1", "2", "3"], ["3"], (["3"], ["1", "2"])),
        (["G", "EQX", "RSX"], ["RSX"], (["RSX"], ["G"])),
        (["G", "EX", "EY", "EQX", "EQY"], [], ([], [])),
        (["1", "2"], [], ([], [])),
    ],
)
def test_the_guess_of_loads(cases, spectrum, guess):
    assert guess_loads(cases, {}, spectrum) == guess


def test_real_lira_exports_reach_a_finished_run(samples):
    names = ("bar_forces_rsn", "nodes", "elements", "stiffnesses_edited")
    tables = init(*(samples / f"exports/files/lira/{name}.xls" for name in names))
    assert [group["elements"] for group in tables["groups"]] == ["270, 443, 481, 546", "595"]
    text = Path("project.toml").read_text(encoding="utf-8").replace('non_seismic = "?"', "non_seismic = { 1 = 1.0 }")
    save("project.toml", text.replace('total = "?"', "total = [2, 3, 4]"))
    assert command("run", fill_in(), "--formats", "csv,vtu").exit_code == 0
    assert Path("results/model.vtu").exists()
    assert fepost.assess("project.toml").elements["hclpf"].notna().all()
