"""Chemical potentials of one phase inside kernels: μ = ln(f/P) = ln x + ln φ.

Compositions are held as logarithms, so that a trace keeps all its digits.
"""

import math
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.activity._excess import set_gradient, set_hessian
from rtpt_thermo.activity._workspace import Workspace
from rtpt_thermo.phases._fugacity import set_ln_phi_slopes, set_ln_phis

NOISE = 2e-13  # the rounding error allowed in a Gibbs energy over RT of order 1


class Medium(NamedTuple):
    """What turns a composition into potentials at one T and P, besides the activity model."""

    P: float
    terms: Floats  # of the vapor
    ln_phi0: Floats  # of the pure liquids
    scratch: Floats


@kernel
def new_medium(P: float, terms: Floats, ln_phi0: Floats) -> Medium:
    """A medium with its scratch space."""
    return Medium(P, terms, ln_phi0, np.empty(len(ln_phi0) + 1))


@inner_kernel
def normalize(ln_amounts: Floats) -> float:
    """Turn ln amounts into ln fractions, and return ln of their total."""
    largest, total = -math.inf, 0.0
    for i in range(len(ln_amounts)):
        largest = max(largest, ln_amounts[i])
    for i in range(len(ln_amounts)):
        total += math.exp(ln_amounts[i] - largest)
    ln_total = math.log(total)
    for i in range(len(ln_amounts)):
        ln_amounts[i] = (ln_amounts[i] - largest) - ln_total
    return largest + ln_total


@inner_kernel
def distance(ln_x: Floats, ln_other: Floats) -> float:
    """The largest difference in ln x between two compositions."""
    largest = 0.0
    for i in range(len(ln_x)):
        largest = max(largest, abs(ln_x[i] - ln_other[i]))
    return largest


@inner_kernel
def set_potentials(
    work: Workspace, medium: Medium, is_vapor: bool, ln_x: Floats, x: Floats, mu: Floats
) -> None:
    """Fill ``x`` and ``mu`` from ``ln_x``."""
    for i in range(len(x)):
        x[i] = math.exp(ln_x[i])
    if is_vapor:
        set_ln_phis(medium.terms, medium.P, x, medium.scratch)
    else:
        set_gradient(work, x, medium.scratch)
    for i in range(len(x)):
        mu[i] = ln_x[i] + medium.scratch[i] + (0.0 if is_vapor else medium.ln_phi0[i])


@kernel  # set_hessian allocates
def set_slopes(work: Workspace, medium: Medium, is_vapor: bool, x: Floats, slopes: Floats) -> None:
    """Fill ``slopes`` (N + 1, N + 1) with n d(ln φ_i)/dn_j, right after ``set_potentials``."""
    if is_vapor:
        set_ln_phi_slopes(medium.terms, medium.P, x, medium.scratch, slopes)
    else:
        set_hessian(work, x, slopes)
