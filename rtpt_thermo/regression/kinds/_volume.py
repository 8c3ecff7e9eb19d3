"""Densities and excess volumes, of one liquid."""

import numpy as np
from fluids.constants import atm

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._volumes import molar_masses
from rtpt_thermo.phases._system import System

CM3_PER_M3 = 1e6


def pure_volumes(measured: MeasuredSet, system: System) -> Floats:
    """Each pure liquid's V in m³/mol at each point, (n, N). A point without P is at 1 atm."""
    states = np.column_stack([measured.T, np.nan_to_num(measured.P, nan=atm)])
    distinct, places = np.unique(states, axis=0, return_inverse=True)
    return np.array([system.pure_volumes(T, P) for T, P in distinct])[places.ravel()]


def masses(measured: MeasuredSet, system: System) -> Floats:
    """Each point's molar mass in kg/mol."""
    return np.asarray(measured.xs @ molar_masses(system.mixture.compounds))


def deviations(measured: MeasuredSet, system: System) -> dict[str, Floats]:
    """In the density, or in V^E."""
    VEs = (measured.xs * system.liquid.partial_excess_volumes(measured.T, measured.xs)).sum(axis=1)
    if measured.kind == "VE":
        return {"VE_cm3_mol": CM3_PER_M3 * (VEs - measured.values)}
    Vs = (measured.xs * pure_volumes(measured, system)).sum(axis=1) + VEs
    return {"density_kg_m3": masses(measured, system) / Vs - measured.values}
