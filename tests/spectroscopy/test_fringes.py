import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo.spectroscopy import Spectrum, fit_fringes
from validation.made_up.spectra import Spectrometer


def empty_cell(centimetres, **settings):
    return Spectrum(*Spectrometer(**settings).empty_cell(centimetres))


@pytest.mark.parametrize("centimetres", [0.00113, 0.00271, 0.01046, 0.04931, 0.1013, 0.21])
@pytest.mark.parametrize("noise", [2e-4, 2e-3])
def test_pathlength_within_two_per_mille(centimetres, noise):
    fit = fit_fringes(empty_cell(centimetres, noise=noise, drift=0.03))
    assert fit.pathlength == pytest.approx(centimetres / 100, rel=0.002)
    assert abs(fit.pathlength - centimetres / 100) < 5 * fit.standard_error


def test_a_window_of_300_as_in_the_dissertation():
    fit = fit_fringes(empty_cell(0.01046), window=(3100, 2800))
    assert fit.pathlength == pytest.approx(1.046e-4, rel=0.002)
    assert fit.count == pytest.approx(2 * 0.01046 * 300, rel=0.002)


def test_points_evenly_spaced_in_wavelength():
    nu = 1e4 / np.linspace(2.5, 6.0, 1500)
    fit = fit_fringes(Spectrum(nu, 0.02 * np.sin(2 * np.pi * nu * 0.01) ** 2))
    assert fit.pathlength == pytest.approx(1e-4, rel=1e-4)


@pytest.mark.parametrize("width", [80, 200, 450])
def test_too_few_fringes(width):
    with pytest.raises(rt.InputError, match="too few fringes"):
        fit_fringes(empty_cell(0.00271), window=(2600, 2600 + width))


NU = np.arange(2000.0, 4000.0)


@pytest.mark.parametrize(
    "A",
    [
        0.0 * NU,
        0.05 + 1e-5 * NU,
        np.random.default_rng(0).normal(0.05, 1e-3, NU.size),
        sum(np.exp(-(((NU - center) / 60) ** 2)) for center in (2900, 3350, 3640)),
    ],
    ids=["zero", "slope", "noise", "filled cell"],
)
def test_no_fringes(A):
    with pytest.raises(rt.InputError, match="too few fringes"):
        fit_fringes(Spectrum(NU, A))


def test_fringes_too_fine_for_the_resolution():
    with pytest.raises(rt.InputError, match="finer resolution"):
        fit_fringes(Spectrum(NU, 0.02 * np.cos(2 * np.pi * NU / 2.4)))


def test_a_window_outside_the_spectrum():
    with pytest.raises(rt.InputError, match="runs from 1700 to 4000"):
        fit_fringes(empty_cell(0.01), window=(500, 900))


def test_noisy_fringes_warn():
    with pytest.warns(rt.RTPTWarning, match="only within"):
        fit_fringes(empty_cell(0.00271, noise=6e-3), window=(2500, 3200))
