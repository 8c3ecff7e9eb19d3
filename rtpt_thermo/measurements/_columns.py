"""Chooses a section's columns, and reads their cells in SI."""

import collections
import dataclasses
import math
import re

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo._identity import UnclearNameError, identify
from rtpt_thermo._units import UNITS, conversion, find_conversion
from rtpt_thermo.measurements._gases import without_idle_columns
from rtpt_thermo.measurements._grid import Row
from rtpt_thermo.measurements._headings import BARE_DEGREES, DIMENSIONS, NUMERIC_ROLES, Heading
from rtpt_thermo.measurements._notes import Note, stated_values
from rtpt_thermo.measurements._numbers import TWO_READINGS, is_doubtful
from rtpt_thermo.measurements._sections import Section, excerpt, is_blank, split_unit
from rtpt_thermo.measurements._set import Skipped

_BOOKKEEPING = ("basis", "trace", "origin", "table")  # never worth a remark


def panels(section: Section, skipped: list[Skipped]) -> list[Section]:
    """The section with each quantity in one column; several, for tables set side by side."""
    meant = _with_lettered_components(section.headings)
    meant = [Heading(h.text) if _has_odd_suffix(h) else h for h in meant]
    meant = without_idle_columns(section, meant)
    headings = _without_second_units(meant)
    _list_unused(section, headings, skipped)
    places = collections.defaultdict(list)
    for column, heading in enumerate(headings):
        if heading.role:
            places[_quantity(heading)].append(column)
    repeated = [columns for columns in places.values() if len(columns) > 1]
    if not repeated:
        repeats = {k: h for k, h in enumerate(meant) if h.role and not headings[k].role}
        return [_panel(dataclasses.replace(section, repeats=repeats), headings, section.rows)]
    roles = {headings[columns[0]].role for columns in repeated}
    count = len(repeated[0])
    side_by_side = len(roles) > 1 and not roles.isdisjoint(("x", "gamma_inf"))
    has_conditions = all(headings[k].condition for columns in repeated for k in columns)
    if any(len(columns) != count for columns in repeated) or not (side_by_side or has_conditions):
        first, second = repeated[0][:2]
        raise InputError(
            f"{section.grid.where(section.header, second)}: {headings[second].text!r} repeats "
            f"column {first + 1}; remove one, or mark two liquids as in x1_I and x1_II"
        )
    result = []
    for k in range(count):
        own = [columns[k] for columns in repeated]
        foreign = {column for columns in repeated for column in columns} - set(own)
        kept = [Heading(h.text) if i in foreign else h for i, h in enumerate(headings)]
        rows = [row for row in section.rows if not all(is_blank(row.cell(i)) for i in own)]
        result.append(_panel(_with_own_note(section, k, count), kept, rows))
    return [panel for panel in result if panel.rows]


def _quantity(heading: Heading) -> tuple[object, ...]:
    component = heading.name if heading.place is None and heading.name else heading.place or 0
    return heading.role, component, heading.phase


def _with_lettered_components(headings: list[Heading]) -> list[Heading]:
    """xA is a mole fraction, not X^A, unless another column gives the first one."""
    if any(h.role == "x" and not h.place for h in headings):
        return headings
    has_fraction = any(h.role == "x" and h.text[-1:].lower() not in "bc" for h in headings)
    return [
        h._replace(role="x") if re.fullmatch("x[ _]?a", h.text, re.I) and not has_fraction else h
        for h in headings
    ]


def _without_second_units(headings: list[Heading]) -> list[Heading]:
    """Of a quantity given in two ways, keeps moles before mass, and the unit nearer to SI."""

    def distance(heading: Heading) -> tuple[bool, bool, float]:
        in_si = find_conversion(DIMENSIONS[heading.role], heading.unit) if heading.unit else None
        factor, offset = in_si or (1e-9, 0.0)
        return heading.by_mass, heading.logarithmic, abs(math.log(factor * heading.scale)) + offset

    best: dict[tuple[object, ...], tuple[bool, bool, float]] = {}
    for heading in headings:
        key = (_quantity(heading), heading.condition)
        best[key] = min(best.get(key, distance(heading)), distance(heading))
    worse = [h for h in headings if distance(h) != best[_quantity(h), h.condition]]
    # Beside x1 and w1, w2 goes too.
    by_mole = {
        (h.role, h.phase) for h in worse if not best[_quantity(h), h.condition][0] and h.by_mass
    }
    return [
        Heading(h.text) if h in worse or (h.by_mass and (h.role, h.phase) in by_mole) else h
        for h in headings
    ]


def _has_odd_suffix(heading: Heading) -> bool:
    """Whether the words after x1 name no compound, as in "x1 smoothed"."""
    if heading.place is None or not heading.name:
        return False
    try:
        identify(heading.name)
    except UnclearNameError:
        return False  # the mixture's reader then shows the candidates
    except InputError:
        return True
    return len(heading.name) < 3


