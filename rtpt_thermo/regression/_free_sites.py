"""Least squares on X^A, and the two stages that turn absorbances into X^A (section 4.5.4)."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._errors import ConvergenceError, InputError
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._curves import liquid_volume
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.regression._predictions import FREE_SITES, new_points, predict

ENERGY_BOUNDS = (10.0, 6000.0)  # K
_LN_STRENGTH_BOUNDS = (-15.0, 25.0)
_KILO = 1000.0  # energies are solved for in kK, to be of the size of ln Δ
_ISOTHERM_WIDTH = 1.0  # K
_FEWEST_DILUTIONS = 4  # an isotherm has three unknowns


class Strengths(NamedTuple):
    """ln[κ (exp(εN/kT) - 1)] at the mean temperature, which unlike κ hardly depends on εN;
    and both energies, in kK."""

    ln_chain: float
    dimer: float
    chain: float


class Isotherm(NamedTuple):
    """The absorbances in one solvent at one temperature."""

    solvent: str
    T: float
    rows: Integers


class FreeSitesProblem:
    """X^A and absorbances of the first component of each mixture.

    Absorbances are kept as A/(l x ρ), which is ε_BL X^A (Eq. 4-33).
    """

    def __init__(
        self,
        sets: Sequence[MeasuredSet],
        mixtures: Sequence[Mixture],
        *,
        epsilon_chain: float,
        fit_chain: bool,
        cooperative: bool,
    ) -> None:
        self.sets, self.mixtures = list(sets), list(mixtures)
        self.fit_chain, self.cooperative = fit_chain, cooperative
        self.Ts = np.concatenate([measured.T for measured in sets])
        self.T_reference = float(self.Ts.mean())
        self.measured = np.concatenate(list(map(_per_hydroxyl, sets, mixtures)))
        self.isotherms = _isotherms(sets)
        self.strata = np.zeros(len(self.Ts), np.int64)
        for label, isotherm in enumerate(self.isotherms, 1):
            self.strata[isotherm.rows] = label
        chain = epsilon_chain / _KILO
        self.best = Strengths(0.0, 0.7 * chain if cooperative else chain, chain)
        self.isotherm_bests: list[Strengths] = []

    def values(self, strengths: Sequence[float] | Floats) -> tuple[float, float, float]:
        """κ, ε2/k and εN/k."""
        ln_chain, dimer, chain = map(float, strengths)
        kappa = math.exp(ln_chain) / math.expm1(_KILO * chain / self.T_reference)
        return kappa, _KILO * dimer, _KILO * chain

    def _model(self, rows: Integers) -> Callable[[Strengths], Floats]:
        """X^A at these rows, which are in order, as a function with arrays of its own."""
        parts, start = [], 0
        for measured, mixture in zip(self.sets, self.mixtures, strict=True):
            own = rows[(rows >= start) & (rows < start + len(measured))] - start
            start += len(measured)
            if len(own):
                points = new_points(FREE_SITES, measured.T[own], measured.xs[own])
                parts.append((mixture.components.copy(), mixture.pairs.copy(), points))

        def free_fractions(strengths: Strengths) -> Floats:
            values = self.values(strengths)
            for components, _, _ in parts:
                own = components[0]
                own["kappa"], own["epsilon_dimer"], own["epsilon_chain"] = values
            return np.concatenate([predict(*part, False)[:, 0] for part in parts])

        return free_fractions

    def _minimized(
        self, residuals: Callable[[Strengths], Floats], start: Strengths, *, fit_chain: bool
    ) -> Strengths:
        from scipy.optimize import least_squares

        free = np.array([True, self.cooperative, fit_chain])
        energy_bounds = np.divide(ENERGY_BOUNDS, _KILO)
        bounds = np.array([_LN_STRENGTH_BOUNDS, energy_bounds, energy_bounds])[free].T

        def filled(unknowns: Floats) -> Strengths:
            every = np.array(start)
            every[free] = unknowns
            ln_chain, dimer, chain = every.tolist()
            return Strengths(ln_chain, dimer if self.cooperative else chain, chain)

        found = least_squares(lambda u: residuals(filled(u)), np.array(start)[free], bounds=bounds)
        if not found.success:
            raise ConvergenceError(f"the association parameters did not settle: {found.message}")
        return filled(found.x)

    def _scanned(self, residuals: Callable[[Strengths], Floats]) -> Strengths:
        """A start that suits any contact value."""
        starts = (self.best._replace(ln_chain=float(ln_chain)) for ln_chain in range(-2, 14))
        return min(starts, key=lambda start: float(np.sum(residuals(start) ** 2)))

    def _stage_one(
        self, rows: Integers, counts: Floats, start: Strengths | None
    ) -> tuple[Strengths, float]:
        """One isotherm's strengths, and its mean ε_BL (Eq. 4-34)."""
        model, shares = self._model(rows), counts[rows] / counts[rows].sum()
        scale = self.measured[rows].max()

        def scatter(strengths: Strengths, relative: bool = False) -> Floats:
            attenuations = self.measured[rows] / model(strengths)
            mean = shares @ attenuations
            misses = (attenuations - mean) / (mean if relative else scale)
            return np.asarray(np.sqrt(counts[rows]) * misses)

        if start is None:
            # Eq. 4-34 also falls as ε_BL does, so it is no guide far from the answer.
            start = self._scanned(lambda trial: scatter(trial, True))
            start = self._minimized(lambda trial: scatter(trial, True), start, fit_chain=False)
        found = self._minimized(scatter, start, fit_chain=False)
        return found, float(shares @ (self.measured[rows] / model(found)))

    def fractions(self, attenuations: Sequence[float]) -> Floats:
        """The measured X^A, with each solvent's mean of the isotherms' ε_BL."""
        fractions = self.measured.copy()
        solvents = np.array([isotherm.solvent for isotherm in self.isotherms])
        for isotherm in self.isotherms:
            fractions[isotherm.rows] /= np.array(attenuations)[solvents == isotherm.solvent].mean()
        return fractions

    def _stage_two(
        self, attenuations: Sequence[float], counts: Floats, start: Strengths | None
    ) -> Strengths:
        model, fractions = self._model(np.arange(len(counts))), self.fractions(attenuations)
        # Section 5.6.4 divides by the measured X^A, and Eq. 4-34 by the model's.
        powers, roots = np.where(self.strata == 0, 1.0, -1.0), np.sqrt(counts)

        def residuals(strengths: Strengths) -> Floats:
            return np.asarray(roots * ((model(strengths) / fractions) ** powers - 1.0))

        start = start or self._scanned(residuals)
        return self._minimized(residuals, start, fit_chain=self.fit_chain)

    def solve(self) -> "FreeSitesProblem":
        """Set ``best``, and ``attenuations``, the ε_BL of each isotherm."""
        counts = np.ones(len(self.Ts))
        stages = [self._stage_one(isotherm.rows, counts, None) for isotherm in self.isotherms]
        self.isotherm_bests = [strengths for strengths, _ in stages]
        self.attenuations = [attenuation for _, attenuation in stages]
        self.best = self._stage_two(self.attenuations, counts, None)
        return self

    def refit(self, counts: Floats, random: np.random.Generator) -> Floats:
        """Both stages again, so that intervals include the uncertainty of ε_BL."""
        attenuations = [
            self._stage_one(isotherm.rows, counts, start)[1]
            for isotherm, start in zip(self.isotherms, self.isotherm_bests, strict=True)
        ]
        return np.array(self._stage_two(attenuations, counts, self.best))


