"""Rebuilds the default set and docs/accuracy.md from the folders of measurements.

Each stage keeps its results in the work folder, and a second run goes on where the first stopped.
"""

import functools
import logging
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click

from validation.default_set import data
from validation.default_set.rebuild import STAGES, rebuild

_FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command(help=__doc__)
@click.option("--data", "folders", multiple=True, default=data.FOLDERS, type=_FOLDER)
@click.option("--work", default="build/default_set", type=Path, show_default=True)
@click.option("--jobs", default=2, type=click.IntRange(1), help="Processes to run at once.")
@click.option("--until", default=list(STAGES)[-1], type=click.Choice(list(STAGES)))
def main(folders: tuple[Path, ...], work: Path, jobs: int, until: str) -> None:
    # One thread each keeps the sums of the linear algebra, and so the set, the same in every run.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    os.environ["XLA_FLAGS"] = "--xla_cpu_multi_thread_eigen=false intra_op_parallelism_threads=1"
    show_progress = functools.partial(
        logging.basicConfig, level=logging.INFO, format="%(asctime)s %(message)s", datefmt="%X"
    )
    show_progress()
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), show_progress) as pool:
        rebuild(work, pool, folders, until)


if __name__ == "__main__":
    main()
