"""Whether a spectrum shows its free hydroxyls, and how many it can hide if it does not.

A free hydroxyl absorbs so weakly that scaling turns the tail of the bonded band into a false peak.
The test is therefore made on the absorbance. There a tail is convex and a sloping baseline is
straight, so only a band of its own stands above the spectrum's lower convex hull.
"""

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.spectroscopy._spectrum import Spectrum, noise_level, trapezoid_weights

FREE_PEAK_RANGE = (3570.0, 3680.0)
_WINDOW = (3550.0, 3730.0)
_GRID = np.arange(_WINDOW[0], _WINDOW[1] + 1.0, 2.0)
_SMOOTHING = 3.0  # 1/cm; a third of the free band's half width
_NOISE_STEP = 6.0  # 1/cm; closer points share their noise, as instruments interpolate
_LEAST_HEIGHT = 6.0  # times the noise, which alone stands about 4 times itself above its hull
# Of the fitted free hydroxyls, the band must show a third, and all but its wings: what it may leave
# unshown is a share of them, and a share of all hydroxyls.
_LEAST_SHOWN, _WINGS, _OVERLAP = 1.0 / 3.0, 0.3, 0.03
_FREE_FROM = 3600.0


def upper_bound(band: Spectrum, per_absorbance: Floats, free: float, total: float) -> float | None:
    """None if a band accounts for the fitted ``free`` hydroxyls, else the most that X^A can be.

    ``per_absorbance`` is the factor that scales each point. Concentrations are in mol/m³.
    """
    nu, A = band.wavenumbers, band.absorbances
    grid = _GRID[nu[-1] >= _GRID]
    kernel = np.exp(-0.5 * ((grid[:, None] - nu) / _SMOOTHING) ** 2)
    smooth = kernel @ A / kernel.sum(axis=1)
    step = float(np.median(np.diff(nu)))
    noise = noise_level(A[:: max(round(_NOISE_STEP / step), 1)])
    excess = smooth - _lower_hull(grid, smooth)
    height = excess[(grid >= FREE_PEAK_RANGE[0]) & (grid <= FREE_PEAK_RANGE[1])].max()
    # The hull runs along the bottom of the noise, which would otherwise count as band.
    shown = trapezoid_weights(grid) @ ((excess - noise) * np.interp(grid, nu, per_absorbance))
    needed = max(_LEAST_SHOWN * free, (1.0 - _WINGS) * free - _OVERLAP * total)
    if height > _LEAST_HEIGHT * noise and shown >= needed:
        return None
    # At most, all that absorbs where free hydroxyls do is free, and the noise hides some more.
    weights = trapezoid_weights(nu) * per_absorbance * ((nu >= _FREE_FROM) & (nu <= _WINDOW[1]))
    hidden = 3.0 * noise * np.linalg.norm(weights) * np.sqrt(max(_NOISE_STEP / step, 1.0))
    most = max(free, weights @ np.maximum(A, 0.0)) + hidden
    return float(most / (most + total - free))


def _lower_hull(x: Floats, y: Floats) -> Floats:
    """The highest convex curve that lies under the points."""
    corners = [0]
    while (last := corners[-1]) < len(x) - 1:
        slopes = (y[last + 1 :] - y[last]) / (x[last + 1 :] - x[last])
        corners.append(last + 1 + int(np.argmin(slopes)))
    hull: Floats = np.interp(x, x[corners], y[corners])
    return hull
