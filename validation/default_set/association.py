"""The strengths of donor and acceptor groups, fitted to the pairs that have VLE or H^E.

Each pair's own terms are solved for and eliminated, so that a group's strength answers only for
what those terms cannot do: the shapes of the curves, and what pairs have in common.
"""

import functools
import json
import logging
import math
from collections import defaultdict
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rtpt_thermo import ConvergenceError, OutOfRangeError
from rtpt_thermo._arrays import Floats
from rtpt_thermo._files import write_atomically
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.phases._system import System
from rtpt_thermo.prediction._pair_model import PairModel, plain_pairs
from rtpt_thermo.prediction._sites import (
    CROWDED,
    RING,
    T0,
    Groups,
    Strengths,
    bonding_of,
    groups_of,
    keys_of,
)
from validation.default_set import inputs
from validation.default_set.data import Pair, fold_of
from validation.default_set.weights import set_worths, weighted_blocks

_log = logging.getLogger(__name__)

# The prior means of A and D are model-labelled, from the usual order of hydrogen-bond basicities
# and acidities, on the scale that the first edition's ethanol sets.
_ACCEPTORS = {
    "water": 3.45, "acid": 3.6, "amide": 5.2, "ester": 3.3, "aldehyde": 3.0, "ketone": 3.5,
    "sulfone": 3.3, "sulfoxide": 5.4, "nitro": 2.6, "phenol": 2.8, "hydroxyl": 4.3,
    "aryl ether": 2.2, "cyclic ether": 3.4, "ether": 2.9, "nitrile": 3.3, "pyridine": 4.7,
    "aniline": 3.2, "amine": 5.2, "tertiary amine": 4.6, "sulfide": 1.8, RING: 1.7,
}  # fmt: skip
_DONORS = {
    "water": 3.45, "acid": 4.9, "chelated hydroxyl": 3.4, "phenol": 5.4,
    "fluorinated hydroxyl": 5.4, "secondary hydroxyl": 3.9, "hydroxyl": 4.3, "amide": 3.6,
    "aniline": 2.8, "amine": 0.8, "haloform": 1.4, "halomethylene": 0.7, CROWDED: 3.5,
}  # fmt: skip
_GAPS = {"acid": -1300.0, "amine": 100.0, "aniline": 200.0, "haloform": 0.0, "halomethylene": 0.0}
_USUAL_GAP, _KELVIN_PER_LN, _LEAST_ENERGY = 500.0, 280.0, 400.0
_SPREADS = {"": 0.3, "energy": 100.0, "gap": 100.0}
_ACID_GAP_SPREAD = 500.0  # wide, so that the data choose between closed pairs and chains
_PAIRS_OF_A_KIND = 5  # for each two groups
_MOST_WORTH = 12.0  # of one pair, since its misses are the model's and not independent
_ANCHOR_ERRORS = 0.1, 50.0  # in ln Δ, and in K
_ROUNDS, _STEP, _LONGEST_STEP = 3, 1e-5, 1.5
_FEW_POINTS = {"VLE": 8, "HE": 8, "LLE": 4, "gamma_inf": 2}
_MOST_SETS = 4  # of each kind


class _Linearized(NamedTuple):
    """One pair's share of the normal equations, in the table's entries ``keys``."""

    keys: list[str]
    curvature: Floats
    gradient: Floats
    cost: float
    unknowns: Floats


def prior() -> dict[str, tuple[float, float]]:
    """The mean and the standard deviation of each entry of the table."""
    table = {"acid with others": (0.8, 0.2), "chain with acceptors": (0.7, 0.2)}
    for role, means in (("acceptor", _ACCEPTORS), ("donor", _DONORS)):
        for group, mean in means.items():
            energy = max(_KELVIN_PER_LN * mean, _LEAST_ENERGY)
            table[f"{group} {role}"] = mean, _SPREADS[""]
            table[f"{group} {role} energy"] = energy, _SPREADS["energy"]
            if role == "donor":
                spread = _ACID_GAP_SPREAD if group == "acid" else _SPREADS["gap"]
                table[f"{group} donor gap"] = _GAPS.get(group, _USUAL_GAP), spread
    return table


def groups_in(system: System) -> list[Groups]:
    """The sites of each component."""
    return [groups_of(str(compound.smiles)) for compound in system.mixture.compounds]


def plain_liquid(system: System, table: Strengths) -> Liquid:
    """A binary with the association of this table, and no residual."""
    components, groups = system.mixture.components.copy(), groups_in(system)
    for component, CAS, own in zip(components, system.mixture.CASs, groups, strict=True):
        if CAS not in inputs.anchored():
            bonding = bonding_of(own, table)
            for field in ("kappa", "epsilon_dimer", "epsilon_chain"):
                component[field] = getattr(bonding, field)
    return Liquid(components, plain_pairs(components, groups, table))


