"""Keeps text as text in what we write: on a terminal, and in a spreadsheet."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterable

# What starts a formula in a spreadsheet, or a comment in a table of ours.
ACTIVE_START = r"'*[-=+@#!%/＝＋－＠]"
_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
# Where the decimal mark is a comma, a spreadsheet starts a cell at each semicolon, quoted or not.
_FORMULA_AFTER_SEMICOLON = re.compile(r';(?=[\s"]*[-=+@＝＋－＠])')


def printable(text: str) -> str:
    r"""``text`` on one line: a break or tab becomes a space, and a control code is spelled out.

    >>> print(printable("γ\x1b[2J\nethanol"))
    γ\x1b[2J ethanol
    """
    return text if text.isprintable() else "".join(map(_shown, text))


def _shown(letter: str) -> str:
    if letter.isprintable() or unicodedata.category(letter) == "Zs":
        return letter
    return " " if letter.isspace() else ascii(letter)[1:-1]


def guarded(text: str) -> str:
    """One cell's text, which no spreadsheet will evaluate."""
    text = _FORMULA_AFTER_SEMICOLON.sub(";'", printable(text))
    return "'" + text if re.match(r"\s*" + ACTIVE_START, text) else text


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Rows as CSV. Text is ``guarded``; a number, formatted or not, is left alone; None is empty.

    >>> print(csv_text([["=1+1", -1.5, "-2e-3", None]]), end="")
    '=1+1,-1.5,-2e-3,
    """
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return output.getvalue()


def _cell(value: object) -> str:
    text = "" if value is None else str(value)
    return text if isinstance(value, float) or _NUMBER.fullmatch(text) else guarded(text)
