import numpy as np
import pytest
from matplotlib.path import Path

import rtpt_thermo as rt
from rtpt_thermo.diagrams import ternary_lle
from tests.diagrams.systems import MADE_UP, ln_activities, nrtl, published
from validation.scoring import splits
from validation.scoring.models import rtpt_model

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.EstimatedParameterWarning")


def regular(A12, A13, A23):
    taus = {(0, 1): (A12 / 2, 0.0), (0, 2): (A13 / 2, 0.0), (1, 2): (A23 / 2, 0.0)}
    return nrtl(taus, N=3)


def assert_covers_what_splits(model, diagram):
    """A liquid is inside a drawn region if, and only if, some point of G lies below its tangent."""
    random = np.random.default_rng(0)
    trials, feeds = random.dirichlet([0.4] * 3, 20_000), random.dirichlet([1.0] * 3, 200)
    gibbs = (trials * ln_activities(model, diagram.T, trials)).sum(axis=1)
    depths = (gibbs - ln_activities(model, diagram.T, feeds) @ trials.T).min(axis=1)
    outlines = [*diagram.three_liquids]
    for rows in (diagram.regions == region for region in set(diagram.regions)):
        outlines.append(np.vstack([diagram.xs[rows], diagram.xs_other[rows][::-1]]))
    covers = sum(Path(outline[:, :2]).contains_points(feeds[:, :2]) * 1 for outline in outlines)
    assert (covers[depths < -1e-3] == 1).all()
    assert (depths[covers > 0] < 1e-3).all()
    assert np.mean((covers > 0) == (depths < 0.0)) > 0.98


def test_type_I_has_the_plait_point_of_the_closed_form():
    model = regular(3.0, 0.0, 0.0)
    diagram = ternary_lle(model, 300.0)
    assert diagram.plait_points == pytest.approx(np.full((1, 3), 1 / 3), abs=1e-5)
    assert diagram.xs[0, 2] == 0.0
    assert_covers_what_splits(model, diagram)


def test_type_II_runs_from_one_binary_to_the_other():
    model = published("methanol", "hexane", "cyclohexane")
    diagram = ternary_lle(model, 293.15)
    assert (set(diagram.regions), len(diagram.plait_points)) == ({0}, 0)
    assert (diagram.xs[0, 2], diagram.xs[-1, 1]) == (0.0, 0.0)
    lines = np.stack([diagram.xs, diagram.xs_other], axis=1)[1:-1:8]
    guesses = lines + 0.02 * (lines[:, ::-1] - lines)
    expected = splits.tie_lines(rtpt_model(model._mixture), np.full(len(lines), 293.15), guesses)
    assert lines == pytest.approx(expected, abs=1e-5)
    assert_covers_what_splits(model, diagram)


@pytest.mark.parametrize(
    ("As", "regions", "plait_points", "triangles"),
    [
        ((2.3, 2.3, 2.3), 3, 3, 0),
        ((2.65, 2.65, 2.65), 9, 6, 3),
        ((3.2, 3.2, 3.2), 3, 0, 1),
        ((0.5, -9.0, 0.5), 1, 2, 0),
    ],
    ids=["three lobes", "three triangles", "one triangle", "island"],
)
def test_regular_solutions(As, regions, plait_points, triangles):
    model = regular(*As)
    diagram = ternary_lle(model, 300.0)
    assert_covers_what_splits(model, diagram)
    counts = len(set(diagram.regions)), len(diagram.plait_points), len(diagram.three_liquids)
    assert counts == (regions, plait_points, triangles)
    A12, A13, A23 = As
    for x1, x2, x3 in diagram.plait_points:  # each lies on the spinodal
        mixed = 1 / x3 + A12 - A13 - A23
        curvature = [[1 / x1 + 1 / x3 - 2 * A13, mixed], [mixed, 1 / x2 + 1 / x3 - 2 * A23]]
        assert np.linalg.eigvalsh(curvature)[0] == pytest.approx(0.0, abs=1e-4)


@pytest.mark.parametrize("third", ["ethanol", "nitromethane"])
def test_water_and_hexane_with_a_third_liquid(third):
    model = rt.RTPT.from_IDs(["water", third, "hexane"], parameters=MADE_UP)
    diagram = ternary_lle(model, 298.15)
    assert len(diagram.three_liquids) == (third == "nitromethane")
    assert_covers_what_splits(model, diagram)


def test_no_split_gives_empty_arrays():
    diagram = ternary_lle(regular(1.0, 1.0, 1.0), 300.0)
    assert diagram.xs.shape == diagram.plait_points.shape == (0, 3)


def test_a_gap_that_barely_opens_ends_in_a_plait_point():
    diagram = ternary_lle(regular(2.0001, 0.0, 0.0), 300.0)
    assert diagram.plait_points == pytest.approx(np.array([[0.5, 0.5, 0.0]]), abs=1e-4)
