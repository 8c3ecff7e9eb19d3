"""``rtpt data``: says what a file of measurements holds."""

from typing import Any

import click
import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.cli._options import ListingCommand, reading_options
from rtpt_thermo.cli._output import print_table
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.measurements._csv import format_csv
from rtpt_thermo.measurements._read import read_titled

_HEADINGS = ("set", "kind", "components", "points", "T / K", "P / Pa", "x1", "measured")
_VALUE_UNITS = {"HE": " J/mol", "partial_P": " Pa", "henry": " Pa"}
_VALUE_UNITS |= {"density": " kg/m³", "VE": " m³/mol"}


@click.command("data", cls=ListingCommand)
@click.argument("file", type=click.Path())
@reading_options
@click.option("--csv", "as_csv", is_flag=True, help="Print every point as CSV, in SI.")
def command(file: str, reading: dict[str, Any], as_csv: bool, **given: Any) -> None:
    """Say what a table or a ThermoML file of measurements holds."""
    if as_csv:
        # Without the file's name, equal tables give equal output.
        sets = read_titled(file, "", **given, **reading)
        click.echo(format_csv(sets).encode(), nl=False)  # UTF-8 whatever the terminal's code page
    else:
        sets = read_measurements(file, **given, **reading)
        click.echo(f"{_count(sum(map(len, sets)), 'point')} in {_count(len(sets), 'set')}")
        if sets:
            print_table(_HEADINGS, map(_summary, sets))
    for where, reason in sets.skipped:
        click.echo(f"skipped {where}: {reason}", err=as_csv)


def _count(number: int, thing: str) -> str:
    return f"{number} {thing}{'' if number == 1 else 's'}"


def _summary(measured: MeasuredSet) -> list[object]:
    ranges = map(_range, (measured.T, measured.P, measured.xs[:, 0]))
    mixture = " + ".join(measured.names)
    return [measured.label, measured.kind, mixture, len(measured), *ranges, _content(measured)]


def _range(values: Floats) -> str:
    known = values[~np.isnan(values)]
    ends = (f"{end:.7g}" for end in (known.min(), known.max())) if len(known) else ["-"]
    return " to ".join(dict.fromkeys(ends))


def _content(measured: MeasuredSet) -> str:
    xs, ys, others = (
        int((~np.isnan(rows[:, 0])).sum()) for rows in (measured.xs, measured.ys, measured.xs_other)
    )
    if measured.kind == "VLE":
        varied = "T" if np.ptp(measured.P) == 0 < np.ptp(measured.T) else "P"
        varied = "P-T" if np.ptp(measured.P) > 0 < np.ptp(measured.T) else varied
        parts = [varied + "-x" * bool(xs) + "-y" * bool(ys)]
        parts += [f"{len(measured) - ys} without y"] * (0 < ys < len(measured))
    elif measured.kind == "LLE":
        parts = [_count(others, "tie line")] * bool(others)
        parts += [f"{xs - others} on one branch"] * (xs > others)
    else:
        parts = [_range(measured.values) + _VALUE_UNITS.get(measured.kind, "")]
    flagged = sum(map(bool, measured.flags))
    return ", ".join(parts + [f"{flagged} flagged"] * bool(flagged))
