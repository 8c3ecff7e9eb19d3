"""The fit of product pseudo-Voigt curves to a scaled spectrum (section 5.5.4)."""

import math
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import numbers
from rtpt_thermo._errors import ConvergenceError, InputError, RTPTWarning
from rtpt_thermo.spectroscopy._attenuation import Attenuation
from rtpt_thermo.spectroscopy._free_band import FREE_PEAK_RANGE, upper_bound
from rtpt_thermo.spectroscopy._spectrum import (
    Spectrum,
    noise_level,
    refuse_saturation,
    trapezoid_weights,
    within_region,
)

_NEEDED_REGION = (3200.0, 3700.0)
_LN2 = np.log(2.0)
_SHAPE_RESTRAINT = 0.008
_UNASSIGNED_RESTRAINT = 0.02
_LEAST_SIGNAL = 10.0  # times the noise
_WORST_MISFIT = 0.1
_LORENTZIAN = (0.999, 0.9995, 1.0)


class _Guess(NamedTuple):
    """The least, starting and greatest center and half width (1/cm), and Lorentzian share."""

    centers: tuple[float, float, float]
    half_widths: tuple[float, float, float]
    lorentzians: tuple[float, float, float] = (0.0, 0.5, 1.0)


# The starting centers are the peaks of section 3.8.1. Those of the free curves are measured from
# the top of the free band, which moves with the alcohol and the solvent. The wings are not in the
# dissertation: a product curve cannot have both a Gaussian core and Lorentzian wings, and without
# them the wings of one band are counted as another kind of hydroxyl.
_GUESSES = {
    "free 1": _Guess((-12.0, 2.0, 20.0), (3.0, 10.0, 30.0)),
    "free 2": _Guess((-35.0, -11.0, 10.0), (3.0, 13.0, 30.0)),
    "free wings": _Guess((-15.0, -3.0, 5.0), (5.0, 10.0, 14.0), _LORENTZIAN),
    "gamma": _Guess((3470.0, 3518.0, 3545.0), (20.0, 45.0, 65.0), (0.0, 0.4, 0.8)),
    "unassigned": _Guess((3420.0, 3457.0, 3480.0), (15.0, 35.0, 60.0)),
    "delta": _Guess((3250.0, 3341.0, 3410.0), (50.0, 100.0, 160.0)),
    "delta wings": _Guess((3300.0, 3350.0, 3410.0), (60.0, 100.0, 140.0), _LORENTZIAN),
    "CH": _Guess((2900.0, 2950.0, 3000.0), (20.0, 60.0, 100.0)),
}
_UNASSIGNED = list(_GUESSES).index("unassigned")


class Curve(NamedTuple):
    """H exp(−W_G² d²)/(1 + W_L² d²) with d = ν − ν0 (Eq. 5-1).

    ``height`` is in mol/m³ per 1/cm, ``center`` in 1/cm, and ``W_G`` and ``W_L`` in cm.
    """

    height: float
    center: float
    W_G: float
    W_L: float

    def __call__(self, wavenumbers: ArrayLike) -> Floats:
        """The curve at wavenumbers in 1/cm."""
        distance = numbers("wavenumbers", wavenumbers) - self.center
        gaussian = np.exp(-((self.W_G * distance) ** 2))
        values: Floats = self.height * gaussian / (1.0 + (self.W_L * distance) ** 2)
        return values


@dataclass(frozen=True, eq=False)
class BandFit:
    """The hydroxyls of one spectrum, in mol/m³: ``free`` (α + β), ``gamma``, ``delta``, and the
    bonded ones of the ``unassigned`` curve.

    ``scaled`` is the scaled spectrum at the wavenumbers of ``band``, and ``curves`` the curves
    fitted to it by name. ``misfit`` is the root-mean-square residual over that of the spectrum.

    ``XA_upper_bound`` is None unless no free band is resolved. Then ``XA`` is NaN, and ``free``
    may be no more than the tail of the bonded band.
    """

    free: float
    gamma: float
    delta: float
    unassigned: float
    misfit: float
    band: Spectrum = field(repr=False)
    scaled: Floats = field(repr=False)
    curves: Mapping[str, Curve] = field(repr=False)
    XA_upper_bound: float | None = None

    @property
    def total(self) -> float:
        """The concentration of all hydroxyls, in mol/m³."""
        return self.free + self.gamma + self.delta + self.unassigned

    @property
    def XA(self) -> float:
        """The fraction of hydroxyls whose proton is not bonded, X^A; NaN if it is only bounded."""
        return self.free / self.total if self.XA_upper_bound is None else math.nan

    @property
    def hydroxyls(self) -> Floats:
        """The scaled spectrum without the tail of the CH band."""
        return self.scaled - self.curves["CH"](self.band.wavenumbers)


def fit_bands(band: Spectrum, attenuation: Attenuation, pathlength: float) -> BandFit:
    """Scale a hydroxyl ``band`` from a cell of ``pathlength`` (m), and divide it among hydroxyls.

    ``band`` is free of solvent and baseline, as ``hydroxyl_band`` leaves it. Two curves are
    fitted to the free hydroxyls, one each to γ and δ, one between those, and one to the CH band.
    The free and δ bands each have one more for their wings.
    """
    fit = fit_curves(band, attenuation, pathlength)
    unit = Spectrum(band.wavenumbers, np.ones_like(band.absorbances))
    bound = upper_bound(band, attenuation.scale(unit, pathlength), fit.free, fit.total)
    if bound is not None:
        fit = replace(fit, XA_upper_bound=bound)
        warnings.warn(
            f"no free band is resolved in {band.name} from the noise and the tail of the bonded "
            f"band, so it gives only an upper bound: X^A {stated_XA(fit)}",
            RTPTWarning,
            stacklevel=2,
        )
    if fit.misfit > _WORST_MISFIT:
        warnings.warn(
            f"the curves miss {band.name} by {fit.misfit:.0%}; look at the plot of the fit for "
            "noise, water, or a poor baseline",
            RTPTWarning,
            stacklevel=2,
        )
    return fit


