import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fepost
from fepost.errors import InputError
from fepost.forces import FORCES

BENDING = {"checks": ["rc-axial-bending"]}
TIE = [{"case": "G"}, {"case": "E", "mode": 1, "N": 120}, {"case": "E", "mode": 5, "N": -160}]
SRSS = {"non_seismic": {"G": 1}, "seismic": ["E"], "combination": "srss", "modal": "srss"}
SPECTRA = {"old": {"soil": "II", "a0": 0.2}, "new": {"soil": "III", "a0": 0.3}}
RESCALED = {"modes": "modes.csv", "spectrum": "old", "new_spectrum": "new"}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("modal")
    files = {
        "modes.csv": "mode,period,damping,mass_x [%]\n1,1.0,0.05,60\n5,0.9,0.05,25\n",
        "flat.csv": "period,horizontal [g],vertical [g]\n0,0.3,0.3\n0.1,0.9,0.45\n2,0.9,0.45\n",
    }
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        yield folder


@pytest.fixture(scope="module")
def run(small_project, folder):
    def assess(rows, kind="bar", group=BENDING, tables=None, **loads):
        rows = [{"mode": "", **row} for row in rows]
        loads = {key: value for key, value in (SRSS | loads).items() if value is not None}
        return fepost.assess(small_project(rows, kind, group=group, loads=loads, **tables or {}))

    return assess


def fs(result):
    return result.elements["fs"].item()


def warnings(result):
    return "\n".join(result.summary["warnings"])


def random_rows(seed, modes, kind="bar"):
    random = np.random.default_rng(seed)
    sizes = np.array([150, 3, 30, 20, 20, 20] if kind == "bar" else [60, 60, 40, 5, 5, 3, 10, 10])
    rows = [{"case": "G"}, *({"case": "E", "mode": mode} for mode in modes)]
    return [row | dict(zip(FORCES[kind], random.normal(0, 0.6 * sizes), strict=True)) for row in rows]


def test_modes_combine_by_srss_or_cqc_and_their_summary_is_never_added(run):
    rows = [*TIE, {"case": "E", "N": -200}]
    rho = 8 * 0.05**2 * 1.9 * 0.9**1.5 / ((1 - 0.81) ** 2 + 4 * 0.05**2 * 0.9 * 1.9**2)
    assert fs(run(rows)) == pytest.approx(4)
    assert fs(run(rows, modal=None, modes="modes.csv")) == pytest.approx(800 / math.sqrt(200**2 - 2 * rho * 120 * 160))


def test_shells_combine_alike(run):
    rows = [{"case": "G"}, {"case": "E", "mode": 1, "Nx": 120}, {"case": "E", "mode": 2, "Nx": -160}]
    for signs in ("independent", "modal"):
        assert fs(run(rows, "shell", {"checks": ["rc-shell-axial-bending"]}, signs=signs)) == pytest.approx(4, rel=1e-3)


def test_liras_mode_rows_are_combined(run, folder):
    header = "№ элем;№ сечен;N (кН);Mk (кН*м);My (кН*м);Qz (кН);Mz (кН*м);Qy (кН);Тип элем;№ загруж;Составл\n"
    lines = [
        f"1;1;{n};0;0;0;0;0;10;{case};{mode}\n"
        for n, case, mode in ((0, 1, "-"), (120, 2, 1), (-160, 2, 5), (-200, 2, "S1"))
    ]
    (folder / "lira.csv").write_text(header + "".join(lines), encoding="utf-8")
    result = run(TIE, tables={"forces": [{"file": "lira.csv"}]}, non_seismic={"1": 1}, seismic=["2"], signs="modal")
    assert fs(result) == pytest.approx(4)


