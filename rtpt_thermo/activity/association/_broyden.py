"""Broyden's method for many fields. A step costs their number squared, and Newton's its cube.

With the balance of free sites added, the Jacobian of the mass-action equations is close to the
identity, but for a few directions. So about fourteen steps reach rounding, whatever the size.
"""

from rtpt_thermo._arrays import Floats
from rtpt_thermo._jit import inner_kernel
from rtpt_thermo.activity._workspace import BROYDEN_STEPS, FIRST_STEP_ROW, Workspace
from rtpt_thermo.activity.association._mass_action import miss, set_fields, set_targets

_TOLERANCE = 1e-14  # of the root mean square of the residuals
_LONGEST_STEP = 8.0


@inner_kernel
def _dot(first: Floats, second: Floats, size: int) -> float:
    total = 0.0
    for row in range(size):
        total += first[row] * second[row]
    return total


@inner_kernel
def broyden(work: Workspace, first: int, last: int, size: int) -> bool:
    """Improve the unknowns in ``iterates[0]``; True if they converged.

    The inverse Jacobian is a product of one factor for each step taken, so only the steps are
    kept, each with its squared length after it.
    """
    unknowns, steps = work.iterates[0], work.iterates[FIRST_STEP_ROW:]
    for count in range(BROYDEN_STEPS):
        step = steps[count]
        set_fields(work, size)
        set_targets(work, first, last, size, step)
        for row in range(size):
            step[row] = miss(step[row], unknowns[row])
        if _dot(step, step, size) < size * _TOLERANCE**2:
            return True
        scale = 1.0
        for k in range(count):
            along = _dot(steps[k], step, size) / steps[k, size]
            if k == count - 1:
                scale = 1.0 / (1.0 - along)
            else:
                for row in range(size):
                    step[row] += along * steps[k + 1, row]
        for row in range(size):
            step[row] *= scale
            unknowns[row] += step[row]
        step[size] = _dot(step, step, size)
        if not 0.0 < step[size] < size * _LONGEST_STEP**2:
            break
    return False
