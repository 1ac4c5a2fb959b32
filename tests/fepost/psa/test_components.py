import math
import shutil
import subprocess
from collections import Counter
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy.stats import lognorm

import fepost
from fepost.attachments import Drawing, Export, Table
from fepost.errors import InputError
from fepost.project.psa import PsaTables
from fepost.psa import assess_components, check_inputs
from fepost.record import Record

pytestmark = pytest.mark.filterwarnings("error::RuntimeWarning")

POWER_LAW = {"power_law": {"pga": 0.3, "frequency": 1e-4, "slope": 2.5}}
CC3 = {"table": "hydraulic", "class": "CC3"}
ODD_NAMES = [
    "1234",
    "E_0.3g",
    "Насос А/1",
    "a--b-",
    "A__B_",
    '<&">',
    "\x07",
    "😀",
    "😎",
    "EQ1",
    "=1+1",
    "$x",
    "x" * 300,
]


class Run:
    def __init__(self, hclpf, ungrouped=0, columns=None, **tables):
        capacities = pd.DataFrame({"name": list(hclpf), "hclpf": list(hclpf.values()), **(columns or {})})
        keys, self.record = PsaTables(**tables), Record()
        check_inputs(keys, capacities["name"], self.record)
        self.result = assess_components(capacities, keys, self.record, 0.2, ungrouped=ungrouped)
        self.rows = self.result.components.set_index("name")
        self.tables = {item.name: item.rows.set_index(item.rows.columns[0]) for item in self.of(Table)}

    def of(self, kind):
        return [item for item in self.result.attachments if isinstance(item, kind)]

    def export(self, name, folder):
        next(item for item in self.of(Export) if item.file_name == name).write(folder / name)
        return folder / name


def test_the_family_follows_the_methods_formulas():
    run = Run({"a": 0.3, "b": 0.4})
    beta_c, median = math.hypot(0.24, 0.26), 0.3 * math.exp(1.65 * 0.5)
    expected = [0.3, median, 0.3 * math.exp(2.33 * beta_c), 0.24, 0.26, beta_c]
    assert run.rows.loc["structure"].tolist()[:6] == pytest.approx(expected)
    curve = run.result.fragility.query("name == 'structure'")
    np.testing.assert_allclose(curve["mean"], lognorm.cdf(curve["pga"], beta_c, scale=median), rtol=1e-9)
    assert curve.set_index("pga")["p95"][0.3] == pytest.approx(0.05, abs=2e-3)
    assert (
        run.result.summary["default_betas"] == [value.name for value in run.record.unverified] == ["beta_r", "beta_u"]
    )


def test_crossing_curves_leave_the_structure_no_median():
    run = Run({"a": 0.3, "b": 0.32}, columns={"beta_r": [0.4, 0.1], "beta_u": [0.4, 0.1]})
    assert run.rows.loc["structure", "hclpf"] == 0.3 and run.rows.loc["structure", "median":"beta_c"].isna().all()
    curves = run.result.fragility.set_index(["name", "pga"])
    np.testing.assert_allclose(curves.loc["structure"], np.maximum(curves.loc["a"], curves.loc["b"]), rtol=1e-9)
    assert not run.record.unverified


@pytest.mark.parametrize("betas", [{}, {"beta_r": 0}, {"beta_u": 0}, {"beta_r": 0, "beta_u": 0}])
@pytest.mark.parametrize(
    "hclpf, probability, frequency, verdict",
    [(0, 1, np.inf, "not-met"), (np.inf, 0, 0, "met"), (np.nan, np.nan, np.nan, "undecided")],
)
def test_capacities_without_a_lognormal_median(betas, hclpf, probability, frequency, verdict):
    run = Run({"a": hclpf}, fragility=POWER_LAW | betas, reliability=CC3)
    np.testing.assert_array_equal(run.result.fragility.iloc[:, 2:], probability)
    np.testing.assert_array_equal(run.rows["frequency"], frequency)
    assert set(run.tables["reliability"]["verdict"]) == {verdict}


