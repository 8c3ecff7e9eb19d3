"""The peers' errors, against ``thermo``'s own flash and UNIFAC."""

import numpy as np
import pytest
from thermo import ChemicalConstantsPackage, FlashVL, GibbsExcessLiquid, IdealGas, unifac

from validation.default_set.peers import PEERS, mixture_errors, vapor_pressure
from validation.scoring.errors import liquid_errors, measured_sets
from validation.scoring.models import dortmund

SETS = measured_sets()
DORTMUND = PEERS[0]


def test_the_bubble_pressure_is_that_of_thermos_flash():
    points = next(s for s in SETS if (s.kind, s.names) == ("VLE", ("ethanol", "water")))
    points = points.subset(points.xs.max(axis=1) < 0.8)  # thermo's flash fails near the azeotrope
    constants, curves = ChemicalConstantsPackage.from_IDs(list(points.CASs))
    model = unifac.UNIFAC.from_subgroups(
        300.0,
        [0.5, 0.5],
        constants.UNIFAC_Dortmund_groups,
        version=1,
        interaction_data=unifac.DOUFIP2016,
        subgroups=unifac.DOUFSG,
    )
    shared = {"HeatCapacityGases": curves.HeatCapacityGases, "T": 300.0, "P": 1e5, "zs": [0.5, 0.5]}
    liquid = GibbsExcessLiquid(curves.VaporPressures, GibbsExcessModel=model, **shared)
    flasher = FlashVL(constants, curves, gas=IdealGas(**shared), liquid=liquid)
    states = zip(points.T.tolist(), points.xs.tolist(), strict=True)
    Ps = [flasher.flash(T=T, zs=xs, VF=0).P for T, xs in states]
    expected = 100 * np.abs(Ps / points.P - 1).mean()
    assert mixture_errors([points])[points.label][DORTMUND] == pytest.approx(expected, rel=1e-4)


def test_vapor_pressures_are_those_of_a_package():
    CASs = ["7732-18-5", "97-64-3", "616-38-6", "1119-40-0"]  # from a reference to an estimate
    curves = ChemicalConstantsPackage.correlations_from_IDs(CASs).VaporPressures
    assert [vapor_pressure(CAS)(350.0) for CAS in CASs] == [curve(350.0) for curve in curves]


@pytest.mark.parametrize("kind", ["HE", "gamma_inf", "LLE"])
def test_the_other_kinds_are_scored_as_with_thermos_unifac(kind):
    points = next(s for s in SETS if s.kind == kind and dortmund(s.CASs))
    (errors,) = liquid_errors(dortmund(points.CASs), points).values()
    found = mixture_errors([points])[points.label]
    assert found[DORTMUND] == pytest.approx(np.abs(errors).mean(), rel=1e-5)
    assert tuple(found) == PEERS
