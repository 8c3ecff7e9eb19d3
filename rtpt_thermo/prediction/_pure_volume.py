"""A liquid's V(T): the best tabulated curve or an estimate, moved onto measured densities."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._correlations import curve_temperatures
from rtpt_thermo.parameters._layout import CURVE_TERMS
from rtpt_thermo.parameters._records import Volume
from rtpt_thermo.prediction._pure_constants import Critical, critical_volume
from rtpt_thermo.prediction._pure_tables import ROOM_T, Series, Tables, cited, papers
from rtpt_thermo.prediction._robust import Rows, solve_robustly

_RACKETT_Z = 0.26
_ESTIMATE_UNCERTAINTY = 0.06
_LARGEST_SURPRISE = 0.3  # in ln V; a handbook's density beyond it is a misprint or a gas's


def volume_of(
    tables: Tables,
    molecule: Any,
    critical: Critical,
    T_range: tuple[float, float],
    densities: Sequence[Series],
) -> Volume:
    """The record over ``T_range``; ``densities`` are measured, in kg/m³."""
    Tc, Vc = critical.Tc, critical_volume(molecule)

    def rackett(Ts: Floats) -> Floats:
        return np.asarray(np.log(Vc) + np.log(_RACKETT_Z) * np.maximum(1 - Ts / Tc, 0) ** (2 / 7))

    table = tables.volumes(Tc=Tc, Pc=critical.Pc, omega=critical.omega)
    offsets = np.log(table.values) - rackett(table.Ts) if table else np.zeros(1)
    if table and len(offsets) == 1 and abs(offsets[0]) > _LARGEST_SURPRISE:
        table = None

    def base(Ts: Floats) -> Floats:
        return rackett(Ts) + (np.interp(Ts, table.Ts, offsets) if table else 0.0)

    def terms(Ts: Floats) -> Floats:
        # The correction levels off away from room temperature, where densities are measured.
        return np.vander(np.tanh((Ts - ROOM_T) / 150.0), 3, increasing=True)

    sigma = table.uncertainty if table else _ESTIMATE_UNCERTAINTY
    shape = 2.0 * sigma if table and len(offsets) > 1 else 0.03
    blocks = [Rows(np.eye(3), np.zeros(3), np.array([sigma, shape, shape / 2]), 1.0, False)]
    for series in densities:
        count = len(series.Ts)
        misses = np.log(1e-3 * tables.MW / series.values) - base(series.Ts)
        sigmas = np.full(count, series.uncertainty)
        blocks.append(Rows(terms(series.Ts), misses, sigmas, min(1.0, 3.0 / count)))
    correction = solve_robustly(blocks)

    Ts = curve_temperatures(*T_range)
    volumes = 1e6 * np.exp(base(Ts) + terms(Ts) @ correction)
    closeness = 1.0 / np.hypot(1.0, (Ts - 310.0) / 60.0)
    coefficients = np.polynomial.polynomial.polyfit(
        np.interp(Ts, T_range, (-1.0, 1.0)), volumes, CURVE_TERMS - 1, w=closeness
    )
    sources = (*papers(densities), *cited([table.source] if table else []))
    return Volume(
        coefficients_cm3_mol=tuple(np.round(coefficients, 4).tolist()),
        T_fit_K=T_range,
        T_range_K=T_range,
        sources=sources or ("Rackett's equation with Fedors's critical volume",),
        doubt="" if sources else "No density is known; the volume is estimated from the structure.",
    )
