"""Tables of a gas's solubility. Their numbers are made up."""

import pytest
from numpy.testing import assert_allclose

from rtpt_thermo import InputError
from rtpt_thermo.measurements._csv import format_csv

MIXTURE = "# components: carbon dioxide, ethanol\n"


@pytest.mark.parametrize(
    "heading",
    [
        "p1 (kPa)",
        "p_CO2 / kPa",
        "p(CO2)/kPa",
        "pCO2 [kPa]",
        "P_partial_kPa",
        "Partial pressure (kPa)",
        "CO2 partial pressure, kPa",
        "partial pressure of carbon dioxide (kPa)",
        "gas partial pressure in kPa",
    ],
)
def test_partial_pressures(read, heading):
    (points,) = read(f"{MIXTURE}T (K);{heading};x1\n298;50;0.003\n298;100;0.006\n")
    assert points.kind == "partial_P"
    assert_allclose(points.values, [5e4, 1e5])


@pytest.mark.parametrize(
    "heading",
    ["H (MPa)", "Henry's constant / MPa", "Henry's law constant (MPa)", "kH/MPa", "H12 (MPa)"],
)
def test_henry_constants(read, heading):
    (points,) = read(f"{MIXTURE}T (K);{heading}\n298;16\n308;18\n")
    assert (points.kind, points.xs[0].tolist()) == ("henry", [0.0, 1.0])
    assert_allclose(points.values, [16e6, 18e6])


def test_the_gas_is_the_solute_in_either_order(read):
    (points,) = read("T (K),H (GPa)\n298,8.6\n", components=["water", "nitrogen"])
    assert points.xs.tolist() == [[1.0, 0.0]]


def test_a_title_that_says_solubility_means_a_vapor_for_a_gas(read):
    table = "# Solubility of methane + ethanol\nT (K),P (MPa),x1\n298,1,0.012\n298,2,0.024\n"
    assert read(table, components=["methane", "ethanol"])[0].kind == "VLE"


def test_a_note_or_a_flag_makes_a_pressure_partial(read):
    noted = read(f"{MIXTURE}# partial pressure = 101.325 kPa\nT (K),x1\n298,0.006\n308,0.005\n")
    assert [(s.kind, s.values.tolist()) for s in noted] == [("partial_P", [101325.0] * 2)]
    rows = "298,50,0.003,P_is_partial\n298,100,0.006,\n"
    flagged = read(f"{MIXTURE}T (K),P (kPa),x1,flag\n{rows}")
    assert [(s.kind, s.flags) for s in flagged] == [("VLE", ("",)), ("partial_P", ("",))]


def test_a_total_pressure_goes_before_a_partial_one(read):
    sets = read(f"{MIXTURE}T (K),P (kPa),p1 (kPa),x1,henry_Pa\n298,58,50,0.003,1.6e7\n")
    assert [(s.kind, s.P[0]) for s in sets] == [("VLE", 58e3)]
    assert "'p1 (kPa)' is not used" in sets.skipped[0].reason


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ("T (K),p2 (kPa),x1\n298,8,0.003\n", "most volatile"),
        ("T (K),Henry constant (mol/kg/bar)\n298,0.03\n", "mol/kg/bar"),
        ("T (K),Henry constant\n298,16\n", "has no unit"),
        ("T (K),H (MPa)\n298,-16\n", "must be positive"),
    ],
)
def test_refusals(read, table, cause):
    with pytest.raises(InputError, match=cause):
        read(MIXTURE + table)


def test_both_kinds_come_back_from_csv(read):
    sets = [
        *read(f"{MIXTURE}T (K),p1 (kPa),x1\n298,50,0.003\n"),
        *read("T (K),H (GPa)\n298,8.6\n", components=["water", "nitrogen"]),
        *read(f"{MIXTURE}T (K),P (kPa),x1\n298,58,0.003\n"),
    ]
    for back, given in zip(read(format_csv(sets)), sets, strict=True):
        assert (back.kind, back.CASs) == (given.kind, given.CASs)
        assert_allclose(*([s.P, s.values, s.xs[:, 0]] for s in (back, given)))
