"""JCAMP-DX files, whose compressed numbers are decoded by the library ``jcamp``.

Its reader of whole files is not used: that prints a failed check and carries on, and it misreads
a DUP count after an absolute value, a DUP count of two digits, and an absolute value after a
difference. Here it is given each line in pieces that it reads rightly.
"""

import math
import re
from collections.abc import Callable

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError
from rtpt_thermo.measurements._content import import_extra
from rtpt_thermo.measurements._numbers import parse_number
from rtpt_thermo.measurements._sections import excerpt
from rtpt_thermo.spectroscopy._axes import OTHER_TECHNIQUE, Trace, x_unit

_Records = dict[str, str]

_LABEL = re.compile(r"(?<![^\r\n])[ \t]*##([^=\r\n]*)=")
_TABLES = ("XYDATA", "XYPOINTS")
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[Ee][-+]\d+)?")
_VALUE = re.compile(rf"{_NUMBER.pattern}|\?")  # the standard's ? is an ordinate that is not known
_PLAIN_LINE = re.compile(rf"(?:[\s,;]*(?>{_VALUE.pattern}))*+[\s,;]*")
_MOST_POINTS = 2_000_000
_INFRARED = re.compile(r"infra.?r|\b(?:ft|n|m)?.?ir\b|^(?:link|spectrum|unknown|)$", re.IGNORECASE)
_DUP_DIGITS = "STUVWXYZs"
_ABSOLUTE, _DIFFERENCE = r"(?:[@A-Ia-i?]|[-+ ]\d)", r"[J-Rj-r%]"
_REST = r"\d*+(?:\.\d*)?(?:[S-Zs]\d{0,9})?"
_COMPRESSED_LINE = re.compile(
    rf"[-+]?(?:\d+\.?\d*|\.\d+){_ABSOLUTE}{_REST}(?:(?:{_ABSOLUTE}|{_DIFFERENCE}){_REST})*"
)
_DUP = re.compile(rf"([^\d.][\d.]*)([{_DUP_DIGITS}])(\d*)")
_BEFORE_ABSOLUTE = re.compile(r"(?=[@A-Ia-i?+\- ])")
# No number is this long, and nothing can be added to an unknown one.
_NO_VALUE = re.compile(rf"[\d.]{{40}}|\?(?:[\d.]|(?:[S-Zs]\d*)?{_DIFFERENCE})")
_ENDS_IN_DIFFERENCE = re.compile(rf"{_DIFFERENCE}{_REST}$")


def is_jcamp(text: str) -> bool:
    """Whether ``text`` starts a JCAMP-DX block, or has one of its tables."""
    return any(_plain(label) in ("JCAMPDX", *_TABLES) for label in _LABEL.findall(text))


def read_jcamp(text: str, name: str) -> Trace:
    """The one spectrum in a JCAMP-DX file."""
    records = _spectrum_block(text, name)
    table = next(records[label] for label in _TABLES if label in records)
    form, *lines = [line.strip() for line in table.split("\n") if line.strip()] or [""]
    if _plain(form) == "(X++(Y..Y))":
        x, y = _evenly_spaced(records, lines, name)
    elif _plain(form) == "(XY..XY)":
        x, y = _pairs(records, lines, name)
    else:
        raise InputError(f"{name} has a table of the form {form!r}, not (X++(Y..Y)) or (XY..XY)")
    y *= _number(records, "YFACTOR", name, default=1.0)
    x_label, y_label = (records.get(label, "").strip() for label in ("XUNITS", "YUNITS"))
    if x_label and x_unit(x_label) is None:
        raise InputError(f"{name} is no infrared spectrum: it runs over {x_label!r}")
    known = ~np.isnan(y)
    if known.sum() < 2:
        raise InputError(f"{name} has fewer than two ordinates that are not '?'")
    return Trace(x[known], y[known], x_label, y_label)


def _plain(label: str) -> str:
    """A label as the standard compares it."""
    return re.sub(r"[\s/_-]", "", label).upper()


def _spectrum_block(text: str, name: str) -> _Records:
    uncommented = re.sub(r"\$\$.*", "", re.sub(r"\r\n?", "\n", text))
    parts = _LABEL.split(uncommented)[1:]
    blocks: list[_Records] = [{}]
    for label, value in zip(map(_plain, parts[::2]), parts[1::2], strict=True):
        if label in ("TITLE", "END"):
            blocks.append({})
        blocks[-1][label] = value
    tables = [block for block in blocks if any(label in block for label in _TABLES)]
    spectra = [block for block in tables if not _other_type(block)]
    # Other techniques may keep their points in tables of other names.
    others = list(filter(None, map(_other_type, tables or blocks)))
    if others and not spectra:
        raise InputError(f"{name} is no infrared spectrum: its ##DATA TYPE= is {others[0]!r}")
    if len(spectra) != 1:
        raise InputError(
            f"{name} has {len(spectra)} tables of XYDATA or XYPOINTS; keep one spectrum to a file"
        )
    return spectra[0]


