"""``python -m validation.benchmarks [NAME...]``: every speed target, as a Markdown table."""

import importlib
import importlib.metadata
import importlib.util
import os
import platform
import sys
import warnings
from pathlib import Path
from typing import NamedTuple

import click

from rtpt_thermo import RTPTError, RTPTWarning
from validation.benchmarks.result import Result


class _Benchmark(NamedTuple):
    needs: tuple[str, ...] = ()  # optional packages
    takes_parameters: bool = True


_BENCHMARKS = {
    "gammas": _Benchmark(),
    "flash": _Benchmark(("feos",)),
    "components": _Benchmark(("feos",)),
    "tables": _Benchmark(),
    "acids": _Benchmark(),
    "pxy": _Benchmark(("feos", "yaeos")),
    "screening": _Benchmark(),
    "growth": _Benchmark(),
    "start": _Benchmark(),
    "compiling": _Benchmark(),
    "reading": _Benchmark(("openpyxl", "thermoml_io"), takes_parameters=False),
    "fitting": _Benchmark(takes_parameters=False),
    "saft": _Benchmark(("feos",), takes_parameters=False),
    "flowsheet": _Benchmark(("biosteam",), takes_parameters=False),
}
_VERSIONS = ("rtpt-thermo", "thermo", "numpy", "scipy", "numba", "feos", "yaeos", "biosteam")


@click.command()
@click.argument("names", nargs=-1, type=click.Choice(list(_BENCHMARKS)))
@click.option("--parameters", default="default", metavar="SET|FILE", help="The set to time.")
def main(names: tuple[str, ...], parameters: str) -> None:
    """Run these benchmarks, or all. The exit status is 1 if a target is missed."""
    warnings.simplefilter("ignore", RTPTWarning)  # estimates take as long as fitted parameters
    click.echo(f"{_describe_machine()} Parameters: `{parameters}`.\n")
    click.echo("| work | measured | figure | at most | |\n|---|---|---:|---:|---|")
    results: list[Result] = []
    for name in names or _BENCHMARKS:
        needs, takes_parameters = _BENCHMARKS[name]
        if missing := [package for package in needs if not importlib.util.find_spec(package)]:
            click.echo(f"| {name} | {' and '.join(missing)} not installed | | | skipped |")
            continue
        measure = importlib.import_module(f"validation.benchmarks.{name}").measure
        try:
            measured = measure(parameters) if takes_parameters else measure()
        except RTPTError as error:
            raise click.UsageError(f"{name}: {error}") from error
        for result in measured:
            cells = result.work, result.detail, f"{result.figure:.3g}", f"{result.limit:g}"
            click.echo(f"| {' | '.join(cells)} | {'met' if result.met else '**missed**'} |")
        results += measured
    sys.exit(0 if all(result.met for result in results) else 1)


def _describe_machine() -> str:
    """The processor, the system, and the version of each package that is timed."""
    processor, listing = platform.processor() or platform.machine(), Path("/proc/cpuinfo")
    if listing.exists():
        line = listing.read_text().partition("model name")[2].partition("\n")[0]
        processor = line.strip("\t :") or processor
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    versions = [
        f"{name} {found.version}"
        for name in _VERSIONS
        for found in list(importlib.metadata.distributions(name=name))[:1]
    ]
    return (
        f"{processor}, {cores} cores, {platform.system()}; "
        f"Python {platform.python_version()}, {', '.join(versions)}."
    )


if __name__ == "__main__":
    main()
