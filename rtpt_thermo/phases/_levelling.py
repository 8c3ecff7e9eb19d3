"""A smooth limit, for terms that would grow without end far outside the model's range."""

import math

from rtpt_thermo._jit import inner_kernel

LongJet = tuple[float, float, float, float]  # a value with three derivatives

_FADE = 0.2  # how much further than its limit a value may go


@inner_kernel
def tanh_jet(w: float) -> LongJet:
    """tanh and its derivatives."""
    t = math.tanh(w)
    slope = 1.0 - t * t
    return t, slope, -2.0 * t * slope, 2.0 * slope * (3.0 * t * t - 1.0)


@inner_kernel
def levelled(u: float, limit: float) -> LongJet:
    """u itself while |u| <= limit; beyond, it levels off with two continuous derivatives."""
    if abs(u) <= limit:
        return u, 1.0, 0.0, 0.0
    sign, t = math.copysign(1.0, u), tanh_jet((abs(u) - limit) / _FADE)
    return sign * (limit + _FADE * t[0]), t[1], sign * t[2] / _FADE, t[3] / (_FADE * _FADE)
