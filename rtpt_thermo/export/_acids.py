"""An acid's dimers in an export: as Hayden and O'Connell's η, or what their absence costs."""

from collections.abc import Sequence

import numpy as np
from fluids.constants import R

from rtpt_thermo._arrays import Floats
from rtpt_thermo.export._isotherm import X1S, Isotherm, binary
from rtpt_thermo.export._least_squares import minimize
from rtpt_thermo.export._liquid import Liquid
from rtpt_thermo.parameters._estimates import Compound
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._virial import ACID_ETA, bound_pairs

_LARGEST_ETA = 7.0


def acid_eta(acid: Compound, Ts: Floats) -> tuple[float, float]:
    """The η whose bound pairs come closest to the dimers, and the largest error in K, in per cent.

    Below ``ACID_ETA`` a simulator would not take the compound for an acid.
    """
    assert acid.dimer
    ln_Ks = acid.dimer.a + acid.dimer.b_K / Ts

    def misses(etas: Floats) -> Floats:
        Bs = bound_pairs(acid.virial.model_copy(update={"eta": float(etas[0])}), Ts)
        return np.asarray(np.log(-1e-6 * Bs / (R * Ts)) - ln_Ks)

    etas = minimize(misses, [ACID_ETA + 0.1], (ACID_ETA, _LARGEST_ETA)).x.round(3)
    return float(etas[0]), round(100.0 * float(np.abs(np.expm1(misses(etas))).max()), 1)


def vapor_etas(mixture: Mixture, Ts: Floats) -> Floats:
    """η of each component and pair, (N, N). Two acids get their mean, for their cross dimers."""
    compounds = mixture.compounds
    etas = np.diag([acid_eta(c, Ts)[0] if c.dimer else c.virial.eta for c in compounds])
    for (i, j), pair in mixture.pair_records.items():
        both = compounds[i].dimer and compounds[j].dimer
        etas[i, j] = etas[j, i] = (etas[i, i] + etas[j, j]) / 2 if both else pair.solvation_eta or 0
    return etas


def acid_cautions(mixture: Mixture, Ts: Floats, *, has_eta: bool) -> list[str]:
    """A sentence on each acid, for a file that has η or has nothing of the vapor."""
    cautions = []
    for acid in mixture.compounds:
        if acid.dimer:
            eta, error = acid_eta(acid, Ts)
            fate = "are given as" if has_eta else "are NOT IN THIS FILE; the nearest is"
            cautions.append(
                f"The vapor's dimers of {acid.name}, ln(K Pa) = {acid.dimer.a:g} + "
                f"{acid.dimer.b_K:g}/T, {fate} Hayden-O'Connell's eta = {eta:g}, which misses K by "
                f"up to {error:.0f} %."
            )
    return cautions


def without_dimers(source: Liquid, isotherms: Sequence[Isotherm]) -> list[str]:
    """A remark on how far y P = x γ Psat leaves a pair with an acid, even with the source's γ."""
    if not any(compound.dimer for compound in source.mixture.compounds):
        return []
    in_P, in_y = [], []
    for line in (line for line in isotherms if line.boils):
        xs = binary(X1S[line.is_stable])
        partial = xs * np.exp(line.ln_gammas[line.is_stable]) * source.vapor_pressures(line.T)
        Ps, y1s = partial.sum(axis=1), xs[:, 0] * np.exp(line.ln_Ks[line.is_stable, 0])
        in_P.append(np.abs(Ps / line.Ps[line.is_stable] - 1.0).max())
        in_y.append(np.abs(partial[:, 0] / Ps - y1s).max())
    if not in_P:
        return []
    return [f"without dimers: up to {100 * max(in_P):.0f} % more error in P, {max(in_y):.3f} in y"]
