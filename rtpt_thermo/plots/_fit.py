"""A fit beside its residuals: one row of panels for each mixture and kind of measurement."""

import dataclasses
import itertools
import warnings
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import ConvergenceError, RTPTWarning
from rtpt_thermo.equilibrium._binodal import binary_gaps
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.measurements._set import DILUTE_KINDS, VOLUME_KINDS
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import System
from rtpt_thermo.plots._figure import COLOURS, literal, mark_estimates, new_figure
from rtpt_thermo.regression import Fit
from rtpt_thermo.regression.kinds._enthalpy import excess_enthalpies
from rtpt_thermo.regression.kinds._table import deviations
from rtpt_thermo.regression.kinds._vle import bubble_points

MOST_ROWS = 12
_LONGEST_LEGEND = 8
_LINEAR_SPAN = 30.0  # of pressures, as a ratio
_MOST_ISOTHERMS = 8  # of one set; more are shown as single points
_X1S = 0.5 - 0.5 * np.cos(np.linspace(0.0, np.pi, 121))  # closest near the pure liquids
_XS = np.column_stack([_X1S, 1.0 - _X1S])
_RESIDUAL_LABELS = {
    "VLE": "model − measured: P / % (○), 100 y (×)",
    "HE": "model − measured: $H^E$ / (J/mol)",
    "gamma_inf": r"model − measured: ln $\gamma^\infty$",
    "henry": "model − measured: ln H",
    "partial_P": "model − measured: partial pressure / %",
    "LLE": "model − measured: x",
    "XA": "model − measured: $X^A$",
    "density": "model − measured: density / (kg/m³)",
    "VE": "model − measured: $V^E$ / (cm³/mol)",
}
# The label of a plain value, and the factor from SI to it and to its deviations.
_VALUES = {
    "HE": ("$H^E$ / (J/mol)", 1.0),
    "XA": ("$X^A$", 1.0),
    "density": ("density / (kg/m³)", 1.0),
    "VE": ("$V^E$ / (cm³/mol)", 1e6),
}


class _Series(NamedTuple):
    """Points of one colour, with the model that was fitted."""

    measured: MeasuredSet
    label: str
    system: System

    def missed(self) -> list[Floats]:
        return list(deviations(self.measured, self.system).values())


_Drawer = Callable[[Axes, _Series, str], None]


def plot_fit(fit: Fit) -> Figure:
    """Measurements as open symbols, and the model as lines or crosses."""
    rows: dict[tuple[object, ...], list[_Series]] = {}
    for series in _every_series(fit):
        measured = series.measured
        rows.setdefault((_drawer(series), measured.kind, measured.CASs), []).append(series)
    if len(rows) > MOST_ROWS:
        message = f"the plot shows the first {MOST_ROWS} of {len(rows)} mixtures and kinds of data"
        warnings.warn(message, RTPTWarning, stacklevel=2)
    figure = new_figure(min(len(rows), MOST_ROWS), 2)
    for left, right, row in zip(figure.axes[::2], figure.axes[1::2], rows.values(), strict=False):
        first = row[0].measured
        for series, colour in zip(row, itertools.cycle(COLOURS)):
            _drawer(series)(left, series, colour)
            _residuals(right, series, colour)
        left.set_title(literal(" + ".join(first.names)))
        right.axhline(0.0, color="0.6", linewidth=0.8, zorder=0)
        right.set_ylabel(_RESIDUAL_LABELS[first.kind])
        if len(row) <= _LONGEST_LEGEND:
            left.legend(fontsize="x-small")
    drawn = list(rows.values())[:MOST_ROWS]
    return mark_estimates(
        figure, (name for row in drawn for name in row[0].system.mixture.estimates())
    )


def _every_series(fit: Fit) -> Iterator[_Series]:
    mixtures = {r.measured.CASs for r in fit.reports}
    models = {CASs: System(Mixture(CASs, fit.parameters), fit.vapor) for CASs in mixtures}
    for measured, weight, _, _ in fit.reports:
        label = measured.label + ("" if weight else " (left out)")
        parts = [(measured, label)]
        Ts = np.unique(measured.T)
        if measured.kind in _VALUES and 1 < len(Ts) <= _MOST_ISOTHERMS:
            parts = [(measured.subset(np.equal(measured.T, T)), f"{label}, {T:g} K") for T in Ts]
        for part, name in parts:
            yield _Series(part, name, models[measured.CASs])


