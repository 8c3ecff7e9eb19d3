"""Diagrams as tables in SI, for CSV and for pandas. The last column says what each row is."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._text import csv_text
from rtpt_thermo.diagrams._arguments import Diagram
from rtpt_thermo.diagrams._binodal import Binodal
from rtpt_thermo.diagrams._boiling import Azeotrope, Azeotropes
from rtpt_thermo.diagrams._excess import TERMS, ExcessCurves
from rtpt_thermo.diagrams._residue import ResidueMap
from rtpt_thermo.diagrams._ternary import TernaryLLE
from rtpt_thermo.diagrams._vle import VLEDiagram
from rtpt_thermo.diagrams._volumes import VolumeCurves
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._intervals import Intervals

if TYPE_CHECKING:
    from pandas import DataFrame

_Row = Mapping[str, float | str]
_LIQUIDS = ("x{}_I", "x{}_II", "x{}_III")
_INTERVAL_HEADINGS = {"Ts": "T_K", "Ps": "P_Pa", "dew_Ts": "dew_T_K", "dew_Ps": "dew_P_Pa"}
_INTERVAL_HEADINGS |= {"ys": "y{}", "xs": _LIQUIDS[0], "xs_other": _LIQUIDS[1]}
_INTERVAL_HEADINGS |= {"ln_gammas": "ln_gamma{}", "HE": "HE_J_mol"}
_VALUE_HEADINGS = {"HE": "HE_J_mol", "VE": "VE_m3_mol", "density": "rho_kg_m3"}


class Table:
    """Rows under ``first_headings`` and whatever others they use; a row may lack any cell."""

    def __init__(self, first_headings: list[str], rows: Sequence[_Row]) -> None:
        used = (key for row in rows for key in row if key != "point")
        self._headings, self._rows = [*dict.fromkeys([*first_headings, *used]), "point"], rows

    def csv(self) -> str:
        cells = ([row.get(heading, "") for heading in self._headings] for row in self._rows)
        lines = ([v if isinstance(v, str) else f"{v:.12g}" for v in row] for row in cells)
        return csv_text([self._headings, *lines])

    def dataframe(self) -> "DataFrame":
        from pandas import DataFrame

        return DataFrame(self._rows, columns=self._headings)


def diagram_table(diagram: Diagram, view: str = "", measured: Sequence[MeasuredSet] = ()) -> Table:
    """A diagram's points, and after them the measured ones. A ``view`` keeps ln γ or H^E alone."""
    N = len(diagram.names)
    if isinstance(diagram, VLEDiagram):
        rows, headings = _vle_rows(diagram), ["T_K", "P_Pa", "x1", "y1", "x2", "y2"]
    elif isinstance(diagram, ExcessCurves):
        rows, headings = _excess_rows(diagram, view), []
    elif isinstance(diagram, VolumeCurves):
        rows, headings = _volume_rows(diagram), []
    elif isinstance(diagram, ResidueMap):
        rows, headings = _residue_rows(diagram), ["T_K", "P_Pa", "x1", "x2", "x3", "y1", "y2", "y3"]
    else:
        assert isinstance(diagram, Binodal | TernaryLLE)
        rows, headings = _lle_rows(diagram), ["T_K", *_liquids(np.zeros((2, N)))]
    if not isinstance(diagram, ResidueMap):
        rows = _with_intervals(rows, diagram.intervals)
    return Table(headings, [*rows, *(row for s in measured for row in _measured_rows(s))])


def azeotrope_table(found: Azeotropes) -> Table:
    """One row for each azeotrope."""
    rows: list[_Row] = [
        _phase("y{}", a.ys) | _liquids(a.liquids) | {"T_K": a.T, "P_Pa": a.P, "point": title_of(a)}
        for a in found
    ]
    return Table(["T_K", "P_Pa", "y1", "y2"], list(_with_intervals(rows, found.intervals, "Ts")))


def _with_intervals(
    rows: Iterable[_Row], intervals: Intervals | None, counted: str = ""
) -> Iterator[_Row]:
    """Row k gets the ends of each quantity's element k, and how often ``counted`` was found."""
    for k, row in enumerate(rows):
        cells = dict(row)
        for name, low in intervals.low.items() if intervals else ():
            assert intervals is not None
            if name not in _INTERVAL_HEADINGS or k >= len(low):
                continue
            if name == counted:
                cells["found"] = intervals.found[name][k]
            for end, values in (("low", low[k]), ("high", intervals.high[name][k])):
                for heading, value in _phase(_INTERVAL_HEADINGS[name], np.ravel(values)).items():
                    if heading in row or heading.startswith("dew"):
                        cells[f"{heading}_{end}"] = value
        yield cells


def title_of(azeotrope: Azeotrope) -> str:
    """Such as "minimum-boiling heteroazeotrope"."""
    return f"{azeotrope.kind} {'hetero' * azeotrope.heterogeneous}azeotrope"


def _phase(pattern: str, values: Floats) -> dict[str, float | str]:
    return {pattern.format(i): value for i, value in enumerate(values, 1) if not math.isnan(value)}


