"""The table of states that ``rtpt flash --table`` reads."""

import re
import unicodedata
import warnings
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._checks import SUM_TOLERANCE
from rtpt_thermo._errors import InputError, RTPTWarning
from rtpt_thermo._identity import identify
from rtpt_thermo._units import UNITS, conversion, find_conversion
from rtpt_thermo.measurements._grid import Grid, Row, read_grids
from rtpt_thermo.measurements._headings import parse_heading
from rtpt_thermo.measurements._numbers import TWO_READINGS, is_doubtful, is_number
from rtpt_thermo.parameters._mixture import Mixture

_DIMENSIONS = {"T": "temperature", "P": "pressure", "S": "molar entropy", "V": "molar volume"}
_DIMENSIONS |= dict.fromkeys("HU", "molar energy")
_WORDS = {"enthalpy": "H", "entropy": "S", "volume": "V"}
_SPECIFICATION = re.compile(r"([HSUVh]|(?i:enthalpy|entropy|volume))(?![^\W_])(?: in )?(.*)")
_VAPOR_FRACTION = re.compile(r"(?:vf|v/f|vapou?r[ _]?frac(?:tion)?)[ _/(\[]*(%|-?)[)\]]?")
_FRACTION = re.compile(r"(?P<symbol>[zxw])[ _(\[]+(?P<name>.+?)[)\]]?", re.IGNORECASE)


class _Column(NamedTuple):
    key: str | int  # a specification, or a component's index
    factor: float = 1.0
    offset: float = 0.0
    by_mass: bool = False
    assumed: str = ""  # what the heading leaves unsaid


class States(NamedTuple):
    """A table's rows as arguments of ``flash_many``. A row with a fault holds NaN."""

    arguments: dict[str, Floats]
    carried: list[tuple[str, list[str]]]  # each other column's heading and cells
    places: list[str]  # of the rows in the file
    faults: dict[int, str]


def read_states(path: str, mixture: Mixture, typed: Sequence[str]) -> States:
    """The states in a text table or a workbook. ``typed`` are the names as the user gave them."""
    grid, *others = read_grids(path)
    if others:
        warnings.warn(f"only {grid.where()} is read", RTPTWarning, stacklevel=1)
    spellings = (typed, mixture.names, mixture.CASs)
    names = {name.casefold(): i for own in spellings for i, name in enumerate(own)}
    headings, columns, rows = _parts(grid, mixture, names)
    if assumed := [f"{headings[k]} as {c.assumed}" for k, c in columns.items() if c.assumed]:
        warnings.warn(f"{grid.where()}: took {', '.join(assumed)}", RTPTWarning, stacklevel=1)
    values, faults = np.full((len(rows), len(columns)), np.nan), {}
    for n, row in enumerate(rows):
        try:
            values[n] = _numbers(grid, row, headings, columns)
        except InputError as error:
            faults[n] = str(error)
    by_key = {column.key: own for column, own in zip(columns.values(), values.T, strict=True)}
    arguments = {key: own for key, own in by_key.items() if isinstance(key, str)}
    if parts := [column for column in columns.values() if isinstance(column.key, int)]:
        if len({column.by_mass for column in parts}) > 1:
            raise InputError(f"{grid.where()} has both mole and mass fractions; keep one kind")
        arguments["ws" if parts[0].by_mass else "zs"] = _feeds(grid, mixture, by_key)
    carried = [
        (heading, [row.cell(k) for row in rows])
        for k, heading in enumerate(headings)
        if k not in columns and (heading or any(row.cell(k) for row in rows))
    ]
    return States(arguments, carried, [grid.where(row) for row in rows], faults)


def _parts(
    grid: Grid, mixture: Mixture, names: dict[str, int]
) -> tuple[list[str], dict[int, _Column], list[Row]]:
    """The headings, with any row of units under them; their meanings; and the rows of states."""
    rows = [row for row in grid.rows if not (row.is_comment or row.cells[0].startswith("```"))]
    for start, row in enumerate(rows):
        headings, below = row.cells, rows[start + 1 :]
        if not below or any(map(is_number, headings)):
            continue
        if _is_units(below[0]):
            headings = [_with_unit(text, below[0].cell(k)) for k, text in enumerate(headings)]
            below = below[1:]
        if not (below and any(is_number(c.rstrip("% ")) for r in below[:1] for c in r.cells)):
            continue
        columns: dict[int, _Column] = {}
        for k, text in enumerate(headings):
            try:
                column = _meaning(text, mixture, names)
            except InputError as error:
                raise InputError(f"{grid.where(row, k)}: {error}") from None
            if column and any(column.key == other.key for other in columns.values()):
                raise InputError(f"{grid.where(row, k)}: {text!r} repeats an earlier column")
            columns |= {k: column} if column else {}
        if columns:
            if any(is_number(cell) for above in rows[:start] for cell in above.cells[1:]):
                message = f"{grid.where()}: the rows above row {row.number} are not read"
                warnings.warn(message, RTPTWarning, stacklevel=1)
            return headings, columns, [each for each in below if each.cells != row.cells]
    raise InputError(
        f"{grid.where()} has no states: they need numbers under headings such as "
        f"T (K), P (kPa), VF and z_{mixture.names[0]}"
    )


