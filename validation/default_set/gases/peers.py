"""Cubic equations of state from ``thermo``: a peer, a teacher, and the source of gas + gas."""

import functools
from collections.abc import Callable
from typing import Any, TypeAlias

import chemicals
import numpy as np
from fluids.constants import R
from thermo import PRMIX, PSRK, UNIFAC
from thermo.interaction_parameters import IPDB
from thermo.unifac import PSRKIP, PSRKSG, UNIFAC_group_assignment_DDBST

from rtpt_thermo._arrays import Floats

# Given T, P, mole fractions and whether it is a liquid: ln φ of a binary.
LnPhis: TypeAlias = Callable[[float, float, Floats, bool], Floats]

_GAS_GROUPS = {
    "74-85-1": "H2C=CH2",
    "74-86-2": "CH=-CH",
    "7664-41-7": "NH3",
    "630-08-0": "CO",
    "1333-74-0": "H2",
    "7783-06-4": "H2S",
    "7727-37-9": "N2",
    "7440-37-1": "AR",
    "124-38-9": "CO2",
    "74-82-8": "CH4",
    "7782-44-7": "O2",
    "7782-39-0": "D2",
    "7446-09-5": "SO2",
    "10102-43-9": "NO",
    "10024-97-2": "N2O",
    "2551-62-4": "SF6",
    "7440-59-7": "HE",
    "7440-01-9": "NE",
    "7439-90-9": "KR",
    "7440-63-3": "XE",
    "463-58-1": "COS",
    "7782-50-5": "CL2",
    "75-73-0": "CF4",
    "10028-15-6": "O3",
}
_MOST_STEPS = 60


def is_one_group(CAS: str) -> bool:
    """Whether PSRK has a group for this gas alone, whose terms were fitted to its own data."""
    return CAS in _GAS_GROUPS


@functools.cache
def _groups(CAS: str) -> dict[int, int]:
    own = {key: 1 for key, group in PSRKSG.items() if group.group == _GAS_GROUPS.get(CAS)}
    return own or dict(UNIFAC_group_assignment_DDBST(CAS, "PSRK"))


@functools.cache
def _constants(CAS: str) -> tuple[Any, ...]:
    """Tc, Pc and ω; those that PSRK was fitted with, where ``chemicals`` has them."""
    method = "PSRK" if "PSRK" in chemicals.critical.Tc_methods(CAS) else None
    omega = chemicals.omega(CAS, method=method) if method else None
    return (
        chemicals.Tc(CAS, method=method),
        chemicals.Pc(CAS, method=method),
        chemicals.omega(CAS) if omega is None else omega,
    )


def _ln_phis_of(
    equation: Any, CASs: tuple[str, ...], at: Callable[[Any, float], Floats], **options: Any
) -> LnPhis:
    Tcs, Pcs, omegas = map(list, zip(*map(_constants, CASs), strict=True))

    def ln_phis(T: float, P: float, zs: Floats, liquid: bool) -> Floats:
        state = equation(
            Tcs=Tcs, Pcs=Pcs, omegas=omegas, zs=zs.tolist(), T=T, P=P, fugacities=False, **options
        )
        roots = [getattr(state, name) for name in ("Z_l", "Z_g") if hasattr(state, name)]
        return np.array(at(state, roots[0 if liquid else -1]))

    return ln_phis


def _psrk_ln_phis(state: Any, Z: float) -> Floats:
    """thermo has PSRK's a and b, but not their derivatives, which ln φ needs."""
    RT, ratios = R * state.T, np.array(state.bs) / state.b
    ln_gammas = np.log(state.ge_model.to_T_xs(state.T, state.zs).gammas())
    attractions = np.divide(state.a_alphas, state.bs) / RT
    attractions += (ln_gammas - np.log(ratios) + ratios - 1.0) / state.A
    B = state.b * state.P / RT
    return np.asarray(ratios * (Z - 1.0) - np.log(Z - B) - attractions * np.log1p(B / Z))


def psrk(CASs: tuple[str, ...]) -> LnPhis | None:
    """PSRK with Soave's α, or None if it lacks a group, a constant or an interaction."""
    groups = [_groups(CAS) for CAS in CASs]
    if not all(groups) or any(None in _constants(CAS) for CAS in CASs):
        return None
    mains = {PSRKSG[key].main_group_id for own in groups for key in own}
    if any(b not in PSRKIP.get(a, {}) for a in mains for b in mains - {a}):
        return None
    excess = UNIFAC.from_subgroups(
        T=300.0,
        xs=[0.5, 0.5],
        chemgroups=groups,
        subgroups=PSRKSG,
        interaction_data=PSRKIP,
        version=2,
    )
    omegas = [_constants(CAS)[2] for CAS in CASs]
    alphas = [[0.48 + 1.574 * omega - 0.176 * omega**2, 1.0] for omega in omegas]
    return _ln_phis_of(PSRK, CASs, _psrk_ln_phis, alpha_coeffs=alphas, ge_model=excess)


def peng_robinson(CASs: tuple[str, ...]) -> LnPhis | None:
    """Peng and Robinson's equation, or None if ChemSep has no k_ij."""
    if not IPDB.has_ip_specific("ChemSep PR", list(CASs), "kij"):
        return None
    kij = IPDB.get_ip_specific("ChemSep PR", list(CASs), "kij")
    return _ln_phis_of(PRMIX, CASs, PRMIX.fugacity_coefficients, kijs=[[0.0, kij], [kij, 0.0]])


def ln_henry(ln_phis: LnPhis, T: float, P: float) -> float:
    """ln(H/Pa) of the first component in the second, which must be liquid at P."""
    return float(np.log(P) + ln_phis(T, P, np.array([1e-7, 1.0 - 1e-7]), True)[0])


def bubble_point(ln_phis: LnPhis, T: float, xs: Floats, near: float) -> tuple[float, Floats]:
    """P and y by substitution from the pressure ``near``; P is NaN if it finds none."""
    P, ys = near, np.array([0.999, 0.001])
    for _ in range(_MOST_STEPS):
        shares = xs * np.exp(ln_phis(T, P, xs, True) - ln_phis(T, P, ys, False))
        P, ys = P * float(shares.sum()), shares / shares.sum()
        if not 20.0 * near > P or abs(ys[0] - xs[0]) < 1e-6:
            break
        if abs(shares.sum() - 1.0) < 1e-4:
            return P, ys
    return np.nan, ys
