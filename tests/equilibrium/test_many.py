"""``flash_many`` gives what ``flash`` gives, and keeps the rows beside one that fails."""

import pickle
import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import rtpt_thermo as rt

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.OutOfRangeWarning")

WET = ("water", "ethanol", "cyclohexane")
VENT = ("nitrogen", "water", "acetic acid")


def assert_same(table, row, state):
    there = ~np.isnan(table.xs[row, :, 0])
    assert table.phase[row] == state.phase
    assert_allclose([table.T[row], table.P[row]], [state.T, state.P], rtol=1e-8)
    assert_allclose(table.betas[row, there], state.betas, atol=1e-7)
    assert_allclose(table.xs[row, there], [phase.zs for phase in state.phases], atol=1e-7)
    for name in ("H", "S", "U", "V", "rho_mass"):
        assert_allclose(getattr(table, name)[row], state.value(name), rtol=1e-6)


@pytest.mark.filterwarnings("ignore::rtpt_thermo.EstimatedParameterWarning")
@pytest.mark.parametrize(
    ("names", "pair"),
    [(WET, pair) for pair in ("T P", "P VF", "T VF", "P H", "P S")]
    + [(VENT, "T P"), (VENT, "P H")],
)
def test_each_row_is_the_flash_of_its_state(names, pair):
    flasher, random = rt.flasher(names), np.random.default_rng(1)
    zs = random.dirichlet(np.ones(3), 24)
    zs[:4] = [[0.0, 1.0, 0.0], [0.5, 0.0, 0.5], [0.0, 0.3, 0.7], [1e-12, 0.5, 0.5]]
    Ts = random.uniform(320.0, 365.0, len(zs))
    specs = {"T": Ts, "P": np.full(len(zs), 1e5), "VF": random.random(len(zs)).round(1)}
    for name in "HS":
        specs[name] = [
            flasher.flash(zs=z, T=T, P=1e5).value(name) for z, T in zip(zs, Ts, strict=True)
        ]
    table = flasher.flash_many(zs=zs, **{name: specs[name] for name in pair.split()})
    assert table.ok.all()
    for row, z in enumerate(zs):
        assert_same(table, row, flasher.flash(zs=z, **{k: specs[k][row] for k in pair.split()}))


def test_arguments_are_broadcast_and_may_be_by_mass():
    flasher = rt.flasher(WET[:2])
    table = flasher.flash_many(ws=[[[0.2, 0.8]], [[0.9, 0.1]]], P=1e5, VF=[0.0, 0.5, 1.0])
    assert (table.shape, len(table)) == ((2, 3), 6)
    assert_same(table, 4, flasher.flash(ws=[0.9, 0.1], P=1e5, VF=0.5))
    assert len(flasher.flash_many(zs=np.empty((0, 2)), T=300.0, P=1e5).H) == 0


def test_a_failed_row_has_its_reason_and_the_rest_are_kept():
    flasher = rt.flasher(WET[:2])
    zs = [[0.5, 0.5], [0.5, 0.6], [0.5, 0.5], [0.5, 0.5], [0.5, 0.5], [0.1, 0.9]]
    with pytest.warns(rt.RTPTWarning, match="4 of 6 states failed"):
        table = flasher.flash_many(zs=zs, P=[1e5, 1e5, np.nan, -1.0, 5e7, 1e5], VF=0.5)
    assert table.ok.tolist() == [True, False, False, False, False, True]
    for reason, word in zip(table.errors[1:4], ("sum to 1", "finite", "positive"), strict=True):
        assert word in reason
    assert np.isnan([table.T[1:5], table.VF[1:5], table.H[1:5], table.rho_mass[1:5]]).all()
    assert_same(table, 5, flasher.flash(zs=zs[5], P=1e5, VF=0.5))
    assert table.to_dataframe()["error"].notna().sum() == 4
    assert pickle.loads(pickle.dumps(table)).errors == table.errors


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"zs": [0.5, 0.5], "T": [300.0, 310.0], "P": [1e5] * 3}, "do not broadcast"),
        ({"zs": [0.2, 0.3, 0.5], "T": 300.0, "P": 1e5}, "rows of 2 fractions"),
        ({"zs": [0.5, 0.5], "T": 300.0}, "two of T, P and VF"),
        ({"zs": [0.5, 0.5], "T": "warm", "P": 1e5}, "must be numbers"),
        ({"zs": [0.5, 0.5], "T": 300.0, "P": 1e5, "threads": 0}, "threads"),
        ({"T": 300.0, "P": 1e5}, "needs the mole fractions"),
    ],
)
def test_a_fault_of_the_whole_table_raises(arguments, cause):
    with pytest.raises(rt.InputError, match=cause):
        rt.flasher(WET[:2]).flash_many(**arguments)


def test_threads_change_no_digit_and_memory_follows_the_output():
    flasher, VFs = rt.flasher(WET[1:]), np.linspace(0.0, 1.0, 4000)
    one = flasher.flash_many(zs=[0.2, 0.8], P=1e5, VF=VFs, threads=1)
    tracemalloc.start()
    two = flasher.flash_many(zs=[0.2, 0.8], P=1e5, VF=VFs, threads=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert_array_equal(one.xs, two.xs)
    assert peak < 4 * sum(array.nbytes for array in (two.T, two.P, two.zs, two.betas, two.xs))
