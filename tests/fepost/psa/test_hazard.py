import numpy as np
import pytest
import xlsxwriter

from fepost.errors import InputError
from fepost.project.psa import HazardKeys
from fepost.psa.hazard import site_hazard
from fepost.record import Record
from fragility.frequency import failure_frequency
from fragility.lognormal import Fragility

ROWS = "0.1,1e-3\n0.2,1e-4\n0.4,1e-5\n"
HEAD = "PGA [g],frequency\n"
P50 = [-np.expm1(-50 * h) for h in (1e-3, 1e-4, 1e-5)]
OPENQUAKE = (
    "#,,,\"kind='{}', investigation_time=50.0, imt='{}'\"\nlon,lat,depth,poe-0.1,poe-0.2,poe-0.4\n30,50,0,{},{},{}\n"
)
USGS = "name,lon,lat,0.1,0.2,0.4\nFar,1,2,1e-4,1e-5,1e-6\nNear,1,3,1e-3,1e-4,1e-5\n"
SAID = {"hazard_values": "frequency", "intensity_measure": "PGA", "hazard_unit": "g"}


@pytest.fixture
def read(tmp_path):
    def read(*texts, **keys):
        names = [f"{number}.csv" for number in range(len(texts))]
        for name, text in zip(names, texts, strict=True):
            (tmp_path / name).write_bytes(text.encode())
        record = Record(folder=tmp_path)
        return site_hazard(HazardKeys(hazard=names, **keys), record), " ".join(record.warnings)

    return read


@pytest.mark.parametrize(
    "text, keys",
    [
        ("pga,annual_frequency\n" + ROWS, {}),
        ("Peak ground acceleration,AFoE\n" + ROWS, {}),
        ("Sa(1.0),frequency\n" + ROWS, {"intensity_measure": "SA(1)"}),
        ("pga_g,annual_exceedance_rate\n" + ROWS, {}),
        ("# PGA (g), Annual frequency of exceeding PGA\n" + ROWS, {}),
        ("# pga frequency\n" + ROWS.replace(",", " "), {}),
        ("Site 2, PGA\n\nAcceleration,Exceedance\ng,1/year\n" + ROWS, {}),
        ("MAFE, PGA (g)\n1e-5,0.4\n1e-4,0.2\n1e-3,0.1\n", {}),
        ("Пікове прискорення, см/с2;Річна частота\n98,0665;0,001\n196,133;0,0001\n392,266;1e-5\n", {}),
        ("PGA [%g],Return period [years]\n10,1000\n20,10000\n40,100000\n", {}),
        ("PGA,return period,frequency\n0.1,999,1e-3\n0.2,9999,1e-4\n0.4,99999,1e-5\n", {}),
        ("PGA,PoE in 50 years [%]\n0.1,{}\n0.2,{}\n0.4,{}\n".format(*(100 * p for p in P50)), {}),
        ("pga,poe\n0.1,{}\n0.2,{}\n0.4,{}\n".format(*P50), {"hazard_years": 50}),
        (",pga,rate\n0,0.1,1e-3\n1,0.2,1e-4\n2,0.4,1e-5\n", {}),
        ("pga,rate,remark\n0.1,1e-3,design\n0.2,1e-4,\n0.4,1e-5,\n", {}),
        (ROWS, SAID),
        ("0.1,\r1e-3\n\r0.2,\r 1e-4\r\n0.4\r,1e-5", SAID),
        ("0.980665\t1e-3\n1.96133\t1e-4\n3.92266\t1e-5\n", SAID | {"hazard_unit": "m/s2"}),
        (OPENQUAKE.format("mean", "PGA", *P50), {}),
        (OPENQUAKE.format("mean", "SA(0.2)", *P50), {"intensity_measure": "Sa(0.20)"}),
        (USGS, SAID | {"hazard_site": "Near"}),
        (USGS, SAID | {"hazard_site": 2}),
    ],
)
def test_every_layout_gives_the_same_curve(read, text, keys):
    site, _ = read(text, **keys)
    np.testing.assert_allclose([site.mean.levels, site.mean.frequencies], [[0.1, 0.2, 0.4], [1e-3, 1e-4, 1e-5]])


