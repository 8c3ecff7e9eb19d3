import numpy as np
import pytest
from chemicals import CAS_from_any
from fluids.constants import R
from scipy.optimize import brentq, minimize_scalar

import rtpt_thermo as rt
from rtpt_thermo.parameters._sets import load_set
from tests.equilibrium.made_up import (
    assert_round_trips,
    checked_flash,
    flasher_of,
    flasher_of_enemies,
)

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.OutOfRangeWarning")


@pytest.mark.parametrize("trace", [0.0, 1e-200, 1e-12, 1e-6])
@pytest.mark.parametrize("VF", [0.0, 0.5, 1.0])
def test_pure_and_almost_pure_feeds(trace, VF):
    flasher = flasher_of("water", "ethanol", "cyclohexane")
    state = checked_flash(flasher, P=1e5, VF=VF, zs=[trace, 0.0, 1.0 - trace])
    assert all(phase.zs[1] == 0.0 for phase in state.phases)
    assert_round_trips(flasher, state)


def test_a_heavy_trace_condenses_from_a_vapor():
    flasher = flasher_of("ethylene glycol", "hexane")
    zs = [1e-12, 1.0 - 1e-12]
    dew = checked_flash(flasher, P=0.1, VF=1.0, zs=zs)
    state = checked_flash(flasher, P=0.1, T=dew.T - 0.01, zs=zs)
    assert state.liquid_count == 1


def test_the_azeotrope_and_the_narrow_band_beside_it():
    flasher = flasher_of("ethanol", "cyclohexane")

    def enrichment(x):
        return flasher.flash(P=1e5, VF=0.0, zs=[x, 1.0 - x]).gas.zs[0] - x

    azeotrope = brentq(enrichment, 0.2, 0.8, xtol=1e-14)
    for x in (azeotrope, azeotrope + 1e-7, azeotrope + 1e-4):
        state = checked_flash(flasher, P=1e5, VF=0.5, zs=[x, 1.0 - x])
        assert_round_trips(flasher, state)
    assert checked_flash(flasher, P=1e5, T=state.T, zs=state.zs).betas == pytest.approx(
        [0.5, 0.5], abs=0.01
    )


def test_heat_moves_VF_at_the_fixed_T_of_a_three_phase_point():
    flasher = flasher_of("methanol", "cyclohexane")
    states = [checked_flash(flasher, P=1e5, VF=VF, zs=[0.5, 0.5]) for VF in (0.0, 0.2, 0.6)]
    assert [state.phase for state in states] == ["VLL"] * 3
    assert np.ptp([state.T for state in states]) < 1e-8
    for state in states:
        assert_round_trips(flasher, state)


@pytest.mark.parametrize(("VF", "phase"), [(0.0, "VLLL"), (0.1, "VLLL"), (1.0, "VL")])
def test_a_vapor_over_three_liquids(VF, phase):
    flasher = flasher_of("water", "nitromethane", "hexane")
    state = checked_flash(flasher, T=310.0, VF=VF, zs=[0.35, 0.3, 0.35])
    assert state.phase == phase
    assert_round_trips(flasher, state)


def test_heat_turns_one_liquid_into_another_at_a_binarys_three_liquid_point(tmp_path):
    flasher = flasher_of_enemies(tmp_path, ["110-54-3", "110-82-7"], 800.0, 0.41)
    feed = {"P": 1e5, "zs": [0.35, 0.65]}
    cold, warm = 220.0, 240.0  # the middle liquid exists at the first and not at the second
    while warm - cold > 1e-6:
        state = flasher.flash(T=(cold + warm) / 2.0, **feed)
        has_middle = max(liquid.zs[0] for liquid in state.liquids) < 0.7
        cold, warm = (state.T, warm) if has_middle else (cold, state.T)
    H = np.mean([checked_flash(flasher, T=T, **feed).H() for T in (cold, warm)])
    assert checked_flash(flasher, H=H, **feed).phase == "LLL"


@pytest.mark.filterwarnings("ignore::rtpt_thermo.EstimatedParameterWarning")
def test_fifty_components():
    others = [
        "pentadecane",
        "2-heptanone",
        "2-octanone",
        "2-nonanone",
        "3-hexanone",
        "2-hexanol",
        "2-heptanol",
    ]
    CASs = dict.fromkeys([*load_set("default-1").components, *map(CAS_from_any, others)])
    flasher = rt.flasher(list(CASs)[:50])
    assert checked_flash(flasher, T=370.0, P=1e5, zs=[0.02] * 50).phase == "VL"


