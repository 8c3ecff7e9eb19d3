"""The contact value g, and the factor √(g/V) that each partner brings to a bond.

All three choices are g = 1/(1-η) + 3y/(1-η)² + 2y²/(1-η)³. PC-SAFT (Eq. 4-2) has η = ζ3 and
y = ζ2 d/2, ESD has η = 1.9 Σ x b / V and y = 0, and the constant has η = y = 0.
Kernels act on the components ``first`` to ``last - 1``, so that they serve a pure liquid too.
"""

import math

from scipy.constants import Avogadro

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import OutOfRangeError
from rtpt_thermo._jit import inner_kernel
from rtpt_thermo.activity._workspace import Workspace
from rtpt_thermo.parameters._curves import Jet

CM3_MOL_PER_CUBIC_ANGSTROM = Avogadro * 1e-24
ESD_PACKING = 1.9
_VOLUME, _ZETA2, _ETA = 0, 1, 2


@inner_kernel
def set_contact_weights(component: Records, pure: Records, T: float) -> None:
    """One component's share of ζ2 and η (Eq. 4-3 and 4-4)."""
    weights, radius = pure["weights"], pure["radius"]
    for order in range(3):
        weights[_ZETA2, order] = weights[_ETA, order] = radius[order] = 0.0
    weights[_ETA, 0] = ESD_PACKING * component["covolume"]
    if component["segments"] > 0.0:
        t = 3.0 * component["dispersion"] / T
        softness = 0.12 * component["sigma"] * math.exp(-t)
        d = component["sigma"] - softness
        d_T, d_TT = -softness * t / T, -softness * t * (t - 2.0) / (T * T)
        radius[0], radius[1], radius[2] = 0.5 * d, 0.5 * d_T, 0.5 * d_TT
        weight = math.pi / 6.0 * CM3_MOL_PER_CUBIC_ANGSTROM * component["segments"] * d
        for power in range(2, 4):
            weight *= d
            weights[power - 1, 0] = weight
            weights[power - 1, 1] = weight * power * d_T / d
            weights[power - 1, 2] = weight * power * (d_TT + (power - 1) * d_T * d_T / d) / d


@inner_kernel
def root_bond_volume(pure: Records) -> Jet:
    """√(N_A d³) for PC-SAFT's dimensionless κ, or else 1; and its logarithm's derivatives."""
    radius = pure["radius"]
    if radius[0] == 0.0:
        return 1.0, 0.0, 0.0
    d, ln_d_T = 2.0 * radius[0], radius[1] / radius[0]
    root = math.sqrt(CM3_MOL_PER_CUBIC_ANGSTROM * d * d * d)
    return root, 1.5 * ln_d_T, 1.5 * (radius[2] / radius[0] - ln_d_T * ln_d_T)


@inner_kernel
def _contact_value(y: float, eta: float) -> tuple[float, float, float, float, float, float]:
    """g, and the derivatives of ln g by y, η, yy, yη and ηη."""
    u = 1.0 / (1.0 - eta)
    w = y * u
    core = 1.0 + w * (3.0 + 2.0 * w)  # g = u core(w)
    first = (3.0 + 4.0 * w) / core
    second = 4.0 / core - first * first
    return (
        u * core,
        u * first,
        u * (1.0 + w * first),
        u * u * second,
        u * u * (first + w * second),
        u * u * (1.0 + w * (2.0 * first + w * second)),
    )


@inner_kernel
def _set_moment(work: Workspace, first: int, last: int, which: int) -> None:
    """V, or a weighted sum divided by V, with its first derivatives."""
    N, moments = len(work.local), work.moments
    total = total_T = 0.0
    for k in range(first, last):
        weights = work.pure[k]["weights"]
        moments[which, k] = weights[which, 0]
        total += work.local[k]["amount"] * weights[which, 0]
        total_T += work.local[k]["amount"] * weights[which, 1]
    moments[which, N], moments[which, N + 1] = total_T, total
    if which != _VOLUME:
        V = moments[_VOLUME, N + 1]
        moments[which, N + 1] = total / V
        for k in range(first, last + 1):
            a = variable(k, last, N)
            moments[which, a] = (moments[which, a] - total / V * moments[_VOLUME, a]) / V


@inner_kernel
def variable(k: int, last: int, N: int) -> int:
    """Lets ``range(first, last + 1)`` run over the amounts and then the temperature."""
    return N if k == last else k


@inner_kernel
def _y_slope(work: Workspace, i: int, a: int) -> float:
    N, radius = len(work.local), work.pure[i]["radius"]
    slope: float = radius[0] * work.moments[_ZETA2, a]
    if a == N:
        slope += radius[1] * work.moments[_ZETA2, N + 1]
    return slope


