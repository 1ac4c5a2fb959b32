import json
import shutil
from importlib.resources import files

import pandas as pd
import pytest

import fepost
from fepost import reports

# Each would do harm somewhere if it were not kept as text: in HTML, Excel, XML, mathtext or the terminal.
HOSTILE = {
    "title": '=1+1 </title></script><script>window.hacked=1</script> & "R&D" $\\frac$ [red]x[/oops] \x1b[2J',
    "group": '=HYPERLINK("http://example.invalid","x") <img src=x onerror="window.hacked=1"> $^$ [/b]',
    "other group": "<r><t>колони</t></r>",
    "case": "@SUM(A1) <b>",
    "element": "=2+2<i>{total}'",
}


@pytest.fixture(scope="session")
def demo():
    return fepost.assess(files("fepost") / "demo" / "project.toml")


@pytest.fixture(scope="session")
def demo_reports(demo, tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    reports.write(demo, folder, reports.FORMATS)
    return folder


@pytest.fixture(scope="session")
def hostile_names():
    return HOSTILE


@pytest.fixture(scope="session")
def hostile_project(tmp_path_factory):
    """Two columns that bear the hostile names, a third in no group, and forces that the first cannot carry."""
    folder = tmp_path_factory.mktemp("hostile")
    rows = [
        (element, case, axial, 0, moment, 0, 0, 0)
        for element, seismic in ((HOSTILE["element"], 400), ("2", 50), ("3", 50))
        for case, axial, moment in ((HOSTILE["case"], -98.0665, 10), ("E", 0, seismic))
    ]
    columns = ["element", "case", "N [kN]", "Mx [kN*m]", "My [kN*m]", "Qz [kN]", "Mz [kN*m]", "Qy [kN]"]
    pd.DataFrame(rows, columns=columns).to_csv(folder / "forces.csv", index=False)
    names = {key.replace(" ", "_"): json.dumps(name) for key, name in HOSTILE.items()}
    (folder / "project.toml").write_text(_PROJECT.format(**names), encoding="utf-8")
    return folder / "project.toml"


@pytest.fixture(scope="session")
def hostile(hostile_project):
    return fepost.assess(hostile_project)


@pytest.fixture(scope="session")
def hostile_reports(hostile, tmp_path_factory):
    folder = tmp_path_factory.mktemp("reports")
    reports.write(hostile, folder, reports.FORMATS)
    return folder


@pytest.fixture(scope="session")
def chromium():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        pytest.skip("Chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--enable-unsafe-swiftshader"])
        yield browser
        browser.close()


_PROJECT = """
format = 1
title = {title}
[[forces]]
file = "forces.csv"
[loads]
non_seismic = {{ {case} = 1.0 }}
seismic = ["E"]
[assessment]
pga = 0.17
[concrete.c]
class = "C25/30"
[rebar.r]
class = "A400C"
[sections.column]
shape = "rectangle"
b = 400
h = 600
concrete = "c"
rebar = "r"
bars = [[-150, -250, 25], [150, -250, 25], [-150, 250, 25], [150, 250, 25]]
[[groups]]
name = {group}
elements = [{element}]
section = "column"
checks = ["rc-axial-bending"]
[[groups]]
name = {other_group}
elements = "2"
section = "column"
checks = ["rc-axial-bending"]
"""
