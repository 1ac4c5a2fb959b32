"""The example building gives the same forces and margins in every program's layout, units and signs."""

import tomllib

import numpy as np
import pytest

import fepost
from tests.fepost.readers.programs import BAR, DEMO, SHELL, WRITERS, building, read, rows_of

BARS, SHELLS = building()
# Unsymmetric about both axes, so that a wrong sign of either moment changes the margin.
ANGLE = {
    "shape": "polygon",
    "outline": [[0, 0], [800, 0], [800, 300], [350, 300], [350, 900], [0, 900]],
    "bars": [[50, 50, 36], [750, 50, 20], [750, 250, 16], [300, 850, 32], [50, 850, 25], [50, 450, 28]],
    "concrete": "c30",
    "rebar": "a400",
}


def margins(forces):
    tables = tomllib.loads((DEMO / "project.toml").read_text(encoding="utf-8"))
    slab, wall = tables["sections"]["slab"], tables["sections"]["wall"]
    bending = {"checks": ["rc-shell-axial-bending"]}
    project = fepost.Project(
        forces=forces,
        **{key: tables[key] for key in ("loads", "assessment", "concrete", "rebar")},
        sections={"angle": ANGLE, "slab": slab | {"layers": slab["layers"][:3]}, "wall": wall},
        groups=[
            {"name": "bars", "elements": "all", "section": "angle", "checks": ["rc-axial-bending"]},
            {"name": "slabs", "elements": "277, 300", "section": "slab", **bending},
            {"name": "walls", "elements": "565, 600", "section": "wall", **bending},
        ],
    )
    return fepost.assess(project).elements.set_index("element")["fs"].sort_index()


def frames(bars=BARS):
    units = {"force_unit": "kN", "length_unit": "m"}
    return [{"table": bars, **units}, {"table": SHELLS, **units}]


@pytest.fixture(scope="module")
def expected():
    return margins(frames())


@pytest.mark.parametrize("program", WRITERS)
def test_every_force_comes_back_with_our_unit_and_sign(program, tmp_path):
    tables = [table for keys in WRITERS[program](tmp_path, BARS, SHELLS) for table in read(keys.pop("file"), **keys)]
    for kind, given, forces in (("bar", BARS, BAR), ("shell", SHELLS, SHELL)):
        rows = rows_of(tables, kind).query("mode == '' and case in @given.case").astype({"element": int})
        rows = rows.drop_duplicates(["element", "case"] + ["station"] * (kind == "bar"))
        rows, given = (each.sort_values(["element", "case"], kind="stable") for each in (rows, given))
        if any(table.membrane_stresses for table in tables if table.kind == kind):
            rows[SHELL[:3]] *= given[["t"]].to_numpy()
        assert rows[["element", "case"]].to_numpy().tolist() == given[["element", "case"]].to_numpy().tolist()
        np.testing.assert_allclose(rows[forces], given[forces], rtol=1e-12)


@pytest.mark.parametrize("program", WRITERS)
def test_margins_are_the_same(program, tmp_path, expected):
    found = margins(WRITERS[program](tmp_path, BARS, SHELLS))
    assert list(found.index) == list(expected.index)
    np.testing.assert_allclose(found, expected, rtol=1e-6, equal_nan=False)


@pytest.mark.parametrize("force", ["N", "My", "Mz"])
def test_a_wrong_sign_would_show(force, expected):
    found = margins(frames(BARS.assign(**{force: -BARS[force]})))
    assert (found / expected - 1).abs().max() > 0.01