def _list_unused(section: Section, headings: list[Heading], skipped: list[Skipped]) -> None:
    for column, heading in enumerate(headings):
        is_unused = not heading.role and heading.text.lower() not in _BOOKKEEPING
        if is_unused and any(row.cell(column) for row in section.rows):
            where = section.grid.where(section.header, column)
            skipped.append(Skipped(where, f"the column {excerpt(heading.text)} is not used"))


def _with_own_note(section: Section, k: int, count: int) -> Section:
    """With as many stated values as panels, each panel has its own."""
    context = section.context
    T, P = (s[k : k + 1] if len(s) == count else s for s in (context.T, context.P))
    return dataclasses.replace(section, context=dataclasses.replace(context, T=T, P=P))


def _panel(section: Section, headings: list[Heading], rows: list[Row]) -> Section:
    where = section.grid.where(section.header)
    notes = [Note(h.condition, where) for h in headings if h.role and h.condition]
    context = section.context
    T, P = (tuple(s for n in notes for s in stated_values(n, r, section.grid)) for r in "TP")
    context = dataclasses.replace(context, T=T or context.T, P=P or context.P)
    return dataclasses.replace(section, headings=headings, rows=rows, context=context)


def read_columns(section: Section) -> dict[int, Floats]:
    """The values of each numeric column in SI, with NaN for a blank."""
    return {
        column: read_column(section, column, heading)
        for column, heading in enumerate(section.headings)
        if heading.role in NUMERIC_ROLES
    }


def read_column(section: Section, column: int, heading: Heading) -> Floats:
    """One column's values in SI, with NaN for a blank."""
    grid, rows = section.grid, section.rows
    values = np.array([grid.number(r, column) if r.cell(column) else None for r in rows], float)
    others = np.flatnonzero(np.isnan(values))
    if len(others) < len(rows):
        factor, offset = to_si(section, column, heading)
        for i in np.flatnonzero(np.abs(values) >= 1e3):
            if is_doubtful(cell := rows[i].cell(column), values[i], factor):
                raise InputError(f"{grid.where(rows[i], column)}: {cell!r} {TWO_READINGS}")
        with np.errstate(over="ignore"):
            values = values * heading.scale * factor + offset
    for i in others:
        if not is_blank(rows[i].cell(column)):
            values[i] = _value_with_unit(section, rows[i], column)
    if heading.role in ("x", "y") and (values > 1).any():
        row = rows[int(np.argmax(values > 1))]
        remedy = (
            f"for percentages, head the column '{heading.text} (%)' or give --unit {heading.role}=%"
        )
        raise InputError(
            f"{grid.where(row, column)}: {row.cell(column)} under {heading.text!r} is a fraction "
            f"above 1; {remedy if heading.scale == 1 else 'correct it'}"
        )
    with np.errstate(over="ignore"):  # the set refuses what overflows
        return np.exp(values) if heading.logarithmic else values


def to_si(section: Section, column: int, heading: Heading) -> tuple[float, float]:
    """The factor and offset of a column's unit."""
    if heading.role not in DIMENSIONS:
        return 1.0, 0.0
    dimension, where = DIMENSIONS[heading.role], section.grid.where(section.header, column)
    if not heading.unit:
        units, role = list(UNITS[dimension]), heading.role
        raise InputError(
            f"{where}: the heading {heading.text!r} has no unit; write it as in "
            f"'{role} ({units[0]})', or give --unit {role}={units[0]} (units= in Python), "
            f"with one of {', '.join(units)}"
        )
    try:
        return conversion(dimension, heading.unit)
    except InputError as error:
        remedy = f"; or give --unit {heading.role}=C" * (heading.unit in BARE_DEGREES)
        raise InputError(f"{where}: in the heading {heading.text!r}, {error}{remedy}") from None


def _value_with_unit(section: Section, row: Row, column: int) -> float:
    heading, cell = section.headings[column], row.cell(column)
    text, unit = split_unit(cell)
    if heading.role in DIMENSIONS:
        in_si = find_conversion(DIMENSIONS[heading.role], unit)
    else:
        in_si = (0.01, 0.0) if unit == "%" and heading.role in ("x", "y", "XA") else None
    where = section.grid.where(row, column)
    try:
        number = section.grid.parse(text)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    if number is None or in_si is None:
        remedy = "correct it, or start the row with # to leave it out"
        if cell.startswith("="):
            remedy = "save the file from a spreadsheet, so that it holds the formula's value"
        raise InputError(f"{where}: {excerpt(cell)} under {heading.text!r} is no number; {remedy}")
    return number * in_si[0] + in_si[1]
