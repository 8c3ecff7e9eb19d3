"""Flashes with an acid or a gas, against the same flashes with a solvent in its place."""

from collections.abc import Callable

from rtpt_thermo import flasher
from validation.benchmarks.result import Result, best_seconds

# What is added to water + ethanol, and a solvent with as many bonding sites.
_STAND_INS = {"acetic acid": "1-propanol", "nitrogen": "pentane", "carbon dioxide": "pentane"}
_FEEDS = ([0.05, 0.15, 0.8], [0.1, 0.45, 0.45], [0.2, 0.7, 0.1])
_PAIRS = (("T", "P"), ("P", "VF"), ("P", "H"))


def measure(parameters: str = "default") -> list[Result]:
    """States of a vapor and one liquid at 1 bar, each found again from three specifications."""
    results = []
    for added, stand_in in _STAND_INS.items():
        works = (_flashes(name, parameters) for name in (added, stand_in))
        for pair, both in zip(_PAIRS, zip(*works, strict=True), strict=True):
            a, b = (total / len(_FEEDS) for total in best_seconds(*both, rounds=15))
            work = f"{'-'.join(pair)} flash with {added}, over one with {stand_in}"
            results.append(Result(work, f"{1e3 * a:.2f} ms, {1e3 * b:.2f} ms", a / b, 2.0))
    return results


def _flashes(added: str, parameters: str) -> list[Callable[[], object]]:
    mixture = flasher([added, "water", "ethanol"], parameters=parameters)
    states = [mixture.flash(P=1e5, VF=0.5, zs=zs) for zs in _FEEDS]

    def of_pair(pair: tuple[str, str]) -> Callable[[], object]:
        specs = [{"zs": s.zs} | {name: s.value(name) for name in pair} for s in states]
        return lambda: [mixture.flash(**spec) for spec in specs]

    return [of_pair(pair) for pair in _PAIRS]
