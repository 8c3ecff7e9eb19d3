"""The errors of any activity model on a measured set.

Every model gets the same vapor pressures, Hayden-O'Connell vapor and Poynting term: those of the
``Mixture`` that is passed. The keys are those of a parameter record's ``fitted_errors``.
"""

from pathlib import Path

import numpy as np

from rtpt_thermo import ConvergenceError, InputError
from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import ln_volatilities
from validation.scoring.models import Model
from validation.scoring.splits import binodal, tie_lines

DATA = Path(__file__).parents[1] / "data"
FILE_NAMES = ("vle.csv", "lle.csv", "he.csv", "gamma_inf.csv")


def measured_sets(folder: Path = DATA) -> list[MeasuredSet]:
    """The sets of every file with one of ``FILE_NAMES``, in ``folder`` or below it."""
    paths = [path for name in FILE_NAMES for path in sorted(folder.rglob(name))]
    if not paths:
        raise InputError(f"{folder} holds none of {', '.join(FILE_NAMES)}")
    return [measured for path in paths for measured in read_measurements(path)]


def score(model: Model, measured: MeasuredSet, mixture: Mixture) -> dict[str, float]:
    """The mean absolute error in each property that the set has points for."""
    return {
        name: float(np.abs(errors).mean())
        for name, errors in point_errors(model, measured, mixture).items()
    }


def point_errors(model: Model, measured: MeasuredSet, mixture: Mixture) -> dict[str, Floats]:
    """Calculated less measured, with a row for each point that can be scored.

    Pure liquids say nothing of a model, and are left out. So are dew points and a ternary's
    binodal points, which give no composition to calculate from, and VLE above the critical
    temperature of a component, which has no vapor pressure there.
    """
    if mixture.CASs != measured.CASs:
        raise InputError(f"{measured!r} is not of {' + '.join(mixture.names)}, in that order")
    if measured.kind != "VLE":
        return liquid_errors(model, measured)
    lowest_Tc = min(compound.virial.Tc_K for compound in mixture.compounds)
    liquid = (measured.xs.max(axis=1) < 1.0) & (lowest_Tc > measured.T)
    errors = _vapor_errors(model, measured.subset(liquid), mixture) if liquid.any() else {}
    return {name: rows for name, rows in errors.items() if len(rows)}


def liquid_errors(model: Model, measured: MeasuredSet) -> dict[str, Floats]:
    """``point_errors`` of the kinds that need no vapor."""
    Ts, xs, values = measured.T, measured.xs, measured.values
    if measured.kind == "HE":
        errors = {"HE_J_mol": (model.HE(Ts, xs) - values)[xs.max(axis=1) < 1.0]}
    elif measured.kind == "gamma_inf":
        errors = {"ln_gamma_inf": model.ln_gammas(Ts, xs)[xs == 0.0] - np.log(values)}
    elif measured.kind == "LLE":
        of_split = _binodal_errors if len(measured.CASs) == 2 else _tie_line_errors
        errors = {"LLE_mole_fraction": of_split(model, measured)}
    else:
        raise InputError(f"{measured!r} is of a kind that only an association model predicts")
    return {name: rows for name, rows in errors.items() if len(rows)}


def bubble_points(
    model: Model, mixture: Mixture, Ts: Floats, xs: Floats, ceiling: Floats | float = np.inf
) -> tuple[Floats, Floats]:
    """The pressure in Pa and the vapor over each liquid, taken as one phase.

    φ and the Poynting term stop changing at ``ceiling``, so that a wild pressure stays finite.
    """
    activities = xs * np.exp(model.ln_gammas(Ts, xs))
    Ps, ys = np.zeros(len(Ts)), xs
    for _ in range(500):
        partial = activities * np.exp(ln_volatilities(mixture, Ts, np.minimum(Ps, ceiling), ys))
        before, Ps = Ps * ys.T, partial.sum(axis=1)
        ys = partial / Ps[:, None]
        if np.abs((partial.T - before) / Ps).max() < 1e-9:
            return Ps, ys
    raise ConvergenceError(f"no bubble pressure of {' + '.join(mixture.names)} up to {Ts.max()} K")


def _vapor_errors(model: Model, measured: MeasuredSet, mixture: Mixture) -> dict[str, Floats]:
    Ps, ys = bubble_points(model, mixture, measured.T, measured.xs, 2.0 * measured.P)
    return {
        "bubble_pressure_percent": 100.0 * (Ps / measured.P - 1.0),
        "vapor_mole_fraction": (ys - measured.ys)[~np.isnan(measured.ys[:, 0])],
    }


def _binodal_errors(model: Model, measured: MeasuredSet) -> Floats:
    """One error in x1 for each measured phase; a lone phase meets the nearer branch."""
    Ts, places = np.unique(measured.T, return_inverse=True)
    branches = binodal(model, Ts)[places]
    x1s = np.sort(np.column_stack([measured.xs[:, 0], measured.xs_other[:, 0]]), axis=1)
    lone = np.isnan(x1s[:, 1])
    to_either = branches[lone] - x1s[lone, :1]
    to_nearer = to_either[np.arange(len(to_either)), np.abs(to_either).argmin(axis=1)]
    return np.concatenate([(branches - x1s)[~lone].ravel(), to_nearer])


def _tie_line_errors(model: Model, measured: MeasuredSet) -> Floats:
    """(n, 2, N): the split of each tie line's midpoint, less its measured ends."""
    whole = ~np.isnan(measured.xs_other[:, 0])
    ends = np.stack([measured.xs, measured.xs_other], axis=1)[whole]
    if not len(ends):
        return ends
    phases = tie_lines(model, measured.T[whole], ends)
    straight, crossed = phases - ends, phases[:, ::-1] - ends
    nearer = np.abs(straight).sum(axis=(1, 2)) <= np.abs(crossed).sum(axis=(1, 2))
    return np.where(nearer[:, None, None], straight, crossed)
