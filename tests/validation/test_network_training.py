"""The network's losses, folds and calibration, on binaries that are known in closed form."""

import itertools

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.optimize import brentq

from rtpt_thermo import InputError
from rtpt_thermo.prediction._excess_curves import SHAPE
from validation.default_set.data import FOLDS
from validation.default_set.network import left_out
from validation.default_set.network.calibration import quantile_line
from validation.default_set.network.examples import Examples
from validation.default_set.network.residuals import least_stability, residuals, with_terms
from validation.default_set.network.stage import judging_folds, training_pairs


def margules(A):
    coefficients = np.zeros((1, *SHAPE))
    coefficients[0, 0, 0] = A
    return coefficients


def rows(kind, x1s, **more):
    x1 = np.array([x1s], float)
    return with_terms(kind, {"x1": x1, "T": np.full_like(x1, 300.0), **more})


def test_residuals_vanish_on_margules_own_points():
    at_ends = rows("gamma_inf", [0, 1], value=1.5)
    assert_allclose(residuals(np, "gamma_inf", at_ends, margules(1.5)), 0.0, atol=1e-12)
    Psats = np.array([3.0, 1.0])
    P = 0.2 * Psats[0] * np.exp(1.5 * 0.8**2) + 0.8 * Psats[1] * np.exp(1.5 * 0.2**2)
    boiling = rows("VLE", [0.2], vapor=np.array([[[Psats / P, [0, 0]]]]), shift=np.zeros((1, 2)))
    assert_allclose(residuals(np, "VLE", boiling, margules(1.5)), 0.0, atol=1e-12)


def test_the_tangent_distance_changes_sign_at_the_binodal():
    x1 = brentq(lambda x: np.log(x / (1 - x)) - 3.0 * (2 * x - 1), 1e-3, 0.3)
    outside, on, inside = residuals(np, "LLE", rows("LLE", [x1 / 2, x1, 2 * x1]), margules(3.0))[0]
    assert inside < -0.1 < 0.1 < outside
    assert on == pytest.approx(0.0, abs=0.01)


@pytest.mark.parametrize("A", [1.0, 2.0, 3.0])
def test_the_least_stability_is_margules(A):
    assert least_stability(rows("HE", [0.5]), margules(A)) == pytest.approx(1 - A / 2, abs=1e-6)


def test_calibration_finds_the_width_of_normal_errors():
    rng = np.random.default_rng(0)
    doubts = np.column_stack([np.ones(20_000), rng.normal(size=20_000)])
    errors = np.abs(rng.normal(0.0, np.exp(doubts @ [-1.0, 0.5])))
    assert_allclose(quantile_line(doubts, errors, np.ones(20_000)), [-1.0, 0.5], atol=0.04)


def test_no_fold_trains_on_what_it_is_judged_on():
    # Compound k is measured with all before it up to the tenth, so later ones are rarer.
    pairs = [(f"{i:02}", f"{j:02}") for i, j in itertools.combinations(range(30), 2) if i < 10]
    arrays = {"HE": {"pair": np.arange(len(pairs), dtype=float)}}
    examples = Examples({}, pairs, np.zeros(0), np.zeros(0), {"HE": []}, arrays)
    for scheme, fold in itertools.product(("pair", "compound"), range(FOLDS)):
        judged = np.array(pairs)[judging_folds(examples, scheme) == fold].tolist()
        seen = np.array(pairs)[training_pairs(examples, scheme, fold)].tolist()
        assert judged
        assert seen
        assert not any(pair in seen for pair in judged)
        if scheme == "compound":
            known = {CAS for pair in seen for CAS in pair}
            assert not any(known.issuperset(pair) for pair in judged)


def test_predictions_are_refused_before_the_training(tmp_path):
    with pytest.raises(InputError, match="run train_network first"):
        left_out(tmp_path, "pair")
