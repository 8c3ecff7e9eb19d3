"""New pickles name only public modules, and the private ones of earlier releases still open."""

import copy
import importlib
import pickle
import re

import pytest

import rtpt_thermo as rt
from rtpt_thermo import diagrams, export, spectroscopy
from rtpt_thermo.measurements import MeasuredSet, Measurements, Skipped
from rtpt_thermo.regression import fit_parameters

PAIR, BASE = ["methanol", "cyclohexane"], {"parameters": "killian2022"}
# Every class that an object of commit aea95f7 could bring into a pickle.
RELEASED = {
    "_errors": "InputError ConvergenceError OutOfRangeError ParameterError RTPTWarning",
    "_identity": "Identity",
    "activity._bond_fields": "BondFields",
    "activity._bond_states": "Molecule",
    "activity._clusters": "Clusters",
    "activity._contributions": "Contribution Contributions",
    "activity._model": "RTPT",
    "activity._speciation": "Speciation",
    "diagrams._binodal": "CriticalPoint Binodal",
    "diagrams._boiling": "ThreePhasePoint Azeotrope",
    "diagrams._excess": "ExcessPart ExcessCurves",
    "diagrams._ternary": "TernaryLLE",
    "diagrams._vle": "Pxy Txy",
    "equilibrium._flasher": "Flasher",
    "export._equations_of_state": "EOSAssociation",
    "export._export": "Refit Export",
    "export._liquid": "Liquid",
    "export._losses": "Deviation Loss Comparison",
    "export._residual": "Tau Residual",
    "export._survey": "Azeotrope Isotherm",
    "export._tpt1": "TPT1Bond TPT1Export",
    "measurements._set": "MeasuredSet Skipped Measurements",
    "parameters._mixture": "Mixture",
    "parameters._provenance": "Provenance",
    "parameters._records": "Association Volume VaporPressure Virial PCSaft ESD Component Bond "
    "PairTerms Pair Family FamilyPair ParameterSet",
    "regression._results": "SetReport AssociationFit PairFit Fit",
    "spectroscopy._attenuation": "Attenuation",
    "spectroscopy._bands": "BandFit",
    "spectroscopy._calibration": "AttenuationFit",
    "spectroscopy._fringes": "FringeFit",
    "spectroscopy._populations": "SeriesFit",
    "spectroscopy._series": "Sample Series",
    "spectroscopy._spectrum": "Spectrum",
    "vapor._correlations": "StoredVaporPressure StoredVolumeLiquid",
    "vapor._gas": "HaydenOConnellGas",
    "vapor._liquid": "RTPTLiquid",
    "vapor._model": "VaporModel",
}


def model():
    return rt.RTPT.from_IDs(PAIR, **BASE)


def heats():
    return MeasuredSet(kind="HE", CASs=PAIR, T=330.0, xs=[0.05, 0.1, 0.95], values=500.0)


@pytest.mark.parametrize("module", RELEASED)
def test_a_released_pickle_finds_its_classes(module):
    found = importlib.import_module(f"rtpt_thermo.{module}")
    assert all(isinstance(getattr(found, name), type) for name in RELEASED[module].split())


@pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
@pytest.mark.parametrize(
    "make",
    [
        lambda: [model(), model().provenance(), model().contributions(), model().speciation()],
        lambda: rt.flasher(PAIR, **BASE).flash(P=1e5, VF=0.3, zs=[0.5, 0.5]),
        lambda: rt.flasher(PAIR, vapor="ideal", **BASE).flash(P=1e5, VF=0.3, zs=[0.5, 0.5]),
        lambda: [diagrams.pxy(model(), 320.0), diagrams.excess_curves(model(), 320.0)],
        lambda: [diagrams.azeotropes(model(), T=320.0), diagrams.binodal(model(), points=10)],
        lambda: [Measurements([heats()], [Skipped("a", "b")]), fit_parameters(heats(), **BASE)],
        lambda: export.to_tpt1(["ethanol", "cyclohexane"], T_range=(300, 310), **BASE),
        lambda: spectroscopy.Spectrum([3000.0, 3100.0, 3200.0], [0.1, 0.2, 0.1]),
        lambda: rt.InputError("a cause"),
    ],
)
def test_a_new_pickle_names_no_private_module(make):
    stored = pickle.dumps(made := make())
    assert re.findall(rb"rtpt_thermo[\w.]*\._\w+.{0,30}", stored) == []
    assert type(pickle.loads(stored)) is type(copy.copy(made))
