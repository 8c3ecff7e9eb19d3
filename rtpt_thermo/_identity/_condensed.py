"""Structural formulas on one line, such as (CH3)2CHOH or EtOAc, and the molecules that they fit.

The notation leaves much open: an oxygen may lie in the chain or hang on it, and brackets may hold
branches or a repeated link. So every reading is tried, and the real molecules decide among them.
"""

import itertools
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from rtpt_thermo._identity._molecule import VALENCES, Molecule

_MOST_GROUPS, _MOST_LEADING, _MOST_READINGS = 120, 4, 2000


class _Group(NamedTuple):
    """Joined atoms of one element with their hydrogens, such as OH, CH2 or C3H7."""

    element: str
    size: int = 1
    hydrogens: int = 0
    methyls: int | None = None
    """With the next, what a prefix such as n- or tert- says of the shape."""
    hydrogens_at_joint: int | None = None
    branches: tuple["_Group", ...] = ()

    def bearing(self, *branches: "_Group") -> "_Group":
        return self._replace(branches=self.branches + branches)

    def atoms(self) -> Counter[str]:
        own = Counter({self.element: self.size}) + Counter(H=self.hydrogens)
        return sum((branch.atoms() for branch in self.branches), own)

    def free_bonds(self) -> int:
        """The most neighbours that it can still take."""
        inner = 2 * (self.size - 1) + self.hydrogens + len(self.branches)
        return self.size * _MOST_NEIGHBOURS[self.element] - inner


class _Brackets(NamedTuple):
    items: tuple["_Group | _Brackets", ...]
    times: int


_Items = tuple[_Group | _Brackets, ...]
_MOST_NEIGHBOURS = {element: valences[0] for element, valences in VALENCES.items()}
_MOST_NEIGHBOURS |= {"S": 4, "P": 4}
_RING_BOND = _Group("ring", 0)
_SHORTHAND = {
    "Me": _Group("C", 1, 3),
    "Et": _Group("C", 2, 5),
    "Pr": _Group("C", 3, 7, 1, 2),
    "Bu": _Group("C", 4, 9, 1, 2),
    "Ph": _Group("C", 6, 5, 0, 0),
    "Bn": _Group("C", 7, 7, 0, 2),
    "Cy": _Group("C", 6, 11, 0, 1),
    "Ac": _Group("C").bearing(_Group("C", 1, 3), _Group("O")),
}
_PREFIX = r"iso|sec|tert|neo|cyclo|[nistc]"
SYMBOLS = (*_SHORTHAND, "Cl", "Br", "Si", *"CHONSFIPB")
_TOKEN = re.compile(
    rf"(?:(?P<prefix>{_PREFIX})-?(?=Pr|Bu|C\d))?(?P<symbol>{'|'.join(SYMBOLS)}|[()])"
    r"(?P<count>[1-9]\d?)?[-=≡#]?"
)


class StructuralFormula(NamedTuple):
    """The count of each element, and the groups in the order written."""

    atoms: Counter[str]
    items: _Items

    def fitting(self, molecules: list[Molecule | None], *, ring: bool) -> list[bool]:
        """Which molecules it spells: as an open chain, or with its ends joined in a ring."""
        chains = itertools.islice(_chains(self.items), _MOST_READINGS)
        trees = {_tree(_closed(chain) if ring else chain) for chain in chains}
        return [
            molecule is not None
            and any(
                _fits(tree, molecule, atom, None)
                for tree in trees
                for atom in range(len(molecule.elements))
            )
            for molecule in molecules
        ]


def read_structural_formula(text: str) -> StructuralFormula | None:
    """The formula, or None if ``text`` is no such thing."""
    text = text.replace("[", "(").replace("]", ")")
    tokens = list(_TOKEN.finditer(text))
    if "".join(token[0] for token in tokens) != text or text.endswith(tuple("-=≡#")):
        return None
    levels: list[list[_Group | _Brackets]] = [[]]
    waiting = 0  # hydrogens written before their atom, as in HO- and H3C-
    for token in tokens:
        symbol, count, items = token["symbol"], int(token["count"] or 1), levels[-1]
        if symbol == "(":
            if waiting:
                return None
            levels.append([])
        elif symbol == ")":
            if len(levels) == 1 or not items:
                return None
            levels[-2].append(_Brackets(tuple(levels.pop()), count))
        elif symbol == "H":
            if not _add_hydrogens(items, count):
                waiting += count
        elif symbol == "C":
            items.append(_shaped(_Group("C", count, waiting), token["prefix"]))
            waiting = 0
        elif symbol in _SHORTHAND:
            group = _shaped(_SHORTHAND[symbol], token["prefix"])
            items += [group._replace(hydrogens=group.hydrogens + waiting)] * count
            waiting = 0
        else:
            items += [_Group(symbol, 1, waiting), *[_Group(symbol)] * (count - 1)]
            waiting = 0
    if len(levels) > 1 or waiting or not levels[0]:
        return None
    atoms = _atoms(tuple(levels[0]))
    if atoms.total() - atoms["H"] > _MOST_GROUPS:
        return None
    return StructuralFormula(atoms, tuple(levels[0]))


def _add_hydrogens(items: list[_Group | _Brackets], count: int) -> bool:
    """Give hydrogens to the last atom that can take them: the carbon in CF2H or C(O)H."""
    last = items[-1] if items else None
    if isinstance(last, _Brackets) and last.times > 1 and len(last.items) > 1:  # HO(CH2CH2O)2H
        items[-1:] = [last._replace(times=last.times - 1), *last.items]
    for k, item in reversed(list(enumerate(items))):
        if isinstance(item, _Group) and _MOST_NEIGHBOURS[item.element] > 1:
            if item.hydrogens and item.size == 1:
                return False
            items[k] = item._replace(hydrogens=item.hydrogens + count)
            return True
    return False


