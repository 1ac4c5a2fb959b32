import math
import os
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import settings

import fepost
from fepost.forces import FORCES

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=40)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def samples():
    """The folder of other people's real files, which stay out of this repository."""
    folder = os.environ.get("FEPOST_SAMPLES")
    if not folder or not (Path(folder) / "exports").is_dir():
        pytest.skip("FEPOST_SAMPLES does not name the folder of real exports")
    return Path(folder)


@pytest.fixture(scope="session")
def small_project():
    """Makes a project from rows such as `{"case": "E", "N": 100}`. Its tables can be replaced by keyword.

    Section "bar" is 400 x 600 with four bars of 500 mm², and "shell" is 200 thick with 1,000 mm²/m in each of four
    layers. fy is 400 and fc is 20, so the bar carries 800 kN in tension, and the shell 800 kN/m each way.
    """
    diameter = (2000 / math.pi) ** 0.5
    layer = {"diameter": 16, "spacing": math.pi * 64}
    materials = {"concrete": "c", "rebar": "r"}
    sections = {
        "bar": {
            "shape": "rectangle",
            "b": 400,
            "h": 600,
            "bars": [[y, z, diameter] for y in (-150, 150) for z in (-250, 250)],
        },
        "shell": {
            "shape": "shell",
            "t": 200,
            "layers": [{"direction": way, "z": z, **layer} for way, at in (("x", 70), ("y", 50)) for z in (-at, at)],
        },
    }

    def make(rows, kind="bar", section=None, group=None, **tables):
        blank = {"element": 1, "station": 1, **dict.fromkeys(FORCES[kind], 0.0)}
        forces = pd.DataFrame([blank | row for row in rows])
        given = {
            "forces": [{"table": forces, "force_unit": "kN", "length_unit": "m"}],
            "loads": {"non_seismic": {"G": 1}, "seismic": ["E"]},
            "assessment": {"pga": 0.2},
            "concrete": {"c": {"fc": 20, "fck": 25, "fctd": 1.2, "eps_c": 0.002, "eps_cu": 0.0035}},
            "rebar": {"r": {"fy": 400, "fyw": 300, "es": 200_000, "eps_su": 0.02}},
            "sections": {name: keys | materials for name, keys in sections.items()},
            "groups": [{"name": "g", "elements": "all", "section": kind} | (group or {})],
        }
        if section:
            given["sections"][kind] = (section | materials) if "shape" in section else given["sections"][kind] | section
        return fepost.Project(**given | tables)

    return make
