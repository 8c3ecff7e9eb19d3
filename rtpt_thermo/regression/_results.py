"""What fits return."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rtpt_thermo._checks import positive
from rtpt_thermo._errors import InputError
from rtpt_thermo._files import PathLike
from rtpt_thermo.activity._model import RTPT
from rtpt_thermo.measurements import MeasuredSet, Skipped
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import ParameterSet, kappa_key
from rtpt_thermo.regression import _overlay
from rtpt_thermo.regression._tasks import interval


class SetReport(NamedTuple):
    """Mean absolute errors on one set, with the unit in the key, before and after a fit.

    ``measured`` holds the points that were compared; absorbances are turned into X^A. With a
    ``weight`` of 0 the fit did not see them. ``before`` is empty if the base has no such mixture.
    """

    measured: MeasuredSet
    weight: float
    before: dict[str, float]
    after: dict[str, float]


@dataclass(frozen=True, kw_only=True, eq=False)
class Outcome:
    """What every fit has."""

    parameters: ParameterSet = field(repr=False)
    """The fitted set, for any ``parameters=`` argument."""
    reports: tuple[SetReport, ...] = field(repr=False)
    skipped: tuple[Skipped, ...] = field(repr=False)
    """Every point or set that was not used, and why."""
    remarks: tuple[str, ...] = field(repr=False)
    """What the fit decided or noticed."""

    def save(self, path: PathLike, *, overwrite: bool = False) -> None:
        """Write a parameter file, whole or not at all."""
        _overlay.save(self.parameters, path, overwrite=overwrite)


@dataclass(frozen=True, kw_only=True, eq=False)
class AssociationFit(Outcome):
    """One component's association parameters, under their keys in a parameter file."""

    component: str
    values: dict[str, float]
    intervals: dict[str, tuple[float, float]]
    """The 95 % interval of each value that was fitted; empty without a bootstrap."""
    attenuations: dict[str, dict[float, float]] = field(repr=False)
    """Stage 1 of a fit to absorbances: ε_BL (Eq. 4-33) by solvent and temperature, in the
    absorbances' unit times m³/mol. Stage 2 takes each solvent's mean."""
    _mixture: Mixture = field(repr=False)
    _trials: tuple[dict[str, float], ...] = field(repr=False)

    def strengths(self, T: float) -> tuple[float, float]:
        """Δ2 and ΔN in the pure liquid at ``T`` (K), in m³/mol, with the contact value."""
        dimer, chain = self._strengths(T, [self.values])[0].tolist()
        return dimer, chain

    def strength_intervals(self, T: float) -> tuple[tuple[float, float], tuple[float, float]]:
        """The 95 % intervals of ``strengths``, each taken over whole trials (section 6.4.2)."""
        if not self._trials:
            raise InputError("intervals need a bootstrap; fit with bootstrap=1000")
        dimers, chains = self._strengths(T, self._trials).T
        return interval(dimers), interval(chains)

    def _strengths(self, T: float, trials: Iterable[dict[str, float]]) -> np.ndarray:
        T, kappa = positive("T", T), kappa_key(self._mixture.contact_value)
        pure = RTPT._from_mixture(self._mixture, T, np.eye(self._mixture.N)[0])
        keys = (kappa, "epsilon_dimer_K", "epsilon_chain_K")
        table = np.array([[values[key] for key in keys] for values in (self.values, *trials)])
        bare = table[:, :1] * np.expm1(table[:, 1:] / T)
        # The contact value depends on none of the three parameters.
        return np.asarray(bare[1:] * pure.speciation().chain_strengths[0][0] / bare[0, 1])


class PairFit(NamedTuple):
    """One pair's parameters under their keys in a parameter file; i is the first component.

    ``terms`` names those that were fitted, and ``intervals`` holds their 95 % intervals.
    """

    components: tuple[str, str]
    terms: tuple[str, ...]
    values: dict[str, float]
    intervals: dict[str, tuple[float, float]]


@dataclass(frozen=True, kw_only=True, eq=False)
class Fit(Outcome):
    """All that was fitted to some sets."""

    associations: tuple[AssociationFit, ...]
    pairs: tuple[PairFit, ...]
    vapor: str = field(repr=False)
    excess_volumes: tuple[PairFit, ...] = field(default=(), repr=False)
    """Each fitted V^E, with keys from "a0_cm3_mol" to "b5_cm3_mol_K"."""
