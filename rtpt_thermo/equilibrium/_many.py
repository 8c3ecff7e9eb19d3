"""``flash_many``: ordinary rows are solved in batches, and every other as ``flash`` would."""

import os
import warnings
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

import numpy as np

from rtpt_thermo import _checks
from rtpt_thermo._arrays import Floats, Integers
from rtpt_thermo._errors import (
    ConvergenceError,
    InputError,
    OutOfRangeWarning,
    RTPTError,
    RTPTWarning,
)
from rtpt_thermo.equilibrium._arguments import pair_of, read_feed, read_specs
from rtpt_thermo.equilibrium._batch import States, solve_rows, store, unsolved, virial_terms
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.equilibrium._limits import P_RANGE, T_RANGE, are_ordinary, doubts_of
from rtpt_thermo.equilibrium._table import FlashTable
from rtpt_thermo.phases._system import System

if TYPE_CHECKING:
    from rtpt_thermo.equilibrium._flasher import Flasher

_BATCHED = {"T": T_RANGE, "P": P_RANGE, "VF": (0.0, 1.0)}
_BATCH = 250  # rows; so few that Ctrl-C is soon heard
_MOST_THREADS = 1024


def flash_many(
    flasher: "Flasher",
    zs: object,
    ws: object,
    arguments: Mapping[str, Any],
    solution: object,
    threads: int | None,
) -> FlashTable:
    """The work of ``Flasher.flash_many``."""
    model, constants = flasher.liquid.vapor_model, flasher.constants
    workers = (
        _cores() if threads is None else _checks.whole_number("threads", threads, 1, _MOST_THREADS)
    )
    names = [name for _, name in pair_of(tuple(k for k, v in arguments.items() if v is not None))]
    key, given = _feeds(zs, ws, flasher.N)
    shape, given, specs = _broadcast(key, given, {name: arguments[name] for name in names})
    feeds = _mole_fractions(given, np.array(constants.MWs) if key == "ws" else 1.0)
    states = unsolved(len(feeds), flasher.N)
    if specs.keys() <= _BATCHED.keys():
        _solve_in_batches(model, feeds, specs, states, workers)

    errors, doubts = {}, dict[str, None]()
    for row in np.flatnonzero(np.isnan(states.Gs)).tolist():
        fractions = {"zs": None, "ws": None} | {key: given[row]}
        try:
            feed = Feed(model, read_feed(**fractions, constants=constants))
            own = read_specs({k: v[row].item() for k, v in specs.items()}, feed.zs, constants)
            split = flasher._solve(feed, own, solution)
            doubts |= dict.fromkeys(doubts_of(feed, split, feed.fractions(split)))
        except (ConvergenceError, InputError) as error:
            errors[row] = str(error)
        else:
            store(states, row, feed.present, split)
    _sort_liquids(flasher, states)
    if "VF" in specs:
        states.betas[:, 0] = np.where(np.isnan(states.Gs), np.nan, specs["VF"])
    _announce(model, states, feeds, list(doubts), errors)
    return FlashTable(flasher, shape, feeds, states, errors)


def _cores() -> int:
    usable = getattr(os, "sched_getaffinity", None)
    return len(usable(0)) if usable else os.cpu_count() or 1


def _feeds(zs: Any, ws: Any, N: int) -> tuple[str, Floats]:
    if zs is not None and ws is not None:
        raise InputError("give the mole fractions zs or the mass fractions ws, not both")
    if zs is None and ws is None:
        if N > 1:
            raise InputError("the flash needs the mole fractions zs or the mass fractions ws")
        zs = [1.0]
    key = "ws" if zs is None else "zs"
    given = _checks.numbers(key, ws if zs is None else zs)
    if given.shape[-1:] != (N,):
        raise InputError(
            f"{key} must have rows of {N} fractions, one for each component, but its shape is "
            f"{given.shape}"
        )
    return key, given