def _drawer(series: _Series) -> _Drawer:
    measured = series.measured
    binary, isothermal = len(measured.CASs) == 2, np.ptp(measured.T) < 0.2
    if measured.kind == "LLE":
        return _binodal if binary else _tie_lines
    if measured.kind in DILUTE_KINDS:
        return _limiting
    if measured.kind == "partial_P" or (measured.kind == "VLE" and series.system.has_gases):
        return _solubility
    if measured.kind in VOLUME_KINDS:
        is_curve = binary and isothermal and np.ptp(np.nan_to_num(measured.P)) < 2e5
        return _volumes if is_curve else _parity
    if binary and isothermal:
        return {"VLE": _pxy, "HE": _enthalpy, "XA": _free_sites}[measured.kind]
    isobaric = measured.kind == "VLE" and np.ptp(np.log(measured.P)) < 0.005
    return _txy if binary and isobaric else _parity


def _fraction(measured: MeasuredSet, i: int = 0) -> str:
    return literal(f"mole fraction of {measured.names[i]}")


def _points(
    axes: Axes, across: Any, up: Any, colour: str, label: str = "", marker: str = "o"
) -> None:
    named = literal(label) if label else None
    axes.plot(across, up, marker, color=colour, fillstyle="none", markersize=4, label=named)


def _envelope(
    axes: Axes, series: _Series, colour: str, data: Floats, curve: Floats, ys: Floats
) -> None:
    measured = series.measured
    _points(axes, measured.xs[:, 0], data, colour, series.label)
    _points(axes, measured.ys[:, 0], data, colour, marker="^")
    axes.plot(_X1S, curve, ys[:, 0], curve, color=colour, linewidth=1.0)
    axes.set(xlabel=_fraction(measured), xlim=(0.0, 1.0))


def _pxy(axes: Axes, series: _Series, colour: str) -> None:
    measured = series.measured
    Ts, guesses = (np.full(len(_XS), v) for v in (measured.T.mean(), measured.P.max()))
    Ps, ys = bubble_points(series.system, Ts, _XS, guesses)
    _envelope(axes, series, colour, measured.P / 1e3, Ps / 1e3, ys)
    low, high = axes.dataLim.intervaly
    axes.set(ylabel="P / kPa", yscale="log" if high > _LINEAR_SPAN * low else "linear")


def _txy(axes: Axes, series: _Series, colour: str) -> None:
    measured = series.measured
    Ts, target = (np.full(len(_XS), v.mean()) for v in (measured.T, measured.P))
    for _ in range(50):
        Ps, ys = bubble_points(series.system, Ts, _XS, target)
        warmer = bubble_points(series.system, Ts + 0.1, _XS, target)[0]
        steps = 0.1 * np.log(target / Ps) / np.log(warmer / Ps)
        if np.abs(steps).max() < 1e-3:
            break
        Ts += np.clip(steps, -20.0, 20.0)
    else:
        raise ConvergenceError(f"the bubble temperatures of {series.label} did not converge")
    _envelope(axes, series, colour, measured.T, Ts, ys)
    axes.set_ylabel("T / K")


def _enthalpy(axes: Axes, series: _Series, colour: str) -> None:
    measured = series.measured
    _points(axes, measured.xs[:, 0], measured.values, colour, series.label)
    curve = excess_enthalpies(series.system.liquid, np.full(len(_XS), measured.T.mean()), _XS)
    axes.plot(_X1S, curve, color=colour, linewidth=1.0)
    axes.set(xlabel=_fraction(measured), ylabel="$H^E$ / (J/mol)", xlim=(0.0, 1.0))


def _volumes(axes: Axes, series: _Series, colour: str) -> None:
    measured, (label, scale) = series.measured, _VALUES[series.measured.kind]
    _points(axes, measured.xs[:, 0], scale * measured.values, colour, series.label)
    level = dataclasses.replace(measured.subset([0] * len(_XS)), xs=_XS)
    (missed,) = deviations(level, series.system).values()
    axes.plot(_X1S, scale * level.values + missed, color=colour, linewidth=1.0)
    axes.set(xlabel=_fraction(measured), ylabel=label, xlim=(0.0, 1.0))


