"""A saturation point of the four-patch theory against FeOs."""

import numpy as np

from rtpt_thermo.saft import FourPatch
from validation.benchmarks.result import Result, best_seconds
from validation.four_patch.measured import GLYCOL
from validation.four_patch.peers import SET, feos_tpt1

_KAPPA = 0.00373208  # 0.4π (1 - cos 27°)²/4: the paper's patches, with g constant over their range


def measure() -> list[Result]:
    """Neither is given a guess. FeOs has TPT-1 in both rows."""
    from feos import PhaseEquilibrium
    from si_units import KELVIN

    Ts = np.linspace(290.0, 660.0, 20).tolist()
    with_units = [T * KELVIN for T in Ts]
    peer, tpt1, full = feos_tpt1(_KAPPA), FourPatch([GLYCOL], SET), FourPatch([GLYCOL])
    feos, *ours = best_seconds(
        lambda: [PhaseEquilibrium.pure(peer, T) for T in with_units],
        lambda: [tpt1.saturation(T) for T in Ts],
        lambda: [full.saturation(T) for T in Ts],
        rounds=25,
    )
    return [
        Result(
            f"A saturation point of glycol with {theory}, over FeOs with TPT-1",
            f"{1e6 * seconds / len(Ts):.1f} µs, {1e6 * feos / len(Ts):.1f} µs",
            seconds / feos,
            5.0,
        )
        for theory, seconds in zip(("TPT-1", "the four-patch theory"), ours, strict=True)
    ]
