"""Fugacities of the vapor and of the pure liquids. Nothing here needs the activity kernels.

A *reduced* volume is one divided by RT, in 1/Pa. The vapor's residual Gibbs energy is
G/RT = ``residual(u)``, where u = BP/RT. Acids add the term of their dimers. A pure liquid has
ln f = ``ln_f0`` + ``ln_poynting``, which is P ``volume`` less the little that compression saves.
Below its three orders in T, ``volume`` has a row each for Tait's C, B and starting pressure.

All that the vapor needs at one temperature is one array, ``terms``, which other packages only pass
on. Its first N rows are the reduced B, and the last holds each acid's √K.
"""

import math

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.parameters._curves import Jet, liquid_volume, ln_vapor_pressure
from rtpt_thermo.phases._compression import tait_state, work_saved
from rtpt_thermo.phases._dimers import (
    add_dimer_ln_phis,
    add_dimer_slopes,
    count_dimers,
    root_constant,
    saturated_ln_phi,
    set_dimerized,
)
from rtpt_thermo.phases._levelling import LongJet, levelled, tanh_jet
from rtpt_thermo.phases._virial import second_virial

VIRIAL_LIMIT = 0.5  # of |BP/RT|; up to here the vapor is exactly the virial gas
_SATURATION_LIMIT = 0.75  # of |(B - V) Psat/RT|, which reaches it only above the critical point
_PENALTY, _PENALTY_WIDTH = 100.0, 10.0


@inner_kernel
def _reduced(volume: Jet, T: float) -> Jet:
    """A volume in cm³/mol, over RT."""
    scale = 1e-6 / (R * T)
    slope = volume[1] - volume[0] / T
    return scale * volume[0], scale * slope, scale * (volume[2] - 2.0 * slope / T)


@inner_kernel
def residual(u: float) -> LongJet:
    """The vapor's residual G/RT, with its derivatives in u = BP/RT.

    The series would fall without end as a liquid is compressed or cooled, and so make the gas the
    stable phase. Past the limit it therefore levels off and then climbs above any Poynting term.
    """
    if u >= -VIRIAL_LIMIT:
        return u, 1.0, 0.0, 0.0
    g, ds = levelled(u, VIRIAL_LIMIT), -1.0 / _PENALTY_WIDTH
    s = min((u + VIRIAL_LIMIT) * ds, 10.0)
    t = tanh_jet(s * s * s)
    w1, w2, w3 = 3.0 * s * s * ds, 6.0 * s * ds * ds, 6.0 * ds * ds * ds
    return (
        g[0] + _PENALTY * t[0],
        g[1] + _PENALTY * t[1] * w1,
        g[2] + _PENALTY * (t[2] * w1 * w1 + t[1] * w2),
        g[3] + _PENALTY * (t[3] * w1 * w1 * w1 + 3.0 * t[2] * w1 * w2 + t[1] * w3),
    )


@inner_kernel
def _saturation_term(excess: Jet, ln_Psat: Jet) -> Jet:
    """(B - V) Psat/RT, levelled off so that no liquid becomes stable again far above Tc."""
    Psat, rate = math.exp(min(ln_Psat[0], 50.0)), ln_Psat[1]
    c_T = Psat * (excess[1] + excess[0] * rate)
    c_TT = Psat * (excess[2] + 2.0 * excess[1] * rate + excess[0] * (ln_Psat[2] + rate * rate))
    c, slope, curvature, _ = levelled(Psat * excess[0], _SATURATION_LIMIT)
    return c, slope * c_T, slope * c_TT + curvature * c_T * c_T


@kernel
def new_references(N: int) -> tuple[Floats, Floats, Floats]:
    """Room for ``set_references``."""
    return np.empty((3, N + 1, N)), np.empty((3, N)), np.empty((6, N))


@kernel
def set_references(
    components: Records, virials: Records, T: float, terms: Floats, ln_f0: Floats, volume: Floats
) -> None:
    """Fill the vapor's ``terms``, ``ln_f0`` and the reduced ``volume``.

    The first index is the order of the derivative in T; those of √K are of its logarithm. With the
    ideal vapor, the terms and the volume are zero, and f is Psat. But a gas keeps its ``ln_f0``,
    or its Henry constants would change.
    """
    N, packed = len(components), len(virials) > 0
    ideal = not packed or virials[0, 0]["ideal"] > 0.0
    for i in range(N):
        b = v = root_K = (0.0, 0.0, 0.0)
        for j in range(i + 1):
            if not ideal:
                b = _reduced(second_virial(virials[i, j], T), T)
            for order in range(3):
                terms[order, i, j] = terms[order, j, i] = b[order]
        if packed and (not ideal or virials[i, i]["gas"] > 0.0):
            if ideal:
                b = _reduced(second_virial(virials[i, i], T), T)
            v = _reduced(liquid_volume(components[i]["volume"], T), T)
            root_K = root_constant(virials[i, i], T)
        ln_Psat = ln_vapor_pressure(components[i]["vapor_pressure"], T)
        term = _saturation_term((b[0] - v[0], b[1] - v[1], b[2] - v[2]), ln_Psat)
        paired = saturated_ln_phi(root_K, ln_Psat)
        for order in range(3):
            ln_f0[order, i] = ln_Psat[order] + term[order] + paired[order]
            terms[order, N, i], volume[order, i] = root_K[order], 0.0 if ideal else v[order]
        stiffness, start = tait_state(components[i], T, ln_Psat)
        volume[3, i], volume[4, i], volume[5, i] = components[i]["tait_C"], stiffness[0], start[0]


