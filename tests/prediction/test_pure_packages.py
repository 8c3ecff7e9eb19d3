"""Flashes of compounds on which ``thermo`` has little or nothing."""

import copy
import json
import subprocess
import sys

import chemicals
import pytest
import thermo
from chemicals import heat_capacity, phase_change, vapor_pressure

import rtpt_thermo as rt
from rtpt_thermo.parameters._library import library_named
from rtpt_thermo.parameters._records import (
    FORMAT_VERSION,
    Association,
    Component,
    ParameterSet,
    VaporPressure,
)
from rtpt_thermo.prediction._pure_liquid import liquid_from_structure, pure_liquid
from tests.equilibrium.test_storage import through_json, through_pickle

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.EstimatedParameterWarning")

INERT = Association(acceptor_sites=0, donor_sites=0, sources=("A test",), T_range_K=(200.0, 900.0))
BUTANONE, SMILES = "78-93-3", "CCC(C)=O"
UNKNOWN_CAS = "9999999-99-5"


def flasher_with(key, record, *others):
    components = {key: record.updated(Component(association=INERT))}
    own = ParameterSet(format_version=FORMAT_VERSION, base="default-1", components=components)
    return rt.flasher([key, *others], parameters=own)


def butanone_by_structure():
    row = vapor_pressure.Psat_data_AntoinePoling.loc[BUTANONE]
    antoine = {key: float(row[key]) for key in "ABC"}
    antoine |= {"logarithm": "log10", "P_unit": "Pa", "T_unit": "K"}
    curve = {"antoine": antoine, "T_range_K": [270, 375], "sources": ["Poling, in chemicals"]}
    record = liquid_from_structure(
        "mine", SMILES, VaporPressure.model_validate_json(json.dumps(curve))
    )
    return record.updated(Component(smiles=SMILES))


@pytest.mark.parametrize("key", [f"smiles:{SMILES}", UNKNOWN_CAS])
def test_a_structure_and_a_vapor_pressure_give_the_real_liquid(key):
    flasher = flasher_with(key, butanone_by_structure())
    liquid, vapor = (flasher.flash(P=101325.0, VF=VF, zs=[1.0]) for VF in (0.0, 1.0))
    row = phase_change.Hvap_data_CRC.loc[BUTANONE]
    assert pytest.approx(row["Tb"], abs=0.3) == liquid.T
    assert vapor.H() - liquid.H() == pytest.approx(row["HvapTb"], rel=0.03)
    assert vapor.S() - liquid.S() == pytest.approx(row["HvapTb"] / row["Tb"], rel=0.03)
    expected = heat_capacity.CRC_standard_data.at[BUTANONE, "Cpg"]
    assert flasher.flash(T=298.15, P=100.0, zs=[1.0]).Cp() == pytest.approx(expected, rel=0.06)
    density = thermo.Chemical(BUTANONE).rhol
    assert flasher.flash(T=298.15, P=1e5, zs=[1.0]).rho_mass() == pytest.approx(density, rel=0.06)


def test_the_tables_help_a_given_curve_of_a_known_compound():
    given = butanone_by_structure().vapor_pressure
    record = liquid_from_structure("mine", SMILES, given, BUTANONE)
    assert record.vapor_pressure == given
    state = flasher_with(BUTANONE, record).flash(T=298.15, P=1e5, zs=[1.0])
    assert state.rho_mass() == pytest.approx(thermo.Chemical(BUTANONE).rhol, rel=0.003)


def without_critical_point():
    CAS = "13509-27-8"  # methyl phenyl carbonate
    assert chemicals.Tc(CAS) is None
    return CAS, library_named("default-2").components[CAS]


@pytest.mark.filterwarnings("ignore::rtpt_thermo.OutOfRangeWarning")
@pytest.mark.parametrize("restore", [through_json, through_pickle, copy.deepcopy])
@pytest.mark.parametrize(
    "make", [lambda: (f"smiles:{SMILES}", butanone_by_structure()), without_critical_point]
)
def test_such_a_flasher_meets_H_and_S_and_comes_back(make, restore):
    key, record = make()
    flasher = flasher_with(key, record, "toluene")
    assert flasher.constants.CASs == [key, "108-88-3"]
    assert flasher.constants.Tcs[0] == record.virial.Tc_K
    state = flasher.flash(P=5e4, VF=0.4, zs=[0.3, 0.7])
    again = restore(flasher)
    for spec in ({"H": state.H()}, {"S": state.S()}):
        assert pytest.approx(0.4, abs=1e-6) == again.flash(P=5e4, zs=[0.3, 0.7], **spec).VF
    assert restore(state).H() == state.H()


@pytest.mark.parametrize("CAS", ["67-68-5", "111-87-5", "127-19-5"])
def test_the_flash_has_the_Cp_that_was_fitted(CAS):
    # Their ideal gases are by Lastovka and Shaw, TRC and Joback.
    state = flasher_with(CAS, pure_liquid(CAS)).flash(T=298.15, P=1e5, zs=[1.0])
    expected = heat_capacity.CRC_standard_data.at[CAS, "Cpl"]
    assert state.Cp() == pytest.approx(expected, rel=0.02)


def test_a_compound_whose_ideal_gas_has_no_value_in_thermo_has_an_enthalpy():
    CAS = "1134-62-9"
    flasher = flasher_with(CAS, pure_liquid(CAS))
    H = flasher.flash(T=400.0, P=1e5, zs=[1.0]).H()
    assert pytest.approx(400.0) == flasher.flash(H=H, P=1e5, zs=[1.0]).T


def test_an_unknown_compound_without_a_structure_is_refused():
    record = butanone_by_structure().model_copy(update={"smiles": None})
    with pytest.raises(rt.ParameterError, match="or else its smiles"):
        flasher_with(UNKNOWN_CAS, record)


def test_known_compounds_need_no_rdkit():
    code = (
        "import sys; from rtpt_thermo.prediction._packages import thermo_packages\n"
        "from rtpt_thermo.parameters._mixture import Mixture\n"
        "thermo_packages(Mixture(['ethanol', 'water'], 'default-1').compounds)\n"
        "assert 'rdkit' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
