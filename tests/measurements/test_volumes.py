"""Densities and V^E, in made-up tables and in one published file."""

import numpy as np
import pytest

from rtpt_thermo import InputError
from rtpt_thermo.measurements import read_measurements
from rtpt_thermo.measurements._csv import format_csv

AT_25C = {"components": ["ethanol", "water"], "T": 298.15}


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("rho_kg_m3", "850"),
        ("ρ / kg·m⁻³", "850"),
        ("Density (g/cm³)", "0.85"),
        ("density, ρ [g mL-1]", "0.85"),
        ("d/(g cm-3)", "0.85"),
        ("10⁻³ ρ/(kg m⁻³)", "0.85"),
        ("ρ×10^-3 (kg/m3)", "0.85"),
        ("ρexp / (10³ kg/m³)", "0.85"),
        ("density", "0.85 g/cm3"),
        ("rho (lb/ft3)", "53.0638"),
    ],
)
def test_headings_of_a_density(read, heading, cell):
    (points,) = read(f"x1;{heading}\n0.5;{cell}", **AT_25C)
    assert (points.kind, points.values[0]) == ("density", pytest.approx(850.0, rel=1e-5))


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("VE_cm3_mol", "-1.1"),
        ("VE_m3_mol", "-1.1e-6"),
        ("V^E / cm³·mol⁻¹", "-1.1"),
        ("V_m^E (mL/mol)", "-1.1"),
        ("10⁶ VmE/(m³ mol⁻¹)", "-1.1"),
        ("VE × 10^6 (m3/mol)", "-1.1"),
        ("VE / (10⁻⁶ m³/mol)", "-1.1"),
        ("Excess molar volume (cm3/mol)", "-1.1"),
        ("ΔVmix (mm3/mol)", "-1100"),
    ],
)
def test_headings_of_an_excess_volume(read, heading, cell):
    (points,) = read(f"x1;{heading}\n0.5;{cell}", **AT_25C)
    assert (points.kind, 1e6 * points.values[0]) == ("VE", pytest.approx(-1.1))


def test_a_unit_from_a_second_row_or_the_caller(read):
    (below,) = read("x1,rho\n-,g/cm3\n0.5,0.85", **AT_25C)
    (given,) = read("x1,rho\n0.5,0.85", units={"rho": "g/mL"}, **AT_25C)
    assert below.values.tolist() == given.values.tolist() == [850.0]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("x1,rho\n0.5,0.85", "has no unit"),
        ("x1,rho (kg/m3)\n0.5,0.85", "row 2.* from 100 to 5000"),
        ("x1,VE (m3/mol)\n0.5,-1.1", "row 2.* exceeds"),
    ],
)
def test_a_missing_or_wrong_unit(read, text, fault):
    with pytest.raises(InputError, match=fault):
        read(text, **AT_25C)


def test_both_kinds_at_two_temperatures_read_back(read):
    rows = (f"{T},101.3,{x},{900 - T * x},{-x}" for T in (290, 310) for x in (0.2, 0.4, 0.6))
    text = "T/K,P/kPa,x1,rho (kg/m3),VE (cm3/mol)\n" + "\n".join(rows)
    sets = read(text, components=AT_25C["components"])
    expected = [(kind, T) for kind in ("density", "VE") for T in (290, 310)]
    assert [(points.kind, points.T[0]) for points in sets] == expected
    assert format_csv(read(format_csv(sets))) == format_csv(sets)


def test_a_column_for_each_temperature(read):
    text = "x1,ρ (g/cm3) at 288.15 K,ρ (g/cm3) at 35 °C\n0.5,0.86,0.85"
    sets = read(text, components=AT_25C["components"], P=1e5)
    assert [(s.T[0], s.values[0]) for s in sets] == [(288.15, 860.0), (308.15, 850.0)]


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("x1,y1,P/kPa,rho (g/cm3)\n.1,.4,5,.96\n.5,.6,7,.86", "VLE"),
        ("x1,P/kPa,rho (g/cm3)\n.1,5,.96\n.5,7,.86", "VLE"),
        ("x1_I,x1_II,rho (g/cm3)\n.1,.9,.96", "LLE"),
        ("Binodal curve\nx1,rho (g/cm3)\n.1,.96", "LLE"),
        ("x1,HE (J/mol),rho\n.1,-700,.96", "HE"),
    ],
)
def test_a_density_that_is_an_aside(read, text, kind):
    sets = read(text, **AT_25C)
    assert [points.kind for points in sets] == [kind]
    assert any("rho" in reason for _, reason in sets.skipped)


def test_densities_under_pressure_are_no_bubble_points(read):
    (points,) = read("x1,P/MPa,rho (kg/m3)\n.5,1,860\n.5,10,865", **AT_25C)
    assert (points.kind, points.P.tolist()) == ("density", [1e6, 1e7])


def test_thermoml_gives_a_mixture_its_papers_pure_liquids(measured_folder):
    pytest.importorskip("thermoml_io")
    sets = read_measurements(measured_folder / "thermoml" / "j.tca.2016.09.005.xml")
    densities = [points for points in sets if points.kind == "density"]
    assert densities
    for points in densities:
        assert np.sort(points.xs[:, 0])[[0, -1]].tolist() == [0.0, 1.0]
        assert np.count_nonzero(points.xs == 1.0) == 2
