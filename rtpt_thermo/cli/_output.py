"""Tables and JSON on standard output."""

import json
from collections.abc import Iterable, Mapping, Sequence

import click
import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table

from rtpt_thermo._arrays import Floats
from rtpt_thermo._text import printable
from rtpt_thermo.parameters._intervals import Intervals

_UNWRAPPED_WIDTH = 10_000


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print rows under headings. Floats get six digits; text is never markup or a control code."""
    cells = [
        [f"{c:.6g}" if isinstance(c, float) else printable(str(c)) for c in row] for row in rows
    ]
    table = Table(*map(printable, headings), box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for row in cells:
        table.add_row(*row)
    console = Console(markup=False, emoji=False, highlight=False, width=_UNWRAPPED_WIDTH)
    with console.capture() as capture:  # on a closed pipe, rich would exit without a word
        console.print(table)
    click.echo(click.unstyle(capture.get()), nl=False)


def interval_document(intervals: Intervals) -> dict[str, object]:
    """Intervals for JSON, where what is not a number is null."""

    def plain(arrays: Mapping[str, Floats]) -> dict[str, object]:
        return {
            name: np.where(np.isnan(v), np.array(None), v).tolist() for name, v in arrays.items()
        }

    ends = {name: plain(getattr(intervals, name)) for name in ("low", "high", "found")}
    return {
        **ends,
        "shares": intervals.shares,
        "pair": intervals.pair,
        "samples": intervals.samples,
    }


def interval_text(intervals: Intervals, name: str, *index: int) -> str:
    """One interval, such as "351.2 to 351.9"."""
    low, high = (float(ends[name][index]) for ends in (intervals.low, intervals.high))
    if np.isnan(low):
        return "absent from most draws"
    digits = min(2 + int(np.log10(max(abs(low), abs(high)) / (high - low))), 7) if low < high else 6
    return " to ".join(
        dict.fromkeys(f"{float(f'{end:.{digits + 1}g}'):.8g}" for end in (low, high))
    )


def print_json(document: object) -> None:
    """Print a document that any JSON reader accepts."""
    click.echo(json.dumps(document, indent=2, allow_nan=False))