def _shaped(group: _Group, prefix: str | None) -> _Group:
    iso = (2, 1 if group.size == 3 else 2)
    shapes = {"n": (1, 2), "i": iso, "s": (2, 1), "t": (3, 0), "c": (0, 1)}
    if prefix is None or group.size < 3:
        return group
    methyls, joint = (3, 2) if prefix == "neo" else shapes[prefix[0]]
    return group._replace(methyls=methyls, hydrogens_at_joint=joint)


def _atoms(items: _Items) -> Counter[str]:
    total: Counter[str] = Counter()
    for item in items:
        if isinstance(item, _Group):
            total += item.atoms()
        else:
            total += Counter({key: item.times * n for key, n in _atoms(item.items).items()})
    return total


def _chains(
    items: _Items, chain: tuple[_Group, ...] = (), leading: tuple[_Group, ...] = ()
) -> Iterator[tuple[_Group, ...]]:
    """Each reading as a main chain with branches. ``leading`` branches await the next link."""
    if chain and chain[-1].free_bonds() < (len(chain) > 1):
        return
    if len(leading) > _MOST_LEADING:
        return
    if not items:
        if chain and not leading:
            yield chain
        elif not chain and len(leading) == 2:  # two halves, as in (CH2OH)2
            yield leading
        return
    item, rest = items[0], items[1:]
    if isinstance(item, _Group):
        if not chain or chain[-1].free_bonds() > (len(chain) > 1):
            yield from _chains(rest, (*chain, item.bearing(*leading)))
        can_end = item.free_bonds() == 1 or item.element in ("O", "S") or item.size > 2
        after: list[tuple[_Group, ...]] = [(item,)] if can_end or item.branches else []
        before = after
        # Such an oxygen precedes its atom only at the start, or after another: O2N-, -OOC-.
        is_oxo = item.element == "O" and not item.hydrogens
    else:
        inner = list(itertools.islice(_chains(item.items), _MOST_READINGS))
        if any(_is_link(reading) for reading in inner):
            yield from _chains(item.items * item.times + rest, chain, leading)
        after = [(_tree(reading),) * item.times for reading in inner]
        before = [(_tree(reading[::-1]),) * item.times for reading in inner]
        before += [(_tree(reading),) * item.times for reading in inner if not rest]
        is_oxo = False
    if chain and not leading:
        for branches in after:
            yield from _chains(rest, (*chain[:-1], chain[-1].bearing(*branches)))
    ahead = chain[-1:] + leading
    if all(group.element == "O" for group in ahead) if is_oxo else not chain:
        for branches in dict.fromkeys(before):
            yield from _chains(rest, chain, leading + branches)


def _is_link(chain: tuple[_Group, ...]) -> bool:
    """Whether it has a bond to spare at each end."""
    return min(chain[0].free_bonds(), chain[-1].free_bonds()) >= 2


def _closed(chain: tuple[_Group, ...]) -> tuple[_Group, ...]:
    if len(chain) < 2:
        return chain
    return chain[0].bearing(_RING_BOND), *chain[1:-1], chain[-1].bearing(_RING_BOND)


def _tree(chain: tuple[_Group, ...]) -> _Group:
    return chain[0].bearing(_tree(chain[1:])) if chain[1:] else chain[0]


def _fits(group: _Group, molecule: Molecule, atom: int, parent: int | None) -> bool:
    """Whether the group and its branches are all that lies at ``atom``, seen from ``parent``."""
    if group == _RING_BOND:
        return True
    if molecule.elements[atom] != group.element:
        return False
    for atoms in _joined_sets(molecule, atom, parent, group.size):
        bonds = [(a, b) for a in atoms for b in molecule.neighbours[a] - atoms]
        onward = [bond for bond in bonds if bond != (atom, parent)]
        if (
            len(onward) == len(group.branches)
            and _has_shape(group, molecule, atoms, [a for a, _ in bonds])
            and _pair_off(group.branches, onward, molecule)
        ):
            return True
    return False


def _pair_off(
    branches: tuple[_Group, ...], bonds: list[tuple[int, int]], molecule: Molecule
) -> bool:
    """Whether each branch has its own bond. Those that fit one branch are alike, so any will do."""
    left = list(bonds)
    for branch in sorted(branches, key=lambda b: (b == _RING_BOND, b.methyls is None, b.size)):
        bond = next(((a, b) for a, b in left if _fits(branch, molecule, b, a)), None)
        if bond is None:
            return False
        left.remove(bond)
    return True


def _joined_sets(
    molecule: Molecule, atom: int, parent: int | None, size: int
) -> set[frozenset[int]]:
    sets = {frozenset([atom])}
    for _ in range(size - 1):
        sets = {
            atoms | {other}
            for atoms in sets
            for member in atoms
            for other in molecule.neighbours[member] - atoms
            if other != parent and molecule.elements[other] == molecule.elements[atom]
        }
    return sets


def _has_shape(group: _Group, molecule: Molecule, atoms: frozenset[int], joints: list[int]) -> bool:
    hydrogens = [molecule.hydrogens[atom] for atom in atoms]
    if sum(hydrogens) != group.hydrogens:
        return False
    if group.methyls is None:
        return True
    if not joints:  # a whole molecule, as n-C6H14: an alkyl's free end is one more methyl
        if group.methyls and group.hydrogens == 2 * group.size + 2:
            return hydrogens.count(3) == group.methyls + 1
        return hydrogens.count(3) == group.methyls
    return hydrogens.count(3) == group.methyls and all(
        molecule.hydrogens[joint] == group.hydrogens_at_joint for joint in joints
    )
