import json
import math
from pathlib import Path

import pandas as pd
import pytest
from typer.testing import CliRunner

from fepost.cli import app


@pytest.fixture
def fepost(tmp_path, monkeypatch):
    """Runs a command line in an empty folder, after writing the files given."""
    monkeypatch.chdir(tmp_path)

    def run(line, **files):
        for name, text in files.items():
            path = Path(name.replace("__", "/").replace("_", "."))
            path.parent.mkdir(exist_ok=True)
            path.write_text(text, encoding="utf-8")
        return CliRunner().invoke(
            app, [*line.split(), "--out", "out", *["--formats", "csv"] * line.startswith("fragility")]
        )

    return run


def components():
    return pd.read_csv("out/components.csv", index_col="name")


def test_one_component_with_a_two_column_hazard(fepost):
    hazard = "PGA [g],annual frequency\n0.003,1\n30,1e-8\n"
    assert fepost("fragility --hclpf 0.3 --beta-r 0.3 --beta-u 0.4 --hazard h.csv", h_csv=hazard).exit_code == 0
    expected = 1e-4 / math.exp(1.65 * 0.7) ** 2 * math.exp(0.5)
    assert components()["frequency"].tolist() == pytest.approx([expected] * 2, rel=1e-6)
    assert list(json.loads(Path("out/summary.json").read_bytes())["inputs"]) == ["h.csv"]
    assert Path("out/psa.xml").exists()


def test_a_table_of_components_and_then_its_own_results(fepost):
    table = "Name;HCLPF [m/s2];Median;βR;βU\nwall;2,941995;;;\n=pump;;0,9;0,2;0,3\n"
    assert fepost("fragility c.csv --beta-r 0.1 --beta-u 0.2", c_csv=table).exit_code == 0
    first = components()
    assert first["hclpf"].tolist() == pytest.approx([0.3, 0.9 / math.exp(0.825), 0.3])
    assert first["beta_r"].tolist()[:2] == [0.1, 0.2]
    assert fepost("fragility again.csv", again_csv=first.to_csv(float_format="%.9g")).exit_code == 0
    pd.testing.assert_frame_equal(components(), first)


def test_an_earlier_result_keeps_its_upper_bound_and_its_equipment_apart(fepost):
    table = "name,hclpf,median_hybrid,unassessed\nwalls,0.3,,0\nstructure,0.3,,5\nrelay,0.1,,0\n"
    project = 'components = [{ name = "relay", hclpf = 0.1 }]'
    assert fepost("fragility c.csv --project p.toml", c_csv=table, p_toml=project).exit_code == 0
    assert components().loc["structure", ["hclpf", "unassessed"]].tolist() == [0.3, 5]


def test_a_project_gives_systems_and_options_replace_its_keys(fepost):
    project = """
        assessment = { pga = 0.1 }
        fragility = { beta_r = 0.5, hazard = "h.csv" }
        components = [{ name = "b", median = 1.0 }]
        systems = [{ name = "both", logic = "and", of = ["a", "b"] }]
    """
    files = {"site__p_toml": project, "site__h_csv": "pga,rate\n0.01,1e-2\n9,1e-8", "c_csv": "name,median\na,1"}
    assert fepost("fragility c.csv --project site/p.toml --beta-r 0.3 --beta-u 0", **files).exit_code == 0
    # Each of the two fails with a probability of 0.1 there.
    assert pd.read_csv("out/systems.csv")["hclpf_convolution"][0] == pytest.approx(math.exp(-0.3 * 1.2815516))


