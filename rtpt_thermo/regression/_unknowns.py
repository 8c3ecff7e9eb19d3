"""What a fit of pairs solves for: changes from the base, each in units of its usual size.

Terms in T vanish at the pair's mean temperature, with their slope too in the case of ``e``, so
that each unknown does a job of its own.
"""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rtpt_thermo._arrays import Floats, Records
from rtpt_thermo._checks import one_of
from rtpt_thermo._errors import InputError
from rtpt_thermo.parameters._layout import PAIR

# How far each term may be expected to move: in τ or ln Δ, per unit of the function of T_ref/T.
_RESIDUAL = {"a": 1.5, "b": 2.0, "e": 8.0, "alpha": 0.1}
_CROSS = {"scale_a": 0.5, "scale_b": 1.0, "dimer_a": 0.7, "dimer_b": 1.0}
WIDTHS = _RESIDUAL | _CROSS
NEEDS = {"e": ("a", "b"), "scale_b": ("scale_a",), "dimer_b": ("dimer_a",)}
_ALPHA_BOUNDS = (0.1, 0.6)
_ALPHA_ROOM = 0.05  # the least that the bounds leave around the base's value
_FIELDS = {name: k for k, name in enumerate(PAIR.names or ())}
_KEYS = {t: t + ("_{}_K" if t.endswith("b") else "_{}") for t in WIDTHS} | {"alpha": "alpha"}

Members = tuple[int, int]
Mask = NDArray[np.bool_]


def checked_terms(terms: Collection[str] | None) -> tuple[str, ...] | None:
    """The terms that a user asks for, in their usual order."""
    if terms is None:
        return None
    if isinstance(terms, str) or not isinstance(terms, Collection) or not terms:
        raise InputError(f"terms must be a list of some of {', '.join(WIDTHS)}, not {terms!r}")
    for term in terms:
        one_of("a term", term, WIDTHS)
        if not set(NEEDS.get(term, ())) <= set(terms):
            raise InputError(f"the term {term} can be fitted only with {' and '.join(NEEDS[term])}")
    return tuple(term for term in WIDTHS if term in terms)


class _Unknown(NamedTuple):
    pair: Members
    term: str
    direction: Members
    changes: dict[str, float]  # of the fields of that direction, for a unit of the unknown


def _changes(term: str, T: float, *, centred: bool) -> dict[str, float]:
    if term == "b" and not centred:
        return {"b": T * WIDTHS["a"]}
    shapes = {
        "b": {"a": -1.0, "b": T},
        "e": {"a": -1.0 - math.log(T), "b": T, "e": 1.0},
        "scale_b": {"scale_a": -1.0, "scale_b": T},
        "dimer_b": {"dimer_a": -1.0, "dimer_b": T},
    }
    return {field: WIDTHS[term] * size for field, size in shapes.get(term, {term: 1.0}).items()}


class Unknowns:
    """Every term of some pairs. A fit frees those of a mask, and leaves the others at zero."""

    def __init__(
        self,
        components: Records,
        pairs: Records,
        T_references: dict[Members, float],
        terms: Sequence[str] | None,
        alpha_bounds: tuple[float, float] = _ALPHA_BOUNDS,
    ) -> None:
        self._alpha_bounds = alpha_bounds
        self._base = pairs.copy().view(float).reshape(*pairs.shape, -1)
        self.each: list[_Unknown] = []
        for (i, j), T in T_references.items():
            for term in terms or WIDTHS:
                changes = _changes(term, T, centred=terms is None or "a" in terms)
                for donor, taker in ((i, j),) if term == "alpha" else ((i, j), (j, i)):
                    bonds = components[donor]["donors"] * components[taker]["acceptors"]
                    if bonds or term in _RESIDUAL:
                        self.each.append(_Unknown((i, j), term, (donor, taker), changes))
        entries = [
            (k, np.ravel_multi_index((*unknown.direction, _FIELDS[field]), self._base.shape), size)
            for k, unknown in enumerate(self.each)
            for field, size in unknown.changes.items()
        ]
        table = np.array(entries).reshape(-1, 3).T
        self._owners, self._places, self._sizes = (
            table[0].astype(int),
            table[1].astype(int),
            table[2],
        )
        self._alphas = [unknown.pair for unknown in self.each if unknown.term == "alpha"]

    def __len__(self) -> int:
        return len(self.each)

    def mask(self, pair: Members, terms: Collection[str] = WIDTHS) -> Mask:
        """The unknowns of these terms of one pair."""
        return np.array([u.pair == pair and u.term in terms for u in self.each], bool)

    def terms(self, pair: Members, free: Mask) -> tuple[str, ...]:
        """The terms of one pair that a mask frees."""
        freed = (u for u, is_free in zip(self.each, free, strict=True) if is_free)
        return tuple(dict.fromkeys(u.term for u in freed if u.pair == pair))

    def changes_bonds(self, free: Mask) -> bool:
        """Whether a mask frees any term of cross association."""
        return any(self.each[k].term in _CROSS for k in np.flatnonzero(free))

    def pairs(self, unknowns: Floats) -> Records:
        """The pairs array at these values."""
        changes = np.bincount(self._places, unknowns[self._owners] * self._sizes, self._base.size)
        table = self._base + changes.reshape(self._base.shape)
        field = _FIELDS["alpha"]
        for i, j in self._alphas:
            if table[i, j, field] != (base := self._base[i, j, field]):
                alpha = _bounded(base, table[i, j, field] - base, *self._alpha_bounds)
                table[i, j, field] = table[j, i, field] = alpha
        return table.view(PAIR)[:, :, 0]

    def values(self, unknowns: Floats, pair: Members) -> dict[str, float]:
        """One pair's parameters, under their keys in a file."""
        pairs = self.pairs(unknowns)
        return {
            key.format(ij): float(pairs[direction][field])
            for field, key in _KEYS.items()
            for ij, direction in (("ij", pair), ("ji", pair[::-1]))
        }


def _bounded(base: float, change: float, low: float, high: float) -> float:
    """α: ``base + change``, levelled off toward its bounds."""
    room = max(high - base if change > 0.0 else base - low, _ALPHA_ROOM)
    return min(max(base + room * math.tanh(change / room), -1.0), 1.0)