def _is_units(row: Row) -> bool:
    cells = [cell.strip("()[]") for cell in row.cells]
    known = any(find_conversion(dimension, cell) for cell in cells for dimension in UNITS)
    return (known or set(cells) <= {"-", ""}) and not any(map(is_number, cells))


def _with_unit(heading: str, unit: str) -> str:
    unit = unit.strip("()[]-")
    return f"{heading} ({unit})" if unit else heading


def _meaning(text: str, mixture: Mixture, names: dict[str, int]) -> _Column | None:
    text = " ".join(unicodedata.normalize("NFKC", text).split())
    if text.casefold() in names:
        return _Column(names[text.casefold()], assumed="a mole fraction")
    if (match := _FRACTION.fullmatch(text)) and match["name"].casefold() in names:
        return _Column(names[match["name"].casefold()], by_mass=match["symbol"] in "wW")
    if match := _VAPOR_FRACTION.fullmatch(text.lower()):
        return _Column("VF", 0.01 if match[1] == "%" else 1.0)
    if match := _SPECIFICATION.fullmatch(text):
        unit = re.sub(r"[()\[\]]", "", match[2]).strip(" _/,").replace("_", "/")
        unit = re.sub(r"mol(?:-1|−1)?[ ·*.]?K(?:-1|−1)?$", "mol/K", unit)
        return _specification(_WORDS.get(match[1].lower(), match[1].upper()), unit, 1.0)
    heading = parse_heading(re.sub(r"^[zZ](?![a-z])", "x", text))
    if heading.role in ("T", "P"):
        return _specification(heading.role, heading.unit, heading.scale)
    if heading.role != "x":
        return None
    place = _place(heading.name, names) if heading.name else heading.place
    if place is None or place >= mixture.N or heading.place not in (None, place):
        listed = ", ".join(f"{i} {name}" for i, name in enumerate(mixture.names, 1))
        raise InputError(f"{text!r} is the fraction of none of the components: {listed}")
    return _Column(place, heading.scale, by_mass=heading.by_mass)


def _place(name: str, names: dict[str, int]) -> int | None:
    return names[name] if name in names else names.get(identify(name).CAS)


def _specification(key: str, unit: str, scale: float) -> _Column:
    SI = next(iter(UNITS[_DIMENSIONS[key]]))
    factor, offset = conversion(_DIMENSIONS[key], unit or SI)
    return _Column(key, scale * factor, offset, assumed="" if unit else f"in {SI}")


def _numbers(grid: Grid, row: Row, headings: list[str], columns: dict[int, _Column]) -> list[float]:
    if any(row.cells[len(headings) :]):
        raise InputError("the row has more cells than there are headings")
    numbers = []
    for k, column in columns.items():
        cell = row.cell(k)
        percent = cell.endswith("%") and column.key not in _DIMENSIONS
        if (number := grid.parse(cell.rstrip("% ") if percent else cell)) is None:
            raise InputError(f"{headings[k]} is {repr(cell) if cell else 'empty'}, not a number")
        if is_doubtful(cell, number, column.factor):
            raise InputError(f"{cell!r} {TWO_READINGS}")
        numbers.append(number * (0.01 if percent else column.factor) + column.offset)
    return numbers


def _feeds(grid: Grid, mixture: Mixture, by_key: dict[str | int, Floats]) -> Floats:
    """One component may lack a column, and is then the rest."""
    absent = [i for i in range(mixture.N) if i not in by_key]
    if len(absent) > 1:
        names = " and ".join(mixture.names[i] for i in absent)
        raise InputError(f"{grid.where()} has no fractions of {names}; only one may be left out")
    rest = 1.0 - np.sum([by_key[i] for i in range(mixture.N) if i in by_key], axis=0)
    rest = np.where(np.abs(rest) < 1e-6 * SUM_TOLERANCE, 0.0, rest)
    return np.column_stack([by_key.get(i, rest) for i in range(mixture.N)])
