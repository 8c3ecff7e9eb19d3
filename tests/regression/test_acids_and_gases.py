"""Fits to states that the flash gives with known terms, from a base that lacks those terms."""

import warnings

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.regression import fit_parameters
from tests.regression.made_up import parameters_with
from validation.survey.cases import MADE_UP

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
GAS, ACID = ("carbon dioxide", "ethanol"), ("ethyl acetate", "acetic acid")
TS = np.repeat([290.0, 310.0, 330.0], 3)


def flasher_with(IDs, **terms):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rt.RTPTWarning)
        return rt.flasher(IDs, parameters=parameters_with({IDs: terms}, base=str(MADE_UP)))


def bubble(flasher, T, x1):
    return flasher.flash(T=T, VF=0.0, zs=[x1, 1.0 - x1])


@pytest.mark.parametrize("kind", ["VLE", "partial_P", "henry"])
def test_each_kind_of_solubility_gives_the_gass_pressure_back(kind):
    truth = flasher_with(GAS, alpha=0.0, a_ij=-0.3, b_ij_K=150.0, a_ji=-0.3, b_ji_K=150.0)
    x1s = np.tile([0.005, 0.02, 0.05], 3) * (kind != "henry")
    states = [bubble(truth, T, x1) for T, x1 in zip(TS, x1s, strict=True)]
    given = {
        "VLE": {"P": [s.P for s in states]},
        "partial_P": {"values": [s.P * s.gas.zs[0] for s in states]},
        "henry": {"values": [s.P * s.liquid0.phis()[0] for s in states]},
    }
    points = MeasuredSet(kind=kind, CASs=GAS, T=TS, xs=x1s, **given[kind])
    fitted = rt.flasher(GAS, parameters=fit_parameters(points, parameters=MADE_UP).parameters)
    base = rt.flasher(GAS, parameters=MADE_UP)
    for T in (295.0, 325.0):
        expected = bubble(truth, T, 0.01).P
        assert pytest.approx(expected, rel=0.02) == bubble(fitted, T, 0.01).P
        assert pytest.approx(expected, rel=0.1) != bubble(base, T, 0.01).P


def test_an_acids_isobar_gives_its_vapor_back():
    truth, x1s = flasher_with(ACID, a_ij=0.9, a_ji=-0.2), np.linspace(0.05, 0.95, 10)
    states = [truth.flash(P=1e5, VF=0.0, zs=[x1, 1.0 - x1]) for x1 in x1s]
    points = MeasuredSet(kind="VLE", CASs=ACID, T=[s.T for s in states], P=1e5, xs=x1s)
    fit = fit_parameters(points, parameters=MADE_UP)
    assert fit.reports[0].before["bubble_pressure_percent"] > 3.0
    fitted = rt.flasher(ACID, parameters=fit.parameters)
    for state in states:  # y was not given, so it comes from the dimers
        found = fitted.flash(P=1e5, VF=0.0, zs=state.zs)
        assert pytest.approx(state.T, abs=0.1) == found.T
        assert found.gas.zs == pytest.approx(state.gas.zs, abs=0.003)
