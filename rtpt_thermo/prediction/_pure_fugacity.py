"""A pure liquid's fugacity for a trial vapor-pressure curve, by the flash's own kernels."""

from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

import numpy as np
from fluids.constants import R, atm

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._estimates import curve_array
from rtpt_thermo.parameters._layout import COMPONENT
from rtpt_thermo.parameters._records import Dimer, Virial, Volume
from rtpt_thermo.phases._system import references_at
from rtpt_thermo.phases._virial import pack_virials

_STEP = 1e-5  # in ln Psat


def packed_virial(virial: Virial, dimer: Dimer | None) -> Records:
    """The (1, 1) array that the kernels take."""
    # A real mixture would need the very record that is being made.
    alone: Any = SimpleNamespace(
        N=1, compounds=[SimpleNamespace(virial=virial, dimer=dimer)], pair_records={}
    )
    return pack_virials(alone, "hayden-oconnell")


class PureFugacity:
    """Everything of a liquid's fugacity but its vapor pressure."""

    def __init__(self, virial: Virial, volume: Volume, dimer: Dimer | None) -> None:
        # The second component is the first with a slightly higher vapor pressure.
        self._virials = np.tile(packed_virial(virial, dimer), (2, 2))
        self._components = np.zeros(2, COMPONENT)
        self._components["volume"] = curve_array(volume)

    def at(self, Ts: Floats, curve: Sequence[float] | Floats) -> tuple[Floats, Floats]:
        """ln f at 1 atm, and its derivative in ln Psat; the rows are orders of derivative in T."""
        self._components["vapor_pressure"] = curve
        self._components["vapor_pressure"][1, 2] += _STEP
        found = (references_at(self._components, self._virials, T) for T in Ts.tolist())
        ln_fs = np.array([each.ln_f0 + atm * each.volume[:3] for each in found]).T
        return ln_fs[0], (ln_fs[1] - ln_fs[0]) / _STEP

    def departures(self, Ts: Floats, curve: Sequence[float] | Floats) -> Floats:
        """The liquid's Cp less the ideal gas's, in J/(mol K)."""
        g = self.at(Ts, curve)[0]
        return np.asarray(-R * Ts * (2.0 * g[1] + Ts * g[2]))

    def heats_of_vaporization(self, Ts: Floats, curve: Sequence[float] | Floats) -> Floats:
        """By Clapeyron's equation, in J/mol."""
        slopes = [ln_vapor_pressure(np.array(curve), T)[1] for T in Ts.tolist()]
        return np.asarray(R * Ts**2 * self.at(Ts, curve)[1][0] * slopes)