def stated_XA(fit: BandFit) -> str:
    """X^A to three decimals, or its bound, rounded up, as in "< 0.21"."""
    if fit.XA_upper_bound is None:
        return f"{fit.XA:.3f}"
    return f"< {math.ceil(100.0 * fit.XA_upper_bound) / 100.0:.2f}"


def fit_curves(band: Spectrum, attenuation: Attenuation, pathlength: float) -> BandFit:
    """``fit_bands`` without its verdicts, for a trial attenuation function."""
    hydroxyl_part = within_region(band, _NEEDED_REGION)
    refuse_saturation(hydroxyl_part)
    nu, scaled = band.wavenumbers, attenuation.scale(band, pathlength)
    weights = trapezoid_weights(nu)
    signal = hydroxyl_part.absorbances.max()
    if signal <= max(_LEAST_SIGNAL * noise_level(band.absorbances), 1e-6) or weights @ scaled <= 0:
        raise InputError(
            f"{band.name} has no hydroxyl band above its noise; use a thicker cell or a stronger "
            "solution, and check that it was read rightly as absorbance or transmittance"
        )
    curves = dict(zip(_GUESSES, _least_squares(band, scaled, weights), strict=True))
    parts = parts_by_kind(curves, nu)
    residuals = scaled - sum(parts.values())
    return BandFit(
        **{kind: float(weights @ part) for kind, part in parts.items() if kind != "CH"},
        misfit=float(np.sqrt((weights @ residuals**2) / (weights @ scaled**2))),
        band=band,
        scaled=scaled,
        curves=curves,
    )


def parts_by_kind(curves: Mapping[str, Curve], nu: Floats) -> dict[str, Floats]:
    """The sums at ``nu`` of the curves whose names start with the same word."""
    parts: dict[str, Floats] = {}
    for name, curve in curves.items():
        kind = name.split()[0]
        parts[kind] = parts.get(kind, 0.0) + curve(nu)
    return parts


def _curve(height: float, center: float, half_width: float, lorentzian: float) -> Curve:
    """A curve from its half width at half height, which unlike W_G and W_L can be bounded."""
    W_G = np.sqrt((1.0 - lorentzian) * _LN2) / half_width
    W_L = np.sqrt(2.0**lorentzian - 1.0) / half_width
    return Curve(float(height), float(center), float(W_G), float(W_L))


def _derivatives(nu: Floats, parameters: Floats) -> Floats:
    """The derivatives of the sum of the curves by the four arguments of each ``_curve``."""
    columns = []
    for height, center, half_width, lorentzian in parameters.reshape(-1, 4):
        unit = _curve(1.0, center, half_width, lorentzian)
        shape, distance = unit(nu), nu - center
        damping = 1.0 / (1.0 + (unit.W_L * distance) ** 2)
        by_center = 2.0 * height * shape * distance * (unit.W_G**2 + unit.W_L**2 * damping)
        by_mix = _LN2 * (distance / half_width) ** 2 * (1.0 - 2.0**lorentzian * damping)
        columns += [shape, by_center, by_center * distance / half_width, height * shape * by_mix]
    return np.column_stack(columns)


def _limits(nu: Floats, scaled: Floats) -> tuple[Floats, Floats, Floats]:
    """The least, starting and greatest parameters, for a spectrum whose top is 1."""
    near = (nu >= FREE_PEAK_RANGE[0]) & (nu <= FREE_PEAK_RANGE[1])
    free_peak = nu[near][np.argmax(scaled[near])]
    rows = []
    for name, guess in _GUESSES.items():
        centers = np.add(guess.centers, free_peak if name.startswith("free") else 0.0)
        height = np.clip(0.6 * np.interp(centers[1], nu, scaled), 1e-3, 1.0)
        rows += [(0.0, height, np.inf), tuple(centers), guess.half_widths, guess.lorentzians]
    least, start, greatest = np.array(rows).T
    return least, start, greatest


def _least_squares(band: Spectrum, scaled: Floats, weights: Floats) -> list[Curve]:
    from scipy.optimize import least_squares

    nu, top = band.wavenumbers, scaled.max()
    target = scaled / top
    root_weights = np.sqrt(weights / (weights @ target**2))
    least, start, greatest = _limits(nu, target)
    # Weak pulls settle what the spectrum leaves open: the shape of a curve with no area, and how
    # much of γ and δ the unassigned curve takes.
    pull, rest = _SHAPE_RESTRAINT / (greatest - least), start.copy()
    pull[4 * _UNASSIGNED], rest[4 * _UNASSIGNED] = _UNASSIGNED_RESTRAINT, 0.0

    def residuals(parameters: Floats) -> Floats:
        model = sum(_curve(*row)(nu) for row in parameters.reshape(-1, 4))
        return np.concatenate([root_weights * (model - target), pull * (parameters - rest)])

    def jacobian(parameters: Floats) -> Floats:
        return np.vstack([root_weights[:, None] * _derivatives(nu, parameters), np.diag(pull)])

    best = least_squares(
        residuals,
        start,
        jacobian,
        bounds=(least, greatest),
        x_scale=np.where(np.isfinite(greatest), greatest - least, 1.0),
        ftol=1e-6,
    )
    if not best.success:
        raise ConvergenceError(f"the curves fitted to {band.name} did not settle: {best.message}")
    return [_curve(height * top, *shape) for height, *shape in best.x.reshape(-1, 4)]
