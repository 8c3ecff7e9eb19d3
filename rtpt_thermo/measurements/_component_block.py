"""A small table of the components beside the points, as data banks print it."""

import itertools
import re

from rtpt_thermo._errors import InputError
from rtpt_thermo._identity import identify
from rtpt_thermo.measurements._grid import Grid, Row
from rtpt_thermo.measurements._headings import NUMERIC_ROLES, parse_heading
from rtpt_thermo.measurements._notes import CAS_NUMBER, Mixture, identified
from rtpt_thermo.measurements._numbers import is_number

_INDEX = re.compile(r"(?:comp(?:onent|ound)?\.? ?|\()?([1-9])[.):]?", re.IGNORECASE)
_NAME = re.compile(r"(?:\w+ )?name|(?:component|compound|substance|chemical)s?:?", re.IGNORECASE)
_TITLE = re.compile(r"(?:mixture|system)s?:?", re.IGNORECASE)
_CAS_HEADING = re.compile(r"cas\b[a-z .#-]*|casrn", re.IGNORECASE)
_FORMULA = re.compile(r"(?=.*\d)(?:[A-Z][a-z]?\d*)+")
_MOST_ROWS = 9


def component_block(grid: Grid, start: int) -> tuple[int, Mixture | None]:
    """How many rows the block has that starts at the grid's row ``start``, and its mixture."""
    head = grid.rows[start]
    headings = [] if _index(head) else _cells(head)
    first = start + bool(headings)
    following = grid.rows[first : first + _MOST_ROWS] if _may_start(head) else []
    rows = _numbered(following)
    numbered = bool(rows)
    rows = rows or _with_CAS(following if headings else [])
    # Without a heading, only a formula or a CAS number tells these rows from footnotes.
    if len(rows) < 2 or not (headings or all(map(_has_identifier, rows))):
        return 0, None
    IDs = [_compound(grid, row, headings) for row in rows]
    mixture = identified(IDs, numbered, grid.where(head))._replace(is_stock=True)
    if mixture.problem and len(headings) < 2:  # without headings, these may be numbered points
        return 0, None
    return len(rows) + bool(headings), mixture


def _may_start(row: Row) -> bool:
    if _index(row):
        return True
    cells = _cells(row)
    is_head = any(p.fullmatch(cell) for cell in cells for p in (_NAME, _CAS_HEADING, _TITLE))
    is_header = any(parse_heading(cell).role in NUMERIC_ROLES for cell in cells)
    return is_head and not is_header and not CAS_NUMBER.search(row.text)


def _cells(row: Row) -> list[str]:
    cells = [cell for cell in (row.cells[0].lstrip("#/!% "), *row.cells[1:]) if cell]
    # Spaces part "Component 1:" into two cells.
    is_parted = len(cells) > 2 and cells[0].isalpha() and _INDEX.fullmatch(" ".join(cells[:2]))
    return cells[1:] if is_parted else cells


def _index(row: Row) -> int:
    """The number of a row that also names something, or 0."""
    first, *rest = _cells(row) or [""]
    index = _INDEX.fullmatch(first)
    has_name = any(re.search("[A-Za-z]{2}", cell) or CAS_NUMBER.search(cell) for cell in rest)
    return int(index[1]) if index and has_name else 0


def _has_identifier(row: Row) -> bool:
    return any(CAS_NUMBER.fullmatch(cell) or _FORMULA.fullmatch(cell) for cell in _cells(row))


def _numbered(rows: list[Row]) -> list[Row]:
    """The first rows, in the order of their numbers, if those count from 1."""
    indices = list(itertools.takewhile(bool, map(_index, rows)))
    for count in range(len(indices), 0, -1):
        if sorted(indices[:count]) == list(range(1, count + 1)):
            return sorted(rows[:count], key=_index)
    return []


def _with_CAS(rows: list[Row]) -> list[Row]:
    for count, row in enumerate(rows):
        if sum(CAS_NUMBER.fullmatch(cell) is not None for cell in _cells(row)) != 1:
            return rows[:count]
    return rows


def _compound(grid: Grid, row: Row, headings: list[str]) -> str:
    """A row's CAS number, which its name must not contradict, or else its name."""
    name, CAS = _name(grid, _cells(row), headings), CAS_NUMBER.search(row.text)
    if CAS is None:
        return name
    if _FORMULA.fullmatch(name):  # it has isomers, so it contradicts nothing
        return CAS[0]
    try:
        by_name, by_number = identify(name), identify(CAS[0])
    except InputError:  # one of the two is enough; an unknown number is reported later
        return CAS[0]
    if by_name.CAS != by_number.CAS:
        raise InputError(
            f"{grid.where(row)}: {CAS[0]} is {by_number.name}, not {name!r}; correct one of them"
        )
    return CAS[0]


def _name(grid: Grid, cells: list[str], headings: list[str]) -> str:
    def is_word(cell: str) -> bool:
        return not (is_number(cell) or _INDEX.fullmatch(cell) or CAS_NUMBER.fullmatch(cell))

    if len(cells) == len(headings):
        pairs = zip(headings, cells, strict=True)
        if named := [cell for heading, cell in pairs if _NAME.fullmatch(heading) and is_word(cell)]:
            return named[-1]
    words = list(filter(is_word, cells))
    names = [word for word in words if not _FORMULA.fullmatch(word)] or words[-1:]
    return " ".join(names if grid.delimiter == " " else names[:1])
