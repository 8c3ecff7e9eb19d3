"""``rtpt flash --table``: a table of states in, and a table of results out."""

import math
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import click

from rtpt_thermo._errors import InputError, RTPTWarning
from rtpt_thermo._files import check_writable, write_atomically
from rtpt_thermo._text import csv_text
from rtpt_thermo.cli._state_table import read_states
from rtpt_thermo.cli._targets import require_csv, spare_inputs
from rtpt_thermo.equilibrium._flasher import Flasher

_FLAGS = {"zs": "--z", "ws": "--w"}


def flash_table(
    flasher: Flasher,
    typed: Sequence[str],
    path: str,
    common: Mapping[str, Any],
    output: str | None,
    force: bool,
) -> None:
    """Flash each row. ``common`` holds the options that were given, which apply to every row."""
    if output is not None:
        require_csv(output)
        spare_inputs(output, [path])
        check_writable(output, overwrite=force)
    states = read_states(path, flasher.liquid.vapor_model.mixture, typed)
    for key in sorted(common.keys() & states.arguments.keys()):
        raise InputError(f"{_FLAGS.get(key, '--' + key)} is given, but {path} has a column for it")
    arguments: dict[str, Any] = {**common, **states.arguments}
    if flasher.N > 1 and arguments.keys().isdisjoint(_FLAGS):
        raise InputError(f"{path} has no fractions, such as z_{typed[0]}; add them, or use --z")
    with warnings.catch_warnings():  # failures are told below, with their place in the file
        warnings.filterwarnings("ignore", r"\d+ of \d+ states failed", RTPTWarning)
        results = flasher.flash_many(**arguments)
    for row, fault in states.faults.items():
        results.errors[row] = fault
    if failed := [row for row, error in enumerate(results.errors) if error]:
        first = f"{states.places[failed[0]]}: {results.errors[failed[0]]}"
        if len(failed) == len(results):
            raise InputError(f"every state failed; {first}")
        message = f"{len(failed)} of {len(results)} states failed (see the column 'error'); {first}"
        warnings.warn(message, RTPTWarning, stacklevel=1)
    own = dict(results._columns())
    carried = [(f"input_{name}" if name in own else name, cells) for name, cells in states.carried]
    headings, columns = zip(*carried, *own.items(), strict=True)
    text = csv_text([headings, *(map(_cell, row) for row in zip(*columns, strict=True))])
    if output is None:
        click.echo(text, nl=False)
    else:
        write_atomically(output, text, overwrite=force)


def _cell(value: object) -> object:
    if isinstance(value, float):
        return None if math.isnan(value) else f"{value:.12g}"
    return value
