import math

import pytest

import fepost
from fepost.errors import InputError
from fepost.pipeline import explain

NODES = [(0, 0), (18, 0), (18, 12), (0, 12), (7, 5)]
LOADS = {"non_seismic": {"G": 1}, "seismic": ["EX"], "modal": "srss"}


def planes(*states, size=float):
    """Displacements in mm for each (case, mode, tilt_x, tilt_y), with a settlement on top."""
    lines = [
        f"{node},{x},{y},{case},{mode},{size(1000 * (ix * (x - 9) + iy * (y - 6)) - 0.5)}\n"
        for case, mode, ix, iy in states
        for node, (x, y) in enumerate(NODES)
    ]
    return "node,x [m],y [m],case,mode,uz [mm]\n" + "".join(lines)


@pytest.fixture
def raft(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def project(text, key="displacements", loads=LOADS, keys=None, **tables):
        (tmp_path / "raft.csv").write_text(text, encoding="utf-8")
        tilts = [{"name": "raft", key: "raft.csv"} | (keys or {})]
        return fepost.Project(assessment={"pga": 0.2}, loads=loads, tilts=tilts, **tables)

    return project


def fs(project):
    return fepost.assess(project).elements["fs"].item()


@pytest.mark.parametrize(
    "static, margin, status",
    [(0.0006, 2.0, "confirmed"), (-0.0024, 0.5, "not-confirmed"), (0.004, 0, "fails-without-earthquake")],
)
def test_a_given_tilt_is_a_row_like_any_other(static, margin, status):
    tilts = [{"name": "raft", "seismic": 0.0012, "non_seismic": static}]
    result = fepost.assess(fepost.Project(assessment={"pga": 0.2}, tilts=tilts))
    row = result.checks.iloc[0]
    assert (row["check"], row["status"]) == ("tilt", status)
    assert [row["fs_load"], row["fs_ratio"], row["hclpf"]] == pytest.approx([margin, margin, 0.2 * margin])
    assert row["reserve"] == pytest.approx(0.003 / (0.0012 + abs(static)))
    assert list(result.components["name"]) == ["raft", "structure"]


def test_planes_are_fitted_mode_by_mode_and_a_summary_is_passed_over(raft):
    project = raft(planes(("G", "", 0.0005, 0), ("EX", 1, 0.0003, 0), ("EX", 2, -0.0004, 0), ("EX", "", 0.1, 0.1)))
    result, (sheet,) = explain(project, "raft")
    assert result.elements["fs"].item() == pytest.approx(0.0025 / 0.0005)
    assert sheet.workings[0].steps[-1].value == pytest.approx(0.003)
    assert list(result.tables["tilts"]["tilt_x"][:3]) == pytest.approx([0.0005, 0.0003, -0.0004])


def test_tilts_about_two_axes_follow_the_rules_of_the_loads(raft):
    text = planes(("G", "", 0, 0), ("EX", 1, 0.001, 0), ("EY", 2, 0, 0.001))
    loads = LOADS | {"seismic": ["EX", "EY"]}
    assert fs(raft(text, loads=loads)) == pytest.approx(3 / math.hypot(1, 0.4))
    assert fs(raft(text, loads=loads | {"combination": "srss"})) == pytest.approx(3 / math.sqrt(2))
    assert fs(raft(text, loads=loads | {"combination": "srss", "signs": "modal"})) == pytest.approx(3)


def test_combined_tilts_are_taken_from_a_table_with_a_standing_tilt(raft):
    loads = {"non_seismic": {"G": 1}, "seismic": ["EX"]}
    project = raft("case,tilt_x,tilt_y\nEX,0.0003,0.0004\n", "tilts", loads, {"non_seismic": 0.001})
    assert fs(project) == pytest.approx(4)


def test_a_new_spectrum_reaches_the_tilt(raft, tmp_path):
    (tmp_path / "modes.csv").write_text("mode,period\n1,1.0\n", encoding="utf-8")
    loads = LOADS | {"modes": "modes.csv", "spectrum": "old", "new_spectrum": "new"}
    spectra = {"old": {"soil": "II", "a0": 0.2}, "new": {"soil": "III", "a0": 0.4}}
    row = fepost.assess(raft(planes(("G", "", 0, 0), ("EX", 1, 0.001, 0)), loads=loads, spectra=spectra)).elements
    assert [row["fs"].item(), row["hclpf"].item()] == pytest.approx([3 * 0.36, 0.4 * 3 * 0.36])


def test_sizes_at_the_corners_alone_are_warned_of(raft):
    corners = [line for line in planes(("G", "", 0, 0), ("EX", 1, 0.001, 0), size=abs).split("\n") if line[:2] != "4,"]
    assert "If they are sizes" in fepost.assess(raft("\n".join(corners))).summary["warnings"][0]


@pytest.mark.parametrize(
    "text, message",
    [
        (planes(("G", "", 0, 0), ("EX", "", 0.001, 0), size=abs), "lost their signs and hide rocking"),
        (planes(("G", "", 0, 0), ("EX", 1, 0.001, 0), size=abs), "look combined"),
        (planes(("G", "", 0, 0), ("EX", "SRSS", 0.001, 0)), "may be a summary"),
        (planes(("EX", 1, 0.001, 0)), 'unknown case "G"'),
        (planes(("G", "", 0, 0), ("EX", 1, 0.001, 0)).rsplit("\n", 2)[0], 'mode "1": node "4" has no row'),
        (planes(("G", "", 0, 0), ("EX", 1, 0.001, 0)).replace("uz [mm]", "uz"), "no unit"),
        ("node,x [m],y [m],case,mode,uz [m]\n1,0,0,EX,1,0\n2,1,1,EX,1,1\n3,2,2,EX,1,2\n", "on one line"),
    ],
    ids=range(7),
)
def test_displacements_that_could_hide_a_tilt_are_refused(raft, text, message):
    with pytest.raises(InputError, match=message):
        fepost.assess(raft(text))
