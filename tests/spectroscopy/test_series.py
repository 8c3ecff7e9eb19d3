from dataclasses import replace

import pytest

import rtpt_thermo as rt
from rtpt_thermo import spectroscopy as ir
from rtpt_thermo.spectroscopy._sheet import read_sheet
from tests.spectroscopy.examples import NU, absorbances, write_spectrum
from validation.made_up.spectra import solvent_absorbance

HEADINGS = "file,x,T,pathlength\n"


@pytest.fixture
def sheet(tmp_path):
    def write(text):
        (tmp_path / "sheet.csv").write_text(text, encoding="utf-8")
        return tmp_path / "sheet.csv"

    return write


@pytest.mark.parametrize(
    "text",
    [
        HEADINGS + "a.csv,0.05,303.15,1e-4",
        HEADINGS + "a.csv,5%,30 °C,0.1mm",
        "Run 3\nT (°C);Path length [µm];notes;Filename;x (mol%)\n30,0;100;dry;a.csv;5",
        HEADINGS + ",mol%,°C,[mm]\na.csv,5,30,0.1",
        "file,x,T（℃）,pathlength（mm）\na.csv,0.05,30,0.1",
        "spectrum\tx_alcohol\tT_K\tl/cm\n# first day\na.csv\t0.05\t303.15\t0.01",
    ],
)
def test_sheets(sheet, tmp_path, text):
    (entry,) = read_sheet(sheet(text))
    assert entry.file == tmp_path / "a.csv"
    assert (entry.x, entry.T, entry.pathlength) == pytest.approx((0.05, 303.15, 1e-4))


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("a.csv,0.05,303.15,1e-4", "needs a row of headings"),
        ("file,x,T\na.csv,0.05,303.15", "one column of pathlength"),
        (HEADINGS + "a.csv,0.05,30,1e-4", "row 2, column 3.*bare number is in K"),
        (HEADINGS + "a.csv,0.05,303,100", "row 2, column 4.*bare number is in m"),
        (HEADINGS + "a.csv,5,303,1e-4", "mole fraction from 0 to 1"),
        (HEADINGS + "a.csv,some,303,1e-4", "x must be a number"),
        (HEADINGS + "a.csv,0.05,,1e-4", "T is missing"),
        (HEADINGS + "a.csv,0.05,303,1 inch", "'inch' is no unit of length"),
        ("file,x (wt%),T,l\na.csv,5,303,1e-4", "without 'wt%'"),
        (HEADINGS + "a.csv,0.05,303,1e-4\na.csv,0.05,313,1e-4", "row 3 names a.csv a second time"),
        (HEADINGS + "a.csv,0.05,303,1e-4", "cannot read .*a.csv"),
        (HEADINGS, "at least one solution"),
    ],
)
def test_bad_sheets(sheet, text, fault):
    with pytest.raises(rt.InputError, match=fault):
        ir.read_series(sheet(text), "1-butanol", "cyclohexane")


# At 25 °C 1-butanol has 92.0 cm³/mol and cyclohexane 108.7: x = 0.0859 is 801 mol/m³.
SOLUTION = "a.csv,0.0859,25C,0.1mm\n"


@pytest.fixture
def series(sheet, tmp_path):
    solvent = 0.01 * solvent_absorbance(NU, 300.0)
    write_spectrum(tmp_path / "a.csv", absorbances() + 0.926 * solvent)
    write_spectrum(tmp_path / "neat.csv", 2 * solvent)
    # The files of the two blanks that are not the nearest do not exist.
    blanks = "hot.csv,0,60C,0.1mm\nneat.csv,0,25C,0.2mm\nthick.csv,0,25C,1mm\n"
    return ir.read_series(sheet(HEADINGS + SOLUTION + blanks), "1-butanol", "cyclohexane")


def test_a_blank_in_a_thicker_cell_is_scaled_down(series):
    result = ir.fit_series(series)
    assert series.samples[0].concentration == pytest.approx(801, rel=0.003)
    assert result.recoveries == pytest.approx([1.0], abs=0.01)
    assert result.measured_set().values == pytest.approx([0.25], abs=0.003)
    assert result.measured_set().CASs == ("71-36-3", "110-82-7")


@pytest.mark.parametrize(
    ("blank", "warning"), [("", "already subtracted"), ("neat.csv,0,60C,0.2mm", "at 333.15 K")]
)
def test_a_missing_or_distant_blank_warns(series, sheet, blank, warning):
    with pytest.warns(rt.RTPTWarning, match=warning):
        ir.read_series(sheet(HEADINGS + SOLUTION + blank), "1-butanol", "cyclohexane")


def with_pathlength(series, metres):
    return replace(series, samples=(replace(series.samples[0], pathlength=metres),))


def test_hydroxyls_found_are_checked_against_those_put_in(series):
    with pytest.warns(rt.RTPTWarning, match="1 of 1 spectra miss their concentration"):
        ir.fit_series(with_pathlength(series, 1.25e-4))
    with pytest.raises(rt.InputError, match="their units"):
        ir.fit_series(with_pathlength(series, 1e-3))


def test_another_solvent_warns(series):
    with pytest.warns(rt.RTPTWarning, match="measured in cyclohexane, not in hexane"):
        ir.fit_series(replace(series, solvent="hexane"))


@pytest.mark.parametrize(("copies", "fault"), [(5, "at least 6 spectra"), (6, "runs only from")])
def test_a_series_that_cannot_fix_an_attenuation_function(series, copies, fault):
    with pytest.raises(rt.InputError, match=fault):
        ir.fit_attenuation(replace(series, samples=series.samples * copies))


def test_a_solvent_that_is_no_liquid(sheet):
    with pytest.raises(rt.OutOfRangeError, match="liquid volume of methane"):
        ir.read_series(sheet(HEADINGS + SOLUTION), "1-butanol", "methane")
