"""Steel members through the whole pipeline."""

import math
from importlib.resources import files
from itertools import product

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fepost
from fepost.errors import InputError
from fepost.forces import UNITS
from fepost.pipeline import explain
from sections.steel.buckling import phi_of
from sections.steel.utilisation import READS, Limit, utilisation

GIRDER = {"shape": "i", "h": 400, "b": 200, "tw": 10, "tf": 20}
AREA, IY, IZ = 11_600, (200 * 400**3 - 190 * 360**3) / 12, (40 * 200**3 + 360 * 10**3) / 12
NR, MR = AREA * 0.24, IY / 200 * 240e-6
LENGTHS = {"length_y": 4, "length_z": 4}
PHI = phi_of(4000 / math.sqrt(IZ / AREA) * math.sqrt(240 / 206_000), "c")
PROPERTIES = {"area_cm2": 50, "iy_cm4": 8000, "iz_cm4": 600, "wy_cm3": 550, "wz_cm3": 80}


def project(stations, section=GIRDER, steel=None, signs="independent", assessment=None, **group):
    """`stations` holds an element, its non-seismic forces, and the forces of each seismic case."""
    rows = [
        {"element": element, "station": station, "case": f"C{case}"}
        | {f"{force} [{unit}]": float(forces.get(force, 0)) for force, unit in UNITS["bar"].items()}
        for station, (element, *cases) in enumerate(stations)
        for case, forces in enumerate(cases)
    ]
    return fepost.Project(
        forces=pd.DataFrame(rows),
        loads={
            "non_seismic": {"C0": 1.0},
            "seismic": [f"C{i}" for i in range(1, len(stations[0]) - 1)],
            "signs": signs,
        },
        assessment={"pga": 0.1} | (assessment or {}),
        steel={"s": steel or {"ry": 240}},
        sections={"s": section | {"steel": "s"}},
        groups=[{"name": "g", "elements": "all", "section": "s"} | group],
    )


def one(non_seismic, seismic, **keys):
    """The row of a lone element, and its checks by name."""
    result = fepost.assess(project([(1, non_seismic, seismic)], **keys))
    return result.elements.iloc[0], result.checks.set_index("check")


def test_both_margins_agree_where_the_check_is_linear():
    _, checks = one({"N": -400, "My": 50, "Qz": 20}, {"N": 150, "My": 40, "Qz": 15}, **LENGTHS)
    strength, buckling = checks.loc["steel-strength"], checks.loc["steel-buckling"]
    assert [strength.p_ns, strength.p_s] == pytest.approx([100 * (400 / NR + 50 / MR), 100 * (150 / NR + 40 / MR)])
    assert buckling.fs_load == pytest.approx((PHI * NR - 400) / 150)
    for check in ("strength", "shear", "buckling", "lateral-torsional"):
        assert checks.fs_ratio[f"steel-{check}"] == pytest.approx(checks.fs_load[f"steel-{check}"])
    assert checks.fs_ratio["steel-in-plane"] != pytest.approx(checks.fs_load["steel-in-plane"], rel=1e-3)
    assert checks.fs_ratio[["steel-local", "steel-slenderness"]].isna().all()


def test_a_tie_buckles_when_the_earthquake_reverses_and_the_margins_differ():
    element, checks = one({"N": 300}, {"N": 1000}, **LENGTHS)
    assert element.check == "steel-buckling"
    assert element.fs == pytest.approx((PHI * NR + 300) / 1000)
    assert checks.fs_ratio["steel-buckling"] == pytest.approx(PHI * NR / 1000)


def test_gamma_n_and_gamma_c():
    element, _ = one({"N": 500}, {"N": 100}, signs="as-given", gamma_c=0.9, assessment={"gamma_n": 1.1})
    assert (element.status, element.fs) == ("confirmed", pytest.approx((0.9 * NR / 1.1 - 500) / 100))