def test_levels_that_differ_only_in_the_decimal_point_stay_apart(read):
    site, _ = read("name,lon,lat,0.1,1.0,10\nA,1,2,1e-3,1e-5,1e-9\n", **SAID)
    assert site.mean.frequencies.tolist() == [1e-3, 1e-5, 1e-9]


@pytest.mark.parametrize(
    "text, keys, cause",
    [
        (ROWS, {}, "--hazard-values.*--intensity-measure PGA.*--hazard-unit"),
        ("acceleration,frequency\n" + ROWS, {"intensity_measure": "PGA"}, "--hazard-unit"),
        ("pga_ms2,frequency\n" + ROWS, {}, "--hazard-unit"),
        ("Accelerations in m/s2\n\npga,frequency\n" + ROWS, {}, "--hazard-unit"),
        ("pga,bin frequency\n" + ROWS, {}, "exceedance, not"),
        ("acceleration [g],frequency\n" + ROWS, {}, "--intensity-measure PGA"),
        ("pga,value\n" + ROWS, {}, "--hazard-values"),
        ("pga,probability\n" + ROWS, {}, "--hazard-years"),
        ("Sa(10 Hz),frequency\n" + ROWS, {}, r"of SA\(0.1\), but"),
        ("PGV,frequency\n" + ROWS, {}, "of PGV"),
        (OPENQUAKE.format("mean", "SA(0.2)", *P50), SAID | {"hazard_values": None}, r"of SA\(0.2\)"),
        (OPENQUAKE.format("mean", "PGA", *P50), {"hazard_years": 1}, "hazard_years"),
        (HEAD + ROWS, {"hazard_values": "probability"}, 'says "frequency"'),
        (HEAD + ROWS, {"hazard_unit": "m/s2"}, 'says "g"'),
        (USGS, SAID, "Far, Near.*--hazard-site"),
        (USGS, SAID | {"hazard_site": "Naer"}, 'mean "Near"'),
        ("pga,frequency\n98,1e-3\n196,1e-4\n", {}, "--hazard-unit"),
        ("PGA [kN],frequency\n" + ROWS, {}, "not a unit of acceleration"),
        ("pga,frequency x 1e-6\n" + ROWS, {}, "plain numbers"),
        (HEAD + "0.1,1000\n0.2,10000\n", {}, "grows"),
        (HEAD + "0.05,n/a\n" + ROWS, {}, 'line 2.*"n/a"'),
        (HEAD + "O.05,1e-2\n" + ROWS, {}, 'line 2.*"O.05"'),
        ("pga,mean rate,95 %\nn/a,0.1,0.2\n0.1,1e-3,2e-3\n0.2,1e-4,2e-4", {}, 'line 2.*"n/a"'),
        (HEAD + ROWS + "0.8,\n", {}, "line 5.*empty"),
        (HEAD + ROWS + "0.8,-1e-6\n", {}, 'line 5.*"-1e-06"'),
        (HEAD + ROWS + "0.4,2e-5\n", {}, "twice"),
        ("pga,annual probability\n0.1,2\n0.2,0.1\n", {}, "from 0 to 1"),
        (HEAD + "0.1,1e-3\n0.2,0\n", {}, "two or more"),
        ("1e-3,0.1\n1e-4,0.2\n", SAID, "first column"),
        ("pga,frequency,rock\n0.1,1e-3,1\n0.2,1e-4,1\n", {}, "rock.*not clear"),
        (HEAD, {}, "no hazard curve"),
    ],
)
def test_nothing_is_guessed(read, text, keys, cause):
    with pytest.raises(InputError, match=cause):
        read(text, **keys)


