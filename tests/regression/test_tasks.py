import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pytest

from rtpt_thermo import ConvergenceError
from rtpt_thermo.measurements import read_measurements
from rtpt_thermo.regression import fit_parameters
from rtpt_thermo.regression._tasks import Tasks
from tests.regression.made_up import BASE, PAIR, isotherm, truth
from validation.scoring.errors import DATA


def run(**options):
    """An association, and two independent pairs."""
    sets = [
        *read_measurements(DATA / "free_hydroxyl_fractions.csv", components=PAIR),
        isotherm(truth(), 320.0, np.random.default_rng(0)),
        read_measurements(DATA / "lle.csv", components=["methanol", "cyclohexane"])[0].subset(
            slice(None, None, 5)
        ),
    ]
    options = {"bootstrap": 45, "seed": 7} | options
    return fit_parameters(sets, parameters=BASE, epsilon_chain=2500.0, **options).parameters


@pytest.fixture(scope="module")
def serial():
    return run()


def test_a_process_pool_gives_the_same(serial):
    with ProcessPoolExecutor(2, mp_context=multiprocessing.get_context("spawn")) as pool:
        assert run(executor=pool) == serial


def test_threads_give_the_same(serial):
    with ThreadPoolExecutor(3) as pool:
        assert run(executor=pool) == serial


def test_a_local_dask_cluster_gives_the_same(serial):
    distributed = pytest.importorskip("distributed")
    settings = {"n_workers": 1, "threads_per_worker": 2, "dashboard_address": None}
    with (
        distributed.LocalCluster(host="127.0.0.1", **settings) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert run(executor=client.get_executor()) == serial


def test_the_seed_changes_only_the_intervals(serial):
    for key, pair in run(seed=8).pairs.items():
        assert pair.intervals != serial.pairs[key].intervals
        assert (
            pair.model_copy(update={"intervals": serial.pairs[key].intervals}) == serial.pairs[key]
        )


def test_progress_runs_from_nothing_to_all():
    heard = []
    run(progress=lambda *step: heard.append(step))
    trials = [step[1:] for step in heard if step[0] == "bootstrap of ethanol"]
    assert trials == [(0, 45), (20, 45), (40, 45), (45, 45)]
    assert ("pairs", 2, 2) in heard


class Failing:
    strata = np.zeros(5, int)

    def __init__(self, failures):
        self.failures = failures

    def refit(self, counts, random):
        self.failures -= 1
        if self.failures >= 0:
            raise ConvergenceError("made up")
        return counts


def test_failed_trials_are_counted_and_too_many_are_an_error():
    tasks = Tasks(None, None, 100, 0)
    rows, remarks = tasks.bootstrap("it", Failing(2))
    assert [row.sum() for row in rows] == [5.0] * 98
    assert "2 of 100" in remarks[0]
    with pytest.raises(ConvergenceError, match="3 of 100"):
        tasks.bootstrap("it", Failing(3))
