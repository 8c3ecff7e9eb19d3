"""The T-P flash of a binary against ``thermo``'s FlashVLN and FeOs."""

from collections.abc import Callable
from typing import Any

import numpy as np
from thermo import FlashVLN, GibbsExcessLiquid, IdealGas

from rtpt_thermo import flasher
from validation.benchmarks.mixtures import BINARY, T, feos_pc_saft, thermo_nrtl
from validation.benchmarks.result import Result, best_seconds

_FEEDS = [[z, 1.0 - z] for z in (0.1, 0.15, 0.2, 0.25, 0.65, 0.7, 0.75, 0.8, 0.85, 0.9)]
# Clear of x = 0.3, where NRTL splits the liquid and FlashVLN takes twenty times as long.
_ONE_PHASE = [{"T": T, "P": P, "zs": [z, 1.0 - z]} for z in (0.1, 0.7, 0.9) for P in (1e4, 1e5)]


def measure(parameters: str = "default") -> list[Result]:
    """Feeds halfway between each model's own bubble and dew pressures, and one-phase feeds."""
    ours = flasher(BINARY, parameters=parameters)
    peer = _flash_vln(ours)
    works = _two_phase_flashes(ours), _feos_flashes()
    split, feos = (total / len(_FEEDS) for total in best_seconds(*works, rounds=15))
    singles = (_flashes(mixture, _ONE_PHASE, ("L", "V")) for mixture in (ours, peer))
    single, vln_single = (total / len(_ONE_PHASE) for total in best_seconds(*singles))
    return [
        Result(f"T-P flash, {work}", f"{1e3 * a:.3f} ms, {1e3 * b:.3f} ms", a / b, limit)
        for work, a, b, limit in (
            ("one phase, over FlashVLN with NRTL", single, vln_single, 0.1),
            ("vapor and liquid, over FeOs", split, feos, 0.5),
        )
    ]


def _two_phase_flashes(mixture: Any) -> Callable[[], object]:
    states = [
        {"T": T, "P": 0.5 * sum(mixture.flash(T=T, VF=VF, zs=zs).P for VF in (0, 1)), "zs": zs}
        for zs in _FEEDS
    ]
    return _flashes(mixture, states, ("VL",))


def _flashes(
    mixture: Any, states: list[dict[str, Any]], expected: tuple[str, ...]
) -> Callable[[], object]:
    if any(mixture.flash(**state).phase not in expected for state in states):
        raise RuntimeError(f"{type(mixture).__name__} did not find {' or '.join(expected)}")
    return lambda: [mixture.flash(**state) for state in states]


def _flash_vln(ours: Any) -> Any:
    """With two liquids, so that it too tests the liquid's stability."""
    correlations = ours.correlations
    shared = {"HeatCapacityGases": correlations.HeatCapacityGases, "T": T, "P": 1e5}
    liquid = GibbsExcessLiquid(
        VaporPressures=correlations.VaporPressures,
        VolumeLiquids=correlations.VolumeLiquids,
        GibbsExcessModel=thermo_nrtl(),
        zs=[0.5, 0.5],
        **shared,
    )
    gas = IdealGas(zs=[0.5, 0.5], **shared)
    return FlashVLN(ours.constants, correlations, [liquid, liquid], gas)


def _feos_flashes() -> Callable[[], object]:
    from feos import PhaseEquilibrium
    from si_units import KELVIN, MOL

    eos, kelvins, states = feos_pc_saft(), T * KELVIN, []
    for zs in map(np.array, _FEEDS):
        ends = PhaseEquilibrium.bubble_point, PhaseEquilibrium.dew_point
        bubble, dew = (end(eos, kelvins, zs).vapor.pressure() for end in ends)
        states.append((0.5 * (bubble + dew), zs * MOL))
    return lambda: [PhaseEquilibrium.tp_flash(eos, kelvins, *state) for state in states]