def _liquids(liquids: Iterable[Floats]) -> dict[str, float | str]:
    phases = map(_phase, _LIQUIDS, liquids)
    return {heading: value for phase in phases for heading, value in phase.items()}


def _vle_rows(diagram: VLEDiagram) -> Iterator[_Row]:
    special = {tuple(a.liquids[0]): "azeotrope" for a in diagram.azeotropes}
    special |= {tuple(x): "three-phase" for p in diagram.three_phase_points for x in p.liquids}
    for T, P, x, y in zip(diagram.Ts, diagram.Ps, diagram.xs, diagram.ys, strict=True):
        state = {"T_K": T, "P_Pa": P, "point": special.get(tuple(x), "two-phase")}
        yield state | _phase("x{}", x) | _phase("y{}", y)


def _lle_rows(diagram: Binodal | TernaryLLE) -> Iterator[_Row]:
    binary = isinstance(diagram, Binodal)
    Ts = diagram.Ts if isinstance(diagram, Binodal) else np.full(len(diagram.xs), diagram.T)
    for T, x, other, region in zip(Ts, diagram.xs, diagram.xs_other, diagram.regions, strict=True):
        point = "tie line" if (x != other).any() else "critical point" if binary else "plait point"
        yield {"T_K": T} | _liquids([x, other]) | {"region": region, "point": point}
    if isinstance(diagram, TernaryLLE):
        for liquids in diagram.three_liquids:
            yield _liquids(liquids) | {"T_K": diagram.T, "point": "three liquids"}


def _residue_rows(diagram: ResidueMap) -> Iterator[_Row]:
    def boiling(T: float, P: float, ys: Floats, point: str) -> dict[str, float | str]:
        return _phase("y{}", ys) | {"T_K": T, "P_Pa": P, "point": point}

    singular = [
        boiling(p.T, p.P, p.xs, p.kind)
        | _phase("x{}", p.xs)
        | _liquids(p.liquids if len(p.liquids) > 1 else ())
        for p in diagram.singular_points
    ]
    yield from singular[:3]
    yield from _with_intervals(singular[3:], diagram.intervals, "Ts")
    for point, lines in (("boundary", diagram.boundaries), ("residue curve", diagram.curves)):
        for k, line in enumerate(lines):
            for T, P, xs, ys in zip(line.Ts, line.Ps, line.xs, line.ys, strict=True):
                yield boiling(T, P, ys, point) | _phase("x{}", xs) | {"curve": k}
    split = diagram.two_liquids
    for k, ends in enumerate(zip(split.xs, split.xs_other, strict=True)):
        point = "tie line" if (ends[0] != ends[1]).any() else "plait point"
        state = boiling(split.Ts[k], split.Ps[k], split.ys[k], point)
        yield state | _liquids(ends) | {"region": split.regions[k]}
    for corners in split.three_liquids:
        yield _liquids(corners) | {"point": "three liquids"}


def _stability(gaps: Floats, x: Floats) -> float | str:
    return "would split" if any(low < x[0] < high for low, high in gaps[..., 0]) else "stable"


def _volume_rows(diagram: VolumeCurves) -> Iterator[_Row]:
    for k, x in enumerate(diagram.xs):
        yield {
            "T_K": diagram.T,
            "P_Pa": diagram.P,
            **_phase("x{}", x),
            "rho_kg_m3": diagram.densities[k],
            "V_m3_mol": diagram.Vs[k],
            "VE_m3_mol": diagram.VEs[k],
            **_phase("Vbar{}_m3_mol", diagram.partial_volumes[k]),
            "point": _stability(diagram.gaps, x),
        }


def _excess_rows(diagram: ExcessCurves, view: str) -> Iterator[_Row]:
    parts = {"": diagram.total} | {f"_{term}": getattr(diagram, term) for term in TERMS}
    for k, x in enumerate(diagram.xs):
        row = {"T_K": diagram.T, "point": _stability(diagram.gaps, x)} | _phase("x{}", x)
        for suffix, part in parts.items():
            if view != "he":
                row |= _phase("ln_gamma{}" + suffix, part.ln_gammas[k])
        if view != "gamma":
            row |= {f"HE{suffix}_J_mol": part.HE[k] for suffix, part in parts.items()}
        yield row


def _measured_rows(points: MeasuredSet) -> Iterator[_Row]:
    for k, (x, value) in enumerate(zip(points.xs, points.values, strict=True)):
        row = {"T_K": points.T[k], "point": f"measured: {points.label}"}
        row |= _liquids([x, points.xs_other[k]]) if points.kind == "LLE" else _phase("x{}", x)
        if points.kind == "VLE":
            row |= {"P_Pa": points.P[k]} | _phase("y{}", points.ys[k])
        elif points.kind in _VALUE_HEADINGS:
            row[_VALUE_HEADINGS[points.kind]] = value
        elif points.kind == "gamma_inf":
            row[f"ln_gamma{x.argmin() + 1}"] = math.log(value)
        yield row
