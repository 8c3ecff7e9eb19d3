"""Samples of models and flashers, against the errors that their records state."""

import json
import math
import pickle

import numpy as np
import pytest
from fluids.constants import R
from numpy.testing import assert_allclose

import rtpt_thermo as rt
from rtpt_thermo.parameters._error_modes import covariance_of, padded, recorded
from rtpt_thermo.parameters._uncertainty import CALIBRATION
from tests.uncertainty.stated import ERRORS, TRIO, stated

PAIR = TRIO[:2]
SHIFT = (0.3, -0.2, 0.1, 0.5, 0.4, -0.3, 2.0, 1.0, -1.5)
pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.EstimatedParameterWarning")


def model(names=PAIR, T=320.0, xs=None, **options):
    return rt.RTPT.from_IDs(names, T, xs, parameters=stated(**options))


def test_a_shift_adds_its_series_to_the_excess_gibbs_energy():
    T, xs = 300.0, [0.2, 0.5, 0.3]
    r, expected = 320.0 / T, 0.0
    for i, j in ((0, 1), (0, 2), (1, 2)):
        powers = (xs[i] - xs[j]) ** np.arange(3)
        terms = np.outer([1.0, r - 1.0, r - 1.0 - math.log(r)], powers)
        expected += R * T * xs[i] * xs[j] * terms.ravel() @ SHIFT
    plain, shifted = model(TRIO, T, xs), model(TRIO, T, xs, shift=SHIFT)
    assert_allclose(shifted.GE() - plain.GE(), expected, rtol=1e-10)
    turned = model(TRIO[::-1], T, xs[::-1], shift=SHIFT)
    assert_allclose(turned.gammas()[::-1], shifted.gammas(), rtol=1e-10)
    parts = shifted.contributions()
    assert_allclose(
        parts.association.HE + parts.combinatorial.HE + parts.residual.HE, shifted.HE(), rtol=1e-10
    )


def test_the_derivatives_of_a_shifted_model_are_its_slopes():
    T, xs, h = 300.0, np.array([0.2, 0.5, 0.3]), 1e-5
    at = model(TRIO, T, xs, shift=SHIFT)
    cold, hot = at.to_T_xs(T - 1e-2, xs), at.to_T_xs(T + 1e-2, xs)
    assert_allclose(at.dGE_dT(), (hot.GE() - cold.GE()) / 2e-2, rtol=1e-6)
    assert_allclose(at.d2GE_dT2(), (hot.dGE_dT() - cold.dGE_dT()) / 2e-2, rtol=1e-6)
    assert_allclose(at.dlngammas_dT(), (hot.lngammas() - cold.lngammas()) / 2e-2, rtol=1e-6)
    for i, step in enumerate(h * np.eye(3)):
        less, more = at.to_T_xs(T, xs - step), at.to_T_xs(T, xs + step)
        assert_allclose(at.dGE_dxs()[i], (more.GE() - less.GE()) / (2 * h), rtol=1e-6)
        slopes = (more.dGE_dxs() - less.dGE_dxs()) / (2 * h)
        assert_allclose(at.d2GE_dxixjs()[i], slopes, rtol=1e-6)


def test_samples_scatter_by_the_stated_standard_errors():
    def properties(each):
        ends = each.ln_gammas(320.0, [[0.0, 1.0], [1.0, 0.0]]).diagonal()
        return [*ends, each.GE() / (R * 320.0), each.HE()]

    nominal, errors = model(), np.array(list(ERRORS.values()))
    found = np.array(list(map(properties, nominal.samples(2000))))
    assert_allclose(found.std(axis=0), errors, rtol=0.05)
    assert (np.abs(found.mean(axis=0) - properties(nominal)) < 0.08 * errors).all()


def test_far_temperatures_are_wider():
    ends = [each.ln_gammas([320.0, 450.0], [1.0, 0.0])[:, 1] for each in model().samples(300)]
    near, far = np.transpose(ends)
    # Gibbs-Helmholtz, with an error of four times 80 J/mol or more in the partial H^E.
    assert (far - near).std() > 4 * 80.0 / R * (1 / 320.0 - 1 / 450.0)
    assert far.std() > near.std()


def test_vapor_pressures_are_drawn_too():
    flasher = rt.flasher(["ethanol"], parameters=stated())
    before = flasher.flash(T=340.0, VF=0.0).P
    samples = flasher.samples(400)
    Ps = np.array([each.flash(T=340.0, VF=0.0).P for each in samples])
    expected = math.hypot(0.02 * CALIBRATION.pressure, CALIBRATION.least_ln_P)
    assert_allclose(np.log(Ps).std(), expected, rtol=0.1)
    assert_allclose([each.correlations.VaporPressures[0](340.0) for each in samples], Ps, rtol=1e-7)
    assert before == flasher.flash(T=340.0, VF=0.0).P
    assert_allclose(flasher.correlations.VaporPressures[0](340.0), before, rtol=1e-7)


def test_a_draw_depends_on_the_seed_and_the_pair_alone():
    xs = [0.3, 0.7]
    first = model(xs=xs).samples(3, seed=5)
    assert first == model(xs=xs).samples(5, seed=5)[:3]
    assert not set(first) & set(model(xs=xs).samples(3, seed=6))
    wider = rt.flasher(TRIO[::-1], parameters=stated()).samples(3, seed=5)
    for binary, ternary in zip(first, wider, strict=True):
        gammas = ternary.liquid.GibbsExcessModel.to_T_xs(320.0, [0.0, 0.7, 0.3]).gammas()
        assert_allclose(gammas[:0:-1], binary.gammas(), rtol=1e-9)


def test_a_sample_can_be_stored():
    (sample,) = rt.flasher(PAIR, parameters=stated()).samples(1)
    specs = {"P": 1e5, "VF": 0.4, "zs": [0.2, 0.8]}
    state = sample.flash(**specs)
    stored = json.loads(json.dumps(sample.as_json()))
    for copy in (pickle.loads(pickle.dumps(sample)), type(sample).from_json(stored)):
        again = copy.flash(**specs)
        assert_allclose([again.T, again.H()], [state.T, state.H()], rtol=1e-12)
    (drawn,) = model().samples(1)
    assert pickle.loads(pickle.dumps(drawn)) == drawn


def test_records_without_errors_are_named():
    published = rt.RTPT.from_IDs(PAIR, parameters="killian2022")
    with pytest.warns(rt.RTPTWarning, match=r"typical errors .* ethanol \+ cyclohexane; ethanol"):
        assert len(set(published.samples(4))) == 4


@pytest.mark.parametrize(("n", "seed"), [(0, 0), (2.5, 0), (True, 0), ("3", 0), (3, -1), (3, None)])
def test_bad_arguments_are_refused(n, seed):
    with pytest.raises(rt.InputError, match="must be a whole number"):
        model().samples(n, seed)


def test_recorded_modes_keep_a_covariance():
    root = np.random.default_rng(0).normal(0.0, 0.1, (12, 7))
    modes = recorded(root.T @ root)
    assert list(map(len, modes)) == [1, 2, 3, 4, 5, 6, 7]
    assert_allclose(covariance_of(padded(modes)), root.T @ root, atol=1e-3)
