import json

import numpy as np
import pytest

from rtpt_thermo.plots import plot_four_patch
from rtpt_thermo.saft import FourPatch

GLYCOL = "ethylene glycol"


def states(outcome):
    assert outcome.status == 0, outcome.err
    return json.loads(outcome.out)["states"]


def test_the_printed_set_gives_the_check_values_and_a_warning(rtpt):
    outcome = rtpt("saft", GLYCOL, "--T", "300", "176.85C", "--parameters", "abdi2025")
    row = next(line for line in outcome.out.splitlines() if line.startswith("P / Pa"))
    assert list(map(float, row.split()[-2:])) == pytest.approx([20.72511, 77434.34], rel=1e-5)
    assert "molecules with 4 bonds" in outcome.out
    assert (outcome.status, outcome.err.count("\n"), "38 % too high" in outcome.err) == (0, 1, True)


def test_a_density_and_its_pressure_give_one_state(rtpt):
    common = "saft", GLYCOL, "--T", 450, "--parameters", "abdi2025", "--json"
    (by_rho,) = states(rtpt(*common, "--rho", 16500))
    (by_P,) = states(rtpt(*common, "--P", "34.0788MPa"))
    assert (by_rho["P"], by_P["rho"]) == pytest.approx((34.0788e6, 16500.0), rel=1e-5)
    assert by_P["bonded_k_times"][0] == pytest.approx(5.581017**-2, rel=1e-5)


def test_a_gas_gives_its_solubility_or_one_phase(rtpt):
    eos, pair = FourPatch.from_IDs(["ethane", GLYCOL]), ("saft", "ethane", GLYCOL)
    found = states(rtpt(*pair, "--T", 300, 350, "--P", "1bar", "2MPa", "--json"))
    grid = [(T, P) for T in (300.0, 350.0) for P in (1e5, 2e6)]
    assert found == [{"T": T, "P": P, "solubility": eos.solubility(T, P)} for T, P in grid]
    (phase,) = states(rtpt(*pair, "--T", 300, "--P", "2MPa", "--z", 0.005, 0.995, "--json"))
    assert phase["rho"] == eos.density(300.0, 2e6, [0.005, 0.995])
    assert "residual μ of ethane" in rtpt(*pair, "--T", 300, "--rho", 10, "--z", 1, 0).out


def test_terms_are_switched_off(rtpt):
    (state,) = states(
        rtpt("saft", GLYCOL, "--T", 400, "--without", "rings", "double-bonds", "--json")
    )
    eos = FourPatch.from_IDs([GLYCOL], rings=False, double_bonds=False)
    assert (state["P"], state["hydroxyls"]["ring"]) == (eos.saturation(400.0).P, 0.0)


def test_the_plot_is_written_once(rtpt, tmp_path):
    path = tmp_path / "bonds.svg"
    assert rtpt("saft", GLYCOL, "-o", path).status == 0
    assert "<svg" in path.read_text()
    assert "--force" in rtpt("saft", GLYCOL, "-o", path).err


def test_each_panel_shows_all_molecules():
    eos = FourPatch.from_IDs([GLYCOL])
    by_number, by_structure = plot_four_patch(eos, (300.0, 500.0)).axes
    assert [line.get_ydata()[-1] for line in by_number.lines] == eos.bonding(500.0).bonded_k_times
    assert np.sum([line.get_ydata() for line in by_structure.lines], axis=0) == pytest.approx(1.0)


@pytest.mark.parametrize(
    ("args", "words"),
    [
        ("--T 800", "critical temperature"),
        ("", "give temperatures"),
        ("--T 300 --P 1bar --rho 10", "not both"),
        ("ethane --T 300", "give --P"),
        ("ethane --T 300 --rho 100", "--z"),
        ("ethane --T 300 --P 1bar --z 1", "--z has length 1"),
        ("ethane -o a.png", "pure saturated liquid"),
        ("--T 300 -o a.png", "a lower and a higher temperature"),
        ("-o a.txt", "must end in"),
        ("--T 300 --without chains", "not one of"),
    ],
)
def test_bad_input_gets_one_line(rtpt, args, words, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, err = rtpt("saft", GLYCOL, *args.split())
    assert (status, out, err.count("\n"), list(tmp_path.iterdir())) == (2, "", 1, [])
    assert words in err