def test_an_element_that_lacks_a_mode_or_a_case_is_not_assessed(run):
    partial = [row | {"element": 2} for row in (*TIE[:2], {"case": "E", "N": 1})]
    rows = [*TIE, *partial, *(row | {"element": 3} for row in TIE[1:]), {"element": 4, "case": "G"}]
    elements = run(rows, signs="modal").elements.set_index("element")
    assert list(elements["status"]) == ["confirmed", *["not-assessed"] * 3]
    for element, case in (("2", "E (mode 5)"), ("3", "G"), ("4", "E")):
        assert elements["note"][element] == f"no forces for load case {case} at station 1"


def test_an_element_with_only_a_summary_takes_independent_signs_but_no_new_spectrum(run):
    plain = [{"element": 2, "case": "G"}, {"element": 2, "case": "E", "N": -300, "My": 50}]
    result = run([*TIE, *plain], signs="modal")
    assert result.elements.set_index("element")["fs"]["2"] == pytest.approx(fs(run(plain, modal=None)))
    assert "no per-mode forces" in warnings(result)
    rescaled = run([*TIE, *plain], tables={"spectra": SPECTRA}, **RESCALED)
    assert list(rescaled.elements["status"]) == ["confirmed", "not-assessed"]


@settings(max_examples=15)
@given(st.integers(0, 999), st.integers(1, 5))
def test_the_modal_margin_is_never_below_that_of_independent_signs(run, seed, count):
    rows = random_rows(seed, range(1, count + 1))
    modal, independent = run(rows, signs="modal").checks.iloc[0], fs(run(rows))
    assert modal["fs_load"] >= independent * (1 - 1e-6)
    assert modal["fs_independent"] == pytest.approx(independent)


@settings(max_examples=8)
@given(st.integers(0, 999), st.sampled_from(["bar", "shell"]), st.booleans(), st.sampled_from(["load", "ratio"]))
def test_one_mode_equals_a_plain_case_that_reverses_together(run, seed, kind, anchored, method):
    rows = [*random_rows(seed, [1], kind), random_rows(seed + 1, [], kind)[0] | {"case": "A"}]
    plain = [row | {"mode": ""} for row in rows]
    options = {"group": {}, "tables": {"assessment": {"pga": 0.2, "method": method}}, "anchor_motion": ["A"] * anchored}
    modal = run(rows, kind, signs="modal", **options).checks.set_index("check")
    together = run(plain, kind, signs="together", combination=None, modal=None, **options).checks.set_index("check")
    assert dict(modal["fs"]) == pytest.approx(dict(together["fs"]), rel=1e-5, nan_ok=True)


@pytest.mark.parametrize("signs", ["independent", "modal"])
def test_doubling_the_spectrum_and_its_pga_halves_fs_and_keeps_the_hclpf(run, signs):
    rows = [*random_rows(3, [1, 5]), {"case": "A", "My": 9}, {"case": "M", "N": 40, "Mz": 7}]
    loads = {"signs": signs, "modal": "cqc", "anchor_motion": ["A"], "missing_mass": {"E": "M"}}
    before = run(rows, modes="modes.csv", **loads).elements.iloc[0]
    after = run(rows, tables={"spectra": SPECTRA | {"new": {"soil": "II", "a0": 0.4}}}, **RESCALED, **loads)
    assert [fs(after), after.summary["hclpf"]] == pytest.approx([before["fs"] / 2, before["hclpf"]], rel=1e-5)
    assert after.summary["settings"]["spectra.new"] == {"soil": "II", "a0": 0.4}
    assert (after.summary["pga"], after.summary["required_pga"]) == (0.4, 0.4)


def test_each_mode_and_the_missing_mass_follow_the_new_spectrum_at_their_own_period(run):
    rows, tables = [*TIE, {"case": "M", "N": 90}], {"spectra": SPECTRA | {"new": {"file": "flat.csv", "pga": 0.3}}}
    result = run(rows, tables=tables, missing_mass={"e": "M"}, directions={"E": "z"}, **RESCALED)
    old = 0.7 * 0.2 * np.array([1.8, 1.8 / 0.9 ** (2 / 3), 1])
    assert fs(result) == pytest.approx(800 / np.linalg.norm([120 * 0.45, 160 * 0.45, 90 * 0.3] / old))
    with pytest.raises(InputError, match="say which way"):
        run(rows, tables=tables, **RESCALED)


