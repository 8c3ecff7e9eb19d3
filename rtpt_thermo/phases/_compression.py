"""Pure liquids under pressure, by Tait's equation: V = Vsat [1 - C ln(1 + u)].

Here u = (P - Psat)/B, and B = C/κ is the liquid's *stiffness*. Compression adds nothing to G at
Psat, so no pure boiling point moves. A liquid without a compressibility has a stiffness of zero.
"""

import math

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.activity._pressure import add_partial_volume_slopes, add_partial_volumes
from rtpt_thermo.parameters._curves import Jet, liquid_volume, ln_vapor_pressure
from rtpt_thermo.phases._levelling import LongJet, levelled

# The rows of ``pressure_effects``. The first three are followed by their derivatives in T.
GIBBS, VOLUME, EXCESS, V_P, V_PP, V_TP, EFFECTS = 0, 3, 6, 8, 9, 10, 11

_USUAL_LN_KAPPA, _FARTHEST = -20.0, 3.5  # κ levels off at 6e-11 and 7e-8 1/Pa


@inner_kernel
def _times(a: Jet, b: Jet) -> Jet:
    return a[0] * b[0], a[1] * b[0] + a[0] * b[1], a[2] * b[0] + 2.0 * a[1] * b[1] + a[0] * b[2]


@inner_kernel
def _chain(value: float, slope: float, curvature: float, inner: Jet) -> Jet:
    """A function of ``inner``, from that function's own derivatives."""
    return value, slope * inner[1], slope * inner[2] + curvature * inner[1] * inner[1]


@inner_kernel
def _strain(u: float) -> LongJet:
    """The integral of ln(1 + u), with three derivatives.

    Below Psat the logarithm is continued by a curve that ends at -2: a volatile component of a
    liquid mixture can be far below its own Psat, and even above its critical point.
    """
    if u >= 0.0:
        ln = math.log1p(u)
        return (1.0 + u) * ln - u, ln, 1.0 / (1.0 + u), -1.0 / ((1.0 + u) * (1.0 + u))
    e = math.expm1(u)
    return (
        2.0 * (e - u) - 0.5 * e * e,
        e * (1.0 - e),
        (1.0 + e) * (1.0 - 2.0 * e),
        (1.0 + e) * (-1.0 - 4.0 * e),
    )


@inner_kernel
def tait_state(component: Records, T: float, ln_Psat: Jet) -> tuple[Jet, Jet]:
    """The stiffness, and the pressure at which V is the volume curve's; both in Pa."""
    if component["tait_C"] == 0.0:
        return (0.0, 0.0, 0.0), (0.0, 0.0, 0.0)
    ln_kappa = liquid_volume(component["compressibility"], T)  # a curve of the same form
    held = levelled(ln_kappa[0] - _USUAL_LN_KAPPA, _FARTHEST)
    B = component["tait_C"] * math.exp(-_USUAL_LN_KAPPA - held[0])
    Pc = component["critical_pressure"]
    reduced = math.exp(min(ln_Psat[0], 50.0)) / Pc
    start = levelled(reduced, 1.0)
    return (
        _chain(B, -B, B, _chain(held[0], held[1], held[2], ln_kappa)),
        _chain(
            Pc * start[0], Pc * start[1], Pc * start[2], _chain(reduced, reduced, reduced, ln_Psat)
        ),
    )


@inner_kernel
def work_saved(C: float, stiffness: float, start: float, P: float) -> float:
    """By how much the integral of V dP falls short of Vsat P, over Vsat; in Pa."""
    return C * stiffness * _strain((P - start) / stiffness)[0] if stiffness > 0.0 else 0.0


@kernel
def pressure_effects(components: Records, pairs: Records, T: float, P: float, x: Floats) -> Floats:
    """Rows of N, in SI: what compression adds to each pure liquid's G/RT and to its V; the partial
    molar V^E; and each pure liquid's dV/dP, d²V/dP² and d²V/dT dP."""
    out = np.zeros((EFFECTS, len(x)))
    add_partial_volumes(pairs, T, x, out[EXCESS])
    add_partial_volume_slopes(pairs, x, out[EXCESS + 1])
    per_RT = 1.0 / (R * T), -1.0 / (R * T * T), 2.0 / (R * T * T * T)
    for i in range(len(x)):
        component = components[i]
        B, start = tait_state(component, T, ln_vapor_pressure(component["vapor_pressure"], T))
        if B[0] == 0.0:
            continue
        softness = _chain(1.0 / B[0], -1.0 / (B[0] * B[0]), 2.0 / (B[0] * B[0] * B[0]), B)
        u = _times((P - start[0], -start[1], -start[2]), softness)
        f = _strain(u[0])
        loss = _times(
            liquid_volume(component["volume"], T), (-1e-6 * component["tait_C"], 0.0, 0.0)
        )
        G = _times(_times(loss, per_RT), _times(B, _chain(f[0], f[1], f[2], u)))
        V = _times(loss, _chain(f[1], f[2], f[3], u))
        slope = _times(_times(loss, softness), _chain(f[2], f[3], 0.0, u))
        for order in range(3):
            out[GIBBS + order, i], out[VOLUME + order, i] = G[order], V[order]
        out[V_P, i], out[V_TP, i] = slope[0], slope[1]
        out[V_PP, i] = loss[0] * f[3] * softness[0] * softness[0]
    return out
