"""Checks of the arguments that many public calls share."""

import difflib
import math
import operator
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from rtpt_thermo._arrays import Floats
from rtpt_thermo._errors import InputError

SUM_TOLERANCE = 1e-6


def finite(name: str, value: object) -> float:
    """``value`` as a finite float."""
    try:
        number = float(value)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        raise InputError(f"{name} must be a number, not {value!r}") from None
    if not math.isfinite(number):
        raise InputError(f"{name} must be finite, not {number}")
    return number


def positive(name: str, value: object) -> float:
    """``value`` as a finite float above zero."""
    number = finite(name, value)
    if number <= 0.0:
        raise InputError(f"{name} must be positive, not {number:g}")
    return number


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """``value`` as an integer within these bounds."""
    try:
        count = operator.index(value)  # type: ignore[arg-type]
    except TypeError:
        raise InputError(f"{name} must be a whole number, not {value!r}") from None
    if not least <= count <= most:
        raise InputError(f"{name} must be from {least} to {most}, not {count}")
    return count


def numbers(name: str, values: ArrayLike) -> Floats:
    """``values`` as a C-ordered array of floats, copied only if need be."""
    try:
        return np.require(values, dtype=np.float64, requirements=("C", "W", "E"))
    except (TypeError, ValueError):
        raise InputError(f"{name} must be numbers, in rows of equal length") from None


def check_amounts(name: str, rows: Floats, N: int) -> Floats:
    """Check rows of N amounts, finite and not negative, and return each row's sum."""
    if rows.shape[1] != N:
        raise InputError(f"{name} has length {rows.shape[1]}, but there are {N} components")
    totals: Floats = np.einsum("ij->i", rows)
    if not np.isfinite(totals).all():
        _refuse_row(name, rows, ~np.isfinite(totals), "must be finite")
    if rows.size and rows.min() < 0.0:
        _refuse_row(name, rows, (rows < 0.0).any(axis=1), "must not be negative")
    return totals


def check_fraction_rows(name: str, rows: Floats, N: int) -> Floats:
    """Check rows of N mole fractions, and return each row's sum."""
    totals = check_amounts(name, rows, N)
    off = np.abs(totals - 1.0) > SUM_TOLERANCE
    if off.any():
        _refuse_row(name, rows, off, f"must sum to 1, not {totals[off][0]:.9g}")
    return totals


def mole_fractions(name: str, values: ArrayLike, N: int) -> Floats:
    """One checked composition, as a new array with rounding taken out of its sum."""
    fractions = numbers(name, values)
    if fractions.ndim != 1:
        raise InputError(f"{name} must be a list of {N} mole fractions, not {values!r}")
    normalized: Floats = fractions / check_fraction_rows(name, fractions[None], N)[0]
    return normalized


def _refuse_row(name: str, rows: Floats, wrong: ArrayLike, rule: str) -> None:
    row = int(np.argmax(wrong))
    where = f"row {row} is " if len(rows) > 1 else ""
    raise InputError(f"the mole fractions {name} {rule}: {where}{rows[row].tolist()}")


def near_match(word: str, choices: Iterable[str]) -> str:
    """A suggestion to append to a message, or nothing."""
    matches = difflib.get_close_matches(word.lower(), list(choices), n=1, cutoff=0.75)
    return f"; did you mean {matches[0]!r}?" if matches else ""


def one_of(name: str, value: object, choices: Iterable[str]) -> str:
    """``value``, if it is among ``choices``."""
    options = list(choices)
    if not isinstance(value, str) or value not in options:
        listed = ", ".join(map(repr, options))
        raise InputError(
            f"{name} must be one of {listed}, not {value!r}{near_match(str(value), options)}"
        )
    return value
