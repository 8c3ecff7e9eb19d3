"""The least Gibbs energy of a given set of phases."""

import math
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError
from rtpt_thermo._jit import inner_kernel, kernel
from rtpt_thermo.activity._workspace import Workspace
from rtpt_thermo.equilibrium._potentials import (
    NOISE,
    Medium,
    distance,
    normalize,
    set_potentials,
    set_slopes,
)
from rtpt_thermo.equilibrium._steps import (
    Phases,
    new_phases,
    set_newton_step,
    set_substitution,
    share_out,
    take_step,
)

_MAX_STEPS = 600
_EQUAL = 1e-11  # in μ
_SAME_LIQUID = 1e-4  # in ln x
_X, _MU, _AMOUNT, _EXCESS = range(4)  # what is remembered of the last accepted step


class Split(NamedTuple):
    """Phases in equilibrium, over the components that the feed holds."""

    T: float
    P: float
    betas: Floats
    ln_xs: Floats
    vapor: int  # the vapor's row, or -1
    plane: Floats  # ln(f/P) of each component
    G: float  # over RT, less the pure ideal gases at T and P
    offset: float  # ln(f in the vapor/f in the liquids): zero unless the vapor fraction is held

    @property
    def VF(self) -> float:
        return float(self.betas[self.vapor]) if self.vapor >= 0 else 0.0

    @property
    def ln_liquids(self) -> Floats:
        if self.vapor < 0:
            return self.ln_xs
        return self.ln_xs.take([k for k in range(len(self.betas)) if k != self.vapor], axis=0)


@inner_kernel
def _redundant(phases: Phases, vapor: int, ln_n: Floats) -> int:
    """A phase that has vanished, or a liquid just poured into its twin; else -1."""
    for k in range(len(ln_n)):
        if phases.beta[k] == 0.0:
            return k
    for k in range(len(ln_n)):
        for twin in range(k):
            liquids = k != vapor and twin != vapor
            if liquids and distance(phases.ln_x[k], phases.ln_x[twin]) < _SAME_LIQUID:
                for i in range(ln_n.shape[1]):
                    ln_n[twin, i] += math.log1p(phases.beta[k] / phases.beta[twin])
                return k
    return -1


@inner_kernel
def _went_uphill(phases: Phases, before: Floats, noise: float) -> bool:
    """Whether G rose since ``_remember``, judged so that a phase of 1e-15 mol still counts.

    By Gibbs-Duhem, Σ x Δμ is ½ Σ Δx Δμ after a small move, and that form has no rounding to speak
    of. The rest of the change is carried by amounts outside their hosts.
    """
    rise = 0.0
    for k in range(len(phases.beta)):
        beta, exact, second_order, moved = phases.beta[k], 0.0, 0.0, 0.0
        for i in range(len(phases.host)):
            x, change = phases.x[k, i], phases.mu[k, i] - before[_MU, k, i]
            exact += x * change
            second_order += 0.5 * (x - before[_X, k, i]) * change
            moved += abs(x - before[_X, k, i]) * (1.0 + abs(change))
            if k != phases.host[i]:
                gained = beta * x - before[_AMOUNT, k, i]
                rise += gained * before[_EXCESS, k, i] - noise * abs(gained)
        rise += beta * (exact - noise if moved > 1e-6 else second_order - noise * moved)
    return not rise <= 0.0


@inner_kernel
def _remember(phases: Phases, before: Floats) -> None:
    """Keep what ``_went_uphill`` needs, right after ``set_substitution``."""
    for k in range(len(phases.beta)):
        for i in range(len(phases.host)):
            before[_X, k, i], before[_MU, k, i] = phases.x[k, i], phases.mu[k, i]
            before[_AMOUNT, k, i] = phases.beta[k] * phases.x[k, i]
            before[_EXCESS, k, i] = -phases.step[k, i]


@kernel
def minimize_gibbs(
    work: Workspace,
    medium: Medium,
    ln_n: Floats,
    vapor: int,
    VF: float,
    ceiling: float,
    slack: float,
) -> tuple[int, Split]:
    """Improve ``ln_n``, ln amounts by phase and component, until the fugacities are equal.

    ``vapor`` is the vapor's row or -1; its amount is held at ``VF`` if that is above zero.
    The last phase is first shrunk until G/RT is below ``ceiling``. The fugacities may be left to
    differ by ``slack`` times the offset.

    Returns a row to delete before calling again (or -1 when converged), and the phases.
    """
    (count, N), ln_z, ln_phi0 = ln_n.shape, medium.ln_z, medium.ln_phi0
    phases, moved, plane = new_phases(count, N), np.empty((count, N)), np.empty(N)
    before = np.empty((4, count, N))
    held = vapor if VF > 0.0 else -1
    length, newton, started, noise = 1.0, True, False, NOISE
    for i in range(N):
        noise += NOISE * math.exp(ln_z[i]) * abs(ln_phi0[i])
    for _ in range(_MAX_STEPS):
        if started:
            take_step(phases, ln_n, newton, length, moved)
        else:
            for k in range(count):
                for i in range(N):
                    moved[k, i] = ln_n[k, i] + (math.log(length) if k == count - 1 else 0.0)
        share_out(ln_z, held, VF, moved, plane)
        G = 0.0
        for k in range(count):
            phases.beta[k] = 0.0
            if moved[k, 0] > -math.inf:
                for i in range(N):
                    phases.ln_x[k, i] = moved[k, i]
                phases.beta[k] = math.exp(normalize(phases.ln_x[k]))
                set_potentials(work, medium, k == vapor, phases.ln_x[k], phases.x[k], phases.mu[k])
                for i in range(N):
                    G += phases.beta[k] * phases.x[k, i] * phases.mu[k, i]
        if _went_uphill(phases, before, noise) if started else ceiling + noise < G:
            length *= 0.3
            continue
        length, started = 1.0, True
        for k in range(count):
            for i in range(N):
                ln_n[k, i] = moved[k, i]
        gone, worst, offset = _redundant(phases, vapor, ln_n), 0.0, 0.0
        if gone < 0:
            worst, offset = set_substitution(phases, ln_n, held)
        if worst < max(_EQUAL, slack * abs(offset)):
            for i in range(N if gone < 0 else 0):
                host = phases.host[i]
                plane[i] = phases.mu[host, i] - (offset if host == held else 0.0)
            betas, ln_xs = phases.beta, phases.ln_x
            return gone, Split(medium.T, medium.P, betas, ln_xs, vapor, plane, G, offset)
        _remember(phases, before)
        # Far from the answer, a substitution between Newton's steps puts the traces right.
        newton = worst < 0.3 or not newton
        if newton:
            latest = count - 1 - (vapor == count - 1)  # the liquid whose bonds ``work`` holds
            for k in range(count - 1, -1, -1):
                if k != vapor and k != latest:
                    set_potentials(work, medium, False, phases.ln_x[k], phases.x[k], phases.mu[k])
                set_slopes(work, medium, k == vapor, phases.x[k], phases.slopes[k])
            length = set_newton_step(phases, ln_n, held)
    raise ConvergenceError("the phase split did not converge")
