import numpy as np
import pytest
from scipy.spatial import ConvexHull

import rtpt_thermo as rt
from rtpt_thermo.diagrams import binodal, excess_curves
from tests.diagrams.systems import MADE_UP, ln_activities, nrtl, published
from validation.made_up.mixtures import document_of, liquid, model_of
from validation.scoring import splits
from validation.scoring.models import rtpt_model


def hull_gaps(model, T):
    """The long chords of the lower convex hull of G."""
    x1s = np.linspace(1e-9, 1.0 - 1e-9, 5001)
    xs = np.column_stack([x1s, 1.0 - x1s])
    gibbs = (xs * ln_activities(model, T, xs)).sum(axis=1)
    lid = [[0.5, 1e4]]  # hides the upper side
    touching = x1s[np.sort(ConvexHull([*np.column_stack([x1s, gibbs]), *lid]).vertices)[:-1]]
    return np.array([touching[k : k + 2] for k in np.flatnonzero(np.diff(touching) > 2e-3)])


@pytest.mark.parametrize(("a", "b", "kind"), [(0.0, 321.0, "upper"), (2.0, -321.0, "lower")])
def test_a_regular_solution_has_its_closed_form(a, b, kind):
    found = binodal(nrtl({(0, 1): (a, b)}), points=20)
    (point,) = found.critical_points
    assert (point.kind, point.T) == (kind, pytest.approx(321.0, abs=1e-5))
    assert point.xs == pytest.approx([0.5, 0.5], abs=1e-5)
    x1s, x2s = found.xs.T
    assert np.log(x1s / x2s) == pytest.approx(2 * (a + b / found.Ts) * (x1s - x2s), abs=1e-9)
    assert found.xs_other == pytest.approx(found.xs[:, ::-1], abs=1e-5)
    assert np.ptp(x1s) > 0.25


@pytest.mark.parametrize("A", [2.01, 2.00002])
def test_a_closed_loop_is_found_even_between_two_scanned_temperatures(A):
    # The volumes are equal at 322.25 K; to either side, Flory's term closes the gap.
    liquids = [liquid(100.0), liquid(107.4, 40.0)]
    pair = {"a_ij": A / 2, "a_ji": A / 2, "alpha": 0.0}
    model = model_of(document_of(liquids, {(0, 1): pair}, exponent=1.0), 300.0, None)
    lower, upper = binodal(model, points=10).critical_points
    assert (lower.kind, upper.kind) == ("lower", "upper")
    for point, sign in ((lower, -1.0), (upper, 1.0)):
        # With d = (V2 - V1)/(V2 + V1), the least curvature of G/RT is 4 + 4d² - 2A + O(d⁴).
        d = sign * np.sqrt(A / 2 - 1.0)
        expected = 200.0 * d / (1.0 - d) * 150.0 / 40.0
        assert pytest.approx(expected, rel=0.01) == point.T - 322.25


def test_two_gaps_at_one_temperature_match_the_convex_hull():
    model = nrtl({(0, 1): (0.0, 1200.0)}, alpha=0.45)
    found = binodal(model, T_min=290.0, T_max=300.0, points=10)
    at_300 = found.Ts == 300.0
    gaps = np.column_stack([found.xs[at_300, 0], found.xs_other[at_300, 0]])
    assert gaps.shape == (2, 2)
    assert gaps == pytest.approx(hull_gaps(model, 300.0), abs=3e-4)


def test_two_gaps_that_merge_have_no_critical_point():
    model = nrtl({(0, 1): (0.0, 1200.0)}, alpha=0.4)
    found = binodal(model, T_min=220.0, T_max=400.0, points=10)
    assert set(found.regions) == {0, 1, 2}
    assert found.critical_points == ()
    assert np.array([found.xs[-1, 0], found.xs_other[-1, 0]]) == pytest.approx(
        hull_gaps(model, 400.0)[0], abs=3e-4
    )


@pytest.mark.parametrize("alkane", ["hexane", "cyclohexane"])
def test_methanol_matches_the_independent_solver(alkane):
    model = published("methanol", alkane)
    found, reference = binodal(model, T_min=291, T_max=400, points=15), rtpt_model(model._mixture)
    (point,) = found.critical_points
    expected = splits.critical_solution_temperature(reference, 291.0, 400.0)
    assert pytest.approx(expected, abs=0.1) == point.T
    ours = np.column_stack([found.xs[:-2, 0], found.xs_other[:-2, 0]])
    assert ours == pytest.approx(splits.binodal(reference, found.Ts[:-2]), abs=1e-6)


@pytest.mark.parametrize("IDs", [("water", "hexane"), ("hexane", "water")])
def test_traces_keep_their_digits(IDs):
    model = rt.RTPT.from_IDs(IDs, parameters=MADE_UP)
    found = binodal(model, T_min=280, T_max=300, points=10)
    assert min(found.xs.min(), found.xs_other.min()) < 1e-5
    expected = ln_activities(model, found.Ts, found.xs_other)
    assert ln_activities(model, found.Ts, found.xs) == pytest.approx(expected, abs=1e-9)


def test_a_miscible_pair_gives_empty_arrays():
    found = binodal(nrtl({(0, 1): (0.9, 0.0)}))
    assert (found.Ts.shape, found.xs.shape, found.critical_points) == ((0,), (0, 2), ())


def test_the_parts_of_ln_gamma_and_HE_add_up_to_the_model():
    model = published("methanol", "cyclohexane")
    curves = excess_curves(model, 300.0, points=21)
    assert curves.total.ln_gammas == pytest.approx(model.ln_gammas(300.0, curves.xs), abs=1e-12)
    assert pytest.approx([model.to_T_xs(300.0, x).HE() for x in curves.xs]) == curves.total.HE
    assert curves.association.ln_gammas[0, 0] > 2.0
    assert curves.gaps[..., 0] == pytest.approx(hull_gaps(model, 300.0), abs=3e-4)


def test_a_regular_solution_is_all_residual():
    curves = excess_curves(nrtl({(0, 1): (0.0, 200.0)}), 300.0)
    assert pytest.approx(8.314462618 * 400.0 * curves.xs.prod(axis=1)) == curves.residual.HE
    assert np.abs([curves.association.ln_gammas, curves.combinatorial.ln_gammas]).max() < 1e-12