@pytest.mark.parametrize("hclpf", [0, 0.3, np.inf, np.nan])
def test_the_plots_say_when_hclpf_is_an_upper_bound(hclpf):
    systems = [{"name": "s", "logic": "or", "of": ["structure"]}]
    titles = {}
    for drawing in Run({"a": hclpf}, ungrouped=2, fragility=POWER_LAW, systems=systems).of(Drawing):
        drawing.draw(figure := Figure(), str)
        titles[drawing.name] = figure.axes[0].get_title()
    assert list(titles) == ["fragility", "hazard", "systems"]
    assert ("nothing was assessed" if np.isnan(hclpf) else "upper bound") in titles["fragility"]


def test_a_target_is_met_only_if_nothing_left_out_could_undo_it(tmp_path):
    def verdict(rows, ungrouped=0, hclpf=0.4):
        (tmp_path / "h.csv").write_text("pga [g],frequency\n" + rows, encoding="utf-8")
        run = Run({"a": hclpf}, ungrouped, fragility={"hazard": tmp_path / "h.csv"}, reliability=CC3)
        return " ".join(run.tables["reliability"].loc["structure", ["verdict", "note"]])

    assert verdict("0.05,1e-2\n5,1e-7") == "met "
    assert verdict("0.05,1e-2\n5,1e-7", hclpf=0.1) == "not-met "
    assert verdict("0.05,1e-2\n5,1e-7", ungrouped=1).startswith("undecided Some elements")
    assert verdict("0.05,1e-2\n0.3,1e-4") == "undecided The hazard curve ends too low"
    assert verdict("1,6e-6\n5,1e-7") == "undecided The hazard curve starts too high"
    assert verdict("1,6e-6\n5,1e-7", hclpf=0).startswith("not-met")


def test_listed_components_stand_beside_the_structure():
    factors = [{"median": 1.5, "beta_r": 0.3}, {"median": 2, "beta_r": 0.4, "beta_u": 0.2}]
    listed = [
        {"name": "relay", "hclpf": 0.1},
        {"name": "tank", "reference_pga": 0.3, "factors": factors},
        {"name": "test", "capacities": [1, 4]},
    ]
    run = Run({"a": 0.3}, components=listed)
    assert run.rows["hclpf"].iloc[:3].to_dict() == {"a": 0.3, "structure": 0.3, "relay": 0.1}
    assert run.rows.loc["tank", ["median", "beta_r", "beta_u"]].tolist() == pytest.approx([0.9, 0.5, 0.2])
    assert run.rows.loc["test", ["median", "beta_r", "beta_u"]].tolist() == pytest.approx([2, math.log(2), 0.26])
    assert "required PGA: relay" in run.record.warnings[0]


@pytest.mark.parametrize(
    "tables, cause",
    [
        ({"systems": [{"name": "s", "logic": "or", "of": ["wal"]}]}, 'did you mean "wall"'),
        ({"systems": [{"name": "s", "logic": "or", "of": ["s"]}]}, "holds itself"),
        ({"systems": [{"name": "s", "logic": "and", "of": ["wall", "wall"]}]}, "2 times"),
        ({"systems": [{"name": "s", "logic": "and", "of": ["wall", "structure"]}]}, "count twice"),
        ({"systems": [{"name": "wall", "logic": "or", "of": ["roof"]}]}, "taken"),
        ({"correlations": [{"components": ["wall", "roof"], "rho": 0.5}] * 2}, "2 times"),
        ({"components": [{"name": "c", "stripes": [{"pga": 1, "failures": 0, "runs": 3}]}]}, '"c".*nothing fails'),
        ({"reliability": CC3}, "needs a failure frequency"),
        ({"fragility": {"intensity_measure": "SA(1)"}}, "margins are of PGA"),
    ],
)
def test_bad_tables_are_refused(tables, cause):
    with pytest.raises(InputError, match=cause):
        Run({"wall": 0.3, "roof": 0.4}, **tables)


