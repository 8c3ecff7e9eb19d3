"""The first run, from a read-only copy of the package and with an empty cache."""

import compileall
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path

import rtpt_thermo
from rtpt_thermo._database import database_folder
from rtpt_thermo._first_run import COMPILE_AT_ONCE
from validation.benchmarks.result import Result
from validation.benchmarks.start import FLASH

_ANNOUNCEMENT = "compiling"
_WHERE = (sys.executable, "-c", "import rtpt_thermo; print(rtpt_thermo.__file__)")


def measure(parameters: str = "default") -> list[Result]:
    """The README's flash without machine code, over the same once that has been compiled."""
    chosen = str(Path(parameters).resolve()) if Path(parameters).is_file() else parameters
    with tempfile.TemporaryDirectory() as name:
        site, cache = Path(name, "site").resolve(), Path(name, "cache")
        files = _copy_read_only(site)
        if not _run(_WHERE, site, cache)[1].startswith(str(site)):
            raise RuntimeError("Python did not import the read-only copy")
        command = (*FLASH, "--parameters", chosen)
        first = _run(command, site, cache)[0]
        compiling, said = _run(command, site, cache, {COMPILE_AT_ONCE: "1"})
        later, said_again = min(_run(command, site, cache) for _ in range(3))
        if _ANNOUNCEMENT not in said or _ANNOUNCEMENT in said_again:
            raise RuntimeError("a compilation must be announced, and happen only once")
        if set(site.rglob("*")) != files:  # permissions do not stop an administrator
            raise RuntimeError("the command wrote into the package")
    work = "The README's flash on an empty cache, over a later run"
    detail = f"{first:.1f} s, {later:.1f} s; compiling it takes {compiling:.0f} s"
    return [Result(work, detail, first / later, 4.0)]


def _copy_read_only(site: Path) -> set[Path]:
    package, caches = site / "rtpt_thermo", shutil.ignore_patterns("__pycache__")
    shutil.copytree(Path(rtpt_thermo.__file__).parent, package, ignore=caches)
    shutil.copytree(database_folder(), package / "parameter_db", dirs_exist_ok=True)
    compileall.compile_dir(package, quiet=1)  # as pip does
    files = set(site.rglob("*"))
    for path in files:
        path.chmod(0o555 if path.is_dir() else 0o444)
    return files


def _run(
    command: Sequence[str], site: Path, cache: Path, more: Mapping[str, str] | None = None
) -> tuple[float, str]:
    """The seconds that a command takes, and all that it prints."""
    settings = os.environ | {"NUMBA_CACHE_DIR": str(cache), "PYTHONDONTWRITEBYTECODE": "1"}
    settings |= more or {}
    start = time.perf_counter()
    done = subprocess.run(command, cwd=site, env=settings, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"the read-only copy failed: {done.stderr}")
    return time.perf_counter() - start, done.stdout + done.stderr
