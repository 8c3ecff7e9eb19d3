"""``rtpt fit``: from files of measurements to a parameter file, its errors and a plot."""

import contextlib
import multiprocessing
import os
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path
from typing import Any

import click

from rtpt_thermo._errors import InputError
from rtpt_thermo._files import check_writable
from rtpt_thermo.cli._fit_report import print_fit
from rtpt_thermo.cli._options import (
    ListingCommand,
    force_option,
    parameters_option,
    reading_options,
    vapor_option,
)
from rtpt_thermo.cli._progress import progress_bars
from rtpt_thermo.measurements import Measurements, read_measurements
from rtpt_thermo.regression import fit_parameters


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
    help="Weigh a kind (VLE, LLE, HE, ...), y, or one set by its label; 0 leaves it out.",
)
@vapor_option
@click.option("--allow-split", is_flag=True, help="Allow two liquids where no LLE is given.")
@click.option(
    "--hold", nargs=2, multiple=True, metavar="A B", help="Keep the base's pair as it is."
)
@click.option(
    "--free", nargs=2, multiple=True, metavar="A B", help="Let a pair follow these data alone."
)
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
    """Fit parameters to VLE, LLE, H^E, γ∞, X^A, absorbances, densities and V^E."""
    _check_outputs(files, output, plot, force)
    factors, sets = dict(map(_weight, weights)), Measurements()
    for file in files:
        found = read_measurements(file, components=components, T=T, P=P, **reading)
        sets += found
        sets.skipped += found.skipped
    with _workers(jobs) as executor, progress_bars() as progress:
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
    print_fit(fit)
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
