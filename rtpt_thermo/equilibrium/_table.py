"""The result of many flashes, as arrays."""

import functools
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from rtpt_thermo._arrays import Floats
from rtpt_thermo.equilibrium._batch import States
from rtpt_thermo.equilibrium._properties import molar, require_heat_capacities
from rtpt_thermo.phases._departures import departures

if TYPE_CHECKING:
    from pandas import DataFrame

_PHASE_NAMES = ("V", "L1", "L2", "L3")


class FlashTable:
    """A row for each state of ``flash_many``, in SI and per mole. A row that failed holds NaN.

    Attributes:
        T, P, VF: Of each state, (n,).
        H, S, U, V, rho_mass: The same; they are calculated when first asked for.
        zs: The feeds' mole fractions, (n, N).
        betas: The amounts of the vapor and of three liquids in the order of ``flash``, (n, 4).
        xs: The mole fractions of those phases, (n, 4, N); NaN for a phase that is absent.
        phase: Such as "VLL"; empty if the row failed.
        ok: Whether each row succeeded.
        errors: Why each row failed, or None.
        shape: That of the broadcast arguments, which the rows run through as ``ravel`` does.
    """

    def __init__(
        self,
        flasher: Any,
        shape: tuple[int, ...],
        zs: Floats,
        states: States,
        errors: Mapping[int, str],
    ) -> None:
        self._flasher, self.shape, self.zs = flasher, shape, zs
        self.T, self.P, self._Gs, self.betas, self.xs = states
        self.VF: Floats = self.betas[:, 0]
        self.ok: NDArray[np.bool_] = ~np.isnan(self._Gs)
        self.errors: list[str | None] = [None] * len(zs)
        for row, reason in errors.items():
            self.errors[row] = reason

    def __len__(self) -> int:
        return len(self.T)

    def __repr__(self) -> str:
        names = " + ".join(self._names)
        return f"<{len(self)} flashes of {names}, {np.count_nonzero(~self.ok)} failed>"

    @property
    def _names(self) -> tuple[str, ...]:
        return tuple(self._flasher.liquid.vapor_model.mixture.names)

    @functools.cached_property
    def phase(self) -> NDArray[np.str_]:
        there = ~np.isnan(self.xs[:, :, 0])
        names = np.array([["V" * v + "L" * count for count in range(4)] for v in range(2)])
        return np.asarray(names[there[:, 0].astype(int), there[:, 1:].sum(axis=1)])

    @functools.cached_property
    def _departures(self) -> Floats:
        model, found = self._flasher.liquid.vapor_model, np.full((2, len(self)), np.nan)
        (components, pairs), felt = model.liquid, model.has_pressure_term
        Ts, Ps, betas, xs = (values[self.ok] for values in (self.T, self.P, self.betas, self.xs))
        found[:, self.ok] = departures(components, pairs, model.virials, felt, Ts, Ps, betas, xs, 0)
        return found

    def _caloric(self, name: str) -> Floats:
        require_heat_capacities(self._flasher)
        values = np.full(len(self), np.nan)
        for row in np.flatnonzero(self.ok):
            T, P, zs = float(self.T[row]), float(self.P[row]), self.zs[row].tolist()
            gas = self._flasher.gas.to_TP_zs(T, P, zs)
            values[row] = molar(name, gas, self._Gs[row], *self._departures[:, row])
        return values

    @functools.cached_property
    def H(self) -> Floats:
        return self._caloric("H")

    @functools.cached_property
    def S(self) -> Floats:
        return self._caloric("S")

    @property
    def U(self) -> Floats:
        return self.H - self.P * self.V

    @property
    def V(self) -> Floats:
        return np.asarray(self._departures[1])

    @property
    def rho_mass(self) -> Floats:
        return np.asarray(1e-3 * self.zs @ self._flasher.constants.MWs / self.V)

    def _columns(self) -> Iterator[tuple[str, Any]]:
        """Headings with their values. A phase that no row has gets none."""
        yield from {"T_K": self.T, "P_Pa": self.P, "VF": self.VF, "phase": self.phase}.items()
        if all(Cp.method is not None for Cp in self._flasher.gas.HeatCapacityGases):
            yield from {"H_J_mol": self.H, "S_J_mol_K": self.S}.items()
        yield from {"V_m3_mol": self.V, "rho_kg_m3": self.rho_mass}.items()
        yield from ((f"z_{name}", z) for name, z in zip(self._names, self.zs.T, strict=True))
        for k, phase in enumerate(_PHASE_NAMES):
            if not np.isnan(self.xs[:, k]).all():
                yield f"beta_{phase}", self.betas[:, k]
                headings = (f"{phase}_{name}" for name in self._names)
                yield from zip(headings, self.xs[:, k].T, strict=True)
        yield "error", self.errors

    def to_dataframe(self) -> "DataFrame":
        """The table that ``rtpt flash --table`` writes, as a pandas ``DataFrame``."""
        from pandas import DataFrame

        return DataFrame(dict(self._columns()))
