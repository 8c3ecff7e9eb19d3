"""Every derivative against differences of the multiprecision reference."""

import numpy as np
import pytest
from fluids.constants import R
from numpy.testing import assert_allclose

from tests.activity.cases import MIXTURES, SOME_CASES, Case
from tests.activity.reference import Reference
from validation.made_up.mixtures import model_of


def assert_same(actual, expected, scale=1.0):
    assert_allclose(actual, expected, rtol=1e-9, atol=1e-11 * scale)


def check_all_derivatives(document, T, xs):
    model, reference = model_of(document, T, xs), Reference(document, T, xs)

    def gibbs(amounts, T):
        return R * T * reference.excess(amounts, T)

    G, first, second = (
        reference.difference(gibbs),
        reference.gradient(gibbs),
        reference.hessian(gibbs),
    )
    RT = R * T
    gammas = np.exp(first[:-1] / RT)
    ln_gammas_T = (second[-1, :-1] - first[:-1] / T) / RT
    assert_same(model.GE(), G, RT)
    assert_same(model.HE(), G - T * first[-1], RT)
    assert_same(model.SE(), -first[-1], R)
    assert_same(model.CpE(), -T * second[-1, -1], 10 * R)
    assert_same(model.dGE_dT(), first[-1], R)
    assert_same(model.d2GE_dT2(), second[-1, -1], 10 * R / T)
    assert_same(model.dGE_dxs(), first[:-1], RT)
    assert_same(model.d2GE_dTdxs(), second[-1, :-1], R)
    assert_same(model.d2GE_dxixjs(), second[:-1, :-1], RT)
    assert_same(model.d2nGE_dninjs(), second[:-1, :-1], RT)
    assert_same(model.dnGE_dns(), first[:-1], RT)
    assert_same(model.dnHE_dns(), -RT * T * ln_gammas_T, RT)
    assert_same(model.gammas(), gammas, 0.0)
    assert_same(model.lngammas(), np.log(gammas))
    assert_same(model.dlngammas_dT(), ln_gammas_T, 1 / T)
    assert_same(model.dgammas_dT() / gammas, ln_gammas_T, 1 / T)
    assert_same(model.dgammas_dns() / gammas[:, None], second[:-1, :-1] / RT)


@pytest.mark.parametrize("case", SOME_CASES, ids=str)
def test_in_a_mixture(case):
    check_all_derivatives(case.document(), *case.state())


@pytest.mark.parametrize(
    ("case", "absent"),
    [
        (Case("2B inert", "PC-SAFT"), [0]),
        (Case("2B inert", "ESD"), [1]),
        (Case("4C 2B acceptor"), [0]),
        (Case("4C 2B acceptor", "ESD", "scaled"), [0, 1]),
        (Case("3B 4C inert", "PC-SAFT", "overridden"), [0, 1]),
        (Case("3B 4C inert", "constant", "scaled"), [0, 2]),
        (Case("donor diether inert"), [1]),
        (Case("donor diether inert", "ESD", "overridden"), [0]),
    ],
    ids=str,
)
def test_at_zero_fractions(case, absent):
    check_all_derivatives(case.document(), *case.state(absent))


@pytest.mark.parametrize("schemes", MIXTURES[::4])
def test_each_contribution(schemes):
    case = Case(schemes, "PC-SAFT", "scaled")
    T, xs = case.state()
    parts, reference = case.model().contributions(), Reference(case.document(), T, xs)
    for term in ("association", "combinatorial", "residual"):
        expected = reference.gradient(getattr(reference, term))
        assert_same(getattr(parts, term).ln_gammas, expected[:-1])
        assert_same(getattr(parts, term).HE, -R * T * T * expected[-1], R * T)


def test_amounts_need_not_sum_to_one():
    case = Case("4C 2B acceptor", "ESD", "scaled")
    T, xs = case.state()
    amounts = [2.5 * x for x in xs]
    model, reference = case.model().to_T_xs(T, amounts), Reference(case.document(), T, amounts)
    assert_same(model.GE(), R * T * reference.difference(reference.excess))
    assert_same(model.d2GE_dxixjs(), R * T * reference.hessian(reference.excess)[:-1, :-1])
