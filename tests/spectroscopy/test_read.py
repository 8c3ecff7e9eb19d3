import sys

import numpy as np
import openpyxl
import pytest

import rtpt_thermo as rt
from rtpt_thermo.spectroscopy import read_spectrum

NU = np.arange(3000.0, 3800.0, 20.0)
A = 0.03 + 0.6 * np.exp(-(((NU - 3400) / 50) ** 2))
T = 10**-A


def rows(x, y, mark=","):
    return "".join(f"{a:.9f}{mark}{b:.9f}\n" for a, b in zip(x, y, strict=True))


@pytest.fixture
def read(tmp_path):
    def write_and_read(text, encoding="utf-8", **options):
        (tmp_path / "s.txt").write_text(text, encoding=encoding)
        return read_spectrum(tmp_path / "s.txt", **options)

    return write_and_read


EXPORTS = {
    "bare absorbance": rows(NU, A),
    "bare fraction, descending": rows(NU[::-1], T[::-1], "\t"),
    "bare per cent": rows(NU, 100 * T, " "),
    "bare micrometres": rows(1e4 / NU, A),
    "headed": "Absorbance run 3\ncm-1,%T\n" + rows(NU, 100 * T),
    "commented": "# wavenumber (cm⁻¹),Transmittance\n" + rows(NU, T),
    "swapped": "%T,cm-1\n" + rows(100 * T, NU),
    "units below": "X,Y\n1/cm,Abs\n" + rows(NU, A),
    "nanometres": "Wavelength (nm),Abs\n" + rows(1e7 / NU, A),
    "decimal commas": "Wellenzahl;Extinktion\n" + rows(NU, A, ";").replace(".", ","),
    "records and footer": "TITLE,T\nXUNITS,1/CM\nYUNITS,ABSORBANCE\nNPOINTS,40\nXYDATA\n"
    + rows(NU, A)
    + "\n##### Extended Information\nAccumulation,128\n1,2\nMode,%T\n",
    "one word a line": "PE IR\n4000\n2\n#HDR\n-1\n#GR\nCM-1\n%T\n1.0\n0.0\n#DATA\n"
    + rows(NU, 100 * T, "\t"),
    "a point without a value": rows(NU[:9], A[:9]) + "3170,#NaN\n" + rows(NU[9:], A[9:]),
}


@pytest.mark.parametrize("text", EXPORTS.values(), ids=EXPORTS)
def test_exports(read, text):
    spectrum = read(text)
    assert spectrum.wavenumbers == pytest.approx(NU)
    assert spectrum.absorbances == pytest.approx(A, abs=1e-8)


def test_utf16(read):
    assert read(EXPORTS["headed"], "utf-16").absorbances == pytest.approx(A)


def test_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [("wavenumber", "A"), *zip(NU, A, strict=True)]:
        book.active.append((None, *row))
    book.save(tmp_path / "s.xlsx")
    assert read_spectrum(tmp_path / "s.xlsx").absorbances == pytest.approx(A)


def test_values_that_could_be_either_need_the_ordinate(read):
    text = rows(NU, np.linspace(0.1, 0.7, NU.size))
    with pytest.raises(rt.InputError, match="--ordinate"):
        read(text)
    assert read(text, ordinate="transmittance").absorbances[0] == pytest.approx(1.0)
    assert read(text, ordinate="absorbance").absorbances[0] == pytest.approx(0.1)


@pytest.mark.parametrize(
    "text", ["cm-1,%T\n1,90\n2,0\n3,-0.01\n4,90\n", "cm-1,A\n1,0\n2,12\n3,1e9\n4,0\n"]
)
def test_opaque_points_stay_finite(read, text):
    assert read(text).absorbances[1:3].tolist() == [10.0, 10.0]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("some words\n", "no two columns"),
        (rows(NU[:9], A[:9]) + "3170,0.1x\n" + rows(NU[9:], A[9:]), "row 10.*not two numbers"),
        (rows(NU, A).replace("\n", ",0.5\n"), "more than two columns"),
        (rows(NU, A) * 2, "two points at 3000"),
        ("cm-1,Reflectance\n" + rows(NU, T), "'Reflectance', not absorbance"),
        ("Wavelength,Abs\n" + rows(NU, A), "label it with"),
    ],
)
def test_bad_exports(read, text, fault):
    with pytest.raises(rt.InputError, match=f"s.txt.*{fault}"):
        read(text)


