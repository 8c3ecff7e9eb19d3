import json

import pytest

import rtpt_thermo as rt
from rtpt_thermo import spectroscopy as ir
from rtpt_thermo.spectroscopy import DeuteratedLiquid
from tests.spectroscopy.examples import absorbances, write_spectrum


@pytest.mark.parametrize(
    ("name", "others"),
    [
        ("chloroform-d", ["CDCl3", "CDCl₃", "deuterochloroform", "865-49-6", "Chloroform-D1"]),
        ("acetone-d6", ["CD3COCD3", "(CD3)2CO", "C3D6O", "acetone d6"]),
        ("dimethyl sulfoxide-d6", ["DMSO-d6", "DMSO-d₆"]),
        ("cyclohexane-d12", ["C6D12"]),
        ("methanol-d1", ["CH3OD", "methanol-d"]),
        ("dichloromethane-d1", ["CHDCl2"]),
        ("water-d2", ["D2O", "heavy water"]),
    ],
)
def test_names(name, others):
    assert {DeuteratedLiquid.from_ID(ID).name for ID in (name, *others)} == {name}


@pytest.mark.parametrize(
    ("ID", "fraction", "fault"),
    [
        ("toluene", None, "holds no deuterium"),
        ("toluene-d9", None, "has 8 hydrogen atoms"),
        ("tolune-d8", None, "did you mean 'toluene'"),
        ("toluene-d8", 99.8, "from 0 to 1"),
        (None, None, "must be a name"),
    ],
)
def test_refusals(ID, fraction, fault):
    with pytest.raises(rt.InputError, match=fault):
        DeuteratedLiquid.from_ID(ID, fraction=fraction)


def test_a_liquid_that_was_not_measured_has_the_ordinary_ones_molar_volume():
    heavy, light = (DeuteratedLiquid.from_ID("hexane-d14", fraction=f) for f in (0.98, 0.0))
    assert heavy.T_range is None
    ratio = heavy.density(298.15) / light.density(298.15)
    assert ratio == pytest.approx(1.0 + 0.98 * 14 * 1.006277 / 86.175, rel=1e-5)
    slope = (light.density(297.15) / light.density(299.15) - 1.0) / 2.0
    assert heavy.expansivity(298.15) == pytest.approx(slope, rel=3e-3)
    with pytest.raises(rt.OutOfRangeError, match="not known"):
        heavy.density(600.0)


def test_beyond_the_measurements_it_warns_and_goes_on_without_a_step():
    liquid = DeuteratedLiquid.from_ID("toluene-d8")
    with pytest.warns(rt.OutOfRangeWarning, match="278.15-363.15 K"):
        assert liquid.density(363.16) == pytest.approx(liquid.density(363.15), abs=0.02)


def test_a_series_in_a_deuterated_solvent(tmp_path):
    write_spectrum(tmp_path / "a.csv", absorbances())
    (tmp_path / "sheet.csv").write_text("file,x,T,pathlength\na.csv,0.001,298.15,1e-4")
    with pytest.warns(rt.RTPTWarning, match="no neat solvent"):
        series = ir.read_series(tmp_path / "sheet.csv", "ethanol", "C6D12")
    # Table 8-2 has 887.0 kg/m³ at a molar mass of 96.185 g/mol.
    assert series.samples[0].concentration == pytest.approx(887.0 / 96.185, rel=1e-3)


def test_the_command(rtpt):
    answer = json.loads(rtpt("spectra", "solvent", "C6D12", "--T", "25C", "--json").out)
    assert (answer["density"], answer["expansivity"]) == pytest.approx((887.0, 1.2267e-3), rel=3e-3)
    assert "1.2 % above" in rtpt("spectra", "solvent", "acetone-d6").out
