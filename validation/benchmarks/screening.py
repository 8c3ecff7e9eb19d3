"""Screenings of 300 solvents with their intervals, each in a new process so that none is spared a
prediction by another."""

import multiprocessing
import time
import warnings
from concurrent.futures import ProcessPoolExecutor

from rtpt_thermo import RTPTWarning
from rtpt_thermo.screening import screen
from validation.benchmarks.result import Result

_JOBS = {
    "extractive": ("water", "ethanol"),
    "entrainer": ("water", "ethanol"),
    "extraction": ("acetic acid", "water"),
}


def measure(parameters: str = "default") -> list[Result]:
    """Processor seconds of each method, once its kernels are compiled."""
    context = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(1, context, max_tasks_per_child=1) as pool:
        return list(pool.map(_timed, _JOBS, [parameters] * len(_JOBS)))


def _timed(method: str, parameters: str) -> Result:
    warnings.simplefilter("ignore", RTPTWarning)
    pair = _JOBS[method]
    screen(pair, method, ["2-methylnonane", "2,4-dimethylhexane"], parameters=parameters)
    start = time.process_time()
    found = screen(pair, method, 300, parameters=parameters)
    seconds, rows = time.process_time() - start, len(found.candidates)
    work = f"{method} screening for {' from '.join(pair)}, in s"
    return Result(work, f"{rows + len(found.rejected)} solvents, {rows} ranked", seconds, 60.0)
