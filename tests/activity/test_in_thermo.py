"""The model in ``thermo``'s own liquid and flashers."""

import json

import numpy as np
import pytest
import thermo
from numpy.testing import assert_allclose

from rtpt_thermo import RTPT
from validation.scoring.models import ThermoModel
from validation.scoring.splits import binodal

STATE = {"T": 298.15, "P": 1e5, "zs": [0.5, 0.5]}


def parts(*IDs):
    constants, correlations = thermo.ChemicalConstantsPackage.from_IDs(list(IDs))
    liquid = thermo.GibbsExcessLiquid(
        VaporPressures=correlations.VaporPressures,
        VolumeLiquids=correlations.VolumeLiquids,
        HeatCapacityGases=correlations.HeatCapacityGases,
        GibbsExcessModel=RTPT.from_IDs(IDs, parameters="killian2022"),
        equilibrium_basis="Psat",
        caloric_basis="Psat",
        **STATE,
    )
    return constants, correlations, thermo.IdealGas(correlations.HeatCapacityGases, **STATE), liquid


def test_the_liquid_has_consistent_enthalpy_and_survives_json():
    liquid = parts("ethanol", "cyclohexane")[-1]
    colder, here, warmer = (liquid.to(T=T, P=1e5, zs=[0.3, 0.7]) for T in (319.99, 320.0, 320.01))
    assert here.Cp() == pytest.approx((warmer.H() - colder.H()) / 0.02, rel=1e-6)
    assert here.S() == pytest.approx(-(warmer.G() - colder.G()) / 0.02, rel=1e-6)
    twin = thermo.Phase.from_json(json.loads(json.dumps(here.as_json())))
    assert (
        twin.to(T=330.0, P=1e5, zs=[0.1, 0.9]).gammas()
        == here.to(T=330.0, P=1e5, zs=[0.1, 0.9]).gammas()
    )


def test_FlashVL_obeys_the_modified_law_of_raoult():
    constants, correlations, gas, liquid = parts("ethanol", "cyclohexane")
    flasher = thermo.FlashVL(constants, correlations, gas=gas, liquid=liquid)
    xs = [0.85, 0.15]
    gammas = liquid.GibbsExcessModel.to_T_xs(318.15, xs).gammas()
    partial = np.multiply(xs, gammas) * [Psat(318.15) for Psat in correlations.VaporPressures]
    P, ys = partial.sum(), partial / partial.sum()
    assert pytest.approx(P, rel=1e-6) == flasher.flash(T=318.15, VF=0.0, zs=xs).P
    state = flasher.flash(T=318.15, P=P, zs=(0.6 * np.array(xs) + 0.4 * ys).tolist())
    assert pytest.approx(0.4, abs=1e-4) == state.VF


def test_FlashVLN_finds_the_two_liquids():
    constants, correlations, gas, liquid = parts("methanol", "hexane")
    flasher = thermo.FlashVLN(constants, correlations, gas=gas, liquids=[liquid, liquid])
    found = sorted(phase.zs[0] for phase in flasher.flash(**STATE).liquids)
    expected = binodal(ThermoModel(liquid.GibbsExcessModel), np.array([298.15]))[0]
    assert_allclose(found, expected, atol=1e-4)
