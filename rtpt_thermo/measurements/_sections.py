"""Sorts a grid's rows into headers, notes and runs of points."""

import dataclasses
import re

from rtpt_thermo._errors import InputError
from rtpt_thermo._units import find_conversion
from rtpt_thermo.measurements._component_block import component_block
from rtpt_thermo.measurements._grid import Grid, Row
from rtpt_thermo.measurements._headings import (
    DIMENSIONS,
    MEASURED_ROLES,
    NUMERIC_ROLES,
    Heading,
    parse_heading,
    phase_of,
)
from rtpt_thermo.measurements._notes import (
    Mixture,
    Note,
    Stated,
    stated_mixture,
    stated_source,
    stated_values,
    states_liquid_split,
)
from rtpt_thermo.measurements._numbers import is_number
from rtpt_thermo.measurements._set import Skipped

_BLANK = re.compile(r"[-–—−_.…]*|#?n[/.]?[ad]\.?|nan|null|none", re.IGNORECASE)
_RULE = re.compile(r"[-–—=_+:*#~ ]*")
_SUMMARY = re.compile(r"(?:mean|average|avg|total|sum|aad|rmsd?|min|max)\W*", re.IGNORECASE)
FRACTION_UNIT = re.compile(
    r"[-–1]?|mol/mol|w/w|kg/kg|g/g|(?:mole?|mass|wt|weight)?[ .]*(?:%|frac\w*\.?)", re.I
)
_WITH_UNIT = re.compile(r"(.*?\d) ?(%|[°º℃]? ?[A-Za-z/]{0,9}|k?g/c?m[3³]|c?m[3³]/mol)")
_MAX_COLUMNS = 1000
_MAX_NOTES = 10_000


@dataclasses.dataclass(frozen=True)
class Context:
    """What the notes above a run of points state. It holds until it is stated anew."""

    T: tuple[Stated, ...] = ()
    P: tuple[Stated, ...] = ()
    mixture: Mixture | None = None
    source: str = ""
    liquid_split: bool | None = None

    def updated(self, notes: list[Note], grid: Grid, block: Mixture | None = None) -> "Context":
        T, P = ([s for note in notes for s in stated_values(note, role, grid)] for role in "TP")
        split = states_liquid_split([note.text for note in notes])
        return Context(
            tuple(T) or self.T,
            tuple(P) or self.P,
            _either(stated_mixture(notes), block) or self.mixture,
            stated_source(notes) or self.source,
            self.liquid_split if split is None else split,
        )


def _either(stated: Mixture | None, block: Mixture | None) -> Mixture | None:
    """A block of components numbers those of a title, but yields to a statement of others."""
    if stated is None or block is None or block.problem:
        return stated or block
    is_same = set(stated.components) == set(block.components)
    return (
        block if stated.problem or (is_same and block.numbered and not stated.numbered) else stated
    )


@dataclasses.dataclass
class Section:
    """Rows of points that share a header and a context.

    ``repeats`` has the true headings of columns that only give a used quantity in another way.
    """

    grid: Grid
    header: Row
    headings: list[Heading]
    context: Context
    rows: list[Row]
    repeats: dict[int, Heading] = dataclasses.field(default_factory=dict)


def is_blank(cell: str) -> bool:
    """Whether the cell says "not measured"."""
    return not cell or _BLANK.fullmatch(cell) is not None


def split_unit(cell: str) -> tuple[str, str]:
    """The number and the unit of a cell such as ``45 °C`` or ``12%``."""
    match = _WITH_UNIT.fullmatch(cell[:80])
    return (match[1], match[2]) if match and match[2] else (cell, "")


def find_sections(grid: Grid, skipped: list[Skipped]) -> list[Section]:
    """The grid's runs of points. Every row with a number that is not read goes to ``skipped``."""
    sections: list[Section] = []
    context = Context().updated([Note(grid.sheet, grid.where())], grid)
    header: Row | None = None
    headings: list[Heading] = []
    numeric: list[int] = []
    pending: list[Row] = []
    block: Mixture | None = None
    block_end = 0
    for i, row in enumerate(grid.rows):
        if i < block_end:
            continue
        if header and _is_point(grid, row, numeric):
            if pending or block or not sections:
                notes = _notes(grid, pending, header, skipped, in_table=bool(sections))
                context = context.updated(notes, grid, block)
                last = sections[-1] if sections else None
                if not last or (last.headings, last.context) != (headings, context):
                    sections.append(Section(grid, header, headings, context, []))
                pending, block = [], None
            _check_width(grid, row, len(headings), skipped)
            sections[-1].rows.append(row)
        elif header and pending[-1:] == [header] and _is_unit_row(row):
            headings = _with_units(headings, row)
        elif (listed := component_block(grid, i))[1]:
            block_end, block = i + listed[0], listed[1]
        elif not _RULE.fullmatch(row.text):
            pending.append(row)
            if len(pending) > _MAX_NOTES:
                where = grid.where(pending[0])
                raise InputError(f"{where}: no header with points in the next {_MAX_NOTES:,} rows")
            may_be_header = not (row.is_comment and header and not header.is_comment)
            if may_be_header and (found := _as_header(grid, row)):
                header, headings = row, _with_upper_row(found, grid.rows[i - 1] if i else None)
                numeric = [k for k, h in enumerate(headings) if h.role in NUMERIC_ROLES]
    if sections:
        _apply_footnotes(sections, _notes(grid, pending, header, skipped, in_table=True), block)
    return sections


