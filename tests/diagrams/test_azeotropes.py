"""Ternary azeotropes that are hard to find. With α = 0, ``nrtl`` is G^E/RT = Σ 2τ xi xj."""

import itertools

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo.diagrams import azeotropes
from rtpt_thermo.diagrams._continuation import Curve
from rtpt_thermo.diagrams._univolatility import one_liquid_candidates
from rtpt_thermo.parameters._mixture import Mixture
from tests.diagrams.systems import nrtl
from validation.survey.azeotrope_search import Search
from validation.survey.azeotropes import compare, index_sum, random_ternary
from validation.survey.planted_azeotropes import P, T, planted

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")


def ternary(taus, volatilities):
    pairs = {pair: (tau, 0.0) for pair, tau in zip([(0, 1), (0, 2), (1, 2)], taus, strict=True)}
    return nrtl(pairs, N=3, volatilities=volatilities)


def test_water_ethanol_and_ethyl_acetate_have_one_near_an_edge():
    flasher = rt.flasher(["water", "ethanol", "ethyl acetate"], parameters="default-1")
    *binaries, found = azeotropes(flasher, P=101325.0)
    assert len(binaries) == 3
    assert found.ys == pytest.approx([0.3143, 0.0164, 0.6693], abs=1e-4)
    state = flasher.flash(zs=found.ys, P=101325.0, VF=0.0)
    assert (state.T, *state.gas.zs) == pytest.approx((found.T, *found.ys), abs=1e-6)
    assert pytest.approx(344.03, abs=0.01) == found.T


@pytest.mark.parametrize("xs", [(0.4, 0.599999, 1e-6), (1e-4, 0.9997, 2e-4)])
@pytest.mark.parametrize(
    ("taus", "kind"), [((0.5, 0.6, 0.7), "minimum-boiling"), ((-0.8, 0.6, 0.2), "saddle")]
)
def test_one_placed_at_an_edge_or_a_corner_is_found_there(xs, taus, kind):
    # ln γ is 2τ x less a common term, so these volatilities make every γ Psat the same.
    a, b, c = taus
    volatilities = -2.0 * np.array([[0, a, b], [a, 0, c], [b, c, 0]]) @ xs
    found = azeotropes(ternary(taus, volatilities), T=300.0)[-1]
    assert found.ys == pytest.approx(xs, rel=1e-3)
    assert found.kind == kind


@pytest.mark.parametrize(
    ("taus", "volatilities", "condition", "expected"),
    [
        ((0.9, -1.5, 0.9), (0, 0, 0), {"P": 1e5}, ("saddle", 2)),
        ((1.6, 1.6, 1.6), (0, 0.1, -0.1), {"T": 300.0}, ("minimum-boiling", 3)),
        ((1.000002, -1.0, 0.9), (0, 0.1, 0), {"T": 300.0}, ("saddle", 2)),
    ],
    ids=["in an island", "of three liquids", "beside a critical binary"],
)
def test_a_heteroazeotrope_agrees_with_the_search(taus, volatilities, condition, expected):
    result = compare(ternary(taus, volatilities), **condition)
    assert result["faults"] == []
    assert [(a["kind"], a["liquids"]) for a in result["found"] if all(a["ys"])] == [expected]


def test_two_zeros_within_one_step_are_both_found():
    curve = Curve(lambda p: np.array([p[1], (p[0] - 1.37) ** 2 - 1e-6]), np.eye(2)[:1])
    nodes = curve.follow(np.zeros(2), np.ones(2), lambda *_: True, lambda p: p[0] > 3.0)
    zeros = [node.place[0] for node in curve.zeros(nodes, np.eye(2)[1])]
    assert zeros == pytest.approx([1.369, 1.371], abs=1e-6)


def test_continuation_climbs_to_a_fourth_component():
    shifts = np.array([0.1, 0.0, -0.1, 0.04])
    pairs = {(i, j): (0.5, 0.0) for j in range(4) for i in range(j)}
    found = one_liquid_candidates(nrtl(pairs, N=4, volatilities=shifts), 300.0, None)
    assert len({tuple(candidate.zs.round(6)) for candidate in found}) == 5
    assert found[-1].zs == pytest.approx(0.25 + shifts - shifts.mean(), abs=1e-8)


@pytest.mark.parametrize("number", [7, 42, 83])
def test_random_ternaries_agree_with_the_search(number):
    drawn = random_ternary(0, number)
    result = compare(drawn.model(), **drawn.condition)
    assert result["found"]
    assert result["faults"] == []


def test_the_index_rule_notices_any_azeotrope_left_out():
    model = ternary((0.5, 0.6, 0.7), (0.1, 0.0, -0.1))
    search, found = Search(model, T=300.0), azeotropes(model, T=300.0)
    assert (len(found), index_sum(search, found)) == (4, 1)
    assert all(index_sum(search, found[:k] + found[k + 1 :]) != 1 for k in range(4))


def test_six_alike_components_have_one_in_the_middle_of_every_face():
    pairs = dict.fromkeys(itertools.combinations(range(6), 2), (0.3, 0.0))
    shifts = np.array([0.02, 0.0, -0.02, 0.01, -0.01, 0.03])
    found = azeotropes(nrtl(pairs, N=6, volatilities=shifts), T=300.0)
    sizes = [np.count_nonzero(azeotrope.ys) for azeotrope in found]
    assert (sizes, len({tuple(a.ys > 0.0) for a in found})) == (sorted(sizes), 57)
    assert found[-1].ys == pytest.approx(1 / 6 + (shifts - shifts.mean()) / 0.6, abs=1e-7)
    assert {azeotrope.kind for azeotrope in found} == {"minimum-boiling"}


@pytest.mark.parametrize(
    ("names", "zs", "condition", "liquids"),
    [
        (["water", "ethanol", "hexane", "benzene"], [0.3, 0.2, 0.499, 0.001], {"P": P}, 2),
        (["water", "ethanol", "hexane", "acetone", "toluene"], [0.2] * 5, {"T": T}, 2),
    ],
)
def test_a_planted_heteroazeotrope_is_found(names, zs, condition, liquids):
    model = planted(Mixture(names, "default-1"), np.array(zs))
    (found,) = (a for a in azeotropes(model, **condition) if np.allclose(a.ys, zs, rtol=1e-5))
    assert (found.T, found.P, len(found.liquids)) == pytest.approx((T, P, liquids))


def test_seven_components_are_refused():
    names = ["water", "methanol", "ethanol", "hexane", "heptane", "benzene", "toluene"]
    with pytest.raises(rt.InputError, match="takes 2 to 6 components, not 7"):
        azeotropes(names, P=1e5)
