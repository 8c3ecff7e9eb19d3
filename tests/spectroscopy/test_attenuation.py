import json
from dataclasses import replace

import jsonschema
import numpy as np
import pytest
from thermo import Chemical

import rtpt_thermo as rt
from rtpt_thermo._database import database_folder
from rtpt_thermo._identity import identify
from rtpt_thermo.spectroscopy import Attenuation, Spectrum
from rtpt_thermo.spectroscopy._records import AttenuationFile
from validation.made_up.spectra import BUTANOL, printed_attenuation

FOLDER = database_folder() / "attenuation"
TEXT = (FOLDER / "killian2022.json").read_text()
TABLES = json.loads(TEXT)["tables"]


def test_the_value_of_appendix_A():
    # The half width is printed to five digits.
    found = Attenuation.from_ID("1-butanol", table="J-1")(3645.0)
    assert found == pytest.approx(819.56086, abs=0.005)


def test_ethanol_follows_the_slope_of_table_J1_and_not_its_misprinted_intercept():
    at_3500, at_3600 = Attenuation.from_ID("ethanol", table="J-1")([3500.0, 3600.0])
    assert (at_3600 - at_3500) / 100 == pytest.approx(-125.11856, abs=1e-4)
    assert at_3500 + 125.11856 * 3500 == pytest.approx(456048, abs=0.5)


def test_lines_of_appendix_A():
    found = Attenuation.from_ID("1-butanol", table="J-1")([3100.0, 3500.0, 3750.0])
    printed = [29639.512, -130.83618 * 3500 + 477672.97, 121.51223 * 3750 - 443631.92]
    assert found == pytest.approx(printed, abs=0.05)


@pytest.mark.parametrize(
    ("table", "CAS"), [(table, CAS) for table in TABLES for CAS in TABLES[table]["alcohols"]]
)
def test_equals_the_printed_splines(table, CAS):
    record = TABLES[table]["alcohols"][CAS]
    assert identify(record["name"]).CAS == CAS
    nu = np.arange(3000.0, 3900.0, 0.7)
    parameters = tuple(value for value in record.values() if isinstance(value, float))
    found = Attenuation.from_ID(CAS, table=table)(nu)
    assert found == pytest.approx(printed_attenuation(nu, parameters), rel=1e-10)


def test_the_default_is_table_R1_with_ten_alcohols():
    assert len(TABLES["R-1"]["alcohols"]) == 10
    assert Attenuation.from_ID("N-Butanol").nu_B == BUTANOL[2]


@pytest.mark.parametrize(("x", "scaled_area"), [(0.2005, 1558), (0.0819, 648.0), (0.0218, 170.9)])
def test_units_against_the_measured_areas_of_table_3_5(x, scaled_area):
    """The table has the integral of A ε(3645)/ε per cm of path, corrected to 25 °C."""
    attenuation = Attenuation.from_ID("1-butanol", table="J-1")
    one_wavenumber_wide = Spectrum([3645.0, 3646.0], [scaled_area, 0.0])
    V = x * Chemical("1-butanol").Vml + (1 - x) * Chemical("cyclohexane").Vml
    assert attenuation.scale(one_wavenumber_wide, 0.01)[0] == pytest.approx(x / V, rel=0.05)


def test_schema_is_current_and_accepts_the_database():
    schema = json.loads((FOLDER / "schema.json").read_text())
    assert schema == AttenuationFile.model_json_schema()
    jsonschema.validate(json.loads(TEXT), schema)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_by_a_windows_editor(tmp_path, encoding):
    (tmp_path / "a.json").write_text(TEXT, encoding=encoding)
    assert Attenuation.from_ID("1-butanol", file=tmp_path / "a.json").nu_R == BUTANOL[0]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"format_version": 1', '"format_version": 2', "format_version"),
        ("3457.282", '"high"', "71-36-3: nu_R_per_cm"),
        ("3457.282", "3700.0", "71-36-3.*must lie below nu_B"),
        ("half_width_per_cm", "width", "width"),
        ("}", "", "Invalid JSON"),
    ],
)
def test_a_broken_file_is_named(tmp_path, old, new, cause):
    (tmp_path / "a.json").write_text(TEXT.replace(old, new))
    with pytest.raises(rt.ParameterError, match=f"a.json.*{cause}"):
        Attenuation.from_ID("1-butanol", file=tmp_path / "a.json")


def test_an_unpublished_alcohol_is_pointed_to_the_regression():
    with pytest.raises(rt.ParameterError, match=r"1-octanol.*rtpt spectra attenuation"):
        Attenuation.from_ID("1-octanol")


@pytest.mark.parametrize("change", [{"m1": 0.0}, {"half_width": np.nan}, {"epsilon_B": -1.0}])
def test_parameters_that_could_make_it_zero_are_refused(change):
    with pytest.raises(rt.InputError, match=next(iter(change))):
        replace(Attenuation.from_ID("ethanol"), **change)
