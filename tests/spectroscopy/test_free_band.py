"""A spectrum without a visible free band gives a bound, and no value."""

import json
import math

import numpy as np
import pytest
from click.testing import CliRunner

import rtpt_thermo as rt
from rtpt_thermo import spectroscopy as ir
from rtpt_thermo.cli import _spectra
from rtpt_thermo.measurements import read_measurements
from rtpt_thermo.regression import fit_association
from tests.spectroscopy.examples import NU, absorbances, write_spectrum
from validation.made_up.spectra import SHAPES, Spectrometer
from validation.spectra import free_band

BONDED = 0.65 / (1.0 + ((NU - 3340.0) / 330.0) ** 2) ** 5
# The other warnings are of the missing solvent and of the hydroxyls found.
pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")


@pytest.mark.parametrize(
    "A",
    [
        BONDED.round(4),
        BONDED + 0.05 * (NU - 1700.0) / 2300.0,
        BONDED + np.random.default_rng(0).normal(0.0, 2e-3, NU.size),
        absorbances(free=0.0),
    ],
    ids=["rounded", "sloping", "noisy", "no tail"],
)
def test_a_bonded_band_alone_gives_no_value(A):
    band = ir.hydroxyl_band(ir.Spectrum(NU, A))
    with pytest.warns(rt.RTPTWarning, match=r"no free band is resolved.*X\^A < 0\.\d\d"):
        fit = ir.fit_bands(band, ir.Attenuation.from_ID("ethanol"), 5e-6)
    assert math.isnan(fit.XA)
    assert 0.0 < fit.XA_upper_bound < 0.5


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(("XA", "noise"), [(0.01, 1e-3), (0.04, 2e-4)])
def test_a_weak_free_band_is_measured_or_truly_bounded(shape, XA, noise):
    fit = free_band.fit(XA, shape, 115.0, Spectrometer(100, noise))
    if fit.XA_upper_bound is None:
        assert pytest.approx(XA, abs=0.02) == fit.XA
    else:
        assert fit.XA_upper_bound > XA


def test_a_bound_is_shown_as_one_and_stays_out_of_fits(tmp_path):
    write_spectrum(tmp_path / "neat.csv", BONDED)
    sheet, output = tmp_path / "sheet.csv", tmp_path / "xa.csv"
    sheet.write_text("file,x,T (C),pathlength\nneat.csv,1,25,0.005 mm\n")
    words = ["fit", str(sheet), "ethanol", "cyclohexane"]
    printed = CliRunner().invoke(_spectra.command, [*words, "-o", str(output)]).stdout
    (row,) = json.loads(CliRunner().invoke(_spectra.command, [*words, "--json"]).stdout)
    assert row["XA"] is None
    assert f"< {math.ceil(100 * row['XA_upper_bound']) / 100:.2f}" in printed
    with pytest.raises(rt.InputError, match="flagged upper bound: no free band is resolved"):
        fit_association(read_measurements(output))
