"""Pure liquids' records, against the reference tables that ``chemicals`` ships."""

import functools
import random

import chemicals
import numpy as np
import pytest
import thermo
from chemicals import heat_capacity, iapws, phase_change, vapor_pressure

from rtpt_thermo import ParameterError
from rtpt_thermo.parameters._curves import liquid_volume
from rtpt_thermo.parameters._estimates import curve_array
from rtpt_thermo.parameters._sets import load_set
from rtpt_thermo.prediction._pure_liquid import pure_liquid
from rtpt_thermo.prediction._pure_tables import Series
from validation.default_set.pure_report import boiling_point, caloric, ln_pressures

record_of = functools.cache(pure_liquid)
CAS_of = chemicals.CAS_from_any


def Psat(record, T):
    return float(np.exp(ln_pressures(record, [T])[0]))


def Cp(ID, T):
    gas = thermo.ChemicalConstantsPackage.from_IDs([ID])[1].HeatCapacityGases[0]
    return gas(T) + caloric(record_of(ID), T)[0]


def test_the_first_liquids_have_the_handbooks_Cp():
    handbook = heat_capacity.CRC_standard_data["Cpl"].dropna()
    CASs = [CAS for CAS in load_set("default-1").components if CAS in handbook.index]
    assert len(CASs) > 35
    found = {CAS: Cp(CAS, 298.15) for CAS in CASs}
    assert found == pytest.approx({CAS: handbook[CAS] for CAS in CASs}, rel=0.03)


@pytest.mark.parametrize(
    "name",
    ["chloroform", "glycerol", "acetonitrile", "DMSO", "aniline", "acetic acid", "butylamine"],
)
def test_other_liquids_have_the_handbooks_Cp(name):
    expected = heat_capacity.CRC_standard_data.at[CAS_of(name), "Cpl"]
    assert Cp(name, 298.15) == pytest.approx(expected, rel=0.05)


@pytest.mark.parametrize("name", ["ethanol", "toluene", "acetone", "hexane"])
def test_Cp_follows_the_reference_equation_to_the_boiling_point(name):
    reference = thermo.ChemicalConstantsPackage.from_IDs([name])[1].HeatCapacityLiquids[0]
    for T in np.linspace(273.15, boiling_point(record_of(name)), 5).tolist():
        assert Cp(name, T) == pytest.approx(reference.calculate(T, "HEOS_FIT"), rel=0.03)


def test_water_follows_IAPWS():
    water = record_of("water")
    for T in (280.0, 320.0, 373.124, 450.0):
        assert Psat(water, T) == pytest.approx(iapws.iapws95_Psat(T), rel=1e-3)
        V = 1e3 * iapws.iapws95_MW / iapws.iapws95_rhol_sat(T)
        assert liquid_volume(curve_array(water.volume), T)[0] == pytest.approx(V, rel=2e-3)


@pytest.mark.parametrize(
    "name", ["acetic acid", "butyric acid", "1,4-dioxane", "1-hexanol", "acetonitrile"]
)
def test_a_table_of_Cp_does_not_bend_the_hot_end(name):
    row = vapor_pressure.Psat_data_Perrys2_8.loc[CAS_of(name)]
    for T in (0.7 * row["Tmax"], 0.8 * row["Tmax"], 0.88 * row["Tmax"]):
        expected = chemicals.EQ101(T, *(row[f"C{i}"] for i in range(1, 6)))
        assert Psat(record_of(name), T) == pytest.approx(expected, rel=0.04)


# Perry's Cp of secondary alcohols rises too steeply, and a table has phenanthrene's Tc in kK.
@pytest.mark.parametrize("name", ["2-pentanol", "2-butanol", "phenanthrene", "pyridine"])
def test_boiling_points_are_the_handbooks(name):
    expected = chemicals.Tb(CAS_of(name), method="CRC_ORG")
    assert boiling_point(record_of(name)) == pytest.approx(expected, abs=1.5)


