"""``rtpt fit``: from files of measurements to a parameter file, its errors and a plot."""

import contextlib
import multiprocessing
import os
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path
from typing import Any

import click
from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, TaskID, TextColumn, TimeRemainingColumn
from rich.progress import Progress as Bars

from rtpt_thermo._errors import InputError
from rtpt_thermo._files import check_writable
from rtpt_thermo.cli._options import (
    ListingCommand,
    force_option,
    parameters_option,
    reading_options,
    vapor_option,
)
from rtpt_thermo.cli._output import print_table
from rtpt_thermo.measurements import Measurements, read_measurements
from rtpt_thermo.regression import AssociationFit, Fit, PairFit, fit_parameters
from rtpt_thermo.regression._tasks import Progress

_STRENGTHS_AT = 298.15  # K
_CM3_PER_M3 = 1e6
_MOST_LISTED = 5


@click.command("fit", cls=ListingCommand)
@click.argument("files", nargs=-1, required=True, type=click.Path(), metavar="FILE...")
@click.option("-o", "--output", required=True, type=click.Path(), help="The JSON file to write.")
@reading_options
@parameters_option
@click.option(
    "--terms",
    multiple=True,
    metavar="TERM...",
    help="Some of a, b, e, alpha, scale_a, scale_b, dimer_a, dimer_b; by default the data decide.",
)
@click.option(
    "--weight",
    "weights",
    multiple=True,
    metavar="NAME=FACTOR...",
    help="Weigh VLE, LLE, HE, gamma_inf, y, or one set by its label; 0 leaves it out.",
)
@vapor_option
@click.option("--allow-split", is_flag=True, help="Allow two liquids where no LLE is given.")
@click.option("--keep-flagged", is_flag=True, help="Use the points that carry a flag.")
@click.option("--epsilon-chain", type=float, metavar="K", help="X^A: hold εN/k at this value.")
@click.option("--tpt1", is_flag=True, help="X^A: fit TPT-1, in which ε2 equals εN.")
@click.option("--contact-value", metavar="NAME", help="X^A: constant, PC-SAFT or ESD.")
@click.option("--bootstrap", default=0, metavar="N", help="Trials for 95 % intervals; try 1000.")
@click.option("--seed", default=0, help="Decides the bootstrap's random draws.")
@click.option("--jobs", default=1, type=click.IntRange(min=1), help="Processes to work in.")
@click.option("--plot", type=click.Path(), help="Draw fit and residuals to a .png, .svg or .pdf.")
@force_option
def command(
    files: tuple[str, ...],
    output: str,
    components: tuple[str, ...],
    T: float | None,
    P: float | None,
    reading: dict[str, Any],
    terms: tuple[str, ...],
    weights: tuple[str, ...],
    tpt1: bool,
    jobs: int,
    plot: str | None,
    force: bool,
    **options: Any,
) -> None:
    """Fit parameters to VLE, LLE, H^E, γ∞, X^A and absorbances."""
    _check_outputs(files, output, plot, force)
    factors, sets = dict(map(_weight, weights)), Measurements()
    for file in files:
        found = read_measurements(file, components=components, T=T, P=P, **reading)
        sets += found
        sets.skipped += found.skipped
    with _workers(jobs) as executor, _progress_bars() as progress:
        fit = fit_parameters(
            sets,
            terms=[term for word in terms for term in word.split(",") if term] or None,
            weights=factors,
            cooperative=not tpt1,
            executor=executor,
            progress=progress,
            **options,
        )
    fit.save(output, overwrite=force)
    _report(fit)
    click.echo(f"wrote {output}")
    if plot is not None:
        from rtpt_thermo.plots._figure import save_figure
        from rtpt_thermo.plots._fit import plot_fit

        save_figure(plot_fit(fit), plot, overwrite=force)
        click.echo(f"wrote {plot}")


