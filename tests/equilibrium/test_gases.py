"""Gases and acids in the flash, on made-up parameters."""

import math

import numpy as np
import pytest
from fluids.constants import R
from thermo import EquilibriumStream

import rtpt_thermo as rt
from tests.equilibrium.made_up import assert_round_trips, checked_flash, flasher_of

AIR, HUMID = ("nitrogen", "oxygen", "water"), [0.77, 0.2, 0.03]
LIQUEFIED = ("carbon dioxide", "propane", "water")


def henry_constant(flasher, T, P=1e5):
    """Of the first component, from a flash, with the Poynting factor left in."""
    gas, liquid = flasher.flash(T=T, P=P, zs=[0.5, 0.0, 0.5]).phases
    return gas.fugacities()[0] / liquid.zs[0]


@pytest.mark.parametrize("vapor", ["hayden-oconnell", "ideal"])
def test_a_gas_follows_henrys_law_with_the_same_constant_under_either_vapor(vapor):
    dilute = flasher_of(*AIR).liquid.to(T=300.0, P=1.0, zs=[0.0, 0.0, 1.0])
    for P in (1e4, 1e5):
        found = henry_constant(flasher_of(*AIR, vapor=vapor), 300.0, P)
        assert found == pytest.approx(dilute.phis()[0] * dilute.P, rel=2e-3)


def test_the_heat_of_solution_is_van_t_hoffs():
    flasher, T, x = flasher_of(*AIR), 300.0, 1e-7
    solution, water = (flasher.flash(T=T, P=1e5, zs=[z, 0.0, 1.0 - z]) for z in (x, 0.0))
    heat = (solution.H() - (1.0 - x) * water.H()) / x - flasher.gas.to([1, 0, 0], T, 1e-3).H()
    slope = math.log(henry_constant(flasher, T + 0.5) / henry_constant(flasher, T - 0.5))
    assert heat == pytest.approx(-R * T * T * slope, abs=2.0)


def test_the_dew_point_of_humid_air_is_near_that_of_its_water_alone():
    flasher = flasher_of(*AIR)
    dew = checked_flash(flasher, P=1e5, VF=1.0, zs=HUMID)
    enhancement = HUMID[2] * dew.P / flasher.correlations.VaporPressures[2](dew.T)
    assert 1.0 < enhancement < 1.01  # the air attracts the water, and presses on the liquid


@pytest.mark.parametrize("held", [{"P": 1e5}, {"T": 300.0}])
def test_air_has_no_bubble_point(held):
    with pytest.raises(rt.OutOfRangeError, match=r"no bubble point.*\(nitrogen, oxygen\).*dew"):
        flasher_of(*AIR).flash(VF=0.0, zs=HUMID, **held)


def test_a_little_gas_has_a_bubble_point():
    flasher, zs = flasher_of(*AIR), [1e-5, 0.0, 1.0 - 1e-5]
    bubble = checked_flash(flasher, T=300.0, VF=0.0, zs=zs)
    expected = 1e-5 * henry_constant(flasher, 300.0) + flasher.flash(T=300, VF=0, zs=[0, 0, 1]).P
    assert pytest.approx(expected, rel=2e-3) == bubble.P
    assert pytest.approx(300.0) == checked_flash(flasher, P=bubble.P, VF=0.0, zs=zs).T


def test_air_is_refused_with_the_names_to_type():
    with pytest.raises(rt.InputError, match="nitrogen oxygen argon"):
        flasher_of("air", "water")


@pytest.mark.filterwarnings("ignore::rtpt_thermo.OutOfRangeWarning")
def test_a_permanent_gas_forms_no_liquid_of_its_own():
    flasher = flasher_of("nitrogen", "hexane")
    for T in (200.0, 300.0, 450.0, 1000.0):
        for P in np.geomspace(1e3, 1e9, 13):
            try:
                liquids = flasher.flash(T=T, P=P, zs=[0.95, 0.05]).liquids
            except rt.OutOfRangeError:
                assert P >= 1e7
            else:
                assert all(liquid.zs[0] < liquid.zs[1] for liquid in liquids)


def test_propane_condenses_beside_water_at_the_sum_of_their_pressures():
    flasher = flasher_of(*LIQUEFIED)
    state = checked_flash(flasher, T=300.0, VF=0.2, zs=[0.0, 0.5, 0.5])
    _, propane, water = (Psat(300.0) for Psat in flasher.correlations.VaporPressures)
    assert (state.phase, state.P) == ("VLL", pytest.approx(propane + water, rel=2e-3))
    assert_round_trips(flasher, state)


def test_dense_carbon_dioxide_is_refused_by_name():
    with pytest.raises(rt.OutOfRangeError, match="critical temperature of carbon dioxide"):
        flasher_of(*LIQUEFIED).flash(T=310.0, P=1e7, zs=[1.0, 0.0, 0.0])


def test_the_pressure_limit_of_a_dissolved_gas():
    flasher = flasher_of(*AIR)
    flasher.flash(T=300.0, P=2e6, zs=HUMID)  # any warning would be an error
    with pytest.warns(rt.OutOfRangeWarning, match="above 2 MPa.*nitrogen, oxygen"):
        flasher.flash(T=300.0, P=2.1e6, zs=HUMID)


@pytest.mark.parametrize(
    ("IDs", "zs", "specs"),
    [
        (("nitrogen", "water", "hexane", "acetone"), [0.4, 0.2, 0.3, 0.1], {"T": 300.0}),
        (("water", "formic acid", "acetic acid"), [0.4, 0.3, 0.3], {"VF": 0.4}),
    ],
)
@pytest.mark.parametrize("pair", ["T VF", "P VF", "T V", "P U", "T S", "VF H", "V U", "H S"])
def test_each_kind_of_specification_returns_to_its_state(IDs, zs, specs, pair):
    flasher = flasher_of(*IDs)
    state = checked_flash(flasher, P=1e5, zs=zs, **specs)
    again = flasher.flash(zs=zs, **{name: state.value(name) for name in pair.split()})
    assert pytest.approx((state.T, state.P, state.VF), rel=1e-6) == (again.T, again.P, again.VF)


def test_a_stream_of_humid_air_and_its_transport_properties():
    stream = EquilibriumStream(flasher_of(*AIR), ns=[7.0, 2.0, 1.0], T=300.0, P=1e5)
    assert np.add(stream.gas.ns, stream.liquid0.ns) == pytest.approx([7.0, 2.0, 1.0])
    water = flasher_of("water").flash(T=300.0, P=1e5).liquid0
    for name in ("mu", "k", "sigma"):  # thermo has no such liquid property of nitrogen at 300 K
        assert stream.liquid0.value(name) == pytest.approx(water.value(name), rel=1e-9)
    assert 1.7e-5 < stream.gas.mu() < 1.9e-5
