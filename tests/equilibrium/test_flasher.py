import numpy as np
import pytest
import thermo

import rtpt_thermo as rt
from tests.equilibrium.made_up import assert_round_trips, checked_flash, flasher_of
from validation.survey.cases import MADE_UP

ZS = [0.3, 0.7]


@pytest.fixture
def flasher():
    return flasher_of("ethanol", "cyclohexane")


def test_it_is_a_thermo_flasher(flasher):
    state = flasher.flash(P=1e5, VF=0.5, zs=np.array(ZS))
    assert isinstance(flasher, thermo.flash.Flash)
    assert isinstance(state, thermo.EquilibriumState)
    assert state.flasher is flasher
    assert state.flash_specs == {"zs": ZS, "P": 1e5, "VF": 0.5}
    assert (flasher.N, flasher.constants.CASs) == (2, ["64-17-5", "110-82-7"])
    assert repr(flasher) == "<RTPT flasher of ethanol + cyclohexane, vapor='hayden-oconnell'>"


@pytest.mark.parametrize("VF", [0.0, 1e-13, 0.4, 1.0 - 1e-13, 1.0])
@pytest.mark.parametrize("vapor", ["hayden-oconnell", "ideal"])
def test_all_specifications_meet_in_one_state(VF, vapor):
    flasher = flasher_of("ethanol", "cyclohexane", vapor=vapor)
    state = checked_flash(flasher, T=330.0, VF=VF, zs=ZS)
    assert (state.phase, state.VF) == ("VL", VF)
    checked_flash(flasher, state, P=state.P, VF=VF, zs=ZS)
    checked_flash(flasher, state, P=state.P, T=330.0, zs=ZS)
    assert_round_trips(flasher, state)


def test_the_ideal_vapor_gives_the_modified_law_of_raoult():
    flasher = flasher_of("ethanol", "cyclohexane", vapor="ideal")
    gammas = rt.RTPT.from_IDs(flasher.constants.CASs, 318.15, ZS, parameters="killian2022").gammas()
    Psats = [Psat(318.15) for Psat in flasher.correlations.VaporPressures]
    state = flasher.flash(T=318.15, VF=0.0, zs=ZS)
    partial_pressures = state.P * np.array(state.gas.zs)
    assert partial_pressures == pytest.approx(np.array(ZS) * gammas * Psats, rel=1e-10)


def test_a_pure_liquid_boils_as_thermos_correlations_say():
    ethanol, flasher = thermo.Chemical("ethanol", T=340.0), flasher_of("ethanol")
    state = flasher.flash(T=340.0, VF=0.3)
    assert ethanol.Psat == pytest.approx(state.P, rel=1e-3)
    assert state.gas.H() - state.liquid0.H() == pytest.approx(ethanol.Hvapm, rel=0.01)
    assert state.liquid0.V() == pytest.approx(ethanol.Vml, rel=2e-3)


def test_a_hot_start_changes_nothing(flasher):
    for specs in ({"T": 338.0}, {"VF": 0.5}, {"H": -2e4}):
        cold = flasher.flash(P=1e5, zs=ZS, **specs)
        far = flasher.flash(T=500.0, P=1e4, zs=[0.9, 0.1])
        assert flasher.flash(P=1e5, zs=ZS, hot_start=far, **specs) == cold


def test_the_order_of_components_does_not_matter():
    IDs, zs = ("water", "ethanol", "cyclohexane"), [0.4, 0.2, 0.4]
    first = flasher_of(*IDs).flash(P=1e5, VF=0.2, zs=zs)
    second = flasher_of(*IDs[::-1]).flash(P=1e5, VF=0.2, zs=zs[::-1])
    assert first.phase == second.phase == "VLL"
    for one, other in zip(first.phases, second.phases, strict=True):
        assert one.zs == pytest.approx(other.zs[::-1], rel=1e-8)


def test_mass_fractions(flasher):
    state = flasher.flash(T=300.0, P=1e5, ws=[0.4, 0.6])
    moles = np.array([0.4 / 46.068, 0.6 / 84.159])
    assert state.zs == pytest.approx(moles / moles.sum(), rel=1e-4)
    assert state.ws() == pytest.approx([0.4, 0.6], rel=1e-14)


