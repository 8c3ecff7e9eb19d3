"""Streams with a gas. The reference is our own flash of the liquid, which knows of no gas."""

import pickle

import numpy as np
import pytest
from fluids.constants import R

import rtpt_thermo as rt
from rtpt_thermo.hosts import biosteam_thermo
from tests.hosts.ideal_volumes import flasher_without_VE

bst = pytest.importorskip("biosteam")
pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")

SOLVENTS = ["Water", "Ethanol", "Cyclohexane"]


def package(gas=None, **options):
    sugar = bst.Chemical("Glucose", phase="l")
    sugar.N_solutes = 1
    return biosteam_thermo([*SOLVENTS, gas or bst.Chemical("N2", phase="g"), sugar], **options)


@pytest.fixture(scope="module")
def thermo():
    thermo = package()
    bst.settings.set_thermo(thermo)
    return thermo


@pytest.fixture(scope="module")
def flasher():
    return flasher_without_VE(SOLVENTS)


def flashed(thermo, flows, **state):
    stream = bst.Stream(None, flow=np.array(flows, float), thermo=thermo)
    stream.vle(**state)
    assert stream.mol.to_array() == pytest.approx(flows)
    return stream


def assert_saturated(stream, flasher, rel=1e-6):
    """Each solvent has the fugacity of the gas-free bubble point, diluted and compressed."""
    xs, ys = stream["l"].z_mol[:3], stream["g"].z_mol[:3]
    liquid = flasher.liquid.to(T=stream.T, P=stream.P, zs=list(xs / xs.sum()))
    vapor = flasher.gas.to(T=stream.T, P=stream.P * ys.sum(), zs=list(ys / ys.sum()))
    assert vapor.fugacities() == pytest.approx(xs.sum() * np.array(liquid.fugacities()), rel=rel)


@pytest.mark.parametrize("P", [101325.0, 10e5, 50e5])
def test_a_gas_raises_partial_pressures_by_the_poynting_factor_alone(thermo, flasher, P):
    stream = flashed(thermo, [90, 10, 0, 10, 0], T=310.0, P=P)
    bubble = flasher.flash(zs=stream["l"].z_mol[:3], T=310.0, VF=0)
    ratios = stream["g"].z_mol[:2] * P / (np.array(bubble.gas.zs[:2]) * bubble.P)
    volumes = np.array(
        [chemical.V("l", 310.0, 101325.0) for chemical in thermo.chemicals.tuple[:2]]
    )
    assert ratios == pytest.approx(np.exp(volumes * (P - bubble.P) / (R * 310.0)), rel=3e-3)


def test_the_ideal_vapor_leaves_them_unchanged():
    stream = flashed(package(vapor="ideal"), [90, 10, 0, 10, 0], T=310.0, P=50e5)
    bubble = rt.flasher(SOLVENTS, vapor="ideal").flash(zs=stream["l"].z_mol[:3], T=310.0, VF=0)
    assert stream["g"].z_mol[:3] * stream.P == pytest.approx(np.array(bubble.gas.zs) * bubble.P)


@pytest.mark.parametrize("names", ["PV", "PH", "TV", "TH", "TS"])
@pytest.mark.parametrize(
    ("flows", "T", "P"),
    [
        ([90, 10, 0, 10, 0], 310.0, 10e5),
        ([50, 50, 0, 1, 0], 400.0, 5e5),
        ([0, 60, 40, 300, 0], 300.0, 2e5),
        ([100, 0, 0, 20, 0], 350.0, 101325.0),
        ([80, 15, 0, 10, 5], 360.0, 3e5),
    ],
)
def test_every_specification_finds_the_same_equilibrium(thermo, flasher, flows, T, P, names):
    first = flashed(thermo, flows, T=T, P=P)
    assert_saturated(first, flasher)
    V = first["g"].mol[:3].sum() / sum(flows[:3])
    state = {"T": T, "P": P, "V": V, "H": first.H, "S": first.S}
    again = flashed(thermo, flows, **{name: state[name] for name in names})
    assert pytest.approx((T, P), rel=1e-6) == (again.T, again.P)
    assert again["g"].mol.to_array() == pytest.approx(first["g"].mol.to_array(), rel=1e-5)


def test_a_given_entropy(thermo, flasher):
    # BioSTEAM's entropies of liquids are noisy in T, so that no T comes back exactly.
    flows = [90, 10, 0, 10, 0]
    feed = flashed(thermo, flows, T=350.0, P=10e5)
    expanded = flashed(thermo, flows, S=feed.S, P=2e5)
    assert expanded.T < feed.T
    nearby = expanded.T + 1e-9 * np.arange(40)
    noise = np.ptp([thermo.mixture.S("l", expanded.imol["l"], T, expanded.P) for T in nearby])
    assert abs(feed.S - expanded.S) <= 1e-6 * feed.S + noise < 1e-4 * feed.S
    assert_saturated(expanded, flasher)


