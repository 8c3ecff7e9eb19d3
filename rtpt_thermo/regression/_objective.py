"""The sum that a fit of pairs minimizes: a robust loss on the data, and a pull toward the base."""

import dataclasses
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._errors import ConvergenceError, OutOfRangeError
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.regression._residuals import Block
from rtpt_thermo.regression._unknowns import Mask, Unknowns
from rtpt_thermo.regression._weights import softened

_STEP = 1e-6
_REFUSED = 1e10  # each residual where the model cannot be evaluated, so that the step is undone
_MOST_EVALUATIONS = 500
_CONVERGED = (1, 2, 3, 4)  # MINPACK's codes


class Solution(NamedTuple):
    """A minimum. ``noise`` is the data's scatter about it, in stated uncertainties, and ``score``
    is Schwarz's information criterion with the pull added: the lower the better."""

    unknowns: Floats
    free: Mask
    noise: float = 1.0
    score: float = math.inf
    cost: float = math.inf  # with the pull at its full strength
    curvature: Floats = np.zeros((0, 0))  # half the cost's second derivatives in the free unknowns

    def cost_of_holding(self, held: Mask) -> float:
        """Wald's estimate of the rise in cost if these unknowns were held at zero."""
        among = held[self.free]
        covariance = np.linalg.inv(self.curvature)[np.ix_(among, among)]
        return float(self.unknowns[held] @ np.linalg.solve(covariance, self.unknowns[held]))


@dataclass(frozen=True)
class Objective:
    """Residuals of the ``data``, of ``beliefs`` about the base, and of ``guards`` on stability.

    A residual r of the data costs its point's weight times 2 (√(1 + r²) - 1): r² while it is
    small, and only 2 |r| once it is large. The pull is the sum of squares of the unknowns and of
    the beliefs; it weakens where the data prove better than stated.
    """

    components: Records
    unknowns: Unknowns
    data: list[Block]
    beliefs: list[Block]
    guards: list[Block]
    weights: Floats  # by point

    def model(self, unknowns: Floats) -> Liquid:
        """All components' model at these unknowns."""
        return Liquid(self.components, self.unknowns.pairs(unknowns))

    def evaluate(self, blocks: list[Block], unknowns: Floats, anchored: bool) -> list[Floats]:
        """The residuals of each block."""
        whole = self.model(unknowns)
        return [block.residuals(whole.part(block.members), anchored) for block in blocks]

    def data_residuals(self, unknowns: Floats) -> Floats:
        """The data's residuals, without weights or loss."""
        return np.concatenate(self.evaluate(self.data, unknowns, False))

    def refresh(self, unknowns: Floats) -> None:
        """See ``Block.refresh``."""
        whole = self.model(unknowns)
        for block in self.data:
            block.refresh(whole.part(block.members))

    def count(self) -> int:
        """The number of the data's residuals."""
        return sum(len(block.owners) for block in self.data)

    def approach(self, start: Solution) -> Solution:
        """Come near a minimum from far away, where the loss must not yet give up on any point."""
        rough = dataclasses.replace(self, data=[block.rough() for block in self.data])
        bend = max(1.0, 3.0 * float(np.median(np.abs(rough.data_residuals(start.unknowns)))))
        return _Descent(rough, start._replace(noise=1.0), bend=bend).run(tolerance=1e-2)

    def minimize(
        self,
        start: Solution,
        *,
        tolerance: float = 1e-7,
        random: np.random.Generator | None = None,
    ) -> Solution:
        """The nearest minimum. With ``random``, the pull is toward a base drawn from those that
        are plausible, so that a bootstrap shows what the data leave open."""
        return _Descent(self, start, random=random).run(tolerance)

    def linearized(
        self, at: Solution, others: Sequence[Liquid], step: float
    ) -> tuple[Floats, Floats, Floats]:
        """The roots of the costs, their slopes in the free unknowns, and their slopes toward
        ``others``: models that differ from this one by a ``step`` in something else."""
        descent, zeros = _Descent(self, at), np.zeros(at.free.sum())
        own = descent.jacobian(zeros)
        return descent.residuals(zeros), own, np.array([descent.change(m) / step for m in others])


