import os
from pathlib import Path
from typing import NamedTuple

import pytest

from rtpt_thermo._first_run import COMPILE_AT_ONCE
from rtpt_thermo.cli import main

os.environ.setdefault(COMPILE_AT_ONCE, "1")  # so that it is the machine code that is tested

MEASURED = Path(__file__).parent.parent.parent / "shared" / "measured"


class Outcome(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def rtpt(capsys):
    """Runs the command in this process: ``rtpt("show", "ethanol")``."""

    def run(*args):
        with pytest.raises(SystemExit) as stop:
            main([str(arg) for arg in args])
        return Outcome(stop.value.code, *capsys.readouterr())

    return run


@pytest.fixture
def measured_folder():
    """The full folder of measurements, which a bare clone lacks."""
    if not MEASURED.is_dir():
        pytest.skip("../shared/measured is absent")
    return MEASURED
