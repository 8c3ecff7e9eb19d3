"""The systems of the survey, and the random specifications put to them."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from rtpt_thermo import OutOfRangeError
from rtpt_thermo._arrays import Floats
from rtpt_thermo.parameters._library import in_full
from rtpt_thermo.parameters._sets import load_set
from validation.survey.refusals import is_justified

MADE_UP = Path(__file__).with_name("made_up.json")
KINDS = ("T-P", "T-VF", "P-VF", "P-H", "P-S")
_WATER = "7732-18-5"
_HIGHEST_P = 2e6  # Pa, of a T-P flash with a gas


class System(NamedTuple):
    """Components, and their own parameters if the survey's are not to be used."""

    IDs: tuple[str, ...]
    parameters: Path | None = None

    def __str__(self) -> str:
        names = " + ".join(self.IDs) if len(self.IDs) < 5 else f"{len(self.IDs)} components"
        return names + " (made up)" * bool(self.parameters)


_SOLVENTS = ("water", "ethanol", "acetone", "ethyl acetate", "benzene", "hexane")
SYSTEMS = (
    System(("ethanol", "cyclohexane")),
    System(("methanol", "cyclohexane")),
    System(("water", "ethanol")),
    System(("water", "1-butanol")),
    System(("water", "ethanol", "cyclohexane")),
    System(("methanol", "hexane", "cyclohexane")),
    System(("water", "ethylene glycol", "acetone", "hexane")),
    System(("water", "nitromethane", "hexane"), MADE_UP),  # three liquids
    System(_SOLVENTS),
    System((*_SOLVENTS, "methanol", "1-butanol", "ethylene glycol", "cyclohexane")),
    System(("water", "formic acid", "acetic acid")),
    System(("water", "acetic acid", "ethyl acetate")),  # two liquids
    System(("nitrogen", "oxygen", "water")),  # humid air
    System(("nitrogen", "water", "hexane", "acetone")),  # a vent with two liquids
    System(("carbon dioxide", "propane", "water", "ethanol", "acetic acid")),
)


def random_systems(parameters: str, count: int, seed: int) -> list[System]:
    """Mixtures of 2 to 6 compounds from the whole set; a third get water, and a third a gas."""
    components = in_full(load_set(parameters)).components
    gases = [CAS for CAS, record in components.items() if record.family == "gas"]
    systems = []
    for number in range(count):
        random = np.random.default_rng([seed, number, 1])
        favored = [
            random.choice(CASs) for CASs in ([_WATER], gases) if CASs and random.random() < 1 / 3
        ]
        drawn = dict.fromkeys([*favored, *random.choice(sorted(components), 6, replace=False)])
        systems.append(System(tuple(map(str, drawn))[: 2 + number % 5]))
    return systems


class Case(NamedTuple):
    """The arguments of one flash. H and S come from a state, to which the flash must return."""

    kind: str
    specs: dict[str, Any]
    origin: Any = None


def random_feed(random: np.random.Generator, N: int) -> Floats:
    """Mostly ordinary; three in ten are pure, lack a component, or hold a trace of 1e-12."""
    zs = random.dirichlet(np.full(N, random.choice([0.4, 1.0, 3.0])))
    chosen, draw = random.integers(N), random.random()
    if draw < 0.05:
        zs = np.eye(N)[chosen]
    elif draw < 0.1:
        zs = np.eye(N)[chosen] + 1e-12
    elif draw < 0.3:
        zs[chosen] = 0.0
        zs /= zs.sum()
        zs[chosen] = 0.0 if draw < 0.2 else 1e-12
    normalized: Floats = zs / zs.sum()
    return normalized


def _random_VF(random: np.random.Generator) -> float:
    near_end = 10.0 ** random.uniform(-9.0, -2.0)
    choices = [0.0, 1.0, near_end, 1.0 - near_end, random.random()]
    return float(random.choice(choices, p=[0.2, 0.2, 0.05, 0.05, 0.5]))


def _feed_and_VF(random: np.random.Generator, gases: Any) -> tuple[list[float], float]:
    """Half of the feeds hold little gas, and most vapor fractions leave room for all of it."""
    zs, VF = random_feed(random, len(gases)), _random_VF(random)
    if gases.any():
        zs[gases] *= 10.0 ** min(random.uniform(-6.0, 6.0), 0.0)
        zs /= zs.sum()
        if random.random() < 0.7 and 0.0 < VF < 1.0:
            VF += min(float(zs @ gases), 1.0) * (1.0 - VF)
    return zs.tolist(), VF


def _state(flasher: Any, **specs: Any) -> Any:
    """The state that places a case, or None if there is none."""
    try:
        return flasher.flash(**specs)
    except OutOfRangeError as error:
        if is_justified(flasher, specs, error):
            return None
        raise


def random_case(random: np.random.Generator, flasher: Any, kind: str) -> Case:
    """A specification at 280-400 K or 0.1-5 bar; most lie in or close to the boiling range."""
    gases = flasher.liquid.vapor_model.gases
    zs, VF = _feed_and_VF(random, gases)
    T, P = float(random.uniform(280.0, 400.0)), float(1e4 * 50.0 ** random.random())
    if kind == "T-VF":
        return Case(kind, {"zs": zs, "T": T, "VF": VF})
    if kind == "P-VF":
        return Case(kind, {"zs": zs, "P": P, "VF": VF})
    if kind == "T-P":
        if random.random() < 0.6:
            shift = random.normal() * 10.0 ** random.uniform(-8.0, -1.0)
            boiling = _state(flasher, zs=zs, T=T, VF=VF)
            if boiling and not (gases.any() and boiling.P > _HIGHEST_P):
                P = boiling.P * float(np.exp(shift))
        return Case(kind, {"zs": zs, "T": T, "P": P})
    origin = _state(flasher, zs=zs, P=P, VF=VF) if random.random() < 0.6 else None
    origin = origin or _state(flasher, zs=zs, P=P, T=T)
    if origin is None:
        return Case("T-P", {"zs": zs, "T": T, "P": P})
    name = kind[-1]
    return Case(kind, {"zs": zs, "P": P, name: origin.value(name)}, origin)