@inner_kernel
def ln_poynting(volume: Floats, i: int, P: float) -> float:
    """What pressure adds to a pure liquid's ``ln_f0``."""
    return float(volume[0, i] * (P - work_saved(volume[3, i], volume[4, i], volume[5, i], P)))


@kernel
def pure_ln_phis(ln_f0: Floats, volume: Floats, P: float) -> Floats:
    """ln(f/P) of each pure liquid."""
    ln_phis, ln_P = np.empty(volume.shape[1]), math.log(P)
    for i in range(len(ln_phis)):
        ln_phis[i] = ln_f0[0, i] + (ln_poynting(volume, i, P) - ln_P)
    return ln_phis


@inner_kernel
def set_virial_slopes(B: Floats, P: float, y: Floats, slopes: Floats) -> float:
    """Return u = BP/RT for the reduced ``B`` (N, N), and fill n du/dn_i."""
    u = 0.0
    for i in range(len(y)):
        row = 0.0
        for j in range(len(y)):
            row += B[i, j] * y[j]
        slopes[i] = 2.0 * P * row
        u += P * y[i] * row
    for i in range(len(y)):
        slopes[i] -= 2.0 * u
    return u


@inner_kernel
def set_monomer_ln_phis(terms: Floats, P: float, y: Floats, ln_phis: Floats) -> bool:
    """Fill ln(fugacity/partial pressure) of the monomers; return whether the series holds."""
    u = set_virial_slopes(terms, P, y, ln_phis)
    g, slope, _, _ = residual(u)
    for i in range(len(y)):
        ln_phis[i] = g + slope * ln_phis[i]
    return abs(u) <= VIRIAL_LIMIT


@inner_kernel
def set_composition(terms: Floats, y: Floats) -> float:
    """Turn the monomers' partial pressures into mole fractions, and return the pressure.

    Only the last row of ``terms`` is read.
    """
    return count_dimers(terms[len(terms) - 1], y)


@inner_kernel
def set_ideal_vapor(terms: Floats, P: float, ln_fs: Floats, ln_y: Floats) -> float:
    """Fill ``ln_y``, less a constant, with the vapor nearest to these ln(f/P) if B were zero.

    Returns its tangent-plane distance. ``residual`` lowers that of no vapor by as much as 1.
    """
    return set_dimerized(terms[len(ln_fs)], P, ln_fs, ln_y)


@kernel
def set_ln_phis(terms: Floats, P: float, y: Floats, ln_phis: Floats) -> None:
    """ln φ of the vapor."""
    set_monomer_ln_phis(terms, P, y, ln_phis)
    add_dimer_ln_phis(terms[len(y)], P, y, ln_phis)


@kernel
def set_ln_phi_slopes(terms: Floats, P: float, y: Floats, scratch: Floats, out: Floats) -> None:
    """n d(ln φ_i)/dn_j of the vapor."""
    u = set_virial_slopes(terms, P, y, scratch)
    _, slope, curvature, _ = residual(u)
    for i in range(len(y)):
        for j in range(len(y)):
            out[i, j] = slope * (2.0 * (P * terms[i, j] - u) - scratch[i] - scratch[j])
            out[i, j] += curvature * scratch[i] * scratch[j]
    add_dimer_slopes(terms[len(y)], P, y, scratch, out)


@kernel
def set_ln_volatilities(
    components: Records, virials: Records, Ts: Floats, Ps: Floats, ys: Floats, out: Floats
) -> None:
    """Fill ``out`` (n, 3, N): ln(y P/x γ), the same for the monomers' partial pressures, and the
    row that ``set_composition`` needs with them."""
    N = len(components)
    terms, ln_f0, volume = new_references(N)
    for row in range(len(ys)):
        if row == 0 or Ts[row] != Ts[row - 1]:
            set_references(components, virials, Ts[row], terms, ln_f0, volume)
        set_ln_phis(terms[0], Ps[row], ys[row], out[row, 0])
        set_monomer_ln_phis(terms[0], Ps[row], ys[row], out[row, 1])
        for i in range(N):
            ln_f = ln_f0[0, i] + ln_poynting(volume, i, Ps[row])
            out[row, 0, i], out[row, 1, i] = ln_f - out[row, 0, i], ln_f - out[row, 1, i]
            out[row, 2, i] = terms[0, N, i]
