import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo.spectroscopy import Spectrum, hydroxyl_band
from tests.spectroscopy.examples import NU, absorbances
from validation.made_up.spectra import solvent_absorbance

ALCOHOL = absorbances()
REGION = (NU >= 3050) & (NU <= 3800)
SOLVENT = 0.05 * solvent_absorbance(NU, 300.0)


def test_solvent_and_a_curved_baseline_are_removed():
    drift = 0.03 + 2e-8 * (NU - 2500) ** 2
    band = hydroxyl_band(
        Spectrum(NU, ALCOHOL + 0.8 * 1.01 * SOLVENT + drift),
        solvent=Spectrum(NU, SOLVENT + 1e-5 * NU),
        solvent_ratio=0.8,
    )
    assert band.absorbances == pytest.approx(ALCOHOL[REGION], abs=1e-7)


def test_the_solvent_may_have_other_wavenumbers():
    nu = np.arange(1900.3, 3990.0, 0.48)
    solvent = Spectrum(nu, 0.05 * solvent_absorbance(nu, 300.0))
    band = hydroxyl_band(Spectrum(NU, ALCOHOL + SOLVENT), solvent=solvent)
    assert band.absorbances == pytest.approx(ALCOHOL[REGION], abs=1e-4)


def test_a_solvent_without_bands_is_not_tuned_to_its_noise():
    noise = np.random.default_rng(0).normal(0, 1e-4, NU.size)
    hump = 0.05 * np.exp(-(((NU - 3400) / 80) ** 2))
    band = hydroxyl_band(Spectrum(NU, ALCOHOL + hump), solvent=Spectrum(NU, hump + noise))
    assert band.absorbances == pytest.approx(ALCOHOL[REGION], abs=5e-4)


@pytest.mark.parametrize(("top", "slope"), [(4000, 1e-5), (3800, 0.0)])
def test_a_scan_of_the_hydroxyl_region_alone(top, slope):
    scanned = (NU >= 3000) & (top >= NU)
    band = hydroxyl_band(Spectrum(NU[scanned], (ALCOHOL + 0.04 + slope * NU)[scanned]))
    assert band.absorbances == pytest.approx(ALCOHOL[REGION], abs=1e-6)


def test_a_wrong_amount_of_solvent_warns():
    with pytest.warns(rt.RTPTWarning, match="1.3 times the solvent"):
        hydroxyl_band(Spectrum(NU, ALCOHOL + 1.3 * SOLVENT), solvent=Spectrum(NU, SOLVENT))


@pytest.mark.parametrize(
    ("A", "fault"),
    [(4 * ALCOHOL, "reaches 3.1"), (np.minimum(2 * ALCOHOL, 1.4), "cut off flat at 1.4")],
)
def test_a_saturated_band(A, fault):
    with pytest.raises(rt.InputError, match=f"thick.csv is saturated at 33.*{fault}.*thinner cell"):
        hydroxyl_band(Spectrum(NU, A, name="thick.csv"))


@pytest.mark.parametrize("decimals", [2, 3])
def test_a_rounded_top_is_not_saturation(decimals):
    band = hydroxyl_band(Spectrum(NU, ALCOHOL.round(decimals)))
    assert band.absorbances == pytest.approx(ALCOHOL[REGION], abs=10.0**-decimals)


def test_a_narrower_region_avoids_an_opaque_solvent_band():
    aromatic = Spectrum(NU, ALCOHOL + 5 * np.exp(-(((NU - 3060) / 20) ** 2)))
    with pytest.raises(rt.InputError, match="saturated at 3060"):
        hydroxyl_band(aromatic)
    assert hydroxyl_band(aromatic, region=(3150, 3800)).wavenumbers[0] == 3150


@pytest.mark.parametrize(
    ("kept", "fault"),
    [
        (NU < 3000, "misses the hydroxyl region: it runs from 1700 to 2998"),
        (NU < 3600, "misses the hydroxyl region"),
        (NU > 3300, "misses the hydroxyl region"),
        (abs(NU - 3640) > 10, "no point between 3628 and 3652"),
    ],
)
def test_a_spectrum_that_misses_the_region(kept, fault):
    with pytest.raises(rt.InputError, match=fault):
        hydroxyl_band(Spectrum(NU[kept], ALCOHOL[kept]))


@pytest.mark.parametrize(
    ("nu", "A", "fault"),
    [
        ([1, 2, 3], [0, 0], "not 2 for 3"),
        ([1, 2], [0, np.nan], "not finite"),
        ([0, 2], [0, 0], "must be positive"),
        ([2, 1, 2], [0, 0, 0], "two points at 2"),
    ],
)
def test_bad_arrays(nu, A, fault):
    with pytest.raises(rt.InputError, match=fault):
        Spectrum(nu, A)
