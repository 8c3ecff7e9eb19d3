"""Choosing a sheet, and giving units to columns that state none."""

import openpyxl
import pytest
from click.testing import CliRunner

from rtpt_thermo import InputError
from rtpt_thermo.cli import _data, _diagram, _fit
from rtpt_thermo.measurements import read_measurements

MIXTURE = {"components": ["ethanol", "water"]}
HEADER = ("T (K)", "P (kPa)", "x1", "y1")
RESULTS = [HEADER, (363.8, 101.3, 0.05, 0.33), (356.4, 101.3, 0.2, 0.53)]
NO_HEADING = [HEADER[:3], (351.5, 101.3, 0.8, 0.123, 0.456)]
NO_UNITS = "x1,y1,T\n0.05,0.33,90.6\n0.20,0.53,83.2\n"


@pytest.fixture
def workbook(tmp_path):
    def write(**sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "book.xlsx")
        return tmp_path / "book.xlsx"

    return write


@pytest.mark.parametrize(
    ("scratch", "reason"),
    [
        (NO_HEADING, "has no heading"),
        ([("T", "x1"), (78, 0.5)], "has no unit"),
        ([HEADER, (351.5, 101.3, 8, 0.1)], "above 1"),
        ([("to do", 3)], "no header"),
    ],
)
def test_a_faulty_sheet_is_listed_beside_a_sound_one(workbook, scratch, reason):
    sets = read_measurements(workbook(scratch=scratch, results=RESULTS), **MIXTURE)
    assert [measured.T.tolist() for measured in sets] == [[363.8, 356.4]]
    (skipped,) = sets.skipped
    assert "'scratch'" in skipped.where
    assert reason in skipped.reason


@pytest.mark.parametrize("sheet", ["results", "RESULTS", 3, "3"])
def test_a_sheet_is_chosen_by_name_or_number(workbook, sheet):
    path = workbook(empty=[], old=RESULTS[:2], results=RESULTS)
    sets = read_measurements(path, sheet=sheet, **MIXTURE)
    assert list(map(len, sets)) == [2]
    assert sets.skipped == [(f"{path}, sheet 'old'", "not chosen")]


def test_a_chosen_sheet_must_exist_and_be_sound(workbook):
    path = workbook(scratch=NO_HEADING, results=RESULTS)
    with pytest.raises(InputError, match="has no heading"):
        read_measurements(path, sheet="scratch", **MIXTURE)
    with pytest.raises(InputError, match="one of 'scratch', 'results'"):
        read_measurements(path, sheet="final", **MIXTURE)
    with pytest.raises(InputError, match=r"no mixture is named.*Also unreadable: 'scratch'"):
        read_measurements(path)


def test_a_missing_unit_is_asked_for_by_the_option_that_gives_it(read):
    with pytest.raises(InputError, match="--unit T="):
        read(NO_UNITS, P=101325, **MIXTURE)
    (measured,) = read(NO_UNITS, P=101325, units={"T": "°C"}, **MIXTURE)
    assert measured.T.tolist() == pytest.approx([363.75, 356.35])


def test_units_of_pressure_enthalpy_and_composition(read):
    units = {"p": "mmHg", "HE": "kJ/mol", "x": "wt%", "y1": "mol%"}
    vle, heat = read("P,x1,y1,HE\n760,50,66,-0.4\n", T=350, units=units, **MIXTURE)
    assert vle.P[0] == pytest.approx(101325, rel=1e-6)
    assert vle.xs[0, 0] == pytest.approx(18.015 / (18.015 + 46.068), rel=1e-4)
    assert (vle.ys[0, 0], heat.values[0]) == pytest.approx((0.66, -400))


def test_a_unit_in_the_file_holds(read):
    table = "T (K),P,x1 (mol/mol)\n350,1 bar,0.5\n"
    sets = read(table, units={"T": "C", "P": "kPa", "x": "%"}, **MIXTURE)
    assert (sets[0].T[0], sets[0].P[0], sets[0].xs[0, 0]) == (350, 1e5, 0.5)
    assert ["states another" in reason for _, reason in sets.skipped] == [True, True]


def test_a_unit_that_is_not_known_is_not_replaced(read):
    with pytest.raises(InputError, match="'psig' is no unit"):
        read("T (K),P (psig),x1\n350,5,0.5\n", units={"P": "psi"}, **MIXTURE)


@pytest.mark.parametrize("units", [{"T": "kPa"}, {"rho": "K"}, {"x": "K"}, "C", {"T": 1}])
def test_unsuitable_units_are_refused(read, units):
    with pytest.raises(InputError, match="unit"):
        read(NO_UNITS, P=101325, units=units, **MIXTURE)


def test_the_commands_take_the_options(tmp_path):
    (tmp_path / "t.csv").write_text(NO_UNITS)
    words = ["--components", "ethanol", "water", "--P", "1atm", "--unit", "T=C", "x=mol/mol"]
    result = CliRunner().invoke(_data.command, [*words, str(tmp_path / "t.csv")])
    assert "356.35 to 363.75" in result.output
    for module in (_fit, _diagram):
        assert {"units", "sheet"} <= {option.name for option in module.command.params}