def _check_outputs(files: Sequence[str], output: str, plot: str | None, force: bool) -> None:
    inputs = [Path(file).resolve() for file in files]
    for file, path in zip(files, inputs, strict=True):
        if inputs.count(path) > 1:
            raise InputError(f"{file} is given twice; use --weight to make a set count for more")
    for written in filter(None, (output, plot)):
        if Path(written).resolve() in inputs:
            raise InputError(f"{written} holds measurements; write the result to another file")
    check_writable(output, overwrite=force)
    if plot is not None:
        from rtpt_thermo.plots._figure import check_picture_path

        if check_picture_path(plot, overwrite=force).resolve() == Path(output).resolve():
            raise InputError(f"{plot} cannot be both the parameter file and the plot")


def _weight(word: str) -> tuple[str, float]:
    name, _, factor = word.rpartition("=")
    try:
        return name, float(factor if name else "")
    except ValueError:
        raise InputError(f"a weight is written NAME=FACTOR, as in HE=2, not {word!r}") from None


@contextlib.contextmanager
def _workers(jobs: int) -> Iterator[Executor | None]:
    if jobs == 1:
        yield None
        return
    # The progress bar has a thread, and a process with threads must not fork.
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(min(jobs, os.cpu_count() or 1), mp_context=context) as pool:
        yield pool


@contextlib.contextmanager
def _progress_bars() -> Iterator[Progress]:
    """One bar for each task of more than one step, on standard error if that is a terminal."""
    console, tasks = Console(stderr=True), dict[str, TaskID]()
    title = TextColumn("{task.description}", markup=False)
    columns = (title, BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Bars(*columns, console=console, transient=True, disable=not console.is_terminal) as bars:

        def show(task: str, done: int, total: int) -> None:
            if task not in tasks:
                tasks[task] = bars.add_task(task, total=total)
            bars.update(tasks[task], completed=done, visible=1 < total > done)

        yield show


def _report(fit: Fit) -> None:
    for association in fit.associations:
        _print_association(association)
    for pair in fit.pairs:
        _print_pair(pair)
    print_table(
        ("set", "kind", "points", "weight", "mean absolute error", "before", "after"),
        (
            [measured.label, measured.kind, len(measured), weight or "left out", name]
            + [f"{errors[name]:.3g}" if name in errors else "-" for errors in (before, after)]
            for measured, weight, before, after in fit.reports
            for name in after
        ),
    )
    # A large file narrowed by --components would bury the rest under its other mixtures.
    unasked = [entry for entry in fit.skipped if entry.reason.startswith("another mixture")]
    brief = len(unasked) > _MOST_LISTED
    for where, reason in fit.skipped:
        if not (brief and reason.startswith("another mixture")):
            click.echo(f"skipped {where}: {reason}")
    if brief:
        click.echo(f"skipped {len(unasked)} sets of other mixtures; rtpt data lists them")
    for remark in fit.remarks:
        click.echo(f"note: {remark}")


def _print_values(values: dict[str, float], intervals: dict[str, tuple[float, float]]) -> None:
    ends = {key: f"{low:.5g} to {high:.5g}" for key, (low, high) in intervals.items()}
    width = 3 if intervals else 2
    rows = [(key, value, ends.get(key, "held"))[:width] for key, value in values.items()]
    print_table(("parameter", "value", "95 % interval")[:width], rows)
    click.echo()


def _print_association(fit: AssociationFit) -> None:
    click.echo(f"{fit.component}: association")
    for solvent, by_T in fit.attenuations.items():
        listed = ", ".join(f"{attenuation:.4g} at {T:g} K" for T, attenuation in by_T.items())
        click.echo(f"ε_BL in {solvent}, in the absorbances' unit times m³/mol: {listed}")
    names = [f"Δ{which} at {_STRENGTHS_AT} K, cm³/mol" for which in "2N"]
    strengths = [_CM3_PER_M3 * strength for strength in fit.strengths(_STRENGTHS_AT)]
    ends = fit.strength_intervals(_STRENGTHS_AT) if fit.intervals else ()
    scaled = [(_CM3_PER_M3 * low, _CM3_PER_M3 * high) for low, high in ends]
    _print_values(
        fit.values | dict(zip(names, strengths, strict=True)),
        fit.intervals | dict(zip(names, scaled, strict=False)),
    )


def _print_pair(fit: PairFit) -> None:
    click.echo("{} (i) + {} (j): fitted ".format(*fit.components) + ", ".join(fit.terms))
    _print_values({key: value for key, value in fit.values.items() if value}, fit.intervals)