@pytest.mark.parametrize("P", [0.9e5, 0.95e5, 1e5, 1.05e5])
def test_water_condenses_first_from_a_vapor_rich_in_cyclohexane(thermo, flasher, P):
    stream = flashed(thermo, [20, 0, 30, 50, 0], T=318.0, P=P)
    assert stream["l"].z_mol[0] > 0.99
    assert_saturated(stream, flasher)


@pytest.mark.parametrize("solvents", [[7, 3, 0], [0, 10, 0], [1, 0, 9], [4, 0, 6], [2, 0, 8]])
def test_the_dew_point_is_near_that_of_the_solvents_at_their_own_pressure(
    thermo, flasher, solvents
):
    flows, zs = [*solvents, 30, 0], np.array(solvents) / 10
    at_P, at_T = flashed(thermo, flows, P=2e5, V=1), flashed(thermo, flows, T=330.0, V=1)
    assert at_P["l"].F_mol + at_T["l"].F_mol < 1e-9
    # The Poynting factor of the gas's pressure is below 1.01.
    assert pytest.approx(flasher.flash(zs=zs, T=at_P.T, VF=1).P, rel=0.01) == 2e5 / 4
    assert pytest.approx(flasher.flash(zs=zs, T=330.0, VF=1).P, rel=0.01) == at_T.P / 4
    assert flashed(thermo, flows, P=2e5, T=at_P.T + 0.01)["l"].F_mol == 0
    assert flashed(thermo, flows, P=2e5, T=at_P.T - 0.01)["l"].F_mol > 0


def test_no_vapor_means_a_thousandth(thermo, flasher):
    stream = flashed(thermo, [90, 10, 0, 0.1, 0], P=101325.0, V=0)
    assert stream["g"].mol[:3].sum() == pytest.approx(0.1)
    assert_saturated(stream, flasher)


def test_a_streams_bubble_and_dew_points_leave_the_gas_out(thermo, flasher):
    stream = bst.Stream(None, Water=60, Ethanol=40, N2=50, P=5e5, thermo=thermo)
    for VF, point in enumerate([stream.bubble_point_at_P(), stream.dew_point_at_P()]):
        assert abs(point.T - flasher.flash(zs=[0.6, 0.4, 0], P=5e5, VF=VF).T) < 1e-4


@pytest.mark.parametrize("solvents", [[60, 40, 0], [100, 0, 0]])
def test_a_trace_of_gas_changes_nothing(thermo, flasher, solvents):
    stream = flashed(thermo, [*solvents, 1e-14, 0], P=5e5, V=0.4)
    ours = flasher.flash(zs=np.array(solvents) / 100, P=5e5, VF=0.4)
    assert abs(stream.T - ours.T) < 1e-6
    assert stream["g"].mol[:3] == pytest.approx(40 * np.array(ours.gas.zs))


@pytest.mark.parametrize("names", ["TP", "PV", "TV", "PH"])
def test_a_gas_that_is_left_ideal(flasher, names):
    thermo, flows = package("N2", ideal=["N2"]), [90, 10, 0, 20, 0]
    unflashed = bst.Stream(None, flow=flows, T=330.0, thermo=thermo)
    state = {"T": 330.0, "P": 10e5, "V": 0.17, "H": unflashed.H}
    assert_saturated(flashed(thermo, flows, **{name: state[name] for name in names}), flasher)


def test_an_adiabatic_drum_cools_as_the_gas_takes_up_vapor(thermo, flasher):
    feed = flashed(thermo, [90, 10, 0, 50, 0], T=340.0, P=20e5)
    drum = bst.Flash(None, ins=feed, P=2e5, Q=0, thermo=thermo)
    drum.simulate()
    vapor, liquid = drum.outs
    assert vapor.T < 335.0
    assert pytest.approx(feed.H) == vapor.H + liquid.H
    assert_saturated(bst.MultiStream.from_streams([vapor, liquid], thermo=thermo), flasher)


def test_its_own_iteration_sees_the_gas_too(thermo, flasher):
    stream = flashed(thermo, [90, 10, 0, 10, 0], T=310.0, P=10e5)
    stream.vle._solve_TP(320.0, 10e5)  # as reactive flashes and vlle do
    stream.T = 320.0
    assert_saturated(stream, flasher)


def test_an_impossible_specification_is_refused(thermo):
    with pytest.raises(rt.ConvergenceError, match=r"no P .* T = 300 and H = 1e\+09"):
        flashed(thermo, [90, 10, 0, 10, 0], T=300.0, H=1e9)


def test_unpickling_a_package_prepares_thermosteam(thermo, monkeypatch):
    calls = []  # a second process would take long to import BioSTEAM
    monkeypatch.setattr("rtpt_thermo.hosts._adapters.allow_for_gases", lambda: calls.append(1))
    pickle.loads(pickle.dumps(thermo))
    assert calls
