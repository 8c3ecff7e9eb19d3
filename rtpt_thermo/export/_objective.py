"""How far an NRTL residual leaves a binary from the source model."""

import math
from collections.abc import Sequence

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import kernel
from rtpt_thermo.activity._nrtl import add_nrtl_gradient, set_nrtl
from rtpt_thermo.activity._workspace import new_workspace
from rtpt_thermo.export._isotherm import (
    STABILITY_X1S,
    X1S,
    Azeotrope,
    Isotherm,
    binary,
    stabilities,
)
from rtpt_thermo.export._liquid import T_STEP, Liquid, enthalpies

# Root-mean-square errors that count alike.
_LN_GAMMA, _LN_PRESSURE, _HE = 0.03, 0.01, 100.0
_LN_VOLATILITY = 0.012  # at an azeotrope
_LN_ACTIVITY = 0.02  # between two liquids in equilibrium
_STABILITY = 0.01  # near a critical solution point
_IN_GAP = 0.1  # the weight of a liquid that would split; it still matters with a third component
_NEAR_CRITICAL = 0.02
_DIP = 0.001  # of G/RT
_MARGIN = 0.005  # by which a stability or ln(relative volatility) should keep its sign
_AZEOTROPE_REACH = 0.15  # in x1: how far an azeotrope may move without a penalty


@kernel
def _nrtl_ln_gammas(components: Records, pairs: Records, terms: Floats, xs: Floats) -> Floats:
    """NRTL's ln γ at ``xs`` (n, m, 2) for the rows τ12, τ21, α of ``terms``; spoils ``pairs``."""
    work = new_workspace(components, pairs)
    out, gradient = np.empty(xs.shape), np.zeros(3)
    for row in range(len(xs)):
        for i in range(2):
            pair = pairs[i, 1 - i]
            pair["a"], pair["alpha"] = terms[row, i], terms[row, 2]
        set_nrtl(pairs, work.cross, 1.0)
        for k in range(xs.shape[1]):
            gradient[0] = gradient[1] = 0.0
            add_nrtl_gradient(pairs, work.cross, work.local, xs[row, k], gradient)
            out[row, k, 0], out[row, k, 1] = gradient[0], gradient[1]
    return out


def _shortfall(source: Floats, values: Floats) -> Floats:
    """Above zero where ``values`` have lost the sign of ``source``, or nearly so."""
    margins = np.minimum(0.2 * np.abs(source), _MARGIN)
    shortfalls: Floats = np.maximum(margins - np.sign(source) * values, 0.0) / _MARGIN
    return shortfalls


def _islands(slopes: Floats) -> Floats:
    """Above zero for each row of stabilities that has stable liquids between unstable ones."""
    before = np.minimum.accumulate(slopes, axis=1)
    after = np.minimum.accumulate(slopes[:, ::-1], axis=1)[:, ::-1]
    shores = np.maximum(before, after)
    heights = np.minimum(slopes - np.maximum(shores, -_MARGIN), _MARGIN - shores)
    islands: Floats = np.maximum(heights.max(axis=1), 0.0) / _MARGIN
    return islands


