import dataclasses
import json

import numpy as np
import pytest

from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.plots._fit import plot_fit
from rtpt_thermo.regression import fit_parameters
from tests.regression.made_up import (
    BASE,
    PAIR,
    heats,
    isotherm,
    largest_gap,
    model,
    solubilities,
    tie_lines,
    truth,
)
from validation.scoring.errors import DATA

FIT = ("fit", "--parameters", BASE, "-o", "my.json")
MIXTURE = ("--components", *PAIR)


@pytest.fixture(autouse=True)
def tables(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    vle, he = isotherm(truth(), 318.15), heats(truth(), 318.15)
    rows = [f"{x[0]},{y[0]},{P / 1e3}" for x, y, P in zip(vle.xs, vle.ys, vle.P, strict=True)]
    (tmp_path / "vle.csv").write_text("\n".join(["x1,y1,P (kPa)", *rows]))
    rows = [f"{x[0]},{value}" for x, value in zip(he.xs, he.values, strict=True)]
    (tmp_path / "$he^$.csv").write_text("\n".join(["x1,HE (J/mol)", *rows]))


def test_two_tables_give_a_file_errors_and_a_plot(rtpt, tmp_path):
    files = ("vle.csv", "$he^$.csv")
    outcome = rtpt(*FIT, *files, *MIXTURE, "--T", "45C", "--bootstrap", 20, "--plot", "fit.svg")
    assert (outcome.status, outcome.err) == (0, "")
    assert largest_gap(model(PAIR, "my.json"), truth(), 340.0) < 0.02
    for name, error in (("vle", "bubble_pressure_percent"), ("$he^$", "HE_J_mol")):
        line = next(s for s in outcome.out.splitlines() if s.startswith(name) and error in s)
        before, after = map(float, line.split()[-2:])
        assert after < 0.1 * before
    (pair,) = json.loads((tmp_path / "my.json").read_text(encoding="utf-8"))["pairs"].values()
    assert pair["sources"] == list(files)
    assert "b_ij_K" in pair["intervals"]
    assert "95 % interval" in outcome.out
    assert "<svg" in (tmp_path / "fit.svg").read_text(encoding="utf-8")


def test_an_existing_file_is_refused_before_anything_is_read(rtpt, tmp_path):
    (tmp_path / "my.json").write_text("precious")
    outcome = rtpt(*FIT, "absent.csv")
    assert (outcome.status, "--force" in outcome.err) == (2, True)
    assert (tmp_path / "my.json").read_text() == "precious"
    assert rtpt(*FIT, "vle.csv", *MIXTURE, "--T", "45C", "--force").status == 0
    assert largest_gap(model(PAIR, "my.json"), truth(), 318.15) < 0.02


def test_terms_and_weights(rtpt):
    files = ("vle.csv", "$he^$.csv", *MIXTURE, "--T", "45C")
    outcome = rtpt(*FIT, *files, "--terms", "a", "alpha", "--weight", "HE=0", "y=2")
    assert "fitted a, alpha" in outcome.out
    assert "left out" in outcome.out


def test_infrared_data_of_several_alcohols(rtpt):
    outcome = rtpt(*FIT, DATA / "free_hydroxyl_fractions.csv", "--epsilon-chain", 2500)
    assert outcome.status == 0
    assert "skipped set 2-propanol: flagged copy_of_1-propanol_table" in outcome.out
    assert "skipped 1 of 56 points of set isobutanol" in outcome.out
    assert outcome.out.count(": association") == 8
    kappa = model(["tert-butanol"], "my.json")._mixture.compounds[0].association.kappa
    assert kappa == pytest.approx(1.3283, rel=0.002)  # Table 6-3


def test_jobs_change_nothing(rtpt, tmp_path):
    texts = []
    for jobs in (1, 2):
        infrared = (DATA / "free_hydroxyl_fractions.csv", *MIXTURE, "--bootstrap", 40)
        outcome = rtpt(*FIT, *infrared, "--jobs", jobs, "--force")
        assert "ΔN at 298.15 K" in outcome.out
        assert "9 sets of other mixtures" in outcome.out
        texts.append((tmp_path / "my.json").read_bytes())
    assert texts[0] == texts[1]


def test_every_kind_of_panel_is_drawn():
    isobar = MeasuredSet(kind="VLE", CASs=PAIR, T=[339.5, 338.5, 343], P=101325, xs=[0.1, 0.5, 0.9])
    sets = [
        *read_measurements(DATA / "free_hydroxyl_fractions.csv", components=PAIR),
        isotherm(truth(), 320.0),
        isobar,
        dataclasses.replace(isobar, P=[1e5, 1.01e5, 1.02e5]),
        heats(truth(), 320.0),
        MeasuredSet(kind="gamma_inf", CASs=PAIR, T=320.0, xs=0.0, values=20.0),
        solubilities(),
        tie_lines(),
    ]
    weights = {"LLE": 0, "gamma_inf": 0}
    figure = plot_fit(fit_parameters(sets, parameters=BASE, epsilon_chain=2500, weights=weights))
    ordinates = [axes.get_ylabel().split()[0] for axes in figure.axes[::2]]
    assert ordinates == ["$X^A$", "P", "T", "model's", "$H^E$", "ln", "T", "mole"]
    boiling = figure.axes[4].lines[2].get_ydata()
    assert boiling[[0, -1]] == pytest.approx([353.9, 351.5], abs=0.2)  # the pure liquids' at 1 atm
    assert all(np.isfinite(axes.dataLim.bounds).all() for axes in figure.axes)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("absent.csv",), "absent.csv"),
        (("vle.csv", "--T", "45C"), "--components"),
        (("vle.csv", "vle.csv"), "twice"),
        (("vle.csv", "-o", "vle.csv", "--force"), "holds measurements"),
        (("vle.csv", "-o", "absent/my.json"), "does not exist"),
        (("vle.csv", "--plot", "fit.bmp"), ".png"),
        (("vle.csv", "--weight", "HE"), "NAME=FACTOR"),
        (("vle.csv", "--jobs", "0"), "--jobs"),
        (("vle.csv", *MIXTURE, "--T", "45"), "45 K"),
        (("vle.csv", *MIXTURE, "--T", "45C", "--terms", "c"), "term"),
        (("vle.csv", "--components", "ethanol", "acetic acid", "--T", "45C"), "acetic acid"),
    ],
)
def test_bad_input_is_one_line_and_writes_nothing(rtpt, tmp_path, arguments, message):
    outcome = rtpt(*FIT, *arguments)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err
    assert not (tmp_path / "my.json").exists()