def test_repairs_are_made_on_the_safe_side_and_reported(read):
    site, warnings = read(
        "pga [g],annual probability\n0.01,1\n0.1,1e-3\n0.2,1e-3\n0.3,1e-5\n0.4,2e-5\n0.5,1e-6\n0.6,0\n"
    )
    assert site.mean.levels.tolist() == [0.1, 0.2, 0.3, 0.4, 0.5]
    np.testing.assert_allclose(site.mean.frequencies, -np.log1p(-np.array([1e-3, 1e-3, 2e-5, 2e-5, 1e-6])))
    for said in (
        "probability of 1",
        "out: 0.01 g",
        "zero. Levels left out: 0.6 g",
        "rises at 0.4 g",
        "flat up to 0.2 g",
    ):
        assert said in warnings


@pytest.mark.parametrize(
    "names", ["5 %,median,95%", "p05,p50,p95", "0.05,0.5,0.95", "5th,50th,95th", "q0.05,q0.5,quantile-0.95"]
)
def test_fractiles_in_columns(read, names):
    site, _ = read(f"PGA [g],mean frequency,{names}\n0.1,3e-3,1e-3,2e-3,9e-3\n0.2,3e-4,1e-4,2e-4,9e-4\n")
    assert {share: curve.frequencies[0] for share, curve in site.fractiles.items()} == {
        0.05: 1e-3,
        0.5: 2e-3,
        0.95: 9e-3,
    }
    assert site.mean.frequencies[0] == 3e-3


def test_fractiles_in_files_without_a_mean_stand_in_for_it(read):
    site, warnings = read(*(OPENQUAKE.format(f"quantile-{q}", "PGA", *P50) for q in (0.16, 0.84)))
    assert list(site.fractiles) == [0.16, 0.84] and site.is_estimate and "no mean" in warnings


def test_a_workbook(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "h.xlsx") as book:
        book.add_worksheet().write(0, 0, "Notes")
        sheet = book.add_worksheet()
        for index, row in enumerate([["Hazard"], [], ["PGA, g", "Frequency"], [0.1, 1e-3], [0.2, 1e-4]]):
            sheet.write_row(index + 1, 2, row)
    assert site_hazard(HazardKeys(hazard=tmp_path / "h.xlsx"), Record()).mean.frequencies.tolist() == [1e-3, 1e-4]


@pytest.mark.parametrize(
    "name, keys, levels, first",
    [
        ("hazard_oq_poe50yr_pga.csv", {}, 28, -np.log(1 - 0.5917765) / 50),
        ("hazard_two_column_inl_2015.csv", SAID, 13, 6.59e-2),
        ("hazard_two_column_tab_dense.txt", SAID, 6172, 0.426945844),
        ("hazard_usgs_nshmp_peer_set1_case10.csv", SAID | {"hazard_site": 1}, 18, 3.8669255e-2),
    ],
)
def test_real_files(samples, name, keys, levels, first):
    mean = site_hazard(HazardKeys(hazard=name, **keys), Record(folder=samples / "reference/fragility/files")).mean
    assert (len(mean.levels), mean.frequencies[0]) == (levels, pytest.approx(first))


def test_openquakes_classical_damage_case(samples):
    """The expected values are by quadrature. OpenQuake's own sum over the levels is 7 to 12 % higher."""
    keys = HazardKeys(hazard=samples / "reference/fragility/files/hazard_oq_poe50yr_pga.csv")
    curves = Fragility([0.1341510, 0.1841347, 0.32, 0.4685213], [0.5936463, 0.6331392, 0.6680472, 0.7033465], 0).mean
    frequencies = failure_frequency(site_hazard(keys, Record()).mean, curves)
    assert frequencies == pytest.approx([5.018684e-3, 3.228328e-3, 1.308893e-3, 6.726639e-4], rel=1e-5)
