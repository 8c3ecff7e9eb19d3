"""The time to a first answer in a new process, once the kernels are compiled."""

import functools
import subprocess
import sys
from collections.abc import Sequence

from validation.benchmarks.mixtures import BINARY
from validation.benchmarks.result import Result, best_seconds

RTPT = (sys.executable, "-m", "rtpt_thermo")
FLASH = (*RTPT, "flash", *BINARY, "--z", "0.3", "0.7", "--P", "1atm", "--VF", "0.5")
# The default set has fitted none of their pairs.
_STRANGERS = (
    *("anisole", "nitroethane", "butyronitrile", "thiophene", "2-heptanone", "1-octene"),
    *("isopropyl formate", "3-methylpyridine", "2-ethyl-1-butanol", "bromobenzene"),
)


def measure(parameters: str = "default") -> list[Result]:
    """Whole processes, each over a script that only loads the same constants."""
    flash = (*FLASH, "--parameters", parameters)
    build = f"import rtpt_thermo; rtpt_thermo.flasher({_STRANGERS})"
    return [
        _over_thermo("rtpt flash", flash, BINARY),
        _over_thermo("A flasher of 45 predicted pairs", (sys.executable, "-c", build), _STRANGERS),
    ]


def _over_thermo(work: str, command: Sequence[str], IDs: Sequence[str]) -> Result:
    alone = f"import thermo; thermo.ChemicalConstantsPackage.from_IDs({list(IDs)})"
    commands = command, (sys.executable, "-c", alone)
    runs = (functools.partial(subprocess.run, c, capture_output=True, check=True) for c in commands)
    ours, theirs = best_seconds(*runs, rounds=5)
    work = f"{work}, over a script that loads thermo's constants"
    return Result(work, f"{ours:.2f} s, {theirs:.2f} s", ours / theirs, 2.0)
