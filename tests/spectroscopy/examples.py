"""Small spectra whose right answers are known in closed form."""

import numpy as np

from rtpt_thermo import spectroscopy as ir
from validation.made_up.spectra import BUTANOL, WAVENUMBERS, printed_attenuation

NU = WAVENUMBERS
PATHLENGTH = 1e-4


def gaussian(center, sigma):
    return np.exp(-0.5 * ((NU - center) / sigma) ** 2) / (sigma * np.sqrt(2 * np.pi))


def absorbances(free=200.0, gamma=100.0, delta=500.0):
    """1-butanol in a 0.01 cm cell, from concentrations in mol/m³."""
    density = free * gaussian(3640, 11) + gamma * gaussian(3515, 38) + delta * gaussian(3340, 75)
    return printed_attenuation(NU, BUTANOL) * density * 1e-3 * 0.01


def band_fit(**concentrations):
    band = ir.hydroxyl_band(ir.Spectrum(NU, absorbances(**concentrations)))
    return ir.fit_bands(band, ir.Attenuation.from_ID("1-butanol"), PATHLENGTH)


def write_spectrum(path, A, nu=NU):
    np.savetxt(path, np.column_stack([nu, A]), fmt="%.1f,%.7f", header="cm-1,Abs", comments="")
    return path
