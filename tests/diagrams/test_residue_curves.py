"""Maps of residue curves. With α = 0, ``nrtl`` is G^E/RT = Σ 2τ xi xj."""

import itertools
import pickle

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo import diagrams, plots
from rtpt_thermo.diagrams import residue_curves
from tests.diagrams.systems import ln_activities, nrtl
from validation.survey.mixtures import random_mixture
from validation.survey.residue_curves import examine, index_sum

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
UNSTABLE, SADDLE, STABLE = "unstable node", "saddle", "stable node"
DRYING = ["water", "ethanol", "cyclohexane"]


def ternary(taus, volatilities):
    pairs = zip(itertools.combinations(range(3), 2), taus, strict=True)
    return nrtl({pair: (tau, 0.0) for pair, tau in pairs}, N=3, volatilities=volatilities)


def kinds(diagram):
    return [point.kind for point in diagram.singular_points]


@pytest.fixture(scope="module")
def drying():
    flasher = rt.flasher(DRYING)
    return flasher, residue_curves(flasher, P=101325.0, curves=1)


def test_ideal_curves_follow_rayleighs_equation():
    # With constant volatilities α, ln(x1/x3)/(α1 − 1) − ln(x2/x3)/(α2 − 1) stays as it is.
    diagram = residue_curves(ternary((0, 0, 0), np.log([5.0, 2.0, 1.0])), T=300.0, curves=4)
    assert kinds(diagram) == [UNSTABLE, SADDLE, STABLE]
    assert (len(diagram.curves), diagram.boundaries, diagram.azeotropes) == (4, (), ())
    for curve in diagram.curves:
        x1, x2, x3 = curve.xs[1:-1].T
        assert np.ptp(np.log(x1 / x3) / 4.0 - np.log(x2 / x3)) < 0.01
        assert curve.ys[1:-1, 0] / curve.ys[1:-1, 2] == pytest.approx(5.0 * x1 / x3)
        assert (curve.start, curve.end) == (0, 2)
        assert (np.diff(curve.Ps) < 0.0).all()
        assert np.abs(np.diff(curve.xs, axis=0)).max() < 0.03


def test_the_boundaries_of_a_symmetric_mixture_are_its_medians():
    diagram = residue_curves(ternary((0.5, 0.5, 0.5), (0, 0, 0)), T=300.0, curves=0)
    assert kinds(diagram) == [STABLE] * 3 + [SADDLE] * 3 + [UNSTABLE]
    assert [(line.start, line.end) for line in diagram.boundaries] == [(6, 3), (6, 4), (6, 5)]
    for line, (i, j) in zip(diagram.boundaries, [(0, 1), (0, 2), (1, 2)], strict=True):
        assert line.xs[:, i] == pytest.approx(line.xs[:, j], abs=1e-4)


def test_four_boundaries_meet_at_a_ternary_saddle():
    diagram = residue_curves(ternary((-0.5, 0.6, 0.6), (0.05, 0, 0.1)), P=1e5, curves=0)
    assert kinds(diagram)[3:] == [STABLE, UNSTABLE, UNSTABLE, SADDLE]
    ends = sorted((line.start, line.end) for line in diagram.boundaries)
    assert ends == [(4, 6), (5, 6), (6, 2), (6, 3)]


def test_the_map_for_drying_ethanol_has_three_regions(drying):
    _, diagram = drying
    assert kinds(diagram) == [STABLE] * 3 + [SADDLE] * 3 + [UNSTABLE]
    assert [len(point.liquids) for point in diagram.singular_points[3:]] == [1, 2, 1, 2]
    assert (index_sum(diagram), len(diagram.boundaries)) == (1, 3)


