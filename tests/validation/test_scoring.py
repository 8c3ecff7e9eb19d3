"""The scorer, on a model whose answers are known in closed form."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from rtpt_thermo import RTPT, InputError
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import ln_volatilities
from validation.scoring.errors import bubble_points, point_errors, score
from validation.scoring.models import ThermoModel, chemsep_nrtl, dortmund, rtpt_model
from validation.scoring.splits import binodal, critical_solution_temperature, tie_lines

BINARY = Mixture(["methanol", "cyclohexane"], "killian2022")
TERNARY = Mixture(["methanol", "cyclohexane", "hexane"], "killian2022")


class Margules:
    """G^E/RT = (600 K/T) x1 (1 - x1): critical at 300 K; all other components act as one."""

    def ln_gammas(self, Ts, xs):
        ln_gammas = np.repeat(xs[:, :1] ** 2, xs.shape[1], axis=1)
        ln_gammas[:, 0] = (1 - xs[:, 0]) ** 2
        return 600.0 / Ts[:, None] * ln_gammas

    def HE(self, Ts, xs):
        return 5000.0 * xs[:, 0] * (1 - xs[:, 0])


def lean_phase(T):
    return brentq(lambda x: np.log((1 - x) / x) - 600.0 / T * (1 - 2 * x), 1e-30, 0.499, xtol=1e-30)


def points(kind, mixture=BINARY, **arrays):
    return MeasuredSet(kind=kind, CASs=mixture.CASs, names=mixture.names, **arrays)


def test_the_binodal_from_a_wide_gap_to_none():
    Ts = np.array([25.0, 100.0, 250.0, 299.0, 299.9])
    lean = np.array(list(map(lean_phase, Ts)))
    assert_allclose(binodal(Margules(), Ts), np.column_stack([lean, 1 - lean]), rtol=1e-4)
    assert_allclose(binodal(Margules(), np.array([301.0, 900.0])), 0.5, atol=0.005)
    assert critical_solution_temperature(Margules(), 250.0, 350.0) == pytest.approx(300.0, abs=0.05)


@pytest.mark.parametrize("guess", [[[0.9, 0.05, 0.05], [0.1, 0.45, 0.45]], [[0.5, 0.25, 0.25]] * 2])
def test_a_tie_line_is_found_even_from_a_trivial_guess(guess):
    split, whole = tie_lines(Margules(), np.array([280.0, 320.0]), np.array([guess] * 2))
    lean = lean_phase(280.0)
    assert_allclose(np.sort(split[:, 0]), [lean, 1 - lean], atol=1e-5)
    assert_allclose(whole, [[0.5, 0.25, 0.25]] * 2)


def test_each_branch_is_scored_and_a_missing_split_is_an_error():
    lean = lean_phase(250.0)
    measured = points("LLE", T=[250, 250, 350], xs=[0.9, 0.7, 0.2], xs_other=[0.1, np.nan, 0.8])
    errors = point_errors(Margules(), measured, BINARY)["LLE_mole_fraction"]
    assert_allclose(errors, [lean - 0.1, 0.1 - lean, 0.3, -0.3, 0.3 - lean], atol=1e-6)
    measured = points("LLE", TERNARY, T=350, xs=[[0.8, 0.1]], xs_other=[[0.2, 0.4]])
    assert score(Margules(), measured, TERNARY) == {"LLE_mole_fraction": pytest.approx(0.2)}


def test_enthalpies_and_limiting_coefficients():
    heats = points("HE", T=300, xs=[0.0, 0.5, 0.2], values=[0, 1240, 830])
    assert score(Margules(), heats, BINARY) == {"HE_J_mol": pytest.approx(20.0)}
    limits = points("gamma_inf", T=300, xs=[0.0, 1.0], values=np.exp([2.1, 1.7]))
    assert score(Margules(), limits, BINARY) == {"ln_gamma_inf": pytest.approx(0.2)}
    with pytest.raises(InputError, match="in that order"):
        score(Margules(), heats.reordered(BINARY.CASs[::-1]), BINARY)


def test_bubble_points_have_equal_fugacities_and_pure_liquids_are_not_scored():
    Ts, xs = np.full(3, 350.0), np.array([[0.2, 0.8], [0.7, 0.3], [1.0, 0.0]])
    Ps, ys = bubble_points(Margules(), BINARY, Ts, xs)
    ln_ratios = Margules().ln_gammas(Ts, xs) + ln_volatilities(BINARY, Ts, Ps, ys)
    assert_allclose(ys * Ps[:, None], xs * np.exp(ln_ratios), rtol=1e-8)
    measured = points("VLE", T=Ts, P=Ps / [1.02, 0.96, 2], xs=xs, ys=ys[:, 0] + [0.01, np.nan, 0])
    expected = {"bubble_pressure_percent": 3.0, "vapor_mole_fraction": 0.01}
    assert score(Margules(), measured, BINARY) == pytest.approx(expected)
    assert score(Margules(), measured.subset([2]), BINARY) == {}


def test_the_adapters():
    Ts, xs = np.array([300.0, 330.0]), np.array([[0.2, 0.8], [0.6, 0.4]])
    direct, through_thermo = rtpt_model(BINARY), ThermoModel(RTPT._from_mixture(BINARY))
    assert_allclose(direct.ln_gammas(Ts, xs), through_thermo.ln_gammas(Ts, xs))
    assert_allclose(direct.HE(Ts, xs), through_thermo.HE(Ts, xs))
    for peer in (dortmund, chemsep_nrtl):
        forward, backward = peer(["64-17-5", "7732-18-5"]), peer(["7732-18-5", "64-17-5"])
        assert_allclose(forward.ln_gammas(Ts, xs), backward.ln_gammas(Ts, xs[:, ::-1])[:, ::-1])
        assert peer(["64-17-5", "7647-14-5"]) is None
