"""A binary's excess Gibbs energy as a short series in composition and temperature.

G^E/RT = x1 x2 Σ c_tk f_t(T) B_k(x1). The B_k span four Redlich-Kister terms and two steep terms at
each dilute end, as an alcohol in an alkane needs. They are combined so that each is even or odd in
x1 - x2, and so that their ln γ are orthogonal. At ``T_CENTER``, the three rows of c are those of
G^E/RT, H^E/RT and -Cp^E/R.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from fluids.constants import R
from numpy.typing import ArrayLike
from scipy.special import expit

from rtpt_thermo._arrays import Floats

T_CENTER = 320.0
SHAPE = (3, 8)  # of c: terms in T, terms in x1
PARITY = np.tile([1.0, -1.0], 4)  # what exchanging the compounds does to each column of c
NODES = np.concatenate([[0.0], expit(1.1 * np.sinh(np.linspace(-2.2, 2.2, 13))), [1.0]])
_STEEP_WIDTHS = (0.2, 0.03)  # in mole fraction


def _plain_ln_gamma_terms(x1: Floats) -> Floats:
    x2, ones = 1.0 - x1, np.ones_like(x1)
    d = x1 - x2
    values, slopes = [ones, d, d**2, d**3], [0.0 * ones, 2.0 * ones, 4.0 * d, 6.0 * d**2]
    for width in _STEEP_WIDTHS:
        left, right = width / (width + x1), width / (width + x2)
        values += [left + right, left - right]
        slopes += [(right**2 - left**2) / width, -(right**2 + left**2) / width]
    B, slope = np.stack(values, axis=-1), np.stack(slopes, axis=-1)
    x1, x2 = x1[..., None], x2[..., None]
    return np.stack([x2**2 * (B + x1 * slope), x1**2 * (B - x2 * slope)], axis=-2)


def _orthogonalizer() -> Floats:
    """Gram-Schmidt over ``NODES``. The first term stays Margules's, and the rest get its norm."""
    terms = _plain_ln_gamma_terms(NODES).reshape(-1, SHAPE[1])
    factor = np.linalg.cholesky(terms.T @ terms)
    return np.asarray(np.linalg.inv(factor).T * factor[0, 0] * (np.outer(PARITY, PARITY) > 0.0))


_ORTHOGONALIZER = _orthogonalizer()


def ln_gamma_terms(x1s: Floats) -> Floats:
    """ln γ1 and ln γ2 of each term in composition, (..., 2, 8)."""
    return _plain_ln_gamma_terms(x1s) @ _ORTHOGONALIZER


def gibbs_terms(x1s: Floats) -> Floats:
    """x1 x2 B_k, (..., 8)."""
    xs = np.stack([x1s, 1.0 - x1s], axis=-1)
    return np.asarray((xs[..., None] * ln_gamma_terms(x1s)).sum(axis=-2))


def temperature_terms(Ts: Floats) -> Floats:
    """f_t, (..., 3)."""
    ratio = T_CENTER / Ts
    return np.stack([np.ones_like(ratio), ratio - 1.0, ratio - 1.0 - np.log(ratio)], axis=-1)


def enthalpy_terms(Ts: Floats) -> Floats:
    """-R T² df_t/dT in J/mol, (..., 3)."""
    return np.asarray(R * np.stack([0.0 * Ts, np.full_like(Ts, T_CENTER), T_CENTER - Ts], axis=-1))


@dataclass(frozen=True, eq=False)
class Curves:
    """What is predicted of a binary.

    Attributes:
        coefficients: c, of shape ``SHAPE``.
        ln_gamma_error: The standard error of ln γ at infinite dilution. At x it is about
            (1 - x)² times this, and that of G^E/RT is x1 x2 times this.
        HE_error: The standard error of the equimolar H^E in J/mol. At x it is about 4 x1 x2 times
            this. Both hold two errors in three, and the tails are heavier than normal.
        basis: What the prediction rests on, in a phrase.
    """

    coefficients: Floats
    ln_gamma_error: float
    HE_error: float
    basis: str

    def at(self, Ts: ArrayLike, x1s: ArrayLike) -> tuple[Floats, Floats]:
        """ln γ, (n, 2), and H^E in J/mol, (n,). ``Ts`` in K and ``x1s`` are broadcast."""
        T, x1 = np.broadcast_arrays(*(np.atleast_1d(np.asarray(a, float)) for a in (Ts, x1s)))
        gibbs, enthalpy = (f(T) @ self.coefficients for f in (temperature_terms, enthalpy_terms))
        ln_gammas = (ln_gamma_terms(x1) * gibbs[..., None, :]).sum(axis=-1)
        return ln_gammas, (gibbs_terms(x1) * enthalpy).sum(axis=-1)

    def reversed(self) -> Self:
        """The same binary with its compounds exchanged."""
        return replace(self, coefficients=self.coefficients * PARITY)
