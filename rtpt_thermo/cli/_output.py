"""Tables and JSON on standard output."""

import json
from collections.abc import Iterable, Sequence

import click
from rich import box
from rich.console import Console
from rich.table import Table

from rtpt_thermo._text import printable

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


def print_json(document: object) -> None:
    """Print a document that any JSON reader accepts."""
    click.echo(json.dumps(document, indent=2, allow_nan=False))
