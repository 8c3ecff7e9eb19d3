"""Regression of the attenuation function for a new alcohol (section 6.3.2)."""

import warnings
from dataclasses import dataclass, field, replace

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError, InputError, RTPTWarning
from rtpt_thermo._files import PathLike, write_atomically
from rtpt_thermo._identity import identify
from rtpt_thermo.spectroscopy._attenuation import Attenuation, as_record, published_attenuations
from rtpt_thermo.spectroscopy._bands import BandFit, fit_curves
from rtpt_thermo.spectroscopy._deuterated import ordinary
from rtpt_thermo.spectroscopy._populations import WILD_RECOVERY
from rtpt_thermo.spectroscopy._records import AttenuationFile, AttenuationTable, Citation
from rtpt_thermo.spectroscopy._series import Series
from rtpt_thermo.spectroscopy._spectrum import Spectrum, trapezoid_weights

_FEWEST_SPECTRA = 6
_NEEDED_XA = (0.4, 0.7)  # the series must reach below the first and above the second
_USUAL_DEVIATION = 0.05
# A parameter that strays by one standard deviation of Table R-1 costs as much as one spectrum
# whose concentration is missed by this fraction.
_RESTRAINT = 0.003
_FARTHEST_STRAY = 12.0  # standard deviations


@dataclass(frozen=True, eq=False)
class AttenuationFit:
    """The ``attenuation`` regressed to a ``series``.

    ``recoveries`` holds the scaled area of each spectrum over its concentration; ideally 1.
    """

    series: Series
    attenuation: Attenuation
    recoveries: Floats = field(repr=False)

    @property
    def deviation(self) -> float:
        """The root-mean-square relative error of the concentrations."""
        return float(np.sqrt(np.mean((self.recoveries - 1.0) ** 2)))

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write a JSON file for ``Attenuation.from_ID(alcohol, file=path)``."""
        alcohol = identify(self.series.alcohol)
        origin = (
            f"Regressed with rtpt-thermo to {len(self.recoveries)} spectra, whose concentrations "
            f"it gives within {self.deviation:.2%} (root mean square)"
        )
        table = AttenuationTable(
            citations=[Citation(text=origin)],
            alcohols={alcohol.CAS: as_record(self.attenuation, alcohol.name)},
        )
        document = AttenuationFile(format_version=1, tables={"regressed": table})
        text = document.model_dump_json(indent=2, exclude_none=True)
        write_atomically(path, text + "\n", overwrite=overwrite)


def fit_attenuation(series: Series) -> AttenuationFit:
    """The attenuation function that makes each scaled area equal to its concentration.

    This is Eq. 6-5 divided by k_mean², which as printed falls to zero as ε grows. ``epsilon_B``
    is held at zero (the published ones are below 0.06 dm²/mol). Areas alone cannot fix all five
    other parameters, so each is drawn weakly toward the mean of the published alcohols.
    """
    if len(series.samples) < _FEWEST_SPECTRA:
        raise InputError(
            f"an attenuation function needs at least {_FEWEST_SPECTRA} spectra, "
            f"not {len(series.samples)}"
        )
    published = np.array([_unknowns(each) for each in published_attenuations()])
    usual, spread = published.mean(axis=0), published.std(axis=0, ddof=1)

    # The CH band is fitted in the scaled spectrum, so it needs a first function to scale with.
    first, _ = _regress(series, [sample.band for sample in series.samples], usual, spread)
    fits = [fit_curves(sample.band, first, sample.pathlength) for sample in series.samples]
    _check_range(fits)
    bands = [
        _without_CH(fit, first, sample.pathlength)
        for fit, sample in zip(fits, series.samples, strict=True)
    ]
    attenuation, recoveries = _regress(series, bands, usual, spread)

    attenuation = replace(attenuation, solvent_CAS=ordinary(series.solvent).CAS)
    result = AttenuationFit(series, attenuation, recoveries)
    if result.deviation > _USUAL_DEVIATION:
        worst = series.samples[int(np.argmax(np.abs(recoveries - 1.0)))]
        warnings.warn(
            f"the best attenuation function misses the concentrations by {result.deviation:.0%}, "
            f"most of all for {worst.band.name}; check x and the pathlengths",
            RTPTWarning,
            stacklevel=2,
        )
    return result


def _unknowns(attenuation: Attenuation) -> list[float]:
    """Numbers that give a valid function whatever their values."""
    a = attenuation
    return [a.nu_B, *np.log([a.nu_B - a.nu_R, a.epsilon_R, a.m1, a.half_width])]


def _attenuation(unknowns: Floats) -> Attenuation:
    nu_B = float(unknowns[0])
    fall, epsilon_R, m1, half_width = np.exp(unknowns[1:]).tolist()
    return Attenuation(
        nu_R=nu_B - fall,
        epsilon_R=epsilon_R,
        nu_B=nu_B,
        epsilon_B=0.0,
        m1=m1,
        half_width=half_width,
    )


def _without_CH(fit: BandFit, attenuation: Attenuation, pathlength: float) -> Spectrum:
    nu = fit.band.wavenumbers
    per_absorbance = attenuation.scale(Spectrum(nu, np.ones_like(nu)), pathlength)
    return Spectrum(nu, fit.hydroxyls / per_absorbance, name=fit.band.name)


def _regress(
    series: Series, bands: list[Spectrum], usual: Floats, spread: Floats
) -> tuple[Attenuation, Floats]:
    from scipy.optimize import least_squares

    weights = [trapezoid_weights(band.wavenumbers) for band in bands]

    def recoveries(strays: Floats) -> Floats:
        trial = _attenuation(usual + strays * spread)
        return np.array(
            [
                weight @ trial.scale(band, sample.pathlength) / sample.concentration
                for weight, band, sample in zip(weights, bands, series.samples, strict=True)
            ]
        )

    typical = float(np.median(recoveries(np.zeros(len(usual)))))
    if not 1.0 / WILD_RECOVERY < typical < WILD_RECOVERY:
        raise InputError(
            f"these spectra absorb {typical:.2g} times as much as the published alcohols do; "
            "check x, the pathlengths and their units"
        )
    best = least_squares(
        lambda strays: np.concatenate([recoveries(strays) - 1.0, _RESTRAINT * strays]),
        np.zeros(len(usual)),
        bounds=(-_FARTHEST_STRAY, _FARTHEST_STRAY),
    )
    if not best.success:
        raise ConvergenceError(f"the attenuation function did not settle: {best.message}")
    return _attenuation(usual + best.x * spread), recoveries(best.x)


def _check_range(fits: list[BandFit]) -> None:
    least, most = min(fit.XA for fit in fits), max(fit.XA for fit in fits)
    if least > _NEEDED_XA[0] or most < _NEEDED_XA[1]:
        raise InputError(
            f"X^A runs only from about {least:.2f} to {most:.2f} in this series; to fix the "
            f"attenuation of both free and bonded hydroxyls it must run from below "
            f"{_NEEDED_XA[0]} to above {_NEEDED_XA[1]}"
        )
