"""``rtpt screen``: solvents for a separation, ranked."""

import dataclasses
from collections import defaultdict
from typing import TYPE_CHECKING, Any

import click

from rtpt_thermo._errors import InputError
from rtpt_thermo._files import check_writable, write_atomically
from rtpt_thermo._text import csv_text, printable
from rtpt_thermo.cli._options import (
    PRESSURE,
    TEMPERATURE,
    ListingCommand,
    force_option,
    json_option,
    parameters_option,
)
from rtpt_thermo.cli._output import print_json, print_table
from rtpt_thermo.cli._targets import require_csv

if TYPE_CHECKING:
    from rtpt_thermo.screening._results import Figure, Screening

_MOST_NAMED = 4  # solvents rejected for one reason
_HEADINGS = {"top_T": "top T / K"}


@click.command("screen", cls=ListingCommand)
@click.argument("method", metavar="METHOD")
@click.argument("pair", nargs=2, metavar="FIRST SECOND")
@click.option("--solvents", multiple=True, metavar="NAME...", help="Your own list.")
@click.option("--count", type=int, help="Or so many liquids of the set; by default 300.")
@click.option("--T", "T", type=TEMPERATURE, help="Of the decanter or extractor; by default 25C.")
@click.option("--P", "P", type=PRESSURE, help="Pressure; by default 1atm.")
@click.option("--feed", type=float, help="The mass fraction of FIRST in the pair; by default 0.1.")
@click.option("--samples", type=int, help="Draws for each interval; by default 30, and 0 for none.")
@click.option("--seed", type=int, help="Of the draws.")
@click.option("--top", type=click.IntRange(1), default=20, show_default=True, help="Rows to print.")
@click.option("-o", "--output", metavar="FILE", help="A .csv file for all the rows.")
@force_option
@parameters_option
@json_option
def command(
    method: str,
    pair: tuple[str, str],
    solvents: tuple[str, ...],
    count: int | None,
    top: int,
    output: str | None,
    force: bool,
    as_json: bool,
    **options: Any,
) -> None:
    """Rank solvents that take FIRST from SECOND. METHOD is one of:

    \b
    extractive  distillation in which a heavy solvent holds FIRST back
    entrainer   distillation in which the solvent carries FIRST over, to a decanter
    extraction  of FIRST into a second liquid
    """
    from rtpt_thermo.cli._progress import progress_bars
    from rtpt_thermo.screening import screen
    from rtpt_thermo.screening._results import table_of

    if solvents and count is not None:
        raise InputError("give --solvents or --count, but not both")
    if output is not None:
        require_csv(output)
        check_writable(output, overwrite=force)
    options["solvents"] = solvents or count
    given = {name: value for name, value in options.items() if value is not None}
    with progress_bars() as progress:
        found = screen(pair, method.lower(), progress=progress, **given)
    if output is not None:
        headings, rows = table_of(found)
        write_atomically(output, csv_text([headings, *rows]), overwrite=force)
    if as_json:
        print_json(_document(found))
    else:
        _print_ranking(found, top)
        _print_rejected(found.rejected)


def _document(found: "Screening") -> dict[str, Any]:
    candidates = [
        dataclasses.asdict(c)
        | {"basis": c.basis, "figures": {name: f._asdict() for name, f in c.figures.items()}}
        for c in found.candidates
    ]
    conditions = {"method": found.method, "T": found.T, "P": found.P}
    results = {"candidates": candidates, "rejected": found.rejected}
    return {"components": found.names, "CASs": found.CASs} | conditions | results


def _print_ranking(found: "Screening", top: int) -> None:
    shown = found.candidates[:top]
    if not shown:
        click.echo("No solvent can do it.")
        return
    title = f"{' from '.join(found.names)} at {found.T:.5g} K and {1e-3 * found.P:g} kPa"
    drawn = next(iter(shown[0].figures.values())).low is not None
    intervals = ", with 90 % intervals" * drawn
    click.echo(printable(f"{title}: {len(shown)} of {len(found.candidates)} solvents{intervals}"))
    figures = (_HEADINGS.get(name, name.replace("_", " ")) for name in shown[0].figures)
    print_table(
        ["solvent", *figures, "Tb / K", "rests on", "drawbacks"],
        (
            [
                *(c.name, *(_cell(name, figure) for name, figure in c.figures.items())),
                *(f"{c.Tb:.0f}", c.basis, "; ".join(c.drawbacks)),
            ]
            for c in shown
        ),
    )


def _cell(name: str, figure: "Figure") -> str:
    def text(number: float | None) -> str:
        return f"{number:.1f}" if name in _HEADINGS else f"{float(f'{number:.3g}'):g}"

    value, low, high = figure
    return text(value) if low is None else f"{text(value)} ({text(low)} to {text(high)})"


def _print_rejected(rejected: dict[str, str]) -> None:
    by_reason = defaultdict(list)
    for name, reason in rejected.items():
        by_reason[reason].append(name)
    for reason, names in by_reason.items():
        more = f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
        click.echo(printable(f"Rejected, since {reason}: {'; '.join(names[:_MOST_NAMED])}{more}"))
