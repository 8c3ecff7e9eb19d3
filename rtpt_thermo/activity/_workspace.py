"""The memory that the activity kernels share, so that none of them allocates.

Derivatives are indexed by variable: 0 to N - 1 for the amounts, and N for the temperature.
A name that ends in ``_T`` or ``_TT`` is a first or second derivative in temperature.
"""

from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats, Integers, Records
from rtpt_thermo._jit import kernel

# The three fields on a molecule: cA on its acceptor sites, cN on its donor sites once it accepts
# a bond, and c2 on them while it accepts none. Sites themselves are just ACCEPTOR or DONOR.
ACCEPTOR, DONOR, WEAK_DONOR = 0, 1, 2

FIRST_STEP_ROW, BROYDEN_STEPS = 4, 30  # the rows of ``iterates`` that hold Broyden's steps


def _floats(names: str) -> list[tuple[str, str]]:
    return [(name, "f8") for name in names.split()]


_COMMON = np.dtype([("T", "f8"), ("structure", "i8"), ("has_contact_value", "i8")])

# What depends on temperature alone.
_PURE = np.dtype(
    [
        ("weights", "f8", (3, 3)),  # V and the weights of zeta_2 and zeta_3, by derivative order
        ("radius", "f8", 3),  # half of the PC-SAFT segment diameter, by derivative order
        *_floats("size ln_size ln_size_T ln_size_TT"),  # V^p
        *_floats("root_strength ln_root_strength_T ln_root_strength_TT"),  # √(ΔN/g)
        *_floats("ratio ln_ratio_T ln_ratio_TT"),  # Δ2/ΔN
        *_floats("helmholtz helmholtz_T"),  # A(association)/RT of the pure liquid
    ]
)
_CROSS = np.dtype(
    [
        *_floats("tau tau_T tau_TT G"),
        # Δ/g and its logarithm's two derivatives: ΔN at [DONOR], and Δ2 at [WEAK_DONOR].
        ("strength", "f8", (3, 3)),
    ]
)

# What depends on composition too.
_LOCAL = np.dtype(
    [
        ("amount", "f8"),
        ("root_density", "f8"),  # √(g/V), so that bonds go as the product of two of these
        ("full_root_density", "f8"),  # kept while the solver weakens root_density
        ("field", "f8", 3),
        ("unknown", "i8", 3),  # each field's place among Newton's unknowns, or -1
        ("ln_Z", "f8"),
        ("slope", "f8", 3),  # d ln Z by each field
        ("curvature", "f8", (3, 3)),
        ("free", "f8", 2),  # free sites per molecule
        ("free_slope", "f8", (2, 3)),
        *_floats("nrtl_sum nrtl_mean nrtl_sum_T nrtl_mean_T"),
    ]
)


class Workspace(NamedTuple):
    """One mixture's parameters, with room for its state at one temperature and composition."""

    components: Records
    pairs: Records
    common: Records
    pure: Records
    cross: Records
    local: Records
    moments: Floats  # V, zeta_2 and zeta_3: their derivatives by variable, then their values
    scratch: Floats  # for the second derivatives
    density_slopes: Floats  # d ln root_density, by component and variable
    system: Floats
    iterates: Floats
    hosts: Integers  # the component and the kind of field of each of Newton's unknowns


@kernel
def new_workspace(components: Records, pairs: Records) -> Workspace:
    """A workspace that refers to these parameters; ``set_temperature`` makes it usable."""
    N = len(components)
    fields = 2
    for i in range(N):
        fields += min(components[i]["acceptors"], 1) + 2 * min(components[i]["donors"], 1)
    return Workspace(
        components,
        pairs,
        np.empty(1, _COMMON),
        np.empty(N, _PURE),
        np.empty((N, N), _CROSS),
        np.empty(N, _LOCAL),
        np.empty((3, N + 2)),
        np.empty((6, N + 3)),
        np.empty((N, N + 1)),
        np.empty((fields, fields + N + 1)),
        np.empty((FIRST_STEP_ROW + BROYDEN_STEPS, fields)),
        np.empty((fields, 2), np.int64),
    )
