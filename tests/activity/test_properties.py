"""Identities that any mixture must obey, on seeded random ones."""

import numpy as np
import pytest
from fluids.constants import R
from numpy.testing import assert_allclose
from scipy.optimize import fsolve
from thermo import NRTL

from rtpt_thermo import RTPT
from rtpt_thermo.parameters._document import from_document
from tests.activity.cases import ALL_CASES, CONTACT_VALUES, SOME_CASES, Case
from tests.activity.reference import Reference
from validation.made_up.mixtures import document_of, liquid, model_of


@pytest.mark.parametrize("case", ALL_CASES, ids=str)
def test_gibbs_duhem_and_gibbs_helmholtz(case):
    model = case.model()
    T, xs = model.T, np.array(model.xs)
    step = 1e-5 * xs.min() * (np.eye(case.N)[0] - xs)
    change = model.ln_gammas(T, xs + step) - model.ln_gammas(T, xs - step)
    assert abs(xs @ change) < 1e-7 * np.abs(change).max() + 1e-13
    assert_allclose(xs @ model.d2GE_dxixjs() / (R * T), 0.0, atol=1e-10)

    colder, warmer = model.ln_gammas([T - 0.01, T + 0.01], xs) @ xs
    assert model.HE() == pytest.approx(-R * T * T * (warmer - colder) / 0.02, abs=1e-3)
    assert model.HE() == pytest.approx(-R * T * T * (xs @ model.dlngammas_dT()), abs=1e-7)


@pytest.mark.parametrize("case", SOME_CASES, ids=str)
def test_component_order_does_not_matter(case):
    model, order = case.model(), np.roll(np.arange(case.N), 1)
    shuffled = RTPT.from_IDs(
        [model.CASs[i] for i in order],
        model.T,
        np.array(model.xs)[order],
        parameters=from_document(case.document(), "the case"),
    )
    assert_allclose(shuffled.lngammas(), np.array(model.lngammas())[order], atol=1e-11)
    assert_allclose(shuffled.dgammas_dns(), np.array(model.dgammas_dns())[order][:, order], 1e-8)
    assert shuffled.CpE() == pytest.approx(model.CpE(), abs=1e-9)


@pytest.mark.parametrize("case", SOME_CASES, ids=str)
def test_splitting_a_component_changes_nothing(case):
    liquids, pairs, *rest = case.parts()
    liquids = [liquids[0], *liquids]
    pairs = {(i + 1, j + 1): pair for (i, j), pair in pairs.items()}
    pairs |= {(0, j): pair for (i, j), pair in pairs.items() if i == 1}
    whole = case.model()
    xs = [0.3 * whole.xs[0], 0.7 * whole.xs[0], *whole.xs[1:]]
    split = model_of(document_of(liquids, pairs, *rest), whole.T, xs)
    assert_allclose(split.lngammas(), [whole.lngammas()[0], *whole.lngammas()], atol=1e-11)
    assert split.HE() == pytest.approx(whole.HE(), abs=1e-7)
    assert split.CpE() == pytest.approx(whole.CpE(), abs=1e-9)


def wertheim_potentials(reference, xs):
    """μ(association)/RT of first-order theory for g = 1, in its usual unknowns X."""
    V, _, strengths = reference.strengths(xs, reference.T)
    strengths, rho = np.array(strengths, float), np.array(xs) / float(V)
    na, nd = np.array(reference.sites).T

    def residuals(ln_X):
        XA, XD = np.exp(ln_X).reshape(2, -1)
        fields = np.concatenate([(rho * nd * XD) @ strengths, strengths @ (rho * na * XA)])
        return ln_X + np.log1p(fields)

    ln_XA, ln_XD = fsolve(residuals, np.zeros(2 * len(xs)), xtol=1e-11).reshape(2, -1)
    bonds = rho @ (na * -np.expm1(ln_XA))
    return na * ln_XA + nd * ln_XD + np.array(reference.volumes(reference.T), float) * bonds


@pytest.mark.parametrize("case", [c for c in ALL_CASES if c.contact_value == "constant"], ids=str)
def test_equal_strengths_give_first_order_theory(case):
    case = case._replace(cooperative=False)
    T, xs = case.state()
    reference = Reference(case.document(), T, xs)
    pure = np.diag([wertheim_potentials(reference, unit.tolist()) for unit in np.eye(case.N)])
    actual = case.model().contributions().association.ln_gammas
    assert_allclose(actual, wertheim_potentials(reference, xs) - pure, atol=1e-8)


