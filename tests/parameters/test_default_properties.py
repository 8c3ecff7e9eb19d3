"""Acids, gases and volumes through the default set, against tables and measurements."""

import math

import numpy as np
import pandas as pd
import pytest
import thermo
from chemicals import heat_capacity, iapws, phase_change

import rtpt_thermo as rt
from rtpt_thermo._identity import identify
from validation.default_set.gases import water
from validation.default_set.miscible import first_liquids
from validation.default_set.volumes.measured import QUATERNARY, QUATERNARY_CASS, read_isotherms

ROOM, ATM = 298.15, 101325.0
pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")


def heat_of_vaporization(name, **state):
    liquid, vapor = (rt.flasher([name]).flash(VF=VF, **state) for VF in (0.0, 1.0))
    return vapor.H() - liquid.H()


def test_acetic_acid_boils_to_dimers():
    listed = phase_change.Hvap_data_CRC.at["64-19-7", "HvapTb"]
    assert heat_of_vaporization("acetic acid", P=ATM) == pytest.approx(listed, rel=0.05)
    assert rt.flasher(["acetic acid"]).flash(P=ATM, VF=1.0).gas.Z() == pytest.approx(0.6, abs=0.04)


@pytest.mark.parametrize("name", ["propionic acid", "butyric acid"])
def test_the_heats_of_vaporization_of_other_acids(name):
    listed = phase_change.Hvap_data_CRC.at[identify(name).CAS, "Hvap298"]
    assert heat_of_vaporization(name, T=ROOM) == pytest.approx(listed, rel=0.07)


def test_the_first_editions_liquids_have_their_tabulated_heat_capacities():
    listed = heat_capacity.CRC_standard_data["Cpl"].dropna()
    misses = {
        CAS: rt.flasher([CAS]).flash(T=ROOM, P=1e6).Cp() / listed[CAS] - 1.0
        for CAS in first_liquids()
        if CAS in listed
    }
    assert len(misses) > 35
    assert {CAS: miss for CAS, miss in misses.items() if abs(miss) > 0.03} == {}


@pytest.mark.parametrize("gas", [*water.AIR, "124-38-9", "74-82-8", "1333-74-0", "7783-06-4"])
def test_a_flash_gives_the_reference_constant_in_water(gas):
    flasher, reference = rt.flasher([gas, "water"]), water.references(gas)[0]
    for T in (275.0, 300.0, 330.0, 360.0):
        vapor, liquid = flasher.flash(T=T, P=ATM, zs=[0.1, 0.9]).phases
        expected = math.exp(np.interp(T, reference.Ts, reference.ln_Hs))
        assert vapor.fugacities()[0] / liquid.zs[0] == pytest.approx(expected, rel=0.05)


def test_propane_condenses_beside_water_and_nitrogen_does_not():
    assert rt.flasher(["propane", "water"]).flash(T=ROOM, P=15e5, zs=[0.5, 0.5]).phase == "LL"
    assert rt.flasher(["nitrogen", "hexane"]).flash(T=ROOM, P=19e5, zs=[0.5, 0.5]).phase == "VL"


@pytest.mark.parametrize(
    "pair",
    [
        ("CO2", "ethanolamine"),
        *(("acetic acid", base) for base in ("triethylamine", "aniline", "pyridine")),
    ],
)
def test_a_pair_that_reacts_is_named(pair):
    with pytest.warns(rt.RTPTWarning, match="They react"):
        rt.flasher(pair)


def test_the_published_densities_of_water_with_alcohols():
    table = pd.read_csv(QUATERNARY).query("table in (3, 5)")
    xs = table[list(QUATERNARY_CASS)].to_numpy()
    xs = xs / xs.sum(axis=1, keepdims=True)
    flasher = rt.flasher(QUATERNARY_CASS.values())
    found = flasher.flash_many(zs=xs, T=ROOM, P=ATM)
    aqueous = (table.table == 3) & (table.x_water > 0.0) & (table.x_2propanol == 0.0)
    assert aqueous.sum() == 8
    assert np.abs(found.rho_mass - table.rho_kg_m3)[aqueous].max() < 1.5
    VEs = 1e6 * (found.V - xs @ flasher.flash_many(zs=np.eye(4), T=ROOM, P=ATM).V)
    assert np.abs(VEs - table.VE_cm3_mol)[table.table == 5].mean() < 0.03


def test_water_is_as_stiff_as_iapws_says():
    liquid = rt.flasher(["water"]).flash(T=ROOM, P=ATM).liquid0
    *_, Cv, _, speed, _, _, _, _ = iapws.iapws95_properties(ROOM, ATM)
    assert liquid.speed_of_sound_mass() == pytest.approx(speed, rel=0.1)
    assert liquid.Cv_mass() == pytest.approx(Cv, rel=0.1)


@pytest.mark.parametrize("name", ["ethanol", "hexane", "toluene"])
def test_compressibility_and_sound_follow_from_measured_isotherms(measured_folder, name):
    kappas = []
    for line in read_isotherms([measured_folder.with_name("wide")]):
        low = line.Ps < 3.1e7
        if identify(name).CAS == line.CAS and abs(line.Ts[0] - ROOM) < 6.0 and low.sum() > 3:
            kappas.append(np.polyfit(line.Ps[low], np.log(line.densities[low]), 2)[1])
    kappa, peer = np.median(kappas), thermo.Chemical(identify(name).CAS, T=ROOM)
    Cv = peer.Cpl - ROOM * peer.isobaric_expansion_l**2 / (peer.rhol * kappa)
    liquid = rt.flasher([name]).flash(T=ROOM, P=ATM).liquid0
    found = [liquid.kappa(), liquid.Cv_mass(), liquid.speed_of_sound_mass()]
    assert found == pytest.approx([kappa, Cv, (peer.Cpl / Cv / peer.rhol / kappa) ** 0.5], rel=0.1)