def test_a_curve_is_what_a_still_does(drying):
    flasher, diagram = drying
    (curve,) = diagram.curves
    zs = curve.xs[len(curve.xs) // 4]
    for _ in range(60):
        state = flasher.flash(zs=zs, P=101325.0, VF=0.01)
        zs = (zs - 0.01 * np.array(state.gas.zs)) / 0.99
    fine = np.linspace(curve.xs[:-1], curve.xs[1:], 30).reshape(-1, 3)
    assert np.abs(zs - curve.xs[len(curve.xs) // 4]).max() > 0.05
    assert np.abs(fine - zs).max(axis=1).min() < 0.003


def test_tie_lines_are_those_of_the_boiling_liquid(drying):
    flasher, diagram = drying
    split = diagram.two_liquids
    assert (len(split.plait_points), set(split.regions)) == (1, {0})
    for k in range(1, len(split.Ts) - 5, 20):
        ends = np.array([split.xs[k], split.xs_other[k]])
        first, second = ln_activities(flasher.liquid.vapor_model, split.Ts[k], ends)
        assert first == pytest.approx(second, abs=1e-7)
        state = flasher.flash(zs=ends[0], T=split.Ts[k], VF=0.0)
        assert (state.P, *state.gas.zs) == pytest.approx((101325.0, *split.ys[k]), rel=1e-5)


def test_three_boiling_liquids_are_mapped():
    diagram = residue_curves(ternary((1.6, 1.6, 1.6), (0, 0.1, -0.1)), T=300.0, curves=0)
    assert diagram.two_liquids.three_liquids.shape == (1, 3, 3)
    assert (kinds(diagram)[-1], len(diagram.singular_points[-1].liquids)) == (UNSTABLE, 3)
    assert "three liquids" in set(diagram.to_dataframe()["point"])


@pytest.mark.parametrize("number", [0, 3, 10])
def test_random_ternaries_keep_the_topological_rule(number):
    drawn = random_mixture(0, number, 3, "default")
    assert examine(drawn.model(), **drawn.condition)["faults"] == []


def test_the_table_the_picture_and_a_pickle_hold_the_map(drying):
    _, diagram = drying
    table = diagram.to_dataframe()
    assert list(table["point"][:7]) == kinds(diagram)
    assert (table.query("point == 'residue curve'")["x2"] == diagram.curves[0].xs[:, 1]).all()
    assert set(table.query("point == 'boundary'")["curve"]) == {0, 1, 2}
    assert table.query("point == 'tie line'")[["x1_I", "x3_II", "y2"]].notna().all(axis=None)
    figure = plots.plot_residue_curves(diagram)
    legend = {text.get_text() for text in figure.legends[0].get_texts()}
    assert {"distillation boundaries", "two liquids", UNSTABLE, SADDLE, STABLE} <= legend
    written = " ".join(text.get_text() for text in figure.axes[0].texts)
    assert all(f"{point.T:.1f} K" in written for point in diagram.singular_points)
    assert b"diagrams._" not in pickle.dumps(diagram)


@pytest.mark.parametrize(
    ("IDs", "arguments", "message"),
    [
        (DRYING[:2], {"P": 1e5}, "takes 3 components, not 2"),
        (DRYING, {}, "give one"),
        (DRYING, {"P": 1e5, "T": 300.0}, "give one"),
        (DRYING, {"P": -1.0}, "P must be positive"),
        (DRYING, {"P": 1e5, "curves": 2.5}, "curves must be a whole number"),
        (DRYING, {"T": 600.0}, "above the critical temperature"),
    ],
)
def test_bad_arguments_are_named(IDs, arguments, message):
    with pytest.raises(rt.InputError, match=message):
        residue_curves(IDs, **arguments)


def test_a_map_that_lacks_an_azeotrope_is_refused(monkeypatch):
    monkeypatch.setattr("rtpt_thermo.diagrams._azeotropes.one_liquid_candidates", lambda *_: [])
    with pytest.raises(rt.ConvergenceError, match="rule of nodes and saddles"):
        residue_curves(ternary((0.5, 0.6, 0.7), (0.1, 0, -0.1)), T=300.0)


def test_another_diagram_is_not_drawn_as_a_map():
    with pytest.raises(rt.InputError, match="Pxy cannot be drawn"):
        plots.plot_residue_curves(diagrams.pxy(DRYING[:2], 300.0))


def test_the_command_draws_the_map_and_lists_its_points(rtpt, tmp_path):
    names = ("methanol", "ethanol", "1-propanol", "--T", "320", "--curves", "1")
    drawn = rtpt("diagram", "residue", *names, "-o", tmp_path / "map.svg")
    assert (drawn.status, drawn.out.count("node"), drawn.out.count("saddle")) == (0, 2, 1)
    assert "<svg" in (tmp_path / "map.svg").read_text()
    refused = rtpt("diagram", "residue", *names, "--data", "any.csv")
    assert (refused.status, "no --data" in refused.err) == (2, True)