def jcamp(table, count, x_unit="1/CM", y_unit="ABSORBANCE"):
    return (
        f"##TITLE=made up\n##JCAMP-DX=4.24\n##X UNITS={x_unit}\n##YUNITS={y_unit}\n##XFACTOR=1\n"
        f"##YFACTOR=0.001 $$ a comment\n##FIRSTX=1\n##LASTX={count}\n##NPOINTS={count}\n"
        f"##XYDATA=(X++(Y..Y))\n{table}\n##END=\n"
    )


Y = [10, 12, 14, 16, 16, 16, -5, 52, 52]
TABLES = {
    "AFFN": ("1 10 12 14 16\n5, 1.6E+01 16 -5 52 52", Y),
    "PAC": ("1+10+12+14+16+16+16-5+52+52", Y),
    "SQZ": ("1A0A2A4A6A6A6\n7eE2E2", Y),
    "SQZ and DUP": ("1 A0A2A4A6UeE2T", Y),
    "DIF": ("1A0KKK\n4A6%%k1N7%\n9E2", Y),
    "DIF and DUP": ("1A0KU\n4A6%Tk1N7%\n9E2", Y),
    "DIF, then SQZ": ("1A0KU%TeE2\n9E2", Y),
    "SQZ line, then DIF": ("1A0A2\n3A4K%Tk1\n7eN7%", Y),
    "a closing check of 0": ("1A0KU\n4A6%Tk1N7%\n9@", Y),
    "a closing check of a plain 0": ("1A0KU\n4A6%Tk1N7%\n9 0", Y),
    "a last ordinate of 0": ("1A0j0\n2@", [10, 0]),
    "DUP of two digits": ("1@JS2", list(range(13))),
}


@pytest.mark.parametrize(("table", "y"), TABLES.values(), ids=TABLES)
def test_jcamp_forms(read, capsys, table, y):
    spectrum = read(jcamp(table, len(y)))
    assert spectrum.wavenumbers == pytest.approx(np.arange(1, len(y) + 1))
    assert spectrum.absorbances == pytest.approx(np.array(y) / 1000)
    assert capsys.readouterr().out == ""


def test_jcamp_with_carriage_returns(read):
    assert read(jcamp("1A0K", 2).replace("\n", "\r")).absorbances == pytest.approx([0.01, 0.012])


def test_jcamp_micrometres_and_transmittance(read):
    spectrum = read(jcamp("1 1000 100 10 1", 4, "MICROMETERS", "TRANSMITTANCE"))
    assert spectrum.wavenumbers == pytest.approx([2500, 1e4 / 3, 5000, 1e4])
    assert spectrum.absorbances == pytest.approx([3, 2, 1, 0])


