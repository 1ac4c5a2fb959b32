import numpy as np
import pandas as pd
import pytest
from scipy.integrate import quad
from typer.testing import CliRunner

from fepost.cli import app
from fepost.errors import InputError
from fepost.project.seismic import SpectrumKeys
from fepost.record import Record
from fepost.seismic.correlation import cqc_correlation
from fepost.seismic.modes import read_modes
from fepost.seismic.spectra import make_spectrum


@pytest.fixture
def sa(tmp_path):
    def at(spectrum, modes, axis="x", **keys):
        (tmp_path / "spectrum.csv").write_text(spectrum, encoding="utf-8")
        (tmp_path / "modes.csv").write_text(modes, encoding="utf-8")
        made = make_spectrum(SpectrumKeys(file="spectrum.csv", **keys), Record(folder=tmp_path), "")
        return list(made.at(read_modes(tmp_path / "modes.csv"), axis))

    return at


@pytest.mark.parametrize("periods, damping", [((1.0, 0.8), (0.02, 0.1)), ((0.5, 0.9), (0.07, 0.03))])
def test_cqc_with_unequal_damping_is_the_correlation_under_white_noise(periods, damping):
    def covariance(i, j):
        def density(w):
            first, second = (1 / (natural[k] ** 2 - w**2 + 2j * damping[k] * natural[k] * w) for k in (i, j))
            return (first * second.conjugate()).real

        return quad(density, 0, 2000, points=natural, limit=500, epsabs=0)[0]

    natural = 2 * np.pi / np.array(periods)
    rho = covariance(0, 1) / np.sqrt(covariance(0, 0) * covariance(1, 1))
    assert cqc_correlation(np.array(periods), np.array(damping)) == pytest.approx(
        np.array([[1, rho], [rho, 1]]), rel=1e-5
    )


def test_a_table_is_read_along_its_own_abscissa_and_in_its_own_unit(sa):
    table, modes = "frequency [Hz],sa [m/s2]\n4,39.2266\n1,9.80665\n", "mode,period\n1,0.5\n"
    assert sa(table, modes, scale=0.5) == pytest.approx([1.0])
    assert sa("period,sa [g]\n0,1\n0.25,4\n1,1\n", modes + "2,0.125\n", interpolation="log-log") == pytest.approx(
        [2, 2.5]
    )


def test_curves_are_interpolated_in_the_logarithm_of_damping(sa):
    table = "period,damping [%],horizontal [g],vertical [g]\n0,2,1,0.5\n1,2,1,0.5\n0,8,0.6,0.3\n1,8,0.6,0.3\n"
    assert sa(table, "mode,frequency,damping\n1,2,0.04\n2,3,0.08\n", "z") == pytest.approx([0.4, 0.3])
    with pytest.raises(InputError, match=r'mode "1": its damping, 0.1, is outside'):
        sa(table, "mode,period,damping\n1,0.5,0.1\n")


@pytest.mark.parametrize(
    "table, modes, message",
    [
        ("period,sa [g]\n0.1,1\n2,1\n", "mode,period\n7,2.5\n", r'mode "7": its period, 2.5 s .* 0.1 to 2 s'),
        ("period,sa [g]\n0.1,1\n2,1\n", "mode,period\n7,0.05\n", r'mode "7": its period, 0.05 s'),
        ("period,sa\n0,1\n2,1\n", "mode,period\n1,1\n", "no unit is given"),
        ("period,z [g]\n0,1\n2,1\n", "mode,period\n1,1\n", "needed along x"),
        ("period,sa [g]\n0,1\n2,1\n2,3\n", "mode,period\n1,1\n", r'line 4.*"2" is given twice'),
        ("period,sa [g]\n0,1\n2,0\n", "mode,period\n1,1\n", '"0" is not positive'),
        ("period,sa [g]\n0,1\n2,1\n", "mode,period,damping\n1,1,0.05\n2,,0.05\n", r'line 3.*mode "2" has no period'),
        ("period,sa [g]\n0,1\n2,1\n", "mode,period\n1,1\n1,2\n", 'mode "1" is given twice'),
        ("period,sa [g]\n0,1\n2,1\n", "mode,period,damping\n1,1,5\n", '"5" is no damping ratio'),
        ("period,sa [g]\n0,1\n2,1\n", "mode,frequency [rad/s]\n1,6\n", '"rad/s" is not Hz'),
        ("period,sa [g]\n0,1\n2,1\n", "mode,period,mass_x [%]\n1,1,70\n2,0.5,91\n", "not a running total"),
    ],
)
def test_bad_spectra_and_modes_are_refused(sa, table, modes, message):
    with pytest.raises(InputError, match=message):
        sa(table, modes)


def test_the_command_tabulates_the_dbn_spectrum_with_every_factor(tmp_path):
    options = ["--soil", "iii", "--a0", "0.2", "--k1", "0.5", "--k2", "1.2", "--k3", "1.1", "--k-gr", "0.75"]
    assert CliRunner().invoke(app, ["spectrum", *options, "--out", str(tmp_path / "s.csv")]).exit_code == 0
    table = pd.read_csv(tmp_path / "s.csv", index_col="period [s]").loc[[0, 0.05, 1.2, 2, 4]]
    assert list(table["x [g]"]) == pytest.approx(0.099 * np.array([1, 1.75, 2.5, 1.5, 0.8]))
    assert list(table["z [g]"]) == pytest.approx(0.7 * table["x [g]"])


def test_the_command_names_a_bad_option():
    run = CliRunner().invoke(app, ["spectrum", "--soil", "II", "--a0", "0.2", "--k-gr", "-1"])
    assert (run.exit_code, "--k-gr" in run.output) == (2, True)