class _Descent:
    """One run of Levenberg and Marquardt's method, in steps of the free unknowns from a start."""

    def __init__(
        self,
        objective: Objective,
        start: Solution,
        *,
        bend: float = 1.0,
        random: np.random.Generator | None = None,
    ) -> None:
        self.objective, self.start, self.bend = objective, start, bend
        data = objective.data
        if not objective.unknowns.changes_bonds(start.free):
            whole = objective.model(start.unknowns)
            data = [block.with_bonds_of(whole.part(block.members)) for block in data]
        self.blocks = data + objective.beliefs + objective.guards
        self.ends = np.cumsum([0] + [len(block.owners) for block in self.blocks])
        self.n, self.free = objective.count(), np.flatnonzero(start.free)
        weights = np.concatenate([objective.weights[b.owners] * b.emphases for b in objective.data])
        self.roots, self.worth = np.sqrt(weights), float(weights.sum())
        # The rows are the data, the beliefs, the guards, and then the free unknowns.
        self.pulled = np.ones(self.ends[-1] + len(self.free), bool)
        self.pulled[: self.n] = False
        self.pulled[self.ends[len(self.blocks) - len(objective.guards)] : self.ends[-1]] = False
        self.scales = np.where(self.pulled, min(start.noise, 1.0), 1.0)
        for block, low, high in zip(self.blocks, self.ends, self.ends[1:], strict=False):
            if block.firm:
                self.scales[low:high] = 1.0
        self.centres = np.zeros(len(self.pulled))
        if random is not None:
            self.centres[self.pulled] = random.standard_normal(self.pulled.sum())
        self._last: tuple[bytes, Floats] = (b"", self.centres)
        self._last_jacobian: tuple[bytes, Floats] = self._last

    def _unknowns(self, steps: Floats) -> Floats:
        unknowns = self.start.unknowns.copy()
        unknowns[self.free] += steps
        return unknowns

    def _plain(self, steps: Floats) -> Floats:
        """The residuals before weights and loss. The blocks are left anchored here."""
        if steps.tobytes() != self._last[0]:
            self._last = (b"", self.centres)
            unknowns = self._unknowns(steps)
            parts = self.objective.evaluate(self.blocks, unknowns, False)
            plain = np.concatenate([*parts, unknowns[self.free]]) - self.centres
            if not np.isfinite(plain).all():
                raise OutOfRangeError("the predictions overflow")
            self._last = (steps.tobytes(), plain)
        return self._last[1]

    def _factors(self, plain: Floats) -> tuple[Floats, Floats]:
        """What turns plain residuals into square roots of their costs, and that one's slope."""
        softening, slope = softened(plain[: self.n] / self.bend)
        factors, slopes = self.scales.copy(), self.scales.copy()
        factors[: self.n], slopes[: self.n] = self.roots * softening, self.roots * slope
        return factors, slopes

    def residuals(self, steps: Floats) -> Floats:
        try:
            plain = self._plain(steps)
        except (ConvergenceError, OutOfRangeError):
            return np.full(len(self.scales), _REFUSED)
        return plain * self._factors(plain)[0]

    def jacobian(self, steps: Floats) -> Floats:
        """By forward differences, in only those blocks that hold the unknown's pair."""
        if steps.tobytes() == self._last_jacobian[0]:
            return self._last_jacobian[1]
        plain, unknowns = self._plain(steps), self._unknowns(steps)
        columns = np.zeros((len(self.free), len(plain)))
        columns[:, self.ends[-1] :] = np.eye(len(self.free))
        for column, index in zip(columns, self.free, strict=True):
            i, j = self.objective.unknowns.each[index].pair
            touched = [k for k, b in enumerate(self.blocks) if i in b.members and j in b.members]
            stepped = unknowns.copy()
            stepped[index] += _STEP
            parts = self.objective.evaluate([self.blocks[k] for k in touched], stepped, True)
            for k, part in zip(touched, parts, strict=True):
                rows = slice(self.ends[k], self.ends[k + 1])
                column[rows] = (part - self.centres[rows] - plain[rows]) / _STEP
        self._last_jacobian = (steps.tobytes(), columns * self._factors(plain)[1])
        return self._last_jacobian[1]

    def change(self, model: Liquid) -> Floats:
        """The change in ``residuals`` from the start to a model that is a tiny step from it."""
        plain = self._plain(np.zeros(len(self.free)))
        moved, rows = plain.copy(), slice(0, self.ends[-1])
        moved[rows] = np.concatenate(
            [b.residuals(model.part(b.members), True) for b in self.blocks]
        )
        return (moved - plain) * self._factors(plain)[1]

    def run(self, tolerance: float) -> Solution:
        from scipy.optimize import leastsq

        k = len(self.free)
        try:
            steps, _, found, message, code = leastsq(
                self.residuals,
                np.zeros(k),
                Dfun=self.jacobian,
                col_deriv=True,
                full_output=True,
                ftol=tolerance,
                xtol=1e-7,
                maxfev=_MOST_EVALUATIONS,
                factor=1.0,
                diag=np.ones(k),
            )
        except OutOfRangeError as error:
            raise ConvergenceError(f"the fit left the model's range: {error}") from error
        if code not in _CONVERGED:
            raise ConvergenceError(f"the fit did not converge: {' '.join(message.split())}")
        costs = (found["fvec"] / self.scales) ** 2
        # One more residual of the stated size keeps a few exact points from seeming noiseless.
        variance = (costs[~self.pulled].sum() + 1.0) / (self.worth + 1.0)
        score = (
            self.worth * math.log(variance)
            + costs[self.pulled].sum() / max(variance, 1.0)
            + k * math.log(self.worth + 1.0)
        )
        slopes = self._last_jacobian[1]
        return Solution(
            unknowns=self._unknowns(steps),
            free=self.start.free,
            noise=math.sqrt(variance),
            score=score,
            cost=float(costs.sum()),
            curvature=slopes @ slopes.T,
        )