def test_jcamp_pairs_in_a_compound_file(read):
    spectrum = read(
        "##TITLE=all\n##DATA TYPE=LINK\n##TITLE=peaks\n##PEAK TABLE=(XY..XY)\n1,2\n##END=\n"
        "##TITLE=one\n##XUNITS=1/CM\n##YUNITS=ABSORBANCE\n##XFACTOR=10\n##XYPOINTS=(XY..XY)\n"
        "360,0.5; 350,0.25\n330,0.1\n##END=\n##END=\n"
    )
    assert spectrum.wavenumbers.tolist() == [3300, 3500, 3600]
    assert spectrum.absorbances.tolist() == [0.1, 0.25, 0.5]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (jcamp("1A0KU\n4A7%Tk1N7%", 9), "check of Y"),
        (jcamp("6 1 2 3 4\n1 1 2 3 4 5", 9), "check of X"),
        (jcamp("1 10 12 14", 9), "3 points, and ##NPOINTS=9"),
        (jcamp("1A0?K", 3), "no line of JCAMP-DX data"),
        (jcamp("? 1 2 3", 3), "check of X"),
        (jcamp("1 ? 2 ?", 3), "fewer than two ordinates"),
        (jcamp("1A0KK\n3A", 3), "check of Y"),
        (jcamp("1A0KK\n3@K\n4B", 4), "check of Y"),
        (jcamp("1A" + "Js9999" * 200, 5), "repeats values past ##NPOINTS=5"),
        (jcamp("1As999999999", 5), "repeats values past ##NPOINTS=5"),
        (jcamp("1AU\n4AU", 5), "repeats values past ##NPOINTS=5"),
        (jcamp("1As99999999", 999999999), "more than the limit"),
        (jcamp("1J0KK", 3), "no line of JCAMP-DX data"),
        (jcamp("1 1 2", 2).replace("##FIRSTX=1\n", ""), "needs a number for ##FIRSTX"),
        (jcamp("1 1 2", 2) * 2, "2 tables"),
        (jcamp("1 1 2", 2, x_unit="GAUSS"), "runs over 'GAUSS'"),
    ],
)
def test_damaged_jcamp(read, text, fault):
    with pytest.raises(rt.InputError, match=f"s.txt.*{fault}"):
        read(text)


@pytest.mark.parametrize(
    "table", ["1 10 ? ? 16 18", "1+10??+16+18", "1A0??A6K\n5A8", "1A0?T\n4A6A8"]
)
def test_unknown_ordinates_are_left_out(read, table):
    pairs = jcamp("1,10; 2,? 3,?\n4,16 5,18", 5).replace("X++(Y..Y)", "XY..XY")
    for spectrum in map(read, (jcamp(table, 5), pairs)):
        assert spectrum.wavenumbers.tolist() == [1, 4, 5]
        assert spectrum.absorbances == pytest.approx([0.010, 0.016, 0.018])


def typed(data_type, table="1 1 2 3"):
    return jcamp(table, 3).replace("##XFACTOR", f"##DATA TYPE={data_type}\n##XFACTOR")


@pytest.mark.parametrize(
    "kind",
    [
        "RAMAN SPECTRUM",
        "NMR SPECTRUM",
        "UV/VIS SPECTRUM",
        "Mass spectrum",
        "INFRARED INTERFEROGRAM",
    ],
)
def test_other_techniques_are_refused_by_their_type(read, kind):
    peaks = typed(kind).replace("XYDATA", "PEAK TABLE")
    for text in (typed(kind), peaks, f"DATA TYPE,{kind}\n3000,0.1\n3001,0.2\n3002,0.1\n"):
        with pytest.raises(rt.InputError, match=f"no infrared spectrum.*{kind}"):
            read(text)


@pytest.mark.parametrize("heading", ["Raman shift (cm-1),counts", "nm,Abs"])
def test_other_techniques_are_refused_by_their_axis(read, heading):
    with pytest.raises(rt.InputError, match="no infrared spectrum"):
        read(f"{heading}\n400,0.1\n500,0.2\n600,0.1\n")


@pytest.mark.parametrize("kind", ["INFRARED SPECTRUM", "Infrared Spectrum", "FT-IR", "NIR", ""])
def test_the_infrared_block_is_read_beside_another(read, kind):
    spectrum = read(typed("RAMAN SPECTRUM", "1 7 8 9") + typed(kind))
    assert spectrum.absorbances == pytest.approx([0.001, 0.002, 0.003])


def test_jcamp_needs_its_extra(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "jcamp", None)
    with pytest.raises(rt.MissingExtraError, match=r"rtpt-thermo\[data\]"):
        read(jcamp("1A0KK", 3))
