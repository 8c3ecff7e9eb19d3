"""Flashes of many components: against FeOs, as their number grows, and at a given enthalpy."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from rtpt_thermo import flasher
from rtpt_thermo._arrays import Floats
from validation.benchmarks.mixtures import FORTY, TEN, WET_FUEL, T, feos_pc_saft
from validation.benchmarks.result import Result, best_seconds

_FEEDS = 6


def measure(parameters: str = "default") -> list[Result]:
    """Random feeds, each at the pressure where its own model makes half of it vapor."""
    fuel, ten, forty = (_half_boiled(IDs, parameters) for IDs in (WET_FUEL, TEN, FORTY))
    works = {
        "T-P flash of water, four alcohols and five hydrocarbons, over FeOs with its stability "
        "test": (_again(fuel, "T"), _feos_flashes(), 0.5),
        "T-P flash, 40 components over 10": (_again(forty, "T"), _again(ten, "T"), 25.0),
        "P-H flash over T-P, 10 components": (_again(ten, "H"), _again(ten, "T"), 4.0),
    }
    results = []
    for work, (first, second, limit) in works.items():
        a, b = (total / _FEEDS for total in best_seconds(first, second))
        results.append(Result(work, f"{1e3 * a:.2f} ms, {1e3 * b:.2f} ms", a / b, limit))
    return results


def _feeds(N: int) -> Floats:
    return np.random.default_rng(0).dirichlet(np.full(N, 3.0), _FEEDS)


def _half_boiled(IDs: Sequence[str], parameters: str) -> list[Any]:
    mixture = flasher(IDs, parameters=parameters)
    return [mixture.flash(T=T, VF=0.5, zs=zs) for zs in _feeds(len(IDs))]


def _again(states: list[Any], name: str) -> Callable[[], object]:
    """Flashes that find these states from P and one other value."""
    specs = [{"zs": state.zs, "P": state.P, name: state.value(name)} for state in states]
    return lambda: [states[0].flasher.flash(**spec) for spec in specs]


def _feos_flashes() -> Callable[[], object]:
    """Its flash starts with a stability test of the feed. Ours also tests the answer."""
    from feos import PhaseEquilibrium
    from si_units import KELVIN, MOL

    eos, kelvins, states = feos_pc_saft(WET_FUEL), T * KELVIN, []
    for zs in _feeds(len(WET_FUEL)):
        ends = PhaseEquilibrium.bubble_point, PhaseEquilibrium.dew_point
        high, low = (end(eos, kelvins, zs).vapor.pressure() for end in ends)
        for _ in range(6):
            P = 0.5 * (low + high)
            split = PhaseEquilibrium.tp_flash(eos, kelvins, P, zs * MOL)
            xs, ys = split.liquid.molefracs, split.vapor.molefracs
            boils = (zs - xs) @ (ys - xs) > 0.5 * (ys - xs) @ (ys - xs)
            low, high = (P, high) if boils else (low, P)
        states.append((P, zs * MOL))
    return lambda: [PhaseEquilibrium.tp_flash(eos, kelvins, *state) for state in states]
