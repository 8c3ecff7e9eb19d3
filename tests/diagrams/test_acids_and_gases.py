"""Diagrams with acids and gases, on made-up parameters, against the flash."""

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo import diagrams
from tests.equilibrium.made_up import flasher_of

pytestmark = pytest.mark.filterwarnings("ignore:the temperature is outside")


def assert_on_the_flashs_bubble_curve(flasher, diagram):
    for k in np.linspace(0, len(diagram.Ts) - 1, 7).astype(int):
        state = flasher.flash(T=diagram.Ts[k], VF=0.0, zs=diagram.xs[k])
        assert (state.P, *state.gas.zs) == pytest.approx(
            (diagram.Ps[k], *diagram.ys[k]), abs=1e-7, rel=1e-6
        )


@pytest.mark.parametrize("IDs", [("water", "acetic acid"), ("formic acid", "acetic acid")])
def test_acids(IDs):
    flasher = flasher_of(*IDs)
    assert_on_the_flashs_bubble_curve(flasher, diagrams.txy(flasher, 1e5))
    assert_on_the_flashs_bubble_curve(flasher, diagrams.pxy(flasher, 340.0))


@pytest.mark.parametrize("IDs", [("nitrogen", "water"), ("ethanol", "carbon dioxide")])
def test_a_gas_above_its_critical_point_is_drawn_from_the_solvent_to_the_pressure_limit(IDs):
    flasher = flasher_of(*IDs)
    diagram = diagrams.pxy(flasher, 320.0)
    Psat = min(curve(320.0) for curve in flasher.correlations.VaporPressures)
    assert (diagram.Ps.min(), diagram.Ps.max()) == pytest.approx((Psat, 2e6))
    assert (np.diff(diagram.ys[:, 0]) > 0.0).all()
    assert_on_the_flashs_bubble_curve(flasher, diagram)


def test_a_gas_that_condenses_has_a_whole_diagram():
    flasher = flasher_of("propane", "water")
    (point,) = diagrams.pxy(flasher, 300.0).three_phase_points
    assert pytest.approx(point.P) == flasher.flash(T=300.0, VF=0.2, zs=[0.5, 0.5]).P
    (point,) = diagrams.txy(flasher, point.P).three_phase_points
    assert pytest.approx(300.0) == point.T


@pytest.mark.parametrize(
    "call",
    [
        lambda flasher: diagrams.txy(flasher, 1e5),
        lambda flasher: diagrams.azeotropes(flasher, P=1e5),
        lambda flasher: diagrams.azeotropes(flasher, T=300.0),
        lambda flasher: diagrams.excess_curves(flasher, 300.0),
        diagrams.binodal,
    ],
)
def test_a_diagram_that_needs_a_liquid_of_nitrogen_is_refused(call):
    with pytest.raises(rt.OutOfRangeError, match=r"nitrogen.*draw the Pxy diagram"):
        call(flasher_of("water", "nitrogen"))


def test_a_solvent_that_alone_is_past_the_pressure_limit():
    with pytest.raises(rt.OutOfRangeError, match="ends at 2 MPa"):
        diagrams.pxy(flasher_of("nitrogen", "water"), 500.0)
