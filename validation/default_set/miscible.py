"""Pairs that are known to mix. The lists are model-labelled from general chemistry, not measured.

A doubtful pair is not among them, and measured liquid-liquid data overrule them.
"""

import functools
import itertools
from collections.abc import Sequence

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo._identity import identify
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._records import FIRST_EDITION
from rtpt_thermo.parameters._sets import load_set
from validation.default_set.data import Pair

SCANNED = (273.0, 400.0)
_ALKANES = (
    "cyclopentane; cyclohexane; pentane; methylcyclohexane; hexane; heptane; octane; isooctane; "
    "nonane; decane; undecane; dodecane; tridecane; tetradecane; pentadecane; hexadecane"
)
_MIX_WITH = {
    "water": "ethylene glycol; methanol; ethanol; 1-propanol; 2-propanol; tert-butanol; acetone; "
    "1,4-dioxane; acetonitrile; pyridine; formic acid; acetic acid; propionic acid; butyric acid; "
    "glycerol; propylene glycol; diethylene glycol; triethylene glycol; dimethyl sulfoxide; "
    "dimethylformamide; dimethylacetamide; N-methylpyrrolidone; formamide; 2-methoxyethanol; "
    "2-ethoxyethanol; monoethanolamine; morpholine; allyl alcohol; sulfolane",
    "ethylene glycol": "phenol; methanol; ethanol; 1-propanol; 2-propanol; 1-butanol; isobutanol; "
    "2-butanol; tert-butanol; 1-pentanol; 1-hexanol; 1-heptanol; 1-octanol; acetone; "
    "tetrahydrofuran; 1,4-dioxane",
}
# The first alkane, in the order above, with which a liquid splits or may split above 273 K.
_FIRST_DOUBTFUL_ALKANE = {
    "phenol": "cyclopentane",
    "methanol": "cyclopentane",
    "ethanol": "undecane",
    "1-propanol": "pentadecane",
    "2-propanol": "pentadecane",
    "acetone": "undecane",
    "methyl acetate": "dodecane",
    "1,4-dioxane": "tridecane",
}


def pair_named(first: str, second: str) -> Pair:
    """Two compounds in the order of the data's pairs."""
    low, high = sorted(identify(name).CAS for name in (first, second))
    return low, high


def first_liquids() -> list[str]:
    """The CAS numbers of the 45 liquids of the first edition."""
    return sorted(load_set(FIRST_EDITION).components)


@functools.cache
def mixing_ranges() -> dict[Pair, tuple[float, float]]:
    """Where within 273-400 K each pair mixes in all proportions."""
    choosy, alkanes = {identify(name).CAS for name in _MIX_WITH}, _ALKANES.split("; ")
    pairs = set(itertools.combinations([c for c in first_liquids() if c not in choosy], 2))
    for name, first in _FIRST_DOUBTFUL_ALKANE.items():
        pairs -= {pair_named(name, alkane) for alkane in alkanes[alkanes.index(first) :]}
    pairs |= {pair_named(a, b) for a, others in _MIX_WITH.items() for b in others.split("; ")}
    # With tetrahydrofuran, a closed gap opens above this range.
    below_its_gap = {pair_named("water", "tetrahydrofuran"): (SCANNED[0], 330.0)}
    return dict.fromkeys(sorted(pairs), SCANNED) | below_its_gap


def first_pairs() -> set[Pair]:
    """The pairs of the first edition, and the others that are known to mix."""
    return {*itertools.combinations(first_liquids(), 2), *mixing_ranges()}


def mixing_temperatures(pair: Pair, sets: Sequence[MeasuredSet]) -> Floats:
    """Temperatures that span the pair's known range of mixing, unless these sets show a split."""
    known = mixing_ranges().get(pair)
    splits = (
        s.kind == "LLE" and known and ((known[0] <= s.T) & (known[1] >= s.T)).any() for s in sets
    )
    return np.linspace(*known, 6) if known and not any(splits) else np.zeros(0)