def test_too_little_mass_is_warned_of_until_the_missing_mass_is_added(run):
    rows = [*TIE, {"case": "M", "N": 150}]
    assert "only 85.0 % of the mass along x" in warnings(run(rows, modes="modes.csv"))
    mended = run(rows, modes="modes.csv", missing_mass={"E": "M"})
    assert (fs(mended), "of the mass" in warnings(mended)) == (pytest.approx(800 / 250), False)


@pytest.mark.parametrize("signs", ["independent", "modal"])
def test_a_case_whose_modes_are_all_zero_is_warned_of_unless_it_has_a_missing_mass(run, signs):
    rows = [*TIE, {"case": "Z", "mode": 1}, {"case": "Z", "mode": 5}, {"case": "M", "N": 150}]
    loads = {"seismic": ["E", "Z"], "signs": signs}
    assert "No bar has any seismic force in Z:" in warnings(run(rows, **loads))
    assert "any seismic force" not in warnings(run(rows, missing_mass={"Z": "M"}, **loads))


def test_an_export_that_lacks_modes_is_warned_of(run):
    said = warnings(run([*TIE[:2], {"case": "E", "N": 200}], modes="modes.csv"))
    assert "no results for mode 5" in said
    assert "only 60 % of the forces in its summary" in said


@pytest.mark.parametrize(
    "k1, f_mu, warned", [(0.35, 1.5, True), (0.35, {"rc-axial-bending": 2}, True), (0.35, 1, False), (1, 2, False)]
)
def test_ductility_counted_twice_is_warned_of(run, k1, f_mu, warned):
    tables = {"spectra": {"old": {"soil": "II", "a0": 0.2, "k1": k1}}}
    assert (
        "credited twice" in warnings(run(TIE, group=BENDING | {"f_mu": f_mu}, tables=tables, spectrum="old"))
    ) == warned


def test_the_gain_is_tabulated(run):
    rows = [{"case": "G"}, {"case": "E", "mode": 1, "N": 200}, {"case": "E", "mode": 2, "My": 50}]
    result = run(rows, signs="modal")
    (row,) = result.tables["modal_gain"].to_dict("records")
    assert [row["fs_modal"], row["fs_independent"]] == pytest.approx([fs(result), fs(run(rows))])
    assert row["median_gain [%]"] == pytest.approx(100 * (math.sqrt(2) - 1), abs=3)


@pytest.mark.parametrize(
    "rows, loads, message",
    [
        ([*TIE, {"case": "E", "mode": 7}], {"modes": "modes.csv"}, 'modes.csv: no period for mode "7"'),
        (TIE, {"modal": "cqc"}, "needs the period of each mode"),
        (TIE, {"modal": None}, "given mode by mode"),
        (TIE, {"modal": None, "signs": "modal"}, "needs per-mode forces"),
        (TIE, {"combination": None, "signs": "together"}, "loses the signs"),
        ([{"case": "G"}, {"case": "E"}], {"signs": "modal"}, "no forces of E are given mode by mode"),
        ([*TIE, {"case": "E", "mode": "CQC"}], {}, "may be a summary"),
        ([{"case": "G", "mode": 1}, *TIE[1:]], {}, 'case "G" is given mode by mode'),
        (TIE, {"missing_mass": {"F": "G2"}}, 'unknown seismic case "F"'),
        (TIE, RESCALED | {"new_spectrum": "nev"}, 'did you mean "new"'),
        (TIE, RESCALED | {"spectrum": "new"}, "0.2 is not the 0.3 g"),
    ],
)
def test_bad_modal_input_is_refused(run, rows, loads, message):
    with pytest.raises(InputError, match=message):
        run(rows, tables={"spectra": SPECTRA}, **loads)