def _broadcast(
    key: str, feeds: Floats, raw: Mapping[str, Any]
) -> tuple[tuple[int, ...], Floats, dict[str, Floats]]:
    specs = {name: _checks.numbers(name, values) for name, values in raw.items()}
    shapes = {f"the rows of {key}": feeds.shape[:-1]} | {k: v.shape for k, v in specs.items()}
    try:
        shape = np.broadcast_shapes(*shapes.values())
    except ValueError:
        listed = ", ".join(f"{name} {own}" for name, own in shapes.items())
        raise InputError(f"these shapes do not broadcast together: {listed}") from None
    rows = np.broadcast_to(feeds, (*shape, feeds.shape[-1])).reshape(-1, feeds.shape[-1])
    return shape, rows, {name: np.broadcast_to(v, shape).ravel() for name, v in specs.items()}


def _mole_fractions(given: Floats, masses: Floats | float) -> Floats:
    """NaN in the rows that ``flash`` refuses."""
    with np.errstate(all="ignore"):
        sound = (given >= 0.0).all(axis=1) & (abs(given.sum(axis=1) - 1.0) <= _checks.SUM_TOLERANCE)
        amounts = np.where(sound[:, None], given / masses, np.nan)
    return np.asarray(amounts / amounts.sum(axis=1, keepdims=True))


def _batches(feeds: Floats, rows: Integers) -> Iterator[Integers]:
    """The rows in runs that hold the same components."""
    held = feeds[rows] > 0.0
    groups = [rows]
    if (held != held[:1]).any():
        kinds = np.unique(held, axis=0, return_inverse=True)[1].ravel()
        groups = np.split(rows[kinds.argsort(kind="stable")], np.bincount(kinds).cumsum()[:-1])
    for group in groups:
        yield from (group[k : k + _BATCH] for k in range(0, len(group), _BATCH))


def _solve_in_batches(
    model: System, feeds: Floats, specs: Mapping[str, Floats], states: States, workers: int
) -> None:
    """Fill the rows of ``states`` that are found the quick way and are near no limit."""
    table, sound = np.full((len(feeds), len(_BATCHED)), np.nan), ~np.isnan(feeds[:, 0])
    for column, (name, (low, high)) in enumerate(_BATCHED.items()):
        if name in specs:
            table[:, column] = specs[name]
            sound &= (low <= specs[name]) & (specs[name] <= high)
    real = model.real

    def solve(rows: Integers) -> None:
        feed, found = Feed(model, feeds[rows[0]]), unsolved(len(rows), feeds.shape[1])
        given, reached = (np.log(feeds[np.ix_(rows, feed.present)]), table[rows]), np.zeros(1, int)
        while reached[0] < len(rows):
            try:
                solve_rows(*feed.arrays, feed.criticals, feed.present, *given, found, reached)
            except RTPTError:  # the row stays unsolved, and the careful search decides
                reached += 1
        terms = virial_terms(real.mixture.components, real.virials, found)
        kept = are_ordinary(model, found.Ts, found.Ps, found.xs, terms)
        for whole, part in zip(states, found, strict=True):
            whole[rows[kept]] = part[kept]

    batches = list(_batches(feeds, np.flatnonzero(sound)))
    if min(workers, len(batches)) > 1:
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(solve, batches))
    else:
        list(map(solve, batches))


def _sort_liquids(flasher: "Flasher", states: States) -> None:
    for row in np.flatnonzero(~np.isnan(states.xs[:, 2, 0])).tolist():
        places = 1 + np.flatnonzero(~np.isnan(states.xs[row, 1:, 0]))
        T, P = states.Ts[row].item(), states.Ps[row].item()
        liquids = [flasher.liquid.to_TP_zs(T, P, x) for x in states.xs[row, places].tolist()]
        order = places[flasher._order_of(liquids)]
        for array in (states.betas, states.xs):
            array[row, places] = array[row, order]


def _announce(
    model: System, states: States, feeds: Floats, doubts: list[str], errors: Mapping[int, str]
) -> None:
    """Each warning once for the table. Failed rows are one, so that no NaN passes unnoticed."""
    for doubt in doubts:
        warnings.warn(doubt, OutOfRangeWarning, stacklevel=4)
    if (wet := ~np.isnan(states.xs[:, 1, 0])).any():
        Ts, held = states.Ts[wet], feeds[wet].max(axis=0)
        model.mixture.announce_ranges(Ts.min(), Ts.max(), xs=held, stacklevel=5)
    if errors:
        message = f"{len(errors)} of {len(feeds)} states failed; the first because "
        warnings.warn(message + errors[min(errors)], RTPTWarning, stacklevel=4)