def _per_hydroxyl(measured: MeasuredSet, mixture: Mixture) -> Floats:
    if measured.kind == "XA":
        return measured.values
    curves = mixture.components["volume"]
    volumes = np.array(
        [[1e-6 * liquid_volume(curve, T)[0] for curve in curves] for T in measured.T]
    )
    return np.asarray(measured.values * (measured.xs * volumes).sum(axis=1) / measured.xs[:, 0])


def _isotherms(sets: Sequence[MeasuredSet]) -> list[Isotherm]:
    lengths = [len(measured) for measured in sets]
    solvents = np.repeat([" + ".join(s.names[1:]) * (s.kind != "XA") for s in sets], lengths)
    Ts = np.concatenate([measured.T for measured in sets])
    xs = np.concatenate([measured.xs[:, 0] for measured in sets])
    isotherms = []
    for solvent in filter(None, dict.fromkeys(solvents.tolist())):
        left = np.flatnonzero(solvents == solvent)
        while len(left):
            near = Ts[left] <= Ts[left].min() + _ISOTHERM_WIDTH
            rows, left = left[near], left[~near]
            isotherms.append(Isotherm(solvent, round(float(Ts[rows].mean()), 2), rows))
            if (count := len(set(xs[rows]))) < _FEWEST_DILUTIONS:
                raise InputError(
                    f"the two-stage method needs {_FEWEST_DILUTIONS} or more concentrations at "
                    f"each temperature; {solvent} has {count} at {isotherms[-1].T:g} K"
                )
    return isotherms
