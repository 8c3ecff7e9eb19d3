"""From infrared spectra of an alcohol in an inert solvent to its hydroxyl populations and X^A.

Wavenumbers are in 1/cm, attenuation coefficients in dm²/mol and NMR shifts in ppm; all else is SI.
Equation and section numbers are those of Killian's dissertation (2022).
"""

from rtpt_thermo._pickles import name_publicly
from rtpt_thermo.spectroscopy._attenuation import Attenuation
from rtpt_thermo.spectroscopy._background import hydroxyl_band
from rtpt_thermo.spectroscopy._bands import BandFit, Curve, fit_bands
from rtpt_thermo.spectroscopy._calibration import AttenuationFit, fit_attenuation
from rtpt_thermo.spectroscopy._deuterated import DeuteratedLiquid
from rtpt_thermo.spectroscopy._fringes import FringeFit, fit_fringes
from rtpt_thermo.spectroscopy._nmr import fit_nmr_offset, nmr_shift
from rtpt_thermo.spectroscopy._populations import SeriesFit, fit_series
from rtpt_thermo.spectroscopy._read import read_spectrum
from rtpt_thermo.spectroscopy._series import Sample, Series, read_series
from rtpt_thermo.spectroscopy._spectrum import Spectrum

__all__ = [
    "Attenuation",
    "AttenuationFit",
    "BandFit",
    "DeuteratedLiquid",
    "FringeFit",
    "Sample",
    "Series",
    "SeriesFit",
    "Spectrum",
    "fit_attenuation",
    "fit_bands",
    "fit_fringes",
    "fit_nmr_offset",
    "fit_series",
    "hydroxyl_band",
    "nmr_shift",
    "read_series",
    "read_spectrum",
]
name_publicly(__name__, Curve)