@pytest.mark.parametrize(
    ("name", "at_room", "tolerance"),
    [
        ("acetic acid", False, 0.05),
        ("acetic acid", True, 0.05),
        ("formic acid", False, 0.07),
        ("propionic acid", True, 0.07),
        ("butyric acid", True, 0.07),
    ],
)
def test_acids_vaporize_as_dimers(name, at_room, tolerance):
    row = phase_change.Hvap_data_CRC.loc[CAS_of(name)]
    T, expected = (298.15, row["Hvap298"]) if at_room else (row["Tb"], row["HvapTb"])
    assert caloric(record_of(name), T)[1] == pytest.approx(expected, rel=tolerance)


def test_a_Cp_that_the_curve_cannot_follow_is_told():
    assert "Cp differs from its table" in record_of("acetic acid").vapor_pressure.doubt
    assert record_of("ethanol").vapor_pressure.doubt == ""


def test_an_impossible_Cp_is_not_fitted():
    # The handbook gives the liquid no more than its ideal gas has.
    record = record_of("butyl ethyl ether")
    assert "implausible" in record.vapor_pressure.doubt
    assert caloric(record, 298.15)[0] > 30.0


def made_up(source, Ts, Ps):
    return Series(source, np.array(Ts), np.array(Ps), 0.004)


def test_measured_pressures_replace_an_estimate_and_outvote_a_wrong_paper():
    name, Ts = "ethyl methyl carbonate", np.linspace(310.0, 350.0, 9)
    assert "Psat is an estimate" in record_of(name).vapor_pressure.doubt
    Ps = 1.08 * np.exp(ln_pressures(record_of(name), Ts))
    papers = [made_up("a", Ts, Ps), made_up("b", Ts, Ps), made_up("in kPa", Ts, 1e-3 * Ps)]
    record = pure_liquid(name, pressures=papers)
    assert np.exp(ln_pressures(record, Ts)) == pytest.approx(Ps, rel=0.01)
    assert "Psat" not in record.vapor_pressure.doubt


def test_a_curve_that_meets_none_of_its_sources_says_so():
    Ts = np.linspace(300.0, 340.0, 9)
    flat = made_up("a", Ts, np.linspace(1.0e4, 1.1e4, 9) * np.tile([0.6, 1.0, 1.6], 3))
    record = pure_liquid("ethyl methyl carbonate", pressures=[flat])
    assert "The sources conflict" in record.vapor_pressure.doubt


def test_papers_do_not_outvote_a_reference_equation():
    papers = [made_up(source, [350.0], [2e6]) for source in "abc"]
    record = pure_liquid("water", pressures=papers)
    assert Psat(record, 350.0) == pytest.approx(iapws.iapws95_Psat(350.0), rel=1e-3)


@pytest.mark.parametrize(
    ("ID", "reason"),
    [
        ("sodium chloride", "sodium chloride: it is a salt"),
        ("tributyl phosphate", "tributyl phosphate: it holds P"),
        ("methane", "methane: it is a gas"),
        ("saccharin", "saccharin: no vapor pressure"),
        ("no such liquid", "no such liquid: chemicals does not know it"),
    ],
)
def test_what_is_no_liquid_of_the_model_is_refused_by_name(ID, reason):
    with pytest.raises(ParameterError, match=reason):
        pure_liquid(ID)


def test_any_compound_with_a_vapor_pressure_is_answered_or_is_of_another_kind():
    sample = random.Random(0).sample(sorted(vapor_pressure.Psat_data_Landolt_Antoine.index), 100)
    reasons = []
    # thermo's own Cp of 2-butylnaphthalene has no value, and Joback has triolein boil at 1,700 K.
    for CAS in [*sample, "1134-62-9", "122-32-7"]:
        try:
            assert np.isfinite(caloric(pure_liquid(CAS), 298.15)).all()
        except ParameterError as error:
            reasons.append(str(error))
    kinds = ("it holds", "it is a gas", "it is a salt", "chemicals does not know")
    kinds += ("pentacontane: no rising curve",)  # waxes from about C48 on
    assert [reason for reason in reasons if not any(kind in reason for kind in kinds)] == []
    assert len(reasons) < 50
