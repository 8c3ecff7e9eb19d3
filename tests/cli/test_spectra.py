import json

import pytest

from rtpt_thermo.measurements import read_measurements
from tests.spectroscopy.examples import NU, absorbances, write_spectrum
from validation.made_up import spectra as made_up

PNG = b"\x89PNG"
MIXTURE = ("1-butanol", "cyclohexane")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spectra")
    made_up.write_series(folder, made_up.Spectrometer(), temperatures=(303.15,))
    header, *rows = (folder / "series.csv").read_text().splitlines()
    (folder / "one.csv").write_text("\n".join([header, *(r for r in rows if "cell1" in r)]))
    return folder


def true_XA(row):
    return sum(made_up.fractions(row["concentration"] / 1e6, *made_up.strengths(row["T"]))[:2])


def test_pathlength(rtpt, folder, tmp_path):
    status, out, err = rtpt("spectra", "pathlength", folder / "empty2.csv")
    assert (status, err) == (0, "")
    assert float(out.split(" um")[0]) == pytest.approx(104.6, rel=0.002)
    options = ("--window", 2500, 3500, "--json", "--plot", tmp_path / "f.png")
    out = rtpt("spectra", "pathlength", folder / "empty2.csv", *options).out
    assert json.loads(out)["count"] == pytest.approx(20.92, rel=0.002)
    assert (tmp_path / "f.png").read_bytes().startswith(PNG)


def test_fit_prints_writes_and_draws(rtpt, folder, tmp_path):
    outputs = ("-o", tmp_path / "xa.csv", "--plots", tmp_path / "fits", "--nmr-offset", 1)
    status, out, err = rtpt("spectra", "fit", folder / "one.csv", *MIXTURE, *outputs)
    assert (status, err) == (0, "")
    assert "NMR/ppm" in out
    (points,) = read_measurements(tmp_path / "xa.csv")
    assert f"{points.values[0]:.3f}" in out
    assert (tmp_path / "fits" / "01_cell1_x0.02_303K.png").read_bytes().startswith(PNG)


def test_a_regressed_function_is_saved_and_used(rtpt, folder, tmp_path):
    series, saved = (folder / "series.csv", *MIXTURE), tmp_path / "mine.json"
    outputs = ("-o", saved, "--plot", tmp_path / "a.svg", "--json")
    status, out, err = rtpt("spectra", "attenuation", *series, *outputs)
    assert (status, err) == (0, "")
    assert json.loads(out)["epsilon_R_dm2_per_mol"] == pytest.approx(made_up.BUTANOL[1], rel=0.03)
    assert "<svg" in (tmp_path / "a.svg").read_text(encoding="utf-8")
    rows = json.loads(rtpt("spectra", "fit", *series, "--attenuation", saved, "--json").out)
    assert len(rows) == 8
    assert [row["XA"] for row in rows] == pytest.approx(list(map(true_XA, rows)), abs=0.02)


def refused(outcome, cause):
    return outcome[:2] == (2, "") and outcome.err.count("\n") == 1 and cause in outcome.err


def test_an_existing_file_is_kept(rtpt, folder, tmp_path):
    (tmp_path / "xa.csv").write_text("mine")
    command = ("spectra", "fit", folder / "one.csv", *MIXTURE, "-o", tmp_path / "xa.csv")
    assert refused(rtpt(*command), "--force")
    assert (tmp_path / "xa.csv").read_text() == "mine"
    assert rtpt(*command, "--force").status == 0


@pytest.mark.parametrize(
    ("nu", "A", "cause"),
    [
        (NU, 5 * absorbances(), "a.csv is saturated"),
        (NU - 1000, absorbances(), "a.csv misses the hydroxyl region"),
    ],
)
def test_an_unfit_spectrum(rtpt, tmp_path, nu, A, cause):
    write_spectrum(tmp_path / "a.csv", A, nu)
    (tmp_path / "s.csv").write_text("file,x,T,pathlength\na.csv,0.1,30C,0.1mm\n")
    assert refused(rtpt("spectra", "fit", tmp_path / "s.csv", *MIXTURE), cause)


def test_too_few_fringes(rtpt, folder):
    outcome = rtpt("spectra", "pathlength", folder / "empty3.csv", "--window", 2600, 2900)
    assert refused(outcome, "too few fringes")


def test_an_alcohol_without_a_function(rtpt, folder):
    outcome = rtpt("spectra", "fit", folder / "one.csv", "1-octanol", "cyclohexane")
    assert refused(outcome, "rtpt spectra attenuation")