def _free_sites(axes: Axes, series: _Series, colour: str) -> None:
    measured, x1s = series.measured, series.measured.xs[:, 0]
    _points(axes, x1s, measured.values, colour, series.label)
    dense = np.geomspace(x1s.min(), x1s.max(), 100)
    zeros = MeasuredSet(
        kind="XA", CASs=measured.CASs, names=measured.names, T=measured.T.mean(), xs=dense, values=0
    )
    axes.plot(dense, deviations(zeros, series.system)["XA"], color=colour, linewidth=1.0)
    axes.set(xlabel=_fraction(measured), ylabel="$X^A$", xscale="log")


def _limiting(axes: Axes, series: _Series, colour: str) -> None:
    measured, logs = series.measured, np.log(series.measured.values)
    _points(axes, measured.T, logs, colour, series.label)
    _points(axes, measured.T, logs + series.missed()[0], colour, marker="+")
    quantity = "ln(H / Pa)" if measured.kind == "henry" else r"ln $\gamma^\infty$"
    axes.set(xlabel="T / K", ylabel=f"{quantity} (+: model)")


def _solubility(axes: Axes, series: _Series, colour: str) -> None:
    measured, gas = series.measured, int(series.system.Tcs.argmin())
    Ps, xs = (measured.P if measured.kind == "VLE" else measured.values) / 1e3, measured.xs[:, gas]
    _points(axes, xs, Ps, colour, series.label)
    _points(axes, xs, Ps * (1.0 + series.missed()[0] / 100.0), colour, marker="+")
    quantity = "P" if measured.kind == "VLE" else "partial pressure"
    axes.set(xlabel=_fraction(measured, gas), ylabel=f"{quantity} / kPa (+: model)")


def _binodal(axes: Axes, series: _Series, colour: str) -> None:
    measured = series.measured
    _points(axes, measured.xs[:, 0], measured.T, colour, series.label)
    _points(axes, measured.xs_other[:, 0], measured.T, colour)
    Ts = np.linspace(measured.T.min() - 5.0, measured.T.max() + 5.0, 200)
    gaps = binary_gaps(series.system.liquid, Ts)
    split = gaps[:, 0] < gaps[:, 1]
    shown = split | np.append(split[1:], False) | np.append(False, split[:-1])  # closes the dome
    axes.plot(gaps, np.where(shown, Ts, np.nan), color="0.2", linewidth=1.0)
    axes.set(xlabel=_fraction(measured), ylabel="T / K", xlim=(0.0, 1.0))


def _tie_lines(axes: Axes, series: _Series, colour: str) -> None:
    measured = series.measured
    ends = np.stack([measured.xs, measured.xs_other], axis=1)
    _points(axes, ends[:, :, 0].ravel(), ends[:, :, 1].ravel(), colour, series.label)
    model = ends + series.missed()[0]
    axes.plot(model[:, :, 0].T, model[:, :, 1].T, "+-", color=colour, linewidth=0.6, markersize=4)
    axes.plot([0.0, 1.0], [1.0, 0.0], color="0.6", linewidth=0.8)
    axes.set(xlabel=_fraction(measured), ylabel=_fraction(measured, 1), xlim=(0, 1), ylim=(0, 1))


def _parity(axes: Axes, series: _Series, colour: str) -> None:
    measured, missed = series.measured, series.missed()[0]
    if measured.kind == "VLE":
        quantity, data = "P / kPa", measured.P / 1e3
        model = data * (1.0 + missed / 100.0)
    else:
        quantity, scale = _VALUES[measured.kind]
        data, model = scale * measured.values, scale * measured.values + missed
    _points(axes, data, model, colour, series.label)
    axes.plot(np.sort(data), np.sort(data), color="0.6", linewidth=0.8)
    axes.set(xlabel=f"measured {quantity}", ylabel=f"model's {quantity}")


def _residuals(axes: Axes, series: _Series, colour: str) -> None:
    measured, missed = series.measured, series.missed()
    if measured.kind in DILUTE_KINDS:
        _points(axes, measured.T, missed[0], colour)
        axes.set_xlabel("T / K")
        return
    if measured.kind == "LLE":
        x1s = np.column_stack([measured.xs[:, 0], measured.xs_other[:, 0]])
        _points(axes, x1s.ravel(), missed[0][:, :, 0].ravel(), colour)
    else:
        x1s = np.where(np.isnan(measured.xs[:, 0]), measured.ys[:, 0], measured.xs[:, 0])
        _points(axes, x1s, missed[0], colour)
    if measured.kind == "VLE":
        _points(axes, x1s, 100.0 * missed[1][:, 0], colour, marker="x")
    axes.set(xlabel=_fraction(measured), xscale="log" if measured.kind == "XA" else "linear")
