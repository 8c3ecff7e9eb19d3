"""Chemical potentials of one phase inside kernels: μ = ln(f/P) = ln x + ln φ.

Compositions are held as logarithms, so that a trace keeps all its digits.
"""

import math
from typing import NamedTuple

import numpy as np
from fluids.constants import atm

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._jit import inner_kernel, kernel, large_inner_kernel, spliced_kernel
from rtpt_thermo.activity._excess import set_gradient, set_hessian, set_temperature
from rtpt_thermo.activity._workspace import Workspace
from rtpt_thermo.phases._fugacity import (
    new_references,
    pure_ln_phis,
    set_ln_phi_slopes,
    set_ln_phis,
    set_references,
)

NOISE = 2e-13  # the rounding error allowed in a Gibbs energy over RT of order 1


class Medium(NamedTuple):
    """A feed at one T and P, with all that gives its potentials besides the activity model."""

    T: float
    P: float
    ln_z: Floats
    terms: Floats  # of the vapor
    ln_phi0: Floats  # of the pure liquids
    scratch: Floats


@kernel
def new_medium(
    work: Workspace, virials: Records, feels_P: bool, ln_z: Floats, T: float, P: float
) -> Medium:
    """A medium; and ``work`` is brought to its T, and to its P if it ``feels_P``."""
    if feels_P:
        work.pairs[0, 0]["overpressure"] = P - atm
    set_temperature(work, T)
    terms, ln_f0, volume = new_references(len(ln_z))
    set_references(work.components, virials, T, terms, ln_f0, volume)
    return Medium(T, P, ln_z, terms[0], pure_ln_phis(ln_f0, volume, P), np.empty(len(ln_z) + 1))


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


@large_inner_kernel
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


@spliced_kernel
def set_slopes(work: Workspace, medium: Medium, is_vapor: bool, x: Floats, slopes: Floats) -> None:
    """Fill ``slopes`` (N + 1, N + 1) with n d(ln φ_i)/dn_j, right after ``set_potentials``."""
    if is_vapor:
        set_ln_phi_slopes(medium.terms, medium.P, x, medium.scratch, slopes)
    else:
        set_hessian(work, x, slopes)
