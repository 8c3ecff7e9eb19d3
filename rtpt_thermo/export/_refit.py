"""The NRTL residual that brings a simpler model closest to the source model."""

from collections.abc import Callable, Sequence

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.export._isotherm import isotherm
from rtpt_thermo.export._least_squares import minimize, rounded
from rtpt_thermo.export._liquid import Liquid
from rtpt_thermo.export._losses import Comparison
from rtpt_thermo.export._objective import Objective
from rtpt_thermo.export._residual import TAU_TERMS, Form, Residual, Tau, tau_basis
from rtpt_thermo.parameters._records import ParameterSet

_ALPHA_RANGE = (0.1, 0.7)
_LARGEST_TAU = 30.0
_PENALTIES = (1.0, 8.0, 64.0)
_SCOUTING_STEPS, _STEPS = 20, 60
# NRTL has several minima. These are τ12, τ21 and α.
_STARTS = ((0.3, 0.3, 0.3), (2.0, 2.0, 0.45), (2.5, -1.0, 0.25), (-1.0, 2.5, 0.25), (5.0, 5.0, 0.2))
# A weak pull on each term of τ in turn, and on α. Without it, large terms that cancel win by a
# hair, and they spoil extrapolation and mixtures of three components.
_TAU_PULLS, _ALPHA_PULL = (0.03, 0.1, 0.3, 1.0), 0.3


class _Unknowns:
    """τ12 and τ21 in functions that are orthonormal over the range, then α at its ends."""

    def __init__(self, form: Form, Ts: Floats) -> None:
        self._columns = [TAU_TERMS.index(term) for term in form.tau_terms]
        self._Ts, self._count, self._alphas = Ts, len(self._columns), 1 + form.alpha_varies
        _, R = np.linalg.qr(tau_basis(Ts)[:, self._columns] / np.sqrt(len(Ts)))
        self._to_coefficients = np.linalg.inv(R)
        taus = 2 * self._count
        self.pulls = np.array([*_TAU_PULLS[: self._count] * 2, *[_ALPHA_PULL] * self._alphas])
        self.bounds = (
            np.array([-_LARGEST_TAU] * taus + [_ALPHA_RANGE[0]] * self._alphas),
            np.array([_LARGEST_TAU] * taus + [_ALPHA_RANGE[1]] * self._alphas),
        )

    def _shapes(self, Ts: Floats) -> Floats:
        return tau_basis(Ts)[:, self._columns] @ self._to_coefficients

    def terms_at(self, Ts: Floats) -> Callable[[Floats], Floats]:
        """A function from the unknowns to τ12, τ21 and α, with a row for each temperature."""
        shapes, ends = self._shapes(Ts), self._Ts[[0, -1]]
        shares = (Ts - ends[0]) / (ends[1] - ends[0])

        def terms(unknowns: Floats) -> Floats:
            taus, alphas = np.split(unknowns, [2 * self._count])
            alpha = alphas[0] + shares * (alphas[-1] - alphas[0])
            return np.column_stack([shapes @ taus.reshape(2, -1).T, alpha])

        return terms

    def nearest(self, residual: Residual) -> Floats:
        """The unknowns that come closest to a residual of any form."""
        taus = np.array([residual.tau_ij, residual.tau_ji]) @ tau_basis(self._Ts).T
        projected = taus @ self._shapes(self._Ts) / len(self._Ts)
        unknowns: Floats = np.append(projected, [residual.c] * self._alphas).clip(*self.bounds)
        return unknowns

    def residual(self, unknowns: Floats) -> Residual:
        """The parameters, rounded as they are written."""
        taus, alphas = np.split(unknowns, [2 * self._count])
        coefficients = np.zeros((2, len(TAU_TERMS)))
        coefficients[:, self._columns] = taus.reshape(2, -1) @ self._to_coefficients.T
        d = (alphas[-1] - alphas[0]) / (self._Ts[-1] - self._Ts[0])
        tau_ij, tau_ji = (Tau(*map(rounded, row)) for row in coefficients)
        return Residual(tau_ij, tau_ji, rounded(alphas[0] - d * self._Ts[0]), rounded(d))


def refit_pair(
    source: Liquid, base: ParameterSet, form: Form, Ts: Floats, prior: Residual | None = None
) -> tuple[Residual, Comparison]:
    """The residual for a binary of ``base``, which has none, and how well it follows ``source``.

    The fit starts from ``prior``, and leans to it where the source does not decide.
    """
    CASs = source.mixture.CASs
    isotherms = [isotherm(source, T) for T in Ts]
    unknowns, plain = _Unknowns(form, Ts), Liquid(base, CASs)
    centre = unknowns.nearest(prior or Residual(Tau(), Tau(), 0.3))

    def solve(objective: Objective, starts: Sequence[Floats], penalty: float, steps: int) -> Floats:
        terms = unknowns.terms_at(objective.Ts)

        def errors(values: Floats) -> Floats:
            pulls = unknowns.pulls * (values - centre)
            return np.append(objective.errors(terms(values), penalty), pulls)

        # A search that stalls on a penalty's edge still counts: its errors are measured below.
        found = [minimize(errors, start, unknowns.bounds, steps) for start in starts]
        lowest: Floats = min(found, key=lambda result: result.cost).x
        return lowest

    starts = [unknowns.nearest(Residual(Tau(ij), Tau(ji), alpha)) for ij, ji, alpha in _STARTS]
    coarse = Objective(source, isotherms[:: max(len(Ts) // 4, 1)], plain)
    starts = [centre, *starts] if prior else starts
    objective, tried = Objective(source, isotherms, plain), []
    for penalty in _PENALTIES:
        if penalty in (_PENALTIES[0], _PENALTIES[-1]):  # another minimum may now be the lowest
            best = solve(coarse, starts, penalty, _SCOUTING_STEPS)
        best = solve(objective, [best], penalty, _STEPS)
        residual = unknowns.residual(best)
        tried.append((residual, Comparison(isotherms, Liquid(base, CASs, {(0, 1): residual}))))
        if not tried[-1][1].strict_mismatches:
            break
    return min(tried, key=lambda attempt: (attempt[1].mismatches, attempt[1].strict_mismatches))
