"""An ideal gas's entropy, where ``thermo``'s closed form of it drowns in rounding.

That of TRC's equation loses up to 0.02 J/(mol K) for about one compound in twelve.
"""

from typing import Any

import numpy as np

_MOST_NOISE = 1e-9  # J/(mol K)
_PROBES = 350.0 + 1e-9 * np.arange(8)  # K
_noisy: dict[str, bool] = {}


def is_noisy(Cp: Any) -> bool:
    """Whether this ``HeatCapacityGas`` needs ``entropy_change``."""
    if Cp.method != "TRCIG":
        return False
    if Cp.CASRN not in _noisy:
        entropies = [Cp.T_dependent_property_integral_over_T(300.0, T) for T in _PROBES.tolist()]
        _noisy[Cp.CASRN] = bool(np.abs(np.diff(entropies, 2)).max() > _MOST_NOISE)
    return _noisy[Cp.CASRN]


def entropy_change(Cp: Any, low: float, high: float) -> float:
    """The integral of Cp/T, by quadrature."""
    from scipy.integrate import quad

    return float(quad(lambda T: Cp(T) / T, low, high, epsabs=1e-11, epsrel=1e-12, limit=200)[0])