@pytest.mark.parametrize(
    "line, table, cause",
    [
        ("", "", "nothing to assess"),
        ("c.csv --hclpf 0.3", "name,hclpf\na,1", "only one"),
        ("--hclpf nan", "", '--hclpf: "nan"'),
        ("--hclpf 0.3 --beta-r 24", "", "--beta-r: 24"),
        ("--hclpf 0.3 --hazard none.csv", "", "none.csv"),
        ("--hclpf 0.3 --hazard c.csv", "0.1,1e-3\n1,1e-5", "--hazard-values"),
        ("--hclpf 0.3 --power-law 0.3 1e-4 2 --bins 0.3,0.1", "", "--bins: the accelerations must increase"),
        ("--hclpf 0.3 --power-law 0.3 1e-4 2 --class CC3", "", "give a table"),
        ("c.csv", "name,hclpf\na,-1", 'line 2, column "hclpf": "-1'),
        ("c.csv", "name,hclpf\na,1\na,2", "line 3"),
        ("c.csv", "name,hclpf\na,", "neither"),
        ("c.csv", "name,hclpf,beta_c\na,1,0.4", "composite"),
        ("c.csv", "name,hclpf,median,beta_r,beta_u\na,1,1.1,0.2,0.2", "does not follow"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(fepost, line, table, cause):
    run = fepost(f"fragility {line}", c_csv=table)
    assert run.exit_code == 2 and cause in run.stderr and not Path("out").exists()


RING = "ring-rib --depth 200 --flange 75 --lip-gap 150 --thickness 2.5 --length 2500 --force 65 --load-cov 0.3"
RADIAL = "radial-rib --diameter 5500 --top-ring 400 --slope 30 --ribs 12 --snow 697"
RADIAL += " --load-cov 0.15 --thickness 2.5 --flange-ratio 0.25"
STEEL = "--yield-stress 450 --resistance-cov 0.08"


@pytest.mark.parametrize(
    "line, quantity, value",
    [
        ("index --frequency 1.61057e-5", "Reliability index for 50 years", 3.1541),
        ("index --index 3.8 --years 50", "Reliability index for 1 year", 4.6782),
        ("index --probability 5e-5 --table hydraulic --class cc3", "Verdict", "met"),
        ("index --probability 5e-5 --table en1990 --class CC3", "Verdict", "not-met"),
        (
            "factors --index 4.3 --resistance 0.11+0.105 --permanent 0.17+0.033 "
            "--variable 0.24+0.07+0.14 --variable 0.14 --compare-index 3.8",
            "ξ",
            1.14601,
        ),
        (
            "member --critical-factor 0.4 --load-cov 0.6 --permanent-share 0.5 --resistance-cov 0.08",
            "Probability of failure, exact",
            1.32572e-3,
        ),
        (
            "member --load-cov 0.15 --resistance-cov 0.08 --years 1 --annual-probability 1e-3",
            "Critical factor required, exact",
            0.545873,
        ),
        ("snow --years 20", "Its mean", 1187),
        (f"{RING} {STEEL} --reliability 0.99920318", "Thickness required, exact", 2.5),
        (f"{RADIAL} {STEEL} --reliability 0.999", "Depth required, exact", 45.493),
        (f"{RADIAL} {STEEL} --depth 45.493", "Probability of failure, exact", 1e-3),
    ],
)
def test_reliability_commands(fepost, line, quantity, value):
    assert fepost(f"reliability {line}").exit_code == 0
    rows = pd.read_csv("out/reliability.csv")
    (printed,) = rows["value"][rows["quantity"].str.startswith(quantity)]
    assert printed == value if isinstance(value, str) else float(printed) == pytest.approx(value, rel=1e-4)


def test_an_unsafe_approximation_is_flagged_and_does_not_decide(fepost):
    member = "--critical-factor 0.5 --load-cov 0.1 --resistance-cov 0.15 --years 1"
    run = fepost(f"reliability member {member} --table hydraulic --class CC3")
    assert "factor of 2" in run.stdout and "not-met" in run.stdout


@pytest.mark.parametrize(
    "line, cause",
    [
        ("index", "give one of"),
        ("index --probability nan", "not from 0 to 1"),
        ("snow --years 0.5", "too short"),
        ("snow --years 20 --coefficients 1,2,3,4", "must be negative"),
        ("factors --index 3.8 --variable 0,24", "0,24"),
        ("member --critical-factor 0.4 --load-cov 0.3 --resistance-cov 0.08 --table en1990 --class CC2", "--years"),
        ("member --load-cov 0.3 --resistance-cov 0.4 --reliability 0.9999", "no size"),
    ],
)
def test_bad_reliability_input_exits_with_2(fepost, line, cause):
    run = fepost(f"reliability {line}")
    assert run.exit_code == 2 and cause in run.stderr


@pytest.mark.parametrize("label", ["Total", "TOTAL:", "Разом", "Итого"])
def test_a_row_of_totals_is_no_component(fepost, label):
    outcome = fepost("fragility c.csv", c_csv=f"name,hclpf\ntotal loss pump,0.3\nwall,0.4\n{label},0.7\n")
    assert outcome.exit_code == 2
    assert "line 4" in outcome.stderr
