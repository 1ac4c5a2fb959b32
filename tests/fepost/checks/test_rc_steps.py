"""The written calculations of the RC checks that state a utilisation, worked again from their printed numbers."""

import math
import re

import pytest

from fepost.pipeline import explain

STIRRUPS = {"stirrups": {"diameter": 10, "spacing": 200, "legs_y": 2, "legs_z": 2}}
BAR = {"N": 300, "Mx": 12, "My": 40, "Qz": 60, "Mz": 20, "Qy": 25}
SHELL = {"Nx": 90, "Ny": 60, "Nxy": 150, "Mx": 10, "My": 6, "Mxy": 3, "Qx": 25, "Qy": 15}
PYTHON = {"·": "*", "−": "-", "^": "**", "²": "**2", "10³": "1e3", "10⁶": "1e6", "√": "sqrt"}


def worked(numbers):
    text = re.sub(r"√(max\(.*\)|[\d.]+)", r"√(\1)", numbers)
    for sign, python in PYTHON.items():
        text = text.replace(sign, python)
    return eval(text, {"sqrt": math.sqrt, "inf": math.inf})


@pytest.mark.parametrize(
    ("check", "static", "section"),
    [
        ("rc-shear", {"N": -1200}, None),
        ("rc-shear", {"N": 700}, STIRRUPS),
        ("rc-torsion", {"N": -750}, STIRRUPS),
        ("rc-stability", {"N": -1200}, None),
        ("rc-shell-shear", {"Ny": -300}, None),
        ("rc-shell-crushing", {"Ny": -2500}, None),
    ],
)
def test_each_step_follows_from_its_numbers_and_the_last_is_the_limit(small_project, check, static, section):
    kind, seismic = ("shell", SHELL) if "shell" in check else ("bar", BAR)
    group = {"checks": [check]} | ({"length_y": 9, "length_z": 7} if kind == "bar" else {})
    _, (sheet,) = explain(small_project([{"case": "G"} | static, {"case": "E"} | seismic], kind, section, group), "1")
    steps = sheet.workings[0].steps
    for step in (step for step in steps if step.numbers):
        assert worked(step.numbers) == pytest.approx(step.value, rel=5e-3), step
    assert (steps[-1].symbol, steps[-1].value) == ("P", pytest.approx(1, rel=1e-5))
