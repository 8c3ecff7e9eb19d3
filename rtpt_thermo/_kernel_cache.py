"""Where compiled kernels are kept. No fault of the disk costs more than a compilation.

numba's own cache trusts its files, overlooks a change in a callee's module, and has an index that
two processes can cross. Here each compilation is one file, named for all that shaped it and sealed
with a checksum.
"""

import functools
import hashlib
import logging
import os
import pickle
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
import platformdirs
from numba.core import serialize, sigutils
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult

from rtpt_thermo._errors import InputError
from rtpt_thermo._files import write_atomically

_ROOT = Path(__file__).parent.parent
_OWN_IMPORT = re.compile(rb"^from (rtpt_thermo\.[\w.]+) import", re.MULTILINE)
_NO_CODE = (__name__, "rtpt_thermo._first_run")  # these modules shape no machine code
_TOOLS = (sys.implementation.cache_tag, numba.__version__, np.__version__)
_SEAL_SIZE = hashlib.sha256().digest_size
_log = logging.getLogger("rtpt_thermo")
_reported: set[str] = set()


class KernelCache(NullCache):
    """The compilations of one function, as a numba dispatcher asks for them."""

    def __init__(self, folder: Path, name: str) -> None:
        self._folder, self._name = folder, name
        self._tally = folder / f"{name}.seconds"

    def holds(self, sig: Any, target_context: Any) -> bool:
        """Whether there is a file for these argument types, sound or not."""
        return os.path.exists(self._path(sig, target_context.codegen()))

    def seconds_without(self) -> float:
        """For how long earlier processes have run the function as plain Python."""
        try:
            return float(self._tally.read_text())
        except (OSError, ValueError):  # none has, or the count starts again
            return 0.0

    def add_seconds_without(self, seconds: float) -> None:
        """Add this process's share."""
        self._keep(self._tally, f"{self.seconds_without() + seconds:.3f}".encode())

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        """The kept machine code; or None, upon which numba compiles it and has it saved."""
        target_context.refresh()
        path = self._path(sig, target_context.codegen())
        try:
            return CompileResult._rebuild(target_context, *pickle.loads(_read_sealed(path)))
        except FileNotFoundError:
            return None
        except Exception as error:  # noqa: BLE001 (unpickling can raise anything)
            _report("compiling again, because %s is unusable: %s", path, error)
            return None

    def save_overload(self, sig: Any, cres: Any) -> None:
        """Keep machine code, if the disk allows."""
        if cres.library.has_dynamic_globals:  # addresses, which hold in this process alone
            _report("the kernel %s cannot be kept: it uses a large global array", self._name)
            return
        path, payload = self._path(sig, cres.codegen), serialize.dumps(cres._reduce())
        self._keep(path, _seal(path, payload) + payload)

    def _keep(self, path: Path, content: bytes) -> None:
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            write_atomically(path, content, overwrite=True)
        except (OSError, InputError) as error:
            _report("going on without keeping the compiled code: %s", error)

    def _path(self, sig: Any, codegen: Any) -> Path:
        arguments = [str(argument) for argument in sigutils.normalize_signature(sig)[0]]
        key = repr((self._folder.name, arguments, codegen.magic_tuple(), _TOOLS))
        return self._folder / f"{self._name}-{_digest(key.encode())}.nbc"


class _NoCache(KernelCache):
    """Where nothing can be kept."""

    def __init__(self) -> None:
        pass

    load_overload, save_overload = NullCache.load_overload, NullCache.save_overload

    def holds(self, sig: Any, target_context: Any) -> bool:
        return False

    def seconds_without(self) -> float:
        return 0.0

    def add_seconds_without(self, seconds: float) -> None:
        pass


def cache_for(function: Callable[..., Any]) -> KernelCache:
    """The cache of a function at the top of a module. Copies of the same source share it."""
    if not (folder := cache_folder()):
        return _NoCache()
    try:
        source = _source_digest(function.__module__, Path(function.__code__.co_filename))
    except OSError as error:
        _report("compiled code cannot be kept without its source: %s", error)
        return _NoCache()
    return KernelCache(folder / source, function.__name__)


@functools.cache
def cache_folder() -> Path | None:
    """The first writable of numba's configured folder and the user's cache folder."""
    for parent in filter(None, (numba.config.CACHE_DIR, platformdirs.user_cache_dir())):
        try:
            folder = Path(parent).absolute() / "rtpt-thermo"
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
        except OSError as error:
            _log.info("cannot keep compiled kernels in %s: %s", parent, error)
        else:
            return folder
    return None


@functools.cache
def _source_digest(module: str, path: Path) -> str:
    """A digest of a module's name and source, and of all that it imports from this package."""
    source = path.read_bytes()
    names = [name.decode() for name in _OWN_IMPORT.findall(source)]
    imported = [_source_digest(name, _source_of(name)) for name in names if name not in _NO_CODE]
    return _digest(" ".join([module, *imported]).encode() + source)


def _source_of(module: str) -> Path:
    stem = _ROOT.joinpath(*module.split("."))
    return stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


def _seal(path: Path, payload: bytes) -> bytes:
    """A checksum of the name too, so that no file passes for another."""
    return hashlib.sha256(path.name.encode() + payload).digest()


def _read_sealed(path: Path) -> bytes:
    content = path.read_bytes()
    seal, payload = content[:_SEAL_SIZE], content[_SEAL_SIZE:]
    if seal != _seal(path, payload):
        raise ValueError("its checksum is wrong")
    return payload


def _report(message: str, *details: object) -> None:
    """Warn of the first fault of a kind; one full disk would otherwise fill the screen."""
    level = logging.INFO if message in _reported else logging.WARNING
    _reported.add(message)
    _log.log(level, "rtpt-thermo: " + message, *details)
