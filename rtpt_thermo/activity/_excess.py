"""G^E as the sum of its terms: the kernels that the rest of the package calls.

With f = n G^E/RT, the *gradient* is (ln γ_1 ... ln γ_N, df/dT) and the *hessian* holds the second
derivatives of f in the same order, both at one mole. So H^E = -R T² gradient[N].
Mole fractions ``x`` must sum to 1. The order of calls is ``new_workspace``, ``set_temperature``,
``set_gradient`` and, for that same composition, ``set_hessian``.
"""

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import OutOfRangeError
from rtpt_thermo._jit import inner_kernel, kernel, large_inner_kernel
from rtpt_thermo.activity._combinatorial import (
    add_combinatorial_gradient,
    add_combinatorial_hessian,
    set_size,
)
from rtpt_thermo.activity._nrtl import add_nrtl_gradient, add_nrtl_hessian, set_nrtl
from rtpt_thermo.activity._pressure import add_pressure_gradient, add_pressure_hessian
from rtpt_thermo.activity._shift import add_shift_gradient, add_shift_hessian
from rtpt_thermo.activity._workspace import Workspace, new_workspace
from rtpt_thermo.activity.association._contact import set_contact_weights
from rtpt_thermo.activity.association._energy import (
    add_association_gradient,
    can_bond,
    set_association,
    solve_pure,
)
from rtpt_thermo.activity.association._hessian import helmholtz_hessian
from rtpt_thermo.parameters._curves import liquid_volume


@inner_kernel
def set_temperature(work: Workspace, T: float) -> None:
    """Compute all that depends on the parameters and T alone."""
    common = work.common[0]
    common["T"], common["has_contact_value"] = T, 0
    for i in range(len(work.pure)):
        component, pure = work.components[i], work.pure[i]
        volume = pure["weights"][0]
        volume[0], volume[1], volume[2] = liquid_volume(component["volume"], T)
        if not volume[0] > 0.0:
            raise OutOfRangeError("a liquid's volume correlation is not positive")
        set_size(pure, component["size_exponent"])
        set_contact_weights(component, pure, T)
        if component["segments"] > 0.0 or component["covolume"] > 0.0:
            common["has_contact_value"] = 1
    set_nrtl(work.pairs, work.cross, T)
    set_association(work, T)


@inner_kernel
def _pure_index(x: Floats) -> int:
    """The only component present, or -1."""
    found = -1
    for i in range(len(x)):
        if x[i] != 0.0:
            if found >= 0:
                return -1
            found = i
    return found


@inner_kernel
def _finish(x: Floats, gradient: Floats) -> None:
    """Clear the rounding error of a pure liquid, and refuse an overflow."""
    pure = _pure_index(x)
    if pure >= 0:
        gradient[pure] = gradient[len(x)] = 0.0
    for a in range(len(x) + 1):
        if not abs(gradient[a]) < np.inf:
            raise OutOfRangeError("the activity coefficients overflow")


@inner_kernel
def set_gradient(work: Workspace, x: Floats, gradient: Floats) -> None:
    """ln γ and d(G^E/RT)/dT."""
    for a in range(len(x) + 1):
        gradient[a] = 0.0
    add_association_gradient(work, x, gradient)
    add_combinatorial_gradient(work.pure, x, gradient)
    add_nrtl_gradient(work.pairs, work.cross, work.local, x, gradient)
    if work.pairs[0, 0]["shifted"] != 0.0:
        add_shift_gradient(work.pairs, work.common[0]["T"], x, gradient)
    if work.pairs[0, 0]["overpressure"] != 0.0:
        add_pressure_gradient(work.pairs, work.common[0]["T"], x, gradient)
    _finish(x, gradient)


@large_inner_kernel
def set_hessian(work: Workspace, x: Floats, hessian: Floats) -> None:
    """The second derivatives, except that [N, N] lacks the pure liquids' association."""
    N = len(x)
    helmholtz_hessian(work, 0, N, hessian)
    for k in range(N):
        hessian[k, N] -= work.pure[k]["helmholtz_T"]
        hessian[N, k] -= work.pure[k]["helmholtz_T"]
    add_combinatorial_hessian(work.pure, x, hessian)
    add_nrtl_hessian(work.pairs, work.cross, work.local, x, hessian)
    if work.pairs[0, 0]["shifted"] != 0.0:
        add_shift_hessian(work.pairs, work.common[0]["T"], x, hessian)
    if work.pairs[0, 0]["overpressure"] != 0.0:
        add_pressure_hessian(work.pairs, work.common[0]["T"], x, hessian)


@kernel
def gradient_at(components: Records, pairs: Records, T: float, x: Floats) -> Floats:
    """The gradient at one state."""
    work = new_workspace(components, pairs)
    gradient = np.empty(len(x) + 1)
    set_temperature(work, T)
    set_gradient(work, x, gradient)
    return gradient


@kernel
def hessian_at(components: Records, pairs: Records, T: float, x: Floats) -> Floats:
    """The whole hessian at one state."""
    N = len(x)
    work = new_workspace(components, pairs)
    hessian, of_pure = np.empty((N + 1, N + 1)), np.empty((N + 1, N + 1))
    set_temperature(work, T)
    set_gradient(work, x, np.empty(N + 1))
    set_hessian(work, x, hessian)
    for k in range(N):
        if x[k] > 0.0 and can_bond(work, k, k):
            solve_pure(work, k)
            helmholtz_hessian(work, k, k + 1, of_pure)
            hessian[N, N] -= x[k] * of_pure[N, N]
    if _pure_index(x) >= 0:
        hessian[N, N] = 0.0
    return hessian


@kernel
def gradients_at(components: Records, pairs: Records, Ts: Floats, xs: Floats, out: Floats) -> None:
    """Fill each row of ``out`` with as much of the gradient as fits.

    ``Ts`` has one element or one for each row; the rows of ``xs`` are normalized here.
    """
    N = len(components)
    work = new_workspace(components, pairs)
    x, gradient = np.empty(N), np.empty(N + 1)
    for row in range(len(xs)):
        if row == 0 or (len(Ts) > 1 and Ts[row] != Ts[row - 1]):
            set_temperature(work, Ts[row])
        total = 0.0
        for i in range(N):
            total += xs[row, i]
        for i in range(N):
            x[i] = xs[row, i] / total
        set_gradient(work, x, gradient)
        for a in range(out.shape[1]):
            out[row, a] = gradient[a]


@kernel
def term_gradients_at(components: Records, pairs: Records, T: float, x: Floats) -> Floats:
    """The gradients of the association, combinatorial and residual terms, one a row."""
    work = new_workspace(components, pairs)
    terms = np.zeros((3, len(x) + 1))
    set_temperature(work, T)
    add_association_gradient(work, x, terms[0])
    add_combinatorial_gradient(work.pure, x, terms[1])
    add_nrtl_gradient(work.pairs, work.cross, work.local, x, terms[2])
    if pairs[0, 0]["shifted"] != 0.0:
        add_shift_gradient(pairs, T, x, terms[2])
    for term in range(3):
        _finish(x, terms[term])
    return terms
