"""Any table file as numbered rows of text cells."""

import csv
import dataclasses
import functools
import io
import re
from typing import NamedTuple

from rtpt_thermo._errors import InputError
from rtpt_thermo._files import PathLike
from rtpt_thermo.measurements._aligned import split_aligned, words
from rtpt_thermo.measurements._content import decode, read_content
from rtpt_thermo.measurements._numbers import decimal_marks, is_number, is_plain, parse_number
from rtpt_thermo.measurements._workbook import read_sheets

COMMENT_MARKS = ("#", "//", "!", "% ")
_DELIMITERS = ("\t", ";", "|", ",", " ")  # the earlier wins a tie
_ZIP, _OLD_WORKBOOK = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SPREADSHEET_ERROR = re.compile(r"#N/A|#[A-Z/0]+[!?]")
_SAMPLE_LINES = 100
_MAX_LINES = 1_000_000
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)


class Row(NamedTuple):
    """A row that is not empty. ``number`` counts from 1, as an editor does."""

    number: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def text(self) -> str:
        return " ".join(filter(None, self.cells))

    @property
    def is_comment(self) -> bool:
        first = self.cells[0]
        return first.startswith(COMMENT_MARKS) and not _SPREADSHEET_ERROR.fullmatch(first)


@dataclasses.dataclass(frozen=True)
class Grid:
    """One text file or one sheet. Cells are stripped; rows may differ in length."""

    file: str
    rows: list[Row]
    sheet: str = ""
    delimiter: str = ""
    position: int = 1  # of the sheet in its workbook, where empty sheets count too

    @functools.cached_property
    def _marks(self) -> str:
        return decimal_marks({cell.rstrip("% ") for row in self.rows for cell in row.cells})

    @functools.cached_property
    def _has_commas(self) -> bool:
        cells = {cell for row in self.rows for cell in row.cells if "," in cell}
        return any(is_number(cell.rstrip("% ")) for cell in cells)

    def parse(self, text: str) -> float | None:
        """The finite number in a piece of this grid's text, or None for anything else."""
        if self._has_commas or "," in text:
            return parse_number(text, self._marks)
        return float(text) if is_plain(text) else parse_number(text)

    def number(self, row: Row, column: int) -> float | None:
        """The finite number in a cell (``column`` counts from 0), or None for anything else."""
        try:
            return self.parse(row.cell(column))
        except InputError as error:
            raise InputError(f"{self.where(row, column)}: {error}") from None

    def line(self, row: Row) -> str:
        """A row as one text, with the commas that split a title put back."""
        return ("," if self.delimiter == "," else " ").join(filter(None, row.cells))

    def where(self, row: Row | None = None, column: int | None = None) -> str:
        """The place to name in a message."""
        parts = [self.file, f"sheet {self.sheet!r}" if self.sheet else ""]
        parts += [
            f"row {row.number}" if row else "",
            "" if column is None else f"column {column + 1}",
        ]
        return ", ".join(filter(None, parts))


def read_grids(path: PathLike) -> list[Grid]:
    """The grid of a text file, or of each sheet of a workbook that is not empty."""
    return grids_of(read_content(path), str(path))


def is_workbook(content: bytes) -> bool:
    return content.startswith((_ZIP, _OLD_WORKBOOK))


def grids_of(content: bytes, name: str) -> list[Grid]:
    """As ``read_grids``, for content that is already read."""
    if content.startswith(_OLD_WORKBOOK):
        raise InputError(f"{name} is an xls or a locked workbook; save it as plain xlsx or CSV")
    if is_workbook(content):
        grids = [
            Grid(name, _filled_rows(rows), title, position=position)
            for position, (title, rows) in enumerate(read_sheets(content, name).items(), 1)
        ]
    else:
        grids = [_text_grid(decode(content, name), name)]
    if not any(grid.rows for grid in grids):
        raise InputError(f"{name} is empty")
    return [grid for grid in grids if grid.rows]


def _filled_rows(rows: list[list[str]]) -> list[Row]:
    return [Row(i, cells) for i, cells in enumerate(rows, 1) if any(cells)]


def _text_grid(text: str, name: str) -> Grid:
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.count("\n") > _MAX_LINES:
        raise InputError(f"{name} has more than the limit of {_MAX_LINES:,} lines; split it")
    declared = _DECLARED.match(text)
    text = text[declared.end() :] if declared else text
    lines = text.split("\n")
    delimiter = declared[1] if declared else _find_delimiter(lines)
    if delimiter == " ":
        rows = _filled_rows(split_aligned(lines))
    else:
        rows = _delimited_rows(text, delimiter, name)
    return Grid(name, _without_padding(rows) if delimiter == "\t" else rows, delimiter=delimiter)


def _without_padding(rows: list[Row]) -> list[Row]:
    """Where runs of tabs only line the columns up, the blank cells between them are none."""
    filled = [tuple(i for i, cell in enumerate(row.cells) if cell) for row in rows]
    width = max(map(len, filled), default=0)
    widest = [(r, places) for r, places in zip(rows, filled, strict=True) if len(places) == width]
    # Padding shows as a number between or beyond the headings, in rows that start together.
    if len({places[0] for _, places in widest}) != 1 or not any(
        is_number(row.cells[i]) for row, places in widest for i in set(places) - set(widest[0][1])
    ):
        return rows
    short = (row for row, places in zip(rows, filled, strict=True) if 1 < len(places) < width)
    if any(any(map(is_number, row.cells)) for row in short):
        return rows
    return [Row(row.number, list(filter(None, row.cells))) for row in rows]


def _delimited_rows(text: str, delimiter: str, name: str) -> list[Row]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, number = [], 1
    try:
        for cells in reader:
            cells = list(map(str.strip, cells))
            if reader.line_num > number and any(cell.count(delimiter) > 1 for cell in cells):
                raise csv.Error("a quotation mark is never closed")
            if any(cells):
                rows.append(Row(number, cells))
            number = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{name}, row {number}: {error}; check the quotation marks") from None
    return rows


def _find_delimiter(lines: list[str]) -> str:
    """Each line votes for the delimiter that leaves the most of its digits in numbers."""
    filled = [line for line in lines if line.strip() and not line.startswith(COMMENT_MARKS)]
    votes: dict[str, float] = dict.fromkeys(_DELIMITERS, 0.0)
    for line in filled[:: len(filled) // _SAMPLE_LINES + 1]:
        digits = {mark: _digits_in_numbers(line[:2000], mark) for mark in _DELIMITERS}
        best = max(digits, key=digits.__getitem__)
        votes[best] += digits[best]
    return max(reversed(_DELIMITERS), key=lambda mark: (votes[mark], mark == ","))


def _digits_in_numbers(line: str, delimiter: str) -> float:
    if delimiter == " ":
        cells = [word.text for word in words(line)]
    else:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    numbers = [cell for cell in cells if is_number(cell.strip().removesuffix("%"))]
    weight = 0.01 if delimiter == " " and 3 * len(numbers) < 2 * len(cells) else 1.0  # prose
    return weight * sum(map(str.isdigit, "".join(numbers))) if len(cells) > 1 else 0.0