@pytest.mark.parametrize(
    ("non_seismic", "seismic", "keys", "reason"),
    [
        ({"N": -100}, {"N": 10}, {}, "length_y and length_z"),
        ({"N": -100}, {"N": 10}, {"length_y": 3}, "give length_z"),
        ({"N": 100}, {"N": 150}, {}, "no effective length"),
        ({"N": 100}, {"N": 20}, {}, "no effective length"),
        ({"My": 10}, {"My": 5}, {}, "length_b"),
        ({"My": 10}, {"My": 5}, {"restrained_flange": "top"}, "length_b"),
        ({"My": 1}, {"My": 1}, {"length_b": 60}, "table of ψ"),
        ({"N": -1, "Mz": 1}, {"N": 1}, {"length_y": 3, "length_z": 21, "slenderness_limit": 600}, "table of φe"),
        ({"My": 10}, {"Mx": 2}, LENGTHS, "torsion"),
        ({"My": 1}, {"My": 1}, LENGTHS | {"section": GIRDER | {"shape": "tee"}}, "not covered for a tee"),
        ({"My": 1}, {"My": 1}, LENGTHS | {"section": GIRDER | {"b_bottom": 300}}, "unequal flanges"),
        ({"Mz": 1}, {"Mz": 1}, LENGTHS | {"section": GIRDER | {"h": 100, "b": 300}}, "stiffer about z"),
        ({"N": -5, "My": 1}, {"N": 1}, {"length_y": 2, "length_z": 2, "section": {"profile": "L100x8"}}, "eta_y"),
        ({"N": -5, "My": 1}, {"N": 1}, {"length_y": 3, "length_z": 3, "section": {"profile": "24П"}}, "c_max"),
        ({"N": -5}, {"N": 1}, LENGTHS | {"section": {"shape": "pipe", "d": 500, "t": 4}}, "as a shell"),
        ({"N": -5}, {"N": 1}, LENGTHS | {"section": PROPERTIES}, "local stability"),
        ({"Qz": 5}, {"Qz": 1}, {"section": PROPERTIES}, "shear_area_z_cm2"),
        ({"N": 5}, {"N": 1}, LENGTHS | {"steel": {"ry": 540}}, "give ru"),
    ],
)
def test_what_cannot_be_checked_is_incomplete(non_seismic, seismic, keys, reason):
    element, _ = one(non_seismic, seismic, **keys)
    assert element.status == "incomplete"
    assert reason in element.note


@pytest.mark.parametrize(
    ("non_seismic", "seismic", "keys"),
    [
        ({"N": 2000}, {"N": 100}, {}),
        ({"My": 200}, {"My": 20}, {"restrained_flange": "top"}),
        ({"My": 10, "N": -1e-6}, {"My": 50}, {"restrained_flange": "both"}),
        ({"My": 10}, {"My": 50}, {"section": GIRDER | {"shape": "box"}}),
        ({"My": 10}, {"Mx": 2}, LENGTHS | {"torsion": "compatibility"}),
        ({"N": -100}, {"N": 10}, {"checks": ["steel-strength"]}),
    ],
)
def test_a_length_is_not_asked_for_where_it_cannot_matter(non_seismic, seismic, keys):
    assert one(non_seismic, seismic, **keys)[0].status == "confirmed"


def test_ductility_extends_the_range_in_which_a_gap_matters():
    assert one({"N": 1500}, {"N": 100}, f_mu=1.5)[0].status == "incomplete"


def test_a_member_takes_the_largest_forces_of_all_its_elements():
    stations = [(1, {"N": -600, "My": 5}, {"My": 2}), (2, {"N": -500, "My": 80}, {"My": 30}), (3, {"N": -9}, {"My": 1})]
    whole = one({"N": -600, "My": 80}, {"My": 30}, **LENGTHS)[1].fs_load["steel-out-of-plane"]
    joined, apart = (
        fepost.assess(project(stations, **LENGTHS, **keys))
        .checks.query("check == 'steel-out-of-plane'")
        .set_index("element")
        for keys in ({"members": ["1-2"]}, {})
    )
    assert list(joined.fs_load[["1", "2"]]) == pytest.approx([whole, whole])
    assert joined.fs_load["3"] == apart.fs_load["3"]
    assert (apart.fs_load > whole).all()


