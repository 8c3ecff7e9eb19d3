"""Guevara-Carrion, Fingerhut and Vrabec's volumes of water + methanol + ethanol + 2-propanol.

Their Eq. 4 is a polynomial for this one mixture, and so is a check and not part of the product.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from chemicals import MW

from rtpt_thermo._arrays import Floats
from validation.default_set.volumes.measured import QUATERNARY, QUATERNARY_CASS
from validation.scoring.check import Row

# Table 7: each coefficient in cm³/mol, after the powers of x1, x2 and x3.
_TABLE_7 = {
    (0, 0, 0): 77.06,
    (1, 0, 0): -62.717,
    (0, 1, 0): -36.95818,
    (0, 0, 1): -18.6528,
    (2, 0, 0): 3.40057,
    (0, 2, 0): 0.65434,
    (0, 0, 2): 0.27704,
    (1, 1, 0): 0.58011,
    (1, 0, 1): 1.65257,
    (0, 1, 1): -0.042509,
    (1, 1, 1): -4.68173,
}
_PURE_LIMITS = (17.74, 40.76, 58.68, 77.06)
_STANDARD_ERROR = 0.11
_PARTIALS = ["Vbar_water_cm3_mol", "Vbar_methanol_cm3_mol", "Vbar_ethanol_cm3_mol"]


def equation_4(xs: Floats) -> Floats:
    """V in cm³/mol of each row of mole fractions."""
    return np.asarray(sum(c * (xs[:, :3] ** powers).prod(axis=1) for powers, c in _TABLE_7.items()))


def partial_volumes(xs: Floats, Vs: Floats) -> Floats:
    """Eq. 13-19: the tangent of Eq. 4's slopes through the volumes ``Vs``."""
    slopes = np.array([equation_4(xs + 1e-20j * unit).imag / 1e-20 for unit in np.eye(4)]).T
    return np.asarray((Vs - (xs * slopes).sum(axis=1))[:, None] + slopes)


def rows() -> Iterator[Row]:
    """Eq. 4 and the partial molar volumes, against what the paper prints."""
    table = pd.read_csv(QUATERNARY)
    xs, printed = table[list(QUATERNARY_CASS)].to_numpy(), table[_PARTIALS].to_numpy()
    measured = 1e3 * xs @ [MW(CAS) for CAS in QUATERNARY_CASS.values()] / table.rho_kg_m3.to_numpy()
    quaternary, ternary = (table.table.to_numpy() == number for number in (5, 6))

    limits = np.abs(equation_4(np.eye(4)) - _PURE_LIMITS).max()
    yield Row("Eq. 4: the pure limits, cm³/mol", limits, 0.005)
    misses = (equation_4(xs) - measured)[quaternary | ternary]
    error = float(np.sqrt((misses**2).sum() / (len(misses) - len(_TABLE_7))))
    beside = f"{error:.3f} on {len(misses)} points; printed {_STANDARD_ERROR}"
    yield Row("Eq. 4: the standard error, cm³/mol", abs(error - _STANDARD_ERROR), 0.01, beside)
    misses = np.abs(partial_volumes(xs, equation_4(xs))[:, :3] - printed)[ternary]
    yield Row("Table 6: partial molar volumes, cm³/mol", np.nanmax(misses), 0.01, "the largest")
    misses = np.abs(partial_volumes(xs, measured)[:, :3] - printed)[quaternary].max(axis=1)
    yield Row(
        "Table 5: partial molar volumes, cm³/mol",
        float(np.percentile(misses, 95)),
        0.015,
        f"the 95th percentile of {len(misses)} rows, which rest on the measured V, not Eq. 4's",
    )