@pytest.mark.parametrize("contact_value", CONTACT_VALUES)
@pytest.mark.parametrize("T", [30.0, 100.0, 320.0, 2000.0])
def test_the_three_solvers_agree(contact_value, T):
    """An absent second alcohol forces two unknowns, and a scale on it the general solver."""
    liquids, pairs, *rest = Case("2B inert 2B", contact_value).parts()
    scaled = pairs | {(0, 2): pairs[0, 2] | {"scale_a_ij": 0.5}}
    cubic = model_of(document_of(liquids[:2], pairs, *rest), T, None)
    for some_pairs in (pairs, scaled):
        newton = model_of(document_of(liquids, some_pairs, *rest), T, None)
        for x in (0.0, 1e-30, 1e-9, 1e-3, 0.4, 1.0):
            expected, actual = cubic.to_T_xs(T, [x, 1 - x]), newton.to_T_xs(T, [x, 1 - x, 0.0])
            assert_allclose(actual.lngammas()[:2], expected.lngammas(), atol=1e-9)
            assert actual.HE() == pytest.approx(expected.HE(), abs=1e-6)
            assert actual.CpE() == pytest.approx(expected.CpE(), abs=1e-6)


@pytest.mark.parametrize("case", [c for c in SOME_CASES if c.cross == "rule"], ids=str)
def test_a_negligible_scale_agrees_with_the_combining_rule(case):
    liquids, pairs, *rest = case.parts()
    nudged = {ij: pair | {"scale_a_ij": 1e-300, "scale_a_ji": 1e-300} for ij, pair in pairs.items()}
    general = model_of(document_of(liquids, nudged, *rest), 300.0, None)
    Ts, xs = np.geomspace(30, 2000, 100), case.rng().dirichlet(np.full(case.N, 0.3), 100)
    assert_allclose(general.ln_gammas(Ts, xs), case.model().ln_gammas(Ts, xs), 1e-9, 1e-9)


@pytest.mark.parametrize("case", ALL_CASES, ids=str)
def test_finite_from_30_to_2000_K_at_any_dilution(case):
    rng, model = case.rng(), case.model()
    xs = 10.0 ** rng.uniform(-20, 0, (300, case.N)) * (rng.random((300, case.N)) < 0.8)
    xs[np.arange(300), rng.integers(case.N, size=300)] = 1.0
    Ts, xs = np.geomspace(30, 2000, 300), xs / xs.sum(axis=1, keepdims=True)
    assert np.isfinite(model.ln_gammas(Ts, xs)).all()
    for state in map(model.to_T_xs, Ts[::10], xs[::10]):
        assert np.isfinite([state.CpE(), *np.ravel(state.d2GE_dxixjs())]).all()


@pytest.mark.parametrize("dimer_b", [1250.0, 1400.0, 1600.0])
def test_donors_may_saturate_just_as_many_acceptors(dimer_b):
    alcohol = liquid(
        75.0, sites=(1, 1), kappa_cm3_mol=0.8, epsilon_dimer_K=2050.0, epsilon_chain_K=2650.0
    )
    ester = liquid(60.0, sites=(1, 0), kappa_cm3_mol=760.0, epsilon_chain_K=490.0)
    pair = {"scale_a_ij": 1.7, "scale_b_ij_K": -530.0, "dimer_a_ij": -3.2, "dimer_b_ij_K": dimer_b}
    document = document_of([alcohol, ester], {(0, 1): pair})
    model = model_of(document, 300.0, [0.5, 0.5])
    for T in np.linspace(30.0, 35.0, 21):
        beside = [model.to_T_xs(T, [0.5 + dx, 0.5 - dx]).GE() for dx in (-1e-8, 1e-8)]
        assert model.to_T_xs(T, [0.5, 0.5]).GE() == pytest.approx(np.mean(beside), rel=1e-6)
        assert np.isfinite(model.to_T_xs(T, [0.5, 0.5]).CpE())


@pytest.mark.parametrize("case", SOME_CASES, ids=str)
def test_a_pure_liquid_is_exactly_ideal(case):
    model = case.model()
    for i, xs in enumerate(np.eye(case.N).tolist()):
        pure = model.to_T_xs(model.T, xs)
        assert (pure.gammas()[i], pure.GE(), pure.HE(), pure.CpE()) == (1.0, 0.0, 0.0, 0.0)


def test_the_residual_is_thermos_NRTL():
    case = Case("inert inert inert")
    T, xs = case.state()
    reference = Reference(case.document(), T, xs)
    a, b, e, alpha = (
        [[reference.pair(i, j, key) for j in range(3)] for i in range(3)]
        for key in ("a_{}", "b_{}_K", "e_{}", "alpha")
    )
    expected = NRTL(T=T, xs=xs, tau_as=a, tau_bs=b, tau_es=e, alpha_cs=alpha)
    residual = case.model().contributions().residual
    assert_allclose(np.exp(residual.ln_gammas), expected.gammas(), rtol=1e-12)
    assert pytest.approx(expected.HE(), rel=1e-11) == residual.HE