@pytest.mark.parametrize("name", ["H_mass", "S_mass", "U_mass", "H_reactive", "rho", "rho_mass"])
def test_other_forms_of_a_specification(flasher, name):
    state = flasher.flash(P=1e5, VF=0.25, zs=ZS)
    assert flasher.flash(P=1e5, zs=ZS, **{name: state.value(name)}).betas == pytest.approx(
        state.betas
    )


def test_streams_and_transport_properties(flasher):
    feed = thermo.EquilibriumStream(flasher, T=300.0, P=1e5, zs=ZS, n=2.0)
    heated = thermo.EquilibriumStream(flasher, P=1e5, ns=feed.ns, energy=feed.energy + 4e4)
    assert heated.H() - feed.H() == pytest.approx(2e4)
    gas, liquid = heated.phases
    assert gas.n + liquid.n == pytest.approx(2.0)
    assert 5e-6 < gas.mu() < 2e-5 < 2e-4 < liquid.mu() < 1e-3
    assert 0.01 < gas.k() < 0.03 < 0.08 < liquid.k() < 0.2
    assert 0.01 < liquid.sigma() < 0.03
    assert 150.0 < gas.speed_of_sound_mass() < 300.0
    assert gas.Joule_Thomson() > 0.0 > liquid.Joule_Thomson()


@pytest.mark.parametrize(
    ("specs", "message"),
    [
        ({"T": 300.0}, "was given T$"),
        ({}, "none of them"),
        ({"T": 300.0, "P": 1e5, "VF": 0.5}, "was given T, P, VF"),
        ({"U": 0.0, "H": 0.0}, "was given H, U"),
        ({"G": 0.0, "V": 1e-3}, "was given G, V$"),
        ({"T": 300.0, "SF": 0.5}, "no solid fraction SF"),
        ({"P": 1e5, "H": 0.0, "spec_fun": abs}, "was given P, H, spec_fun"),
        ({"V": 1e-3, "rho": 1e3}, "was given V, rho"),
        ({"T": 300.0, "rho_mass": 0.0}, "rho_mass must be positive"),
        ({"T": 300.0, "P": 1e5, "ws": ZS}, "not both"),
        ({"T": 300.0, "P": 1e5, "zs": None, "ws": [40, 60]}, "mass fractions ws must sum to 1"),
        ({"P": 1e5, "H": 0.0, "H_mass": 0.0}, "was given P, H, H_mass"),
        ({"T": -1.0, "P": 1e5}, "T must be positive"),
        ({"T": 300.0, "P": 0.0}, "P must be positive"),
        ({"T": np.nan, "P": 1e5}, "T must be finite"),
        ({"T": "warm", "P": 1e5}, "T must be a number"),
        ({"P": 1e5, "H": np.inf}, "H must be finite"),
        ({"P": 1e5, "VF": 1.5}, "VF must be from 0 to 1"),
        ({"T": 300.0, "P": 1e5, "zs": None}, "needs the mole fractions"),
        ({"T": 300.0, "P": 1e5, "zs": [1.0]}, "length 1"),
        ({"T": 300.0, "P": 1e5, "zs": [0.5, 0.6]}, "must sum to 1"),
        ({"T": 300.0, "P": 1e5, "zs": [1.1, -0.1]}, "must not be negative"),
    ],
)
def test_bad_specifications_are_refused_by_name(flasher, specs, message):
    with pytest.raises(rt.InputError, match=message):
        flasher.flash(**{"zs": ZS} | specs)


def test_estimates_warn_once_at_the_caller_or_are_refused():
    IDs = ["nitromethane", "ethanol"]
    with pytest.warns(rt.EstimatedParameterWarning, match="nitromethane") as caught:
        flasher = rt.flasher(IDs, parameters=MADE_UP)
    assert [warning.filename for warning in caught] == [__file__]
    assert flasher.flash(T=320.0, P=1e5, zs=ZS).gas is None
    with pytest.raises(rt.ParameterError, match="strict"):
        rt.flasher(IDs, parameters=MADE_UP, strict=True)