@inner_kernel
def set_densities(work: Workspace, first: int, last: int) -> None:
    """√(g/V) of each component, and the first derivatives of its logarithm."""
    N, moments = len(work.local), work.moments
    _set_moment(work, first, last, _VOLUME)
    density = 1.0 / moments[_VOLUME, N + 1]
    root_density = math.sqrt(density)
    for i in range(first, last):
        work.local[i]["root_density"] = root_density
        for k in range(first, last + 1):
            a = variable(k, last, N)
            work.density_slopes[i, a] = -0.5 * density * moments[_VOLUME, a]
    if work.common[0]["has_contact_value"]:
        _apply_contact_value(work, first, last)


@inner_kernel
def _apply_contact_value(work: Workspace, first: int, last: int) -> None:
    N, moments = len(work.local), work.moments
    _set_moment(work, first, last, _ZETA2)
    _set_moment(work, first, last, _ETA)
    eta = moments[_ETA, N + 1]
    if not eta < 1.0:
        raise OutOfRangeError("the liquid is so dense that its contact value has no meaning")
    for i in range(first, last):
        y = work.pure[i]["radius"][0] * moments[_ZETA2, N + 1]
        g, by_y, by_eta, _, _, _ = _contact_value(y, eta)
        work.local[i]["root_density"] *= math.sqrt(g)
        for k in range(first, last + 1):
            a = variable(k, last, N)
            work.density_slopes[i, a] += 0.5 * (
                by_y * _y_slope(work, i, a) + by_eta * moments[_ETA, a]
            )


@inner_kernel
def _sum_curvature(work: Workspace, first: int, last: int, which: int, a: int, b: int) -> float:
    """A second derivative of Σ n_k w_k(T)."""
    N = len(work.local)
    curvature = 0.0
    if a == N and b == N:
        for k in range(first, last):
            curvature += work.local[k]["amount"] * work.pure[k]["weights"][which, 2]
    elif a == N or b == N:
        curvature = work.pure[min(a, b)]["weights"][which, 1]
    return curvature


@inner_kernel
def _ratio_curvature(work: Workspace, first: int, last: int, which: int, a: int, b: int) -> float:
    """A second derivative of ζ2 or η."""
    N, moments = len(work.local), work.moments
    curvature: float = (
        _sum_curvature(work, first, last, which, a, b)
        - moments[which, N + 1] * _sum_curvature(work, first, last, _VOLUME, a, b)
        - moments[which, a] * moments[_VOLUME, b]
        - moments[which, b] * moments[_VOLUME, a]
    ) / moments[_VOLUME, N + 1]
    return curvature


@inner_kernel
def density_curvature(
    work: Workspace, first: int, last: int, bonds: Floats, a: int, b: int
) -> float:
    """Σ_i bonds_i d² ln √(g_i/V) / da db, after ``set_densities``."""
    N, moments = len(work.local), work.moments
    V = moments[_VOLUME, N + 1]
    ln_V_ab = _sum_curvature(work, first, last, _VOLUME, a, b) / V
    ln_V_ab -= moments[_VOLUME, a] * moments[_VOLUME, b] / (V * V)
    total = 0.0
    for i in range(first, last):
        total -= bonds[i] * ln_V_ab
    if work.common[0]["has_contact_value"]:
        zeta, eta_a, eta_b = moments[_ZETA2, N + 1], moments[_ETA, a], moments[_ETA, b]
        zeta_ab = _ratio_curvature(work, first, last, _ZETA2, a, b)
        eta_ab = _ratio_curvature(work, first, last, _ETA, a, b)
        for i in range(first, last):
            radius = work.pure[i]["radius"]
            y_a, y_b, y_ab = _y_slope(work, i, a), _y_slope(work, i, b), radius[0] * zeta_ab
            if a == N:
                y_ab += radius[1] * moments[_ZETA2, b]
            if b == N:
                y_ab += radius[1] * moments[_ZETA2, a] + (radius[2] * zeta if a == N else 0.0)
            _, by_y, by_eta, by_yy, by_y_eta, by_eta_eta = _contact_value(
                radius[0] * zeta, moments[_ETA, N + 1]
            )
            total += bonds[i] * (
                by_y * y_ab
                + by_eta * eta_ab
                + by_yy * y_a * y_b
                + by_y_eta * (y_a * eta_b + y_b * eta_a)
                + by_eta_eta * eta_a * eta_b
            )
    return 0.5 * total
