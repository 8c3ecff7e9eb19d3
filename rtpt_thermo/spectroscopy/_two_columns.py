"""Spectra that an instrument exported as two columns, between a header and a footer."""

import itertools
import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from rtpt_thermo._errors import InputError
from rtpt_thermo.measurements._grid import Grid, Row
from rtpt_thermo.spectroscopy._axes import OTHER_TECHNIQUE, Trace, x_unit, y_unit

_SHORTEST_RUN = 3  # fewer rows of numbers than this belong to a header
_NO_VALUE = re.compile(r"|-+|\?|#?(nan|n/?a)", re.IGNORECASE)
_OFF_SCALE = re.compile(r"\+?(inf(inity)?|1\.#inf0*|∞)", re.IGNORECASE)
_UNIT_KEY = r"\W*(?:{0})[ _-]*(?:axis)?[ _-]*(?:units?|label|axis|mode)\W+(.*)"
_X_KEY = re.compile(_UNIT_KEY.format("x|horizontal"), re.IGNORECASE)
_Y_KEY = re.compile(_UNIT_KEY.format("y|vertical|photometric"), re.IGNORECASE)
_TYPE_KEY = re.compile(r"\W*(?:data|spectrum)[ _]?type\W+(.*)", re.IGNORECASE)
_LONE_UNIT = re.compile(r"cm-1|1/cm|nm|[uµμ]m|%?t|a|abs|absorbance|%?transmittance", re.IGNORECASE)


class _Line(NamedTuple):
    row: Row
    x: float | None
    y: float | None


def read_two_columns(grids: list[Grid]) -> Trace:
    """The one spectrum in a text file or a workbook."""
    found = [(grid, block) for grid in grids if (block := _block(grid))]
    if not found:
        raise InputError(f"{grids[0].file} holds no spectrum: it has no two columns of numbers")
    if len(found) > 1:
        raise InputError(f"{grids[0].file} has spectra on {len(found)} sheets; keep one to a file")
    grid, block = found[0]
    first, last = block[0].row, block[-1].row
    column = _first_column(first)
    x, y = np.array([_point(grid, line, column) for line in block]).T
    header = [row for row in grid.rows if row.number < first.number]
    footer = [row for row in grid.rows if row.number > last.number]
    for row in header + footer:
        if (stated := _TYPE_KEY.fullmatch(row.text)) and OTHER_TECHNIQUE.search(stated[1]):
            raise InputError(f"{grid.where(row)}: no infrared spectrum, but {stated[1][:80]!r}")
    x_column, y_column = column, column + 1
    if _is_swapped(header, column):
        x, y, x_column, y_column = y, x, y_column, x_column
    x_label = _label(header, footer, x_column, _X_KEY, x_unit)
    y_label = _label(header, footer, y_column, _Y_KEY, y_unit)
    given = ~np.isnan(x) & ~np.isnan(y)
    return Trace(x[given], y[given], x_label, y_label)


def _first_column(row: Row) -> int:
    return next(column for column, cell in enumerate(row.cells) if cell)


def _block(grid: Grid) -> list[_Line]:
    """The rows from the first point to the last."""
    lines = [
        _Line(row, *(grid.number(row, _first_column(row) + axis) for axis in (0, 1)))
        for row in grid.rows
        if not row.is_comment
    ]
    groups = itertools.groupby(lines, lambda line: line.x is not None and line.y is not None)
    runs = [list(run) for are_points, run in groups if are_points]
    ends = [
        line.row.number for run in runs if len(run) >= _SHORTEST_RUN for line in (run[0], run[-1])
    ]
    return [line for line in lines if ends and ends[0] <= line.row.number <= ends[-1]]


def _point(grid: Grid, line: _Line, column: int) -> tuple[float, float]:
    """The two numbers of a row. The second is NaN where the instrument gave none."""
    row, x, y = line
    cell = "".join(row.cells[column + 1 : column + 2])
    if y is None and _NO_VALUE.fullmatch(cell):
        y = math.nan
    elif y is None and _OFF_SCALE.fullmatch(cell):
        y = math.inf
    if x is None or y is None or _first_column(row) != column:
        raise InputError(
            f"{grid.where(row)}: {row.text!r} is not two numbers, as its neighbors are"
        )
    if any(grid.number(row, extra) is not None for extra in range(column + 2, len(row.cells))):
        raise InputError(
            f"{grid.where(row)} has more than two columns of numbers; keep one spectrum to a file"
        )
    return x, y


def _label(
    header: list[Row],
    footer: list[Row],
    column: int,
    key: re.Pattern[str],
    unit: Callable[[str], str | None],
) -> str:
    """What the file calls an axis: in a record such as YUNITS, above the column, or on a line."""
    records = [match[1] for row in header + footer if (match := key.fullmatch(row.text))]
    lone = [row.text for row in header if _LONE_UNIT.fullmatch(row.text)]
    labels = records + _headings(header, column) + lone
    return next((label for label in labels if unit(label)), "".join(labels[:1]))


def _headings(header: list[Row], column: int) -> list[str]:
    """The words in the two rows above a column. "T, 30" is a setting, not a heading."""
    return [
        row.cells[column]
        for row in header[:-3:-1]
        if len(words := [cell for cell in row.cells if cell]) == 2
        and column < len(row.cells)
        and not words[1][0].isdigit()
    ]


def _is_swapped(header: list[Row], column: int) -> bool:
    left, right = _headings(header, column), _headings(header, column + 1)
    return any(map(y_unit, left)) and any(map(x_unit, right)) and not any(map(x_unit, left))