def test_the_gap_closes_at_the_critical_solution_point():
    flasher = flasher_of("methanol", "cyclohexane")

    def least_curvature(T):
        def curvature(x):
            excess = flasher.liquid.GibbsExcessModel.to_T_xs(T, [x, 1.0 - x])
            return 1.0 / x - 1.0 + excess.d2GE_dxixjs()[0][0] / (R * T)

        return minimize_scalar(curvature, bounds=(0.1, 0.8), method="bounded")

    Tc = brentq(lambda T: least_curvature(T).fun, 300.0, 450.0)
    x = least_curvature(Tc).x
    states = [
        checked_flash(flasher, T=Tc - below, P=2e6, zs=[x, 1.0 - x]) for below in (-0.01, 0.01, 1.0)
    ]
    assert [state.phase for state in states] == ["L", "LL", "LL"]
    near, far = (abs(state.liquid0.zs[0] - state.liquid1.zs[0]) for state in states[1:])
    assert far / near == pytest.approx(10.0, rel=0.02)  # the classical square-root law
    assert_round_trips(flasher, states[1])


def test_tie_lines_shrink_to_the_plait_point():
    flasher = flasher_of("water", "ethanol", "benzene")
    middle, stride = np.array([0.5, 0.0, 0.5]), 0.1
    while stride > 1e-6:
        zs = middle + stride * (np.array([0.0, 1.0, 0.0]) - middle)
        state = checked_flash(flasher, T=300.0, P=1e5, zs=zs)
        if state.phase == "LL":
            ends = np.array([liquid.zs for liquid in state.liquids])
            middle = ends.mean(axis=0)
        else:
            stride /= 2.0
    assert np.ptp(ends, axis=0).max() < 0.02
    assert checked_flash(flasher, T=300.0, VF=0.0, zs=middle).phase == "VLL"


@pytest.mark.parametrize(
    "specs",
    [
        {"P": 2e-6, "VF": 1.0 - 1e-14},  # the liquids are too little to show in G
        {"T": 298.15, "P": 2e7},
        {"T": 1900.0, "P": 1e5},
        {"T": 120.0, "P": 1e5},
    ],
)
def test_far_corners(specs):
    state = checked_flash(flasher_of("methanol", "cyclohexane"), zs=[0.2956, 0.7044], **specs)
    assert (state.gas is None) == (specs.get("T", 1e3) < 300.0)


@pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
@pytest.mark.parametrize(
    ("zs", "T", "P"),
    [([4e-16, 1.0, 5e-17], 131.0655, 13342.25), ([3e-22, 6e-6, 1.0 - 6e-6], 101.404, 1046.56)],
)
def test_a_cold_liquid_whose_vapor_would_be_far_past_the_virial_range(zs, T, P):
    flasher = rt.flasher(["water", "octane", "hexadecane"], parameters="default-1")
    assert checked_flash(flasher, T=T, P=P, zs=zs).gas is None


@pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
@pytest.mark.parametrize("vapor", ["hayden-oconnell", "ideal"])
@pytest.mark.parametrize("name", ["1-hexadecene", "heptadecanenitrile"])
def test_entropy_is_smooth_where_thermos_integral_is_not(name, vapor):
    flasher = rt.flasher([name, "hexane"], vapor=vapor)
    for T, P in ((320.0, 1e5), (380.0, 1e5), (500.0, 100.0)):
        low, state, high = (flasher.flash(T=T + dT, P=P, zs=[0.5, 0.5]) for dT in (-1e-3, 0, 1e-3))
        assert high.S() - low.S() == pytest.approx((high.H() - low.H()) / T, rel=1e-5)
        assert pytest.approx(T, abs=1e-6) == flasher.flash(P=P, S=state.S(), zs=[0.5, 0.5]).T
    table = flasher.flash_many(T=[T], P=P, zs=[0.5, 0.5])
    assert table.S[0] == pytest.approx(state.S(), abs=1e-7)


@pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
def test_a_speck_of_vapor_from_a_trace_of_gas():
    flasher = rt.flasher(["nitrogen", "water", "hexane", "acetone"])
    zs = [3.5e-6, 0.025, 0.1, 0.875 - 3.5e-6]
    bubble = flasher.flash(P=7e4, VF=0.0, zs=zs)
    for rise in np.geomspace(1e-9, 1e-5, 25):
        assert checked_flash(flasher, T=bubble.T + rise, P=7e4, zs=zs).VF < 1e-6