def test_nrml_holds_arithmetic_moments_and_pelicun_the_median(tmp_path):
    run = Run(dict.fromkeys(ODD_NAMES, 0.3) | {"rock": np.inf})
    median, beta = run.rows.loc["1234", ["median", "beta_c"]]
    params = ElementTree.parse(run.export("fragility_nrml.xml", tmp_path)).findall(".//{*}params")
    assert len(params) == len(ODD_NAMES) + 1
    expected = lognorm(beta, scale=median)
    assert [float(params[0].get(key)) for key in ("mean", "stddev")] == pytest.approx([expected.mean(), expected.std()])
    pelicun = pd.read_csv(run.export("fragility_pelicun.csv", tmp_path), index_col="ID")
    assert pelicun.loc["1234", ["Incomplete", "LS1-Theta_0", "LS1-Theta_1"]].tolist() == pytest.approx(
        [0, median, beta]
    )
    assert pelicun.loc["rock", "Incomplete"] == 1


@pytest.mark.skipif(not shutil.which("scram"), reason="SCRAM is not installed")
def test_scram_accepts_any_name_and_finds_our_frequencies(tmp_path):
    a, b, c, d, *_ = ODD_NAMES
    run = Run(
        dict(zip(ODD_NAMES, np.linspace(0.3, 0.6, len(ODD_NAMES)), strict=True)) | {"rock": np.inf, "unknown": np.nan},
        fragility=POWER_LAW,
        systems=[
            {"name": "top", "logic": "or", "of": ["vote", "both", "rock"]},
            {"name": "vote", "logic": "k-of-n", "k": 2, "of": [a, b, c]},
            {"name": "both", "logic": "and", "of": [a, d]},
            {"name": "alone", "logic": "and", "of": [a]},
            {"name": "twins", "logic": "and", "of": ["😀", "😎"]},
            {"name": "blank", "logic": "or", "of": [a, "unknown"]},
        ],
        correlations=[{"components": ["😀", "😎"], "rho": 0.7}],
    )
    command = ["scram", "--probability", "true", run.export("psa.xml", tmp_path)]
    totals = Counter()
    for sequence in ElementTree.fromstring(subprocess.run(command, capture_output=True, check=True).stdout).iter(
        "sequence"
    ):
        totals[sequence.get("name").split("-")[1]] += float(sequence.get("value"))
    systems = run.tables["systems"].drop("blank")
    assert totals == pytest.approx(
        {"structure": run.rows["frequency"]["structure"], **systems["frequency_binned"]}, rel=2e-5
    )
    np.testing.assert_allclose(systems["frequency_binned"], systems["frequency"], rtol=0.1)


def test_a_run_with_a_hazard_gives_each_group_its_frequency(small_project):
    rows = [{"case": "G"}, {"case": "E", "N": 400}]
    result = fepost.assess(small_project(rows, group={"checks": ["rc-axial-bending"]}, fragility=POWER_LAW))
    expected = 1e-4 * (0.4 * math.exp(0.825) / 0.3) ** -2.5 * math.exp(2.5**2 * (0.24**2 + 0.26**2) / 2)
    assert result.components["frequency"].tolist() == pytest.approx([expected] * 2, rel=1e-4)
    bins = result.tables["bins"].query("name == 'g'")
    assert bins["bin_frequency"] @ bins["probability"] == pytest.approx(result.summary["frequency"], rel=1e-9)


def test_lognormal_hazard_fractiles_give_lognormal_overall_bounds(tmp_path):
    shares = np.arange(1, 100, 2)
    factors = lognorm.ppf(shares / 100, 0.6)
    rows = [["pga [g]", *(f"frequency p{share:02}" for share in shares)], [0.003, *factors], [30, *1e-8 * factors]]
    pd.DataFrame(rows).to_csv(tmp_path / "h.csv", header=False, index=False)
    run = Run({"a": 0.3, "rock": np.inf, "unknown": np.nan}, fragility={"hazard": tmp_path / "h.csv"})
    median = 1e-4 * math.exp(-2 * 0.825 + 2 * 0.24**2)
    expected = lognorm.ppf([0.05, 0.5, 0.95], math.hypot(0.6, 2 * 0.26), scale=median)
    overall = run.tables["frequencies"].filter(like="overall")
    np.testing.assert_allclose(overall, [expected, [0] * 3, [np.nan] * 3, expected], rtol=0.01)
