"""The kernel cache under damage, tried on a kernel that compiles in an instant."""

import errno
import importlib.util
import logging
import os
import shutil
import struct
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from rtpt_thermo import _kernel_cache

pytestmark = pytest.mark.skipif(numba.config.DISABLE_JIT, reason="nothing is compiled")

SOURCE = """
from rtpt_thermo._jit import inner_kernel, kernel

@inner_kernel
def offset(x):
    return x + 1234.5

@kernel
def shifted(x):
    return offset(x)
"""


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(_kernel_cache.platformdirs, "user_cache_dir", lambda: tmp_path / "user")
    monkeypatch.setattr(_kernel_cache, "_reported", set())
    _kernel_cache.cache_folder.cache_clear()
    yield tmp_path / "cache"
    _kernel_cache.cache_folder.cache_clear()


@pytest.fixture
def new_kernel(tmp_path, monkeypatch):
    """Imports the kernel afresh, as a new process would."""

    def load(source=SOURCE, checkout="checkout"):
        path = tmp_path / checkout / "tiny.py"
        path.parent.mkdir(exist_ok=True)
        path.write_text(source)
        _kernel_cache._source_digest.cache_clear()
        module = importlib.util.module_from_spec(importlib.util.spec_from_loader("tiny", None))
        monkeypatch.setitem(sys.modules, "tiny", module)
        exec(compile(source, path, "exec"), vars(module))
        return module.shifted

    return load


def compiles(kernel, x=1.0):
    """Whether a call, which must give the right answer, had to compile."""
    assert kernel(x) == x + 1234.5
    return bool(kernel.stats.cache_misses)


def warnings_in(caplog):
    return [r.getMessage() for r in caplog.records if r.levelno >= logging.WARNING]


def test_a_second_run_and_another_checkout_compile_nothing(new_kernel, caplog):
    assert compiles(new_kernel())
    assert not compiles(new_kernel())
    assert not compiles(new_kernel(checkout="elsewhere"))
    assert compiles(new_kernel(), 1j)
    assert not warnings_in(caplog)


def test_other_source_or_tools_compile_again(new_kernel, monkeypatch):
    assert compiles(new_kernel())
    assert compiles(new_kernel(SOURCE + "# edited"))
    monkeypatch.setattr(_kernel_cache, "_TOOLS", ("another numba",))
    assert compiles(new_kernel())


@pytest.mark.parametrize("name", ["rtpt_thermo/_part.py", "rtpt_thermo/_part/__init__.py"])
def test_an_edit_to_an_imported_module_changes_the_digest(tmp_path, monkeypatch, name):
    monkeypatch.setattr(_kernel_cache, "_ROOT", tmp_path)
    caller, callee, digests = tmp_path / "caller.py", tmp_path / name, set()
    caller.write_text("from rtpt_thermo._part import A\n")
    callee.parent.mkdir(parents=True)
    for source in ("A = 1", "A = 2"):
        callee.write_text(source)
        _kernel_cache._source_digest.cache_clear()
        digests.add(_kernel_cache._source_digest("caller", caller))
    assert len(digests) == 2


DAMAGE = {
    "empty": lambda content: b"",
    "truncated": lambda content: content[: len(content) // 2],
    "one byte short": lambda content: content[:-1],
    "zeroed": lambda content: bytes(len(content)),
    "garbled": lambda content: content[::-1],
    # This one still unpickles and runs, to a wrong answer.
    "another constant": lambda content: content.replace(
        struct.pack("d", 1234.5), struct.pack("d", 1234.0)
    ),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damaged_files_are_compiled_again_and_mended(new_kernel, cache, caplog, damage):
    assert compiles(new_kernel())
    for path in cache.rglob("*.nbc"):
        path.write_bytes(DAMAGE[damage](path.read_bytes()))
    assert compiles(new_kernel())
    assert not compiles(new_kernel())
    (warning,) = warnings_in(caplog)
    assert "checksum" in warning


def test_one_file_does_not_pass_for_another(new_kernel, cache):
    assert compiles(new_kernel(), 1.0)
    assert compiles(new_kernel(), 1j)
    first, second = cache.rglob("shifted*.nbc")
    contents = first.read_bytes(), second.read_bytes()
    first.write_bytes(contents[1])
    second.write_bytes(contents[0])
    assert compiles(new_kernel(), 1j)


def test_a_file_that_can_be_neither_read_nor_replaced(new_kernel, cache, caplog):
    assert compiles(new_kernel())
    (path,) = cache.rglob("shifted*.nbc")
    path.unlink()
    path.mkdir()  # permissions would not stop an administrator
    assert compiles(new_kernel())
    assert [str(path) in warning for warning in warnings_in(caplog)] == [True, True]


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS, errno.EACCES])
def test_a_disk_that_fails_in_mid_run(new_kernel, cache, caplog, monkeypatch, code):
    def fail(path, content):
        path.touch()
        raise OSError(code, os.strerror(code))

    kernel = new_kernel()
    monkeypatch.setattr(Path, "write_bytes", fail)
    assert compiles(kernel)
    (warning,) = warnings_in(caplog)
    assert os.strerror(code) in warning
    assert not [path for path in cache.rglob("*") if path.is_file()]


def test_a_folder_that_vanishes_is_made_again(new_kernel, cache):
    kernel = new_kernel()
    shutil.rmtree(cache)
    assert compiles(kernel)
    assert not compiles(new_kernel())


def test_a_folder_that_turns_into_a_file(new_kernel, cache, caplog):
    kernel = new_kernel()
    shutil.rmtree(cache)
    cache.touch()
    assert compiles(kernel)
    assert "without keeping" in warnings_in(caplog)[-1]


def test_no_folder_at_all(new_kernel, cache, tmp_path):
    cache.touch()
    (tmp_path / "user").touch()
    assert compiles(new_kernel())
    assert compiles(new_kernel())


def test_two_processes_at_once(new_kernel, cache, tmp_path, caplog):
    new_kernel()
    root = Path(_kernel_cache.__file__).parent.parent
    script = "import tiny; assert all(tiny.shifted(x) == x + 1234.5 for x in {})"
    processes = [
        subprocess.Popen(
            [sys.executable, "-c", script.format(arguments)],
            cwd=tmp_path / "checkout",
            env=os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONPATH": str(root)},
        )
        for arguments in ([1.0, 1j, 1], [1, 1j, 1.0])
    ]
    assert [process.wait() for process in processes] == [0, 0]
    assert not any(compiles(new_kernel(), x) for x in (1.0, 1j, 1))
    assert not warnings_in(caplog)