def _other_type(block: _Records) -> str:
    """The block's data type, if it states one that is no infrared spectrum."""
    stated = " ".join(block.get("DATATYPE", "").replace("_", " ").split())[:80]
    return stated if OTHER_TECHNIQUE.search(stated) or not _INFRARED.search(stated) else ""


def _number(records: _Records, label: str, name: str, *, default: float | None = None) -> float:
    written = records.get(label, "").strip()
    number = parse_number(written.replace(",", ".")) if written else default
    if number is None:
        raise InputError(f"{name} needs a number for ##{label}=, not {written!r}")
    return number


def _check_count(count: int, stated: float, name: str) -> None:
    if count != stated or count < 2:
        raise InputError(f"{name} is damaged: it has {count} points, and ##NPOINTS={stated:g}")


def _pairs(records: _Records, lines: list[str], name: str) -> tuple[Floats, Floats]:
    values: list[float] = []
    for line in lines:
        found = _VALUE.findall(line)
        if len(found) % 2 or "?" in found[::2] or not _PLAIN_LINE.fullmatch(line):
            raise InputError(f"{name} is damaged: {excerpt(line)} is not pairs of numbers")
        values += map(_float, found)
    x, y = np.reshape(values, (-1, 2)).T
    _check_count(len(y), _number(records, "NPOINTS", name, default=len(y)), name)
    return x * _number(records, "XFACTOR", name, default=1.0), y


def _evenly_spaced(records: _Records, lines: list[str], name: str) -> tuple[Floats, Floats]:
    parse = import_extra("jcamp", name).parse
    first, last, count = (_number(records, label, name) for label in ("FIRSTX", "LASTX", "NPOINTS"))
    if count > _MOST_POINTS:
        raise InputError(f"{name} has ##NPOINTS={count:g}, more than the limit of {_MOST_POINTS:,}")
    factor = _number(records, "XFACTOR", name, default=1.0)
    step = (last - first) / max(count - 1.0, 1.0)
    y: list[float] = []
    repeats_last = False
    for number, line in enumerate(lines, 1):
        x, *values = _decode(line, parse, name, room=count - len(y) + repeats_last, stated=count)
        # After a difference, the next line starts with the same point again, as a check.
        if repeats_last and values:
            previous = y.pop()
            # Some writers close the table with a check of 0, whatever the last ordinate.
            if number == len(lines) and values == [0.0] and len(y) + 1 == count:
                values = [previous]
            if not np.isclose(values[0], previous, rtol=1e-9):
                raise InputError(
                    f"{name} is damaged: the line {excerpt(line)} fails its check of Y"
                )
        # Some writers round X to a whole number, or give that of the point before.
        if not abs(x * factor - (first + len(y) * step)) <= 1.5 * abs(step) + abs(factor):
            raise InputError(f"{name} is damaged: the line {excerpt(line)} fails its check of X")
        y += values
        repeats_last = _ENDS_IN_DIFFERENCE.search(line) is not None
    _check_count(len(y), count, name)
    return np.linspace(first, last, len(y)), np.array(y)


def _float(value: str) -> float:
    return math.nan if value == "?" else float(value)


def _repeats(dup: re.Match[str]) -> int:
    return int(f"{_DUP_DIGITS.index(dup[2]) + 1}{dup[3]}")


def _decode(
    line: str, parse: Callable[[str], list[float]], name: str, *, room: float, stated: float
) -> list[float]:
    """The X and the Y values of one line, in any of the forms AFFN, PAC, SQZ, DIF and DUP.

    Repeats are counted before they are spelled out, and may not pass the ``room`` that is left.
    """
    if _PLAIN_LINE.fullmatch(line):
        return [_float(value) for value in _VALUE.findall(line)]
    tight = re.sub(r" (?!\d)", "", " ".join(line.split()))
    if not _COMPRESSED_LINE.fullmatch(tight) or _NO_VALUE.search(tight):
        raise InputError(f"{name} is damaged: {excerpt(line)} is no line of JCAMP-DX data")
    if sum(map(_repeats, _DUP.finditer(tight))) > room:
        raise InputError(
            f"{name} is damaged: the line {excerpt(line)} repeats values past ##NPOINTS={stated:g}"
        )
    spelled_out = _DUP.sub(lambda dup: dup[1] * _repeats(dup), tight)
    # The library takes E and e for exponents in a piece that has no other such letter.
    pieces = _BEFORE_ABSOLUTE.split(spelled_out.replace("E", "+5").replace("e", "-5"))
    return [value for piece in pieces for value in ([math.nan] if piece == "?" else parse(piece))]
