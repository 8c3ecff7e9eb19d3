"""Whether spectra without a visible free band are told from those with one.

Run ``python -m validation.spectra.free_band``. The spectra are made up, of a nearly neat alcohol.
"""

import itertools
import warnings
from collections.abc import Iterator

from rtpt_thermo import RTPTWarning
from rtpt_thermo import spectroscopy as ir
from validation.made_up import spectra as made_up

FRACTIONS = (0.0, 0.01, 0.04, 0.1, 0.3)
_PATHLENGTH = 5e-6  # m
_CONCENTRATION = 1e4  # mol/m³
_FREE_HALF_WIDTH = 14.0
_BONDED_HALF_WIDTHS = (95.0, 115.0, 135.0)
_NOISES = (1e-5, 2e-4, 1e-3)


def fit(XA: float, shape: str, half_width: float, spectrometer: made_up.Spectrometer) -> ir.BandFit:
    """Analyze a free band beside a bonded one whose absorbance has this shape, tail and all."""
    nu, profile = made_up.WAVENUMBERS, made_up.SHAPES[shape]
    epsilon = made_up.printed_attenuation(nu, made_up.BUTANOL)
    free, bonded = profile((nu - 3638.0) / _FREE_HALF_WIDTH), profile((nu - 3345.0) / half_width)
    step, region = nu[1] - nu[0], (nu >= 3050.0) & (nu <= 3800.0)
    # The tail is counted at the attenuation of the bonded hydroxyls that it belongs to.
    A = XA * epsilon * free / (free[region].sum() * step)
    A += (1.0 - XA) * epsilon.max() * bonded / (bonded[region].sum() * step)
    A *= 0.1 * _CONCENTRATION * _PATHLENGTH
    band = ir.hydroxyl_band(ir.Spectrum(nu, spectrometer.scan(nu, A)))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RTPTWarning)
        return ir.fit_bands(band, ir.Attenuation.from_ID("1-butanol"), _PATHLENGTH)


def fits(XA: float) -> Iterator[ir.BandFit]:
    """One for each shape, width and noise."""
    cases = itertools.product(made_up.SHAPES, _BONDED_HALF_WIDTHS, _NOISES)
    for seed, (shape, half_width, noise) in enumerate(cases):
        yield fit(XA, shape, half_width, made_up.Spectrometer(seed, noise))


def main() -> None:
    print(
        "| true X^A | given a value | its worst error | given a bound | least and greatest bound |"
    )
    print("|---|---|---|---|---|")
    for XA in FRACTIONS:
        found = list(fits(XA))
        errors = [each.XA - XA for each in found if each.XA_upper_bound is None]
        bounds = [each.XA_upper_bound for each in found if each.XA_upper_bound is not None]
        worst = f"{max(errors, key=abs):+.3f}" if errors else ""
        span = f"{min(bounds):.3f}, {max(bounds):.3f}" if bounds else ""
        print(f"| {XA:g} | {len(errors)} | {worst} | {len(bounds)} | {span} |")


if __name__ == "__main__":
    main()
