"""How numerical kernels are compiled."""

import contextlib
import functools
import logging
from collections.abc import Callable, Iterator
from typing import Any, TypeVar, cast

import numba
from numba.core import event
from numba.core.compiler_lock import global_compiler_lock
from numba.core.dispatcher import OmittedArg
from numba.core.registry import CPUDispatcher

from rtpt_thermo._first_run import check_patience, interpret, is_interpreting, is_worth_trying
from rtpt_thermo._kernel_cache import cache_folder, cache_for

_Function = TypeVar("_Function", bound=Callable[..., Any])
_log = logging.getLogger("rtpt_thermo")


class _Kernel(CPUDispatcher):
    """A dispatcher that spends less time compiling."""

    def _compile_for_args(self, *args: Any) -> Any:
        """What to call with arguments for which no machine code is loaded."""
        values = tuple(arg.value if isinstance(arg, OmittedArg) else arg for arg in args)
        if is_interpreting():
            return lambda *_: self.py_func(*values)
        compile_now = functools.partial(super()._compile_for_args, *args)
        kinds = tuple(
            numba.types.Omitted(arg.value)
            if isinstance(arg, OmittedArg)
            else self.typeof_pyval(arg)
            for arg in args
        )
        if self._cache.holds(kinds, self.targetctx) or not is_worth_trying(self._cache, values):
            return compile_now()
        return lambda *_: interpret(self.py_func, values, self._cache, lambda: compile_now()(*args))

    def get_call_template(self, args: Any, kws: Any) -> Any:
        # Without this, each constant that a caller passes gets a compilation of its own.
        return super().get_call_template(tuple(map(numba.types.unliteral, args)), kws)

    def compile(self, sig: Any) -> Any:
        # Every caller optimizes its callees anew, and short loops gain nothing from unrolling.
        with global_compiler_lock, _configured(LOOP_VECTORIZE=0, OPT=type(numba.config.OPT)(1)):
            return super().compile(sig)


class _InnerKernel(_Kernel):
    """Machine code for other kernels only; a call from Python runs the source."""

    def __call__(self, *args: Any) -> Any:
        check_patience()
        return self.py_func(*args)


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, or that allocates arrays. Threads may share it."""
    # Without _nrt, it would inherit an inner caller's False.
    return _compile(function, _Kernel, _nrt=True, nogil=True)


def inner_kernel(function: _Function) -> _Function:
    """Compile a part of other kernels, which neither allocates nor returns an array.

    Such a function needs no reference counts, which would cost more than its arithmetic. So
    would passing it a workspace, which is why it is inlined.
    """
    return _compile(function, _InnerKernel, _nrt=False, no_cpython_wrapper=True, forceinline=True)


def large_inner_kernel(function: _Function) -> _Function:
    """An ``inner_kernel`` that takes too long to compile for each caller to have a copy."""
    return _compile(function, _InnerKernel, _nrt=False, no_cpython_wrapper=True)


def spliced_kernel(function: _Function) -> _Function:
    """Compile a short function that calls large ones, as a part of each caller's own source.

    numba optimizes all that a function calls once more, so each level of calls costs seconds.
    """
    return _compile(function, _InnerKernel, inline="always")


def _compile(function: _Function, kind: type[_Kernel], **options: object) -> _Function:
    if numba.config.DISABLE_JIT:
        return function
    compiled = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function)
    compiled.__class__ = kind
    compiled._cache = cache_for(function)
    return cast("_Function", compiled)


@contextlib.contextmanager
def _configured(**settings: object) -> Iterator[None]:
    """Change numba's settings for our kernels, and for nobody else's."""
    before = {name: getattr(numba.config, name) for name in settings}
    vars(numba.config).update(settings)
    try:
        yield
    finally:
        vars(numba.config).update(before)


class _Announcer(event.Listener):
    """Says once why the first call is slow."""

    announced = False

    def on_start(self, started: Any) -> None:
        module = started.data["dispatcher"].py_func.__module__ or ""
        if self.announced or not module.startswith("rtpt_thermo."):
            return
        self.announced = True
        remedy = "" if cache_folder() else " (set NUMBA_CACHE_DIR to a writable folder to keep it)"
        _log.warning("rtpt-thermo: compiling numerical code once; allow a minute%s", remedy)

    def on_end(self, ended: Any) -> None:
        """Nothing to say."""


event.register("numba:compile", _Announcer())
