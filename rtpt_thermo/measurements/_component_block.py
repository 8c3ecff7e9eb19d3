"""A small table of the components beside the points, as data banks print it."""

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
_FORMULA = re.compile(r"(?:[A-Z][a-z]?\d*)+")
_MOST_ROWS = 9


def component_block(grid: Grid, start: int) -> tuple[list[Row], Mixture | None]:
    """The rows of a block whose heading or title is the grid's row ``start``, and its mixture."""
    head = grid.rows[start]
    headings = _cells(head)
    is_head = any(p.fullmatch(cell) for cell in headings for p in (_NAME, _CAS_HEADING, _TITLE))
    if not is_head or any(parse_heading(cell).role in NUMERIC_ROLES for cell in headings):
        return [], None
    following = grid.rows[start + 1 : start + 1 + _MOST_ROWS]
    rows = _numbered(following)
    numbered = bool(rows)
    rows = rows or _with_CAS(following)
    if len(rows) < 2 or any(map(CAS_NUMBER.search, headings)):
        return [], None
    IDs = [_compound(grid, row, headings) for row in rows]
    mixture = identified(IDs, numbered, grid.where(head))._replace(is_stock=True)
    if mixture.problem and len(headings) == 1:  # under a mere title, these may be numbered points
        return [], None
    return [head, *rows], mixture


def _cells(row: Row) -> list[str]:
    cells = [row.cells[0].lstrip("#/!% "), *row.cells[1:]]
    return [cell for cell in cells if cell]


def _numbered(rows: list[Row]) -> list[Row]:
    """The first rows, as long as they count up from 1 and name something."""
    for count, row in enumerate(rows):
        first, *rest = _cells(row) or [""]
        index = _INDEX.fullmatch(first)
        has_name = any(re.search("[A-Za-z]{2}", cell) or CAS_NUMBER.search(cell) for cell in rest)
        if not (index and int(index[1]) == count + 1 and has_name):
            return rows[:count]
    return rows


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
