"""``flash_many`` against a loop of ``flash``, and on two cores against one."""

import numpy as np

from rtpt_thermo import flasher
from validation.benchmarks.mixtures import BINARY
from validation.benchmarks.result import Result, best_seconds

_STATES, _SPEEDUP = 2000, 1.7


def measure(parameters: str = "default") -> list[Result]:
    """Random P-VF states of the binary. The loop is compared with one core."""
    mixture, random = flasher(BINARY, parameters=parameters), np.random.default_rng(0)
    zs = random.dirichlet([1.0, 1.0], _STATES)
    Ps, VFs = random.uniform(0.5e5, 2e5, _STATES), random.random(_STATES)
    rows = list(zip(zs.tolist(), Ps.tolist(), VFs.tolist(), strict=True))
    loop, one, two = best_seconds(
        lambda: [mixture.flash(zs=z, P=P, VF=VF).T for z, P, VF in rows],
        lambda: mixture.flash_many(zs=zs, P=Ps, VF=VFs, threads=1),
        lambda: mixture.flash_many(zs=zs, P=Ps, VF=VFs, threads=2),
    )
    work = f"flash_many of {_STATES:,} binary P-VF states"
    return [
        Result(f"{work} on one core, over a loop", f"{one:.3f} s, {loop:.3f} s", one / loop, 0.25),
        Result(
            "The same on two cores, over one",
            f"{two:.3f} s, {one / two:.2f} times as fast",
            two / one,
            round(1.0 / _SPEEDUP, 3),
        ),
    ]
