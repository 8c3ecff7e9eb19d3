"""How the dimers' term of the vapor's G/RT changes with T and P, to the third order.

The term is ln(1 + s²) - Σ y_i ln(1 + 2 k_i s), as in ``_dimers``. T and P act on it through
ln k_i = ½ ln(K_i P), which is linear in 1/T and in ln P. Since the term is stationary in s, the
first derivatives of s give all its derivatives up to the third.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.phases._dimers import extent

_NO_DIMERS = 1e-140  # an s whose square would underflow


class _Response(NamedTuple):
    """Derivatives in ln T or ln P."""

    ln_ks: Floats
    ln_s: float
    ln_odds: Floats  # of each acid's 2 k s, which is its bound over its free amount


class Dimerization:
    """The dimers of one vapor. ``root_Ks`` is (3, N): √K, and the slopes of its logarithm in T.

    A ``g_...`` is a derivative of the term; in its name, t stands for ln T and p for ln P.
    """

    def __init__(self, root_Ks: Floats, T: float, P: float, ys: Floats) -> None:
        s = extent(root_Ks[0], math.sqrt(P), ys)
        self._odds = odds = 2.0 * s * math.sqrt(P) * root_Ks[0]
        self._ys, self._ln_ks_t = ys, T * root_Ks[1]
        self.dimers = d = s * s / (1.0 + s * s)  # for each mole of monomer units; Z falls by this
        self._bound = odds / (1.0 + odds)  # the share of each acid that is in dimers
        self._spread = ys * self._bound / (1.0 + odds)
        self._curvature = 4.0 * d * (1.0 - d)
        self._stiffness = self._curvature - self._spread.sum() if s > _NO_DIMERS else math.inf

    def _response(self, ln_ks: Floats) -> _Response:
        ln_s = float(self._spread @ ln_ks) / self._stiffness
        return _Response(ln_ks, ln_s, ln_ks + ln_s)

    @cached_property
    def _t(self) -> _Response:
        return self._response(self._ln_ks_t)

    @cached_property
    def _p(self) -> _Response:
        return self._response(0.0 * self._ys + 0.5)

    def _of_ln_phis(self, u: _Response) -> Floats:
        slopes: Floats = 2.0 * self.dimers * u.ln_s - self._bound * u.ln_odds
        return slopes

    def _second(self, u: _Response, v: _Response) -> float:
        """The second derivative, if ln k were linear in both variables."""
        return self._curvature * u.ln_s * v.ln_s - float(self._spread @ (u.ln_odds * v.ln_odds))

    def _third(self, u: _Response, v: _Response, w: _Response) -> float:
        """The third derivative, if ln k were linear in all three."""
        own = 2.0 * self._curvature * (1.0 - 2.0 * self.dimers) * u.ln_s * v.ln_s * w.ln_s
        skew = self._spread * (1.0 - 2.0 * self._bound)
        return own - float(skew @ (u.ln_odds * v.ln_odds * w.ln_odds))

    def ln_phis_t(self) -> Floats:
        return self._of_ln_phis(self._t)

    def ln_phis_p(self) -> Floats:
        return self._of_ln_phis(self._p)

    def g(self) -> float:
        return -math.log1p(-self.dimers) - float(self._ys @ np.log1p(self._odds))

    def g_t(self) -> float:
        return -float((self._ys * self._bound) @ self._ln_ks_t)

    # Each further derivative of ln k in ln T only turns the sign of the first.
    def g_tt(self) -> float:
        return self._second(self._t, self._t) - self.g_t()

    def g_ttt(self) -> float:
        t = self._t
        return self._third(t, t, t) - 3.0 * self._second(t, t) + self.g_t()

    def g_tp(self) -> float:
        return self._second(self._t, self._p)

    def g_ttp(self) -> float:
        return self._third(self._t, self._t, self._p) - self.g_tp()

    def g_pp(self) -> float:
        return self._second(self._p, self._p)

    def g_tpp(self) -> float:
        return self._third(self._t, self._p, self._p)

    def g_ppp(self) -> float:
        return self._third(self._p, self._p, self._p)