@pytest.mark.parametrize(
    ("section", "signs", "keys"),
    [
        (GIRDER, "independent", {}),
        (GIRDER, "together", {"restrained_flange": "top"}),
        ({"profile": "30П"}, "independent", {}),
        (GIRDER | {"shape": "box"}, "as-given", {}),
    ],
)
@settings(max_examples=5)
@given(seed=st.integers(0, 10**6))
def test_the_search_finds_the_first_failure_of_the_members_envelope(section, signs, keys, seed):
    """Against a scan over every sign, in which the largest forces are picked afresh at each λ."""
    from fepost.families.steel import _member

    forces = np.random.default_rng(seed).normal(0, (60, 10, 1.5), (4, 2, 3))
    forces[:, 0, 0] -= 60
    names = READS[Limit.IN_PLANE]
    stations = [
        (1 + index // 2, *(dict(zip(names, case, strict=True)) for case in at)) for index, at in enumerate(forces)
    ]
    model = project(stations, section, signs=signs, length_y=5, length_z=2, members="all", **keys)
    built = model.sections["s"].section
    member = _member(model.groups[0], built, model.steel["s"].build(built), model._record()).constants
    ways = {"independent": list(product((1, -1), repeat=3)), "together": [1, -1], "as-given": [1]}[signs]
    seismic = np.abs(forces[:, 1]) if signs == "independent" else forces[:, 1]

    def worst(limit, factor, any_compression=False):
        # A member must be safe under its greatest compression, and may be found wanting under a lesser one.
        for way in ways:
            n, my, mz = (forces[:, 0] + factor * np.array(way) * seismic).T
            lesser = np.linspace(n.min(), 0, 200) if signs == "independent" else n
            for corner in product(lesser if any_compression else [n.min()], (my.min(), my.max()), (mz.min(), mz.max())):
                yield utilisation(limit, member, np.array(corner[-len(READS[limit]) :]), True)

    checks = fepost.assess(model).checks.query("element == '1'").set_index("check").fs_load
    for limit in (Limit.LATERAL_TORSIONAL, Limit.IN_PLANE, Limit.OUT_OF_PLANE):
        fs = checks.get(f"steel-{limit.name.lower().replace('_', '-')}", math.inf)
        assert all(max(worst(limit, factor)) <= 1 for factor in np.linspace(0, 0.9999 * min(fs, 1e3), 8))
        assert fs == math.inf or max(worst(limit, 1.0001 * fs, any_compression=True)) > 0.98


def test_a_slender_web_fails_as_a_column_but_not_as_a_beam_with_some_compression():
    section = GIRDER | {"h": 600, "tw": 7}
    assert one({"N": -50}, {"N": 10}, section=section, **LENGTHS)[0].status == "fails-without-earthquake"
    assert one({"N": -20, "My": 50}, {"N": 10, "My": 80}, section=section, **LENGTHS)[0].status == "confirmed"


def test_a_web_fails_inside_the_box_of_independent_signs():
    """Its moment can be nil once N passes 0.1·A·Ry. At the corners the moment is large, and the web holds."""
    keys = LENGTHS | {"section": {"shape": "i", "h": 600, "b": 250, "tw": 8, "tf": 20}}
    forces = {"N": -200, "My": 50}, {"N": 50, "My": 100}
    element, _ = one(*forces, checks=["steel-local"], **keys)
    assert element.fs == pytest.approx((0.1 * 14_480 * 0.24 - 200) / 50)
    assert one(*forces, checks=["steel-local"], signs="together", **keys)[0].fs > 10
    (working,) = explain(project([(1, *forces)], checks=["steel-local"], **keys), "1")[1][0].workings
    assert (working.steps[0].symbol, working.steps[0].value) == ("My", 0)
    assert working.steps[-1].value > 1


def test_a_beam_column_is_weakest_where_it_just_becomes_a_beam():
    """There m_ef = η·m = 20, and so N/NR + M/MR = (η/20 + 1)·M/MR."""
    eta = 1.4 - 0.02 * 4000 / math.sqrt(IY / AREA) * math.sqrt(240 / 206_000)
    _, checks = one({"N": -100, "My": 100}, {"N": 30, "My": 50}, **LENGTHS)
    assert checks.fs_load["steel-in-plane"] == pytest.approx((MR / (1 + eta / 20) - 100) / 50)


def test_the_unverified_values_of_a_check_that_runs_alone_go_on_record():
    for check, override in (("steel-out-of-plane", "length_b"), ("steel-slenderness", "eta_y, eta_z")):
        model = project(
            [(1, {"N": -50, "My": 5}, {"N": 10})], {"profile": "24П"}, length_y=2, length_z=2, checks=[check]
        )
        assert override in {value["override"] for value in fepost.assess(model).summary["unverified"]}


def test_unverified_values_go_on_record():
    stations = [(1, {"N": -50, "My": 5}, {"N": 10})]
    result = fepost.assess(project(stations, {"profile": "24П"}, {"grade": "ВСт3пс6"}, length_y=2, length_z=2))
    assert {value["override"] for value in result.summary["unverified"]} >= {"ry", "length_b", "eta_y, eta_z"}


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"members": ["1-3"]}, 'element "3" is not in this group'),
        ({"members": ["1-2", "2"]}, "named twice"),
        ({"members": [1, 2]}, "each entry is one member"),
        ({"loading": "uniform"}, "uniform-top"),
        ({"section": {"profile": "30К2", "shape": "i"}}, "missing"),
        ({"section": GIRDER | {"profile": "30К2"}}, "not shape and profile together"),
        ({"section": GIRDER | {"net_area_cm2": 11_000}}, "30 to 100 %"),
        ({"section": GIRDER | {"tf": 50}, "steel": {"grade": "C255"}}, "50 mm thick"),
        ({"section": PROPERTIES, "steel": {"grade": "C255"}}, "give ry"),
    ],
)
def test_bad_keys(keys, cause):
    with pytest.raises(InputError, match=cause):
        fepost.assess(project([(1, {}, {"N": 1}), (2, {}, {"N": 1})], **keys))


def test_each_sheet_ends_at_the_limit():
    forces = {"N": -400, "My": 50, "Mz": 4, "Qz": 20}
    _, (sheet,) = explain(project([(1, forces, forces)], **LENGTHS), "1")
    finite = [working for working in sheet.workings if math.isfinite(working.row["fs_load"])]
    assert len(sheet.workings) == 8
    assert [working.steps[-1].value for working in finite] == pytest.approx([1] * 6)


def test_the_demos_steel_is_really_assessed():
    elements = fepost.assess(str(files("fepost") / "demo/project.toml")).elements
    steel = elements[elements.group.isin(["steel columns", "steel beams", "braces"])]
    assert len(steel) == 36
    assert set(steel.status) <= {"confirmed", "not-confirmed"}
