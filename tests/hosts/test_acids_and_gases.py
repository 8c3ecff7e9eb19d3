"""Acids and gases of the parameter set, against our own flash."""

import pickle

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo.hosts import biosteam_thermo
from validation.survey.cases import MADE_UP

bst = pytest.importorskip("biosteam")
pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")

IDS = ["Water", "Ethanol", "AceticAcid", "N2", "O2", "CO2"]
ATM = 101325.0


@pytest.fixture(scope="module")
def thermo():
    thermo = biosteam_thermo(IDS, parameters=MADE_UP)
    bst.settings.set_thermo(thermo)
    return thermo


@pytest.fixture(scope="module")
def flasher(thermo):
    return rt.flasher(thermo.chemicals.CASs, parameters=MADE_UP)


def flashed(thermo, flows, **state):
    stream = bst.Stream(None, flow=np.array(flows, float), thermo=thermo)
    stream.vle(**state)
    assert stream.mol.to_array() == pytest.approx(flows)
    return stream


def ours(flasher, flows, V=None, **state):
    return flasher.flash(zs=np.divide(flows, sum(flows)), VF=V, **state)


@pytest.mark.parametrize(
    ("flows", "state"),
    [
        ([50, 0, 50, 0, 0, 0], {"P": ATM, "V": 0.5}),
        ([20, 30, 50, 0, 0, 0], {"T": 330.0, "V": 0.3}),
        ([80, 0, 0, 16, 4, 0], {"T": 300.0, "P": 10e5}),
        ([80, 10, 5, 0, 0, 5], {"T": 305.0, "P": ATM}),
        ([10, 0, 10, 80, 0, 0], {"P": ATM, "V": 0.9}),
        ([3, 0, 0, 77, 20, 0], {"P": ATM, "V": 1.0}),
        ([99.9, 0, 0, 0, 0, 0.1], {"T": 300.0, "V": 0.0}),
        ([3, 0, 0, 77, 20, 0], {"T": 1500.0, "P": ATM}),
        ([0, 0, 0, 79, 21, 0], {"T": 300.0, "P": 10e5}),
    ],
)
def test_its_flash_agrees_with_ours(thermo, flasher, flows, state):
    stream, expected = flashed(thermo, flows, **state), ours(flasher, flows, **state)
    assert pytest.approx((expected.T, expected.P), rel=1e-5) == (stream.T, stream.P)
    liquid = sum(flows) * (1.0 - expected.VF) * np.array(expected.phases[-1].zs)
    assert stream["l"].mol.to_array() == pytest.approx(liquid, rel=1e-3, abs=1e-9)


def test_a_given_enthalpy(thermo):
    first = flashed(thermo, [60, 10, 10, 10, 0, 10], T=340.0, P=ATM)
    assert pytest.approx(340.0) == flashed(thermo, first.mol.to_array(), H=first.H, P=ATM).T


@pytest.mark.parametrize(("nitrogen", "P"), [(0, ATM), (99, ATM)])
def test_an_acid_takes_more_heat_to_evaporate_into_a_gas(thermo, flasher, nitrogen, P):
    """There more of it is monomer. BioSTEAM's own liquid and ideal gas allow a few percent."""
    flows, T = [0, 0, 1, nitrogen, 0, 0], 395.0
    vapor = bst.Stream(None, flow=flows, phase="g", T=T, P=P, thermo=thermo)
    acid = bst.Stream(None, AceticAcid=1, phase="l", T=T, P=P, thermo=thermo)
    gas = bst.Stream(None, N2=nitrogen, phase="g", T=T, P=P, thermo=thermo)
    expected = sum(flows) * ours(flasher, flows, T=T, P=P).H()
    expected -= flasher.liquid.to([0, 0, 1, 0, 0, 0], T, P).H()
    expected -= nitrogen * flasher.gas.to([0, 0, 0, 1, 0, 0], T, P).H()
    assert pytest.approx(expected, rel=0.04) == vapor.H - acid.H - gas.H


@pytest.mark.parametrize("gas", [3, 5])
def test_the_heat_of_solution(thermo, flasher, gas):
    water, solute, T, P = np.eye(6)[0], 1e-5 * np.eye(6)[gas], 300.0, 10e5
    theirs = thermo.mixture.H("l", water + solute, T, P) - thermo.mixture.H("l", water, T, P)
    theirs -= thermo.mixture.H("g", solute, T, P)
    expected = (1 + 1e-5) * ours(flasher, water + solute, T=T, P=P).H()
    expected -= ours(flasher, water, T=T, P=P).H() + 1e-5 * flasher.gas.to(1e5 * solute, T, 1).H()
    assert theirs == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(("phase", "flows"), [("g", [1, 0, 2, 1, 0, 0]), ("l", [9, 0, 1, 0, 0, 1])])
def test_heat_capacity_and_entropy_follow_from_the_enthalpy(thermo, phase, flows):
    def added(name, T):
        return thermo.mixture._correction(name, phase, flows, T, ATM)

    for name, expected in (("H", added("Cn", 290.0)), ("S", added("Cn", 290.0) / 290.0)):
        assert added(name, 290.05) - added(name, 289.95) == pytest.approx(0.1 * expected, rel=1e-3)


def test_a_locked_gas_dilutes_the_dimers_as_a_gas_of_the_set_does(flasher):
    locked = biosteam_thermo(["AceticAcid", bst.Chemical("N2", phase="g")], parameters=MADE_UP)
    stream = flashed(locked, [50, 50], T=330.0, P=ATM)
    expected = ours(flasher, [0, 0, 50, 50, 0, 0], T=330.0, P=ATM).gas.zs[2]
    assert stream["g"].z_mol[0] == pytest.approx(expected, rel=0.02)  # less the gas's attraction


def test_a_drum_with_its_design(thermo):
    feed = bst.Stream(None, flow=[90, 5, 5, 1, 0, 5], T=340.0, P=5e5, thermo=thermo)
    drum = bst.Flash(None, ins=feed, P=ATM, Q=0, thermo=thermo)
    drum.simulate()
    assert sum(outlet.H for outlet in drum.outs) == pytest.approx(feed.H)
    liquid = drum.outs[1]
    assert liquid.imol["N2"] > 0.0
    solvents = bst.Stream(None, flow=[*liquid.mol[:3], 0, 0, 0], T=liquid.T, thermo=thermo)
    assert (liquid.rho, liquid.mu) == pytest.approx((solvents.rho, solvents.mu), rel=0.01)


def test_limits(thermo):
    air = [3, 0, 0, 77, 20, 0]
    for held in ({"P": ATM}, {"T": 300.0}):
        with pytest.raises(rt.ConvergenceError, match="no bubble point"):
            flashed(thermo, air, V=0, **held)
    with pytest.warns(rt.OutOfRangeWarning, match="above 2 MPa"):
        flashed(thermo, air, T=300.0, P=25e5)
    with pytest.raises(rt.OutOfRangeError, match="virial range"):
        flashed(thermo, air, T=300.0, P=400e5)
    with pytest.raises(rt.InputError, match="dimers of acetic acid"):
        biosteam_thermo(IDS, parameters=MADE_UP, vapor="ideal")


def test_it_pickles(thermo):
    both = thermo, pickle.loads(pickle.dumps(thermo))
    first, second = (flashed(t, [50, 0, 30, 10, 0, 10], T=350.0, P=ATM).H for t in both)
    assert first == pytest.approx(second)