def _is_point(grid: Grid, row: Row, numeric: list[int]) -> bool:
    if row.is_comment:
        return False
    cells = [cell for k in numeric if (cell := row.cell(k))]
    if cells and all(map(is_number, cells)):
        return not _SUMMARY.fullmatch(row.cells[0])
    cells = [cell for cell in cells if not is_blank(cell)]
    count = sum(is_number(cell) or is_number(split_unit(cell)[0]) for cell in cells)
    if _SUMMARY.fullmatch(row.cells[0]) or _states_condition(grid, row):
        return False
    if grid.delimiter == " " and 2 * sum(map(is_number, row.cells)) < len(row.cells) - 2:
        return count == len(cells) > 0  # prose that happens to hold a number
    # A row that is nearly a point is taken for one, so that its fault is reported.
    return count > 0 or (
        bool(cells) and re.fullmatch(r"[\W\d]*\d[\W\d]*", row.text[:200]) is not None
    )


def _states_condition(grid: Grid, row: Row) -> bool:
    note = Note(grid.line(row), "")
    stated = [s for role in "TP" for s in stated_values(note, role, grid)]
    return any(s.keyed for s in stated) or (bool(stated) and is_number(split_unit(note.text)[0]))


def _check_width(grid: Grid, row: Row, width: int, skipped: list[Skipped]) -> None:
    if len(row.cells) == width:
        return
    if len(row.cells) < width and grid.delimiter == " ":
        raise InputError(
            f"{grid.where(row)}: {len(row.cells)} values under {width} headings; "
            "write - for each missing value, and no spaces within a heading"
        )
    for column in range(width, len(row.cells)):
        if is_number(row.cells[column]):
            raise InputError(
                f"{grid.where(row, column)}: {row.cells[column]} has no heading; add one, "
                "or separate the columns by semicolons if the numbers have decimal commas"
            )
    if remark := " ".join(row.cells[width:]).strip():
        skipped.append(Skipped(grid.where(row, width), f"a remark: {excerpt(remark)}"))


def _as_header(grid: Grid, row: Row) -> list[Heading]:
    cells = list(row.cells)
    if row.is_comment:
        cells[0] = cells[0].lstrip("#/!% ")
        cells = cells[1:] if grid.delimiter == " " and not cells[0] else cells
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > _MAX_COLUMNS or any(map(is_number, cells)):
        return []
    headings = [parse_heading(cell) for cell in cells]
    roles = [heading.role for heading in headings if heading.role]
    is_title = len(roles) < 2 and not any(role in ("gamma_inf", "XA", "henry") for role in roles)
    if is_title and any(heading.phase for heading in headings):
        is_title = any(heading.name for heading in headings)
    return headings if not is_title and any(role in MEASURED_ROLES for role in roles) else []


def _is_unit_row(row: Row) -> bool:
    units = [cell.strip("#()[]/ ") for cell in row.cells if not is_blank(cell)]
    known = [
        unit
        for unit in units
        if FRACTION_UNIT.fullmatch(unit)
        or any(find_conversion(d, unit) for d in DIMENSIONS.values())
    ]
    return 2 * len(known) >= len(units) > 0 and not any(is_number(u) for u in units if u != "1")


def _with_units(headings: list[Heading], row: Row) -> list[Heading]:
    merged = []
    for column, heading in enumerate(headings):
        unit = row.cell(column).strip("#()[]/ ")
        if heading.role in (*DIMENSIONS, "x", "y") and not is_blank(unit):
            heading = parse_heading(f"{heading.text} ({unit})")._replace(phase=heading.phase)
        merged.append(heading)
    return merged


def _with_upper_row(headings: list[Heading], above: Row | None) -> list[Heading]:
    """Under a row that names two liquids, x1 belongs to the first and x1 again to the second."""
    cells = above.cells[:_MAX_COLUMNS] if above else []
    if not any(map(is_number, cells)):  # the heading of T or P may span both rows
        for k, upper in enumerate(map(parse_heading, cells[: len(headings)])):
            if not headings[k].text and upper.role in DIMENSIONS:
                headings[k] = upper
    phases = [phase for cell in cells if (phase := phase_of(cell[:80].lower())[0])]
    liquid = [h for h in headings if h.role == "x"]
    if len(phases) != 2 or phases[0] == phases[1] or any(liquid.count(h) != 2 for h in liquid):
        return headings
    return [
        h._replace(phase=phases[headings[:k].count(h)]) if h.role == "x" else h
        for k, h in enumerate(headings)
    ]


def _notes(
    grid: Grid, rows: list[Row], header: Row | None, skipped: list[Skipped], *, in_table: bool
) -> list[Note]:
    """The rows as notes. Those that might have been meant as points are listed as skipped."""
    notes = []
    for row in rows:
        if row is header:
            continue
        note = Note(grid.line(row), grid.where(row))
        notes.append(note)
        is_below_header = in_table or (header is not None and row.number > header.number)
        has_numbers = sum(map(is_number, row.cells)) > 1
        if not _states_condition(grid, row) and (is_below_header or has_numbers):
            skipped.append(Skipped(note.where, f"not a point: {excerpt(note.text)}"))
    return notes


def _apply_footnotes(sections: list[Section], notes: list[Note], block: Mixture | None) -> None:
    """Notes below a lone table tell what those above it did not."""
    if len(sections) == 1 and notes:
        above, below = sections[0].context, Context().updated(notes, sections[0].grid, block)
        sections[0].context = dataclasses.replace(
            above,
            T=above.T or tuple(stated for stated in below.T if stated.keyed),
            P=above.P or tuple(stated for stated in below.P if stated.keyed),
            mixture=above.mixture or below.mixture,
            source=above.source or below.source,
        )


def excerpt(text: str) -> str:
    """The start of a file's text, quoted for a message."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
