"""Runs a kernel that has no machine code yet as plain Python, while that is the shorter wait.

Compiling takes about a minute, and a small job takes a fraction of a second without it. A call
that outlasts the patience is undone and compiled, so a large job loses only a few seconds.
"""

import atexit
import collections
import math
import os
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from rtpt_thermo._errors import RTPTError
from rtpt_thermo._kernel_cache import KernelCache

COMPILE_AT_ONCE = "RTPT_THERMO_COMPILE"  # an environment variable
_PATIENCE = 3.0  # seconds of plain Python in one process
_LASTING_PATIENCE = 20.0  # and for one kernel, over all the processes that share a cache
_LARGEST_JOB = 1_000_000  # bytes of arguments

_spent: dict[KernelCache, float] = collections.defaultdict(float)


class _Attempt(threading.local):
    deadline = math.inf  # finite while this thread runs a kernel as Python


class _OutOfPatience(Exception):
    """Unwinds a kernel that has taken too long as Python."""


_attempt = _Attempt()


def is_interpreting() -> bool:
    """Whether the caller is part of a kernel that runs as Python."""
    return _attempt.deadline < math.inf


def check_patience() -> None:
    """Called by the parts of a kernel, since nothing else can interrupt it."""
    if _attempt.deadline < math.inf and time.thread_time() > _attempt.deadline:
        raise _OutOfPatience


def _patience_left() -> float:
    return _PATIENCE - sum(list(_spent.values()))


def is_worth_trying(cache: KernelCache, arguments: tuple[Any, ...]) -> bool:
    """Whether this call is likely to end sooner as Python than through the compiler."""
    return (
        os.environ.get(COMPILE_AT_ONCE, "") in ("", "0")
        and _patience_left() > 0.0
        and sum(array.nbytes for array in _arrays_in(arguments)) <= _LARGEST_JOB
        and cache.seconds_without() < _LASTING_PATIENCE
    )


def interpret(
    function: Callable[..., Any],
    arguments: tuple[Any, ...],
    cache: KernelCache,
    compiled: Callable[[], Any],
) -> Any:
    """``function(*arguments)``; or else ``compiled()``, with the arguments as they were."""
    before = [(array, array.copy()) for array in _arrays_in(arguments) if array.flags.writeable]
    start = time.thread_time()
    _attempt.deadline = start + _patience_left()
    try:
        with np.errstate(all="ignore"):
            return _as_machine_code_returns(function(*arguments))
    except RTPTError:
        raise
    except (_OutOfPatience, ArithmeticError, ValueError):  # machine code goes on with inf or NaN
        for array, copy in before:
            array[...] = copy
    finally:
        _attempt.deadline = math.inf
        _spent[cache] += time.thread_time() - start
    return compiled()


def _arrays_in(arguments: tuple[Any, ...]) -> Iterator[Any]:
    for argument in arguments:
        if isinstance(argument, np.ndarray):
            yield argument
        elif isinstance(argument, tuple):
            yield from _arrays_in(argument)


def _as_machine_code_returns(value: Any) -> Any:
    """With Python's numbers in place of numpy's."""
    if isinstance(value, tuple):
        return getattr(type(value), "_make", tuple)(map(_as_machine_code_returns, value))
    return value.item() if isinstance(value, np.number | np.bool_) else value


@atexit.register
def _record_waits() -> None:
    while _spent:
        cache, seconds = _spent.popitem()
        cache.add_seconds_without(seconds)