def _informative(work: Path) -> list[Pair]:
    """For each two groups, the pairs with the most kinds of data; simple molecules come first."""
    by_groups = defaultdict(list)
    for pair, sets in inputs.measurements(work).binaries.items():
        kinds = {points.kind for points in sets}
        if kinds & {"VLE", "HE"} and inputs.usable(work, pair):
            groups = [groups_of(str(inputs.pure_liquids(work)[CAS].smiles)) for CAS in pair]
            names = tuple(sorted(tuple(sorted(set(keys_of(own)))) for own in groups))
            if any(own.donors for own in groups) and any(own.acceptors for own in groups):
                by_groups[names].append(
                    (-len(kinds) - ("HE" in kinds), fold_of(*pair, folds=999), pair)
                )
    return sorted(
        pair for found in by_groups.values() for *_, pair in sorted(found)[:_PAIRS_OF_A_KIND]
    )


def _linearized(
    work: Path, table: Strengths, starts: dict[Pair, Floats], pair: Pair
) -> _Linearized | None:
    """None for a pair that no terms can follow."""
    every, system = inputs.measurements(work).binaries[pair], inputs.system_of(work, pair, table)
    sets = [s for kind in _FEW_POINTS for s in [s for s in every if s.kind == kind][:_MOST_SETS]]
    worths = set_worths(work, sets, system)
    worths *= _MOST_WORTH / max(worths.sum(), _MOST_WORTH)
    model = PairModel(plain_liquid(system, table))
    objective = model.objective(*weighted_blocks(sets, worths, system, _FEW_POINTS))
    keys = [key for own in groups_in(system) for key in keys_of(own)]
    keys, spreads = sorted({*keys, "acid with others", "chain with acceptors"}), prior()
    try:
        best = model.refined(objective, starts[pair]) if pair in starts else model.best(objective)
        moved = (dict(table, **{key: table[key] + _STEP * spreads[key][1]}) for key in keys)
        others = [PairModel(plain_liquid(system, each)).liquid(best.unknowns) for each in moved]
        residuals, own, shared = objective.linearized(best, others, _STEP)
    except (ConvergenceError, OutOfRangeError):
        return None
    shared -= shared @ own.T @ np.linalg.solve(own @ own.T, own)
    # A pair that is missed by much has bad data or needs what the model lacks.
    trust = 1.0 / (1.0 + best.cost / (3.0 * _MOST_WORTH))
    parts = trust * shared @ shared.T, trust * shared @ residuals
    return _Linearized(keys, *parts, best.cost, best.unknowns)


def _anchors(work: Path, names: list[str]) -> tuple[Floats, Floats]:
    """Rows and targets that make an alcohol's groups give what the infrared spectra gave."""
    rows, targets = [], []
    for CAS, record in inputs.anchored().items():
        own, pure = record.association, inputs.pure_liquids(work)[CAS]
        if own and own.epsilon_chain_K and own.epsilon_dimer_K and pure.family == "alcohol":
            (acceptor,), (donor,) = groups_of(str(pure.smiles))
            sites, chain = (f"{acceptor} acceptor", f"{donor} donor"), own.epsilon_chain_K
            for keys, target, error in (
                (sites, math.log(own.kappa * math.expm1(chain / T0)), _ANCHOR_ERRORS[0]),
                ([f"{site} energy" for site in sites], chain, _ANCHOR_ERRORS[1]),
                ([f"{sites[1]} gap"], chain - own.epsilon_dimer_K, _ANCHOR_ERRORS[1]),
            ):
                rows.append(np.isin(names, keys) / error)
                targets.append(target / error)
    return np.array(rows), np.array(targets)


def fit_strengths(work: Path, executor: Executor | None = None) -> None:
    """Write ``association.json``, by a few steps of Gauss and Newton's method."""
    if (work / "association.json").exists():
        return
    names, (means, spreads) = list(prior()), np.array(list(prior().values())).T
    changes, starts, pairs = np.zeros(len(names)), dict[Pair, Floats](), _informative(work)
    rows, targets = _anchors(work, names)
    for round_ in range(_ROUNDS):
        table = dict(zip(names, (means + spreads * changes).tolist(), strict=True))
        linearize = functools.partial(_linearized, work, table, starts)
        done = inputs.each_saved(work / f"association-{round_}", linearize, pairs, executor)
        parts = {pair: part for pair, part in done.items() if part}
        slopes, misses = rows * spreads, rows @ (means + spreads * changes) - targets
        curvature, gradient = np.eye(len(names)) + slopes.T @ slopes, changes + slopes.T @ misses
        for part in parts.values():
            places = [names.index(key) for key in part.keys]
            curvature[np.ix_(places, places)] += part.curvature
            gradient[places] += part.gradient
        changes -= np.clip(np.linalg.solve(curvature, gradient), -_LONGEST_STEP, _LONGEST_STEP)
        starts = {pair: part.unknowns for pair, part in parts.items()}
        cost = np.mean([np.log(part.cost) for part in parts.values()])
        _log.info("association: mean ln cost %.4f, on %d of %d pairs", cost, len(parts), len(pairs))
    table = dict(zip(names, np.round(means + spreads * changes, 3).tolist(), strict=True))
    write_atomically(work / "association.json", json.dumps(table, indent=1) + "\n", overwrite=True)