class Objective:
    """The errors of ``base`` plus an NRTL residual against the isotherms of ``source``.

    Arrays run over temperature, then composition: X1S, and after it the two liquids of the gap.
    """

    def __init__(self, source: Liquid, isotherms: Sequence[Isotherm], base: Liquid) -> None:
        Ts = np.array([line.T for line in isotherms])
        self.Ts = np.concatenate([Ts - T_STEP, Ts + T_STEP])  # at which ``errors`` needs terms
        self._Ts, self._splits = Ts[:, None], np.array([bool(line.gap) for line in isotherms])
        self._packed = base.mixture.components, np.zeros_like(base.mixture.pairs)
        self._xs = binary(np.array([[*X1S, *(line.gap or (0.5, 0.5))] for line in isotherms]))
        self._both_xs = np.concatenate([self._xs, self._xs])
        ln_gammas, of_base = (
            np.array(
                [model.ln_gammas(*state) for state in zip(self.Ts, self._both_xs, strict=True)]
            )
            for model in (source, base)
        )
        self._wanted = ln_gammas - of_base
        self._ln_gammas = ln_gammas.reshape(2, *self._xs.shape).mean(axis=0)
        self._stabilities = stabilities(self._ln_gammas[:, :-2])
        self._least_humps = np.minimum(0.3 * self._humps(self._ln_gammas), 2.0 * _DIP)
        self._set_weights(isotherms)

    def _set_weights(self, isotherms: Sequence[Isotherm]) -> None:
        stable = np.array([line.is_stable for line in isotherms])
        weights = np.column_stack([np.where(stable, 1.0, _IN_GAP), self._splits, self._splits])
        self._weights = weights / np.linalg.norm(weights, axis=1, keepdims=True)
        ln_Ks = np.nan_to_num([line.ln_Ks for line in isotherms]) * stable[..., None]
        self._ys = self._xs[:, :-2] * np.exp(ln_Ks) * self._weights[:, :-2, None]
        self._ln_alphas = ln_Ks[..., 0] - ln_Ks[..., 1]  # zero where no sign is asked for
        self._at_azeotropes = np.zeros_like(self._ln_alphas)
        self._in_gaps = np.zeros((len(isotherms), len(STABILITY_X1S)), bool)
        for row, line in enumerate(isotherms):
            if line.gap:
                self._in_gaps[row] = (line.gap[0] - 0.05 < STABILITY_X1S) & (
                    line.gap[1] + 0.05 > STABILITY_X1S
                )
            azeotropes = line.azeotropes()
            if len(azeotropes) > 1:
                azeotropes = [self._keep_inner(row, azeotropes)]
            for x1, heterogeneous in azeotropes:
                self._ln_alphas[row, 1:-1] *= np.abs(X1S[1:-1] - x1) > _AZEOTROPE_REACH
                self._at_azeotropes[row, np.abs(X1S - x1).argmin()] = not heterogeneous

    def _keep_inner(self, row: int, azeotropes: list[Azeotrope]) -> Azeotrope:
        """NRTL can seldom follow two azeotropes; reaching for both would misplace both."""
        inner = min(azeotropes, key=lambda azeotrope: abs(azeotrope.x1 - 0.5))
        for outer in azeotropes:
            if outer is not inner:
                self._ln_alphas[row] *= (X1S - outer.x1) * (inner.x1 - outer.x1) > 0.0
        return inner

    def errors(self, terms: Floats, penalty: float) -> Floats:
        """Scaled errors for the rows τ12, τ21, α at ``Ts``.

        ``penalty`` weighs the gain or loss of a liquid split or an azeotrope.
        """
        misses = _nrtl_ln_gammas(*self._packed, terms, self._both_xs) - self._wanted
        colder, warmer = misses.reshape(2, *self._xs.shape)
        misses = 0.5 * (colder + warmer)
        ln_gammas, on_grid = self._ln_gammas + misses, misses[:, :-2]
        ln_alpha_misses = on_grid[..., 0] - on_grid[..., 1]
        slopes = stabilities(ln_gammas[:, :-2])
        lowest, wanted = slopes.min(axis=1), self._stabilities.min(axis=1)
        dips = np.maximum(self._least_humps - self._humps(ln_gammas), 0.0) / _DIP
        parts = [
            misses * self._weights[..., None] / _LN_GAMMA,
            np.einsum("...i,...i", self._ys, on_grid) / _LN_PRESSURE,
            enthalpies(self._Ts, self._xs, colder, warmer) * self._weights / _HE,
            (ln_alpha_misses * self._at_azeotropes).sum(axis=1) / _LN_VOLATILITY,
            (misses[:, -1] - misses[:, -2]) / _LN_ACTIVITY,
            (lowest - wanted) * (np.abs(wanted) < _NEAR_CRITICAL) / _STABILITY,
            _shortfall(self._stabilities * ~self._in_gaps, slopes),
            dips,
            penalty * np.minimum(dips.max(axis=1), _islands(slopes[self._splits])),
            penalty * _shortfall(wanted, lowest),
            penalty * _shortfall(self._ln_alphas, self._ln_alphas + ln_alpha_misses),
        ]
        return np.concatenate([part.ravel() for part in parts]) / math.sqrt(len(self._Ts))

    def _humps(self, ln_gammas: Floats) -> Floats:
        """G/RT above the chord across each gap. NRTL easily dips there, to a third liquid."""
        xs = self._xs[self._splits]
        G = np.einsum("...i,...i", xs, ln_gammas[self._splits] + np.log(np.maximum(xs, 1e-300)))
        x1s = xs[..., 0]
        shares = (X1S - x1s[:, -2:-1]) / (x1s[:, -1:] - x1s[:, -2:-1])
        chords = G[:, -2:-1] + shares * (G[:, -1:] - G[:, -2:-1])
        humps: Floats = (G[:, :-2] - chords) * ((shares > 0.0) & (shares < 1.0))
        return humps
