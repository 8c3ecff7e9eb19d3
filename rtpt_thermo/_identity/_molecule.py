"""A molecule as a graph, read from SMILES. With each atom's hydrogens, bond orders add nothing."""

import re
from collections import Counter
from typing import NamedTuple

VALENCES = {"B": (3,), "C": (4,), "N": (3, 5), "O": (2,), "P": (3, 5), "S": (2, 4, 6), "Si": (4,)}
VALENCES |= dict.fromkeys(("F", "Cl", "Br", "I"), (1,))
_TOKEN = re.compile(
    r"\[\d*(?P<bracketed>[A-Z][a-z]?|[a-z])@*(?P<H>H\d?)?[-+\d]*\]"
    r"|(?P<plain>Cl|Br|[BCNOPSFIcnops])|(?P<ring>%\d\d|\d)|[-=#/\\().]"
)
_ORDERS = {"=": 2, "#": 3, ".": 0}


class Molecule(NamedTuple):
    """For each heavy atom: its element, its count of hydrogens and its neighbours."""

    elements: list[str]
    hydrogens: list[int]
    neighbours: list[set[int]]

    def atoms(self) -> Counter[str]:
        """The count of each element."""
        return Counter(self.elements) + Counter(H=sum(self.hydrogens))

    def is_like(self, other: "Molecule") -> bool:
        """Whether the two are the same but for stereochemistry."""

        def extends(images: list[int]) -> bool:
            atom = len(images)
            if atom == len(self.elements):
                return True
            bonded = {images[k] for k in self.neighbours[atom] if k < atom}
            return any(
                extends([*images, image])
                for image in set(range(len(other.elements))).difference(images)
                if other._kind(image) == self._kind(atom)
                and other.neighbours[image].intersection(images) == bonded
            )

        return self._kinds() == other._kinds() and extends([])

    def _kind(self, atom: int) -> tuple[str, int, int]:
        return self.elements[atom], self.hydrogens[atom], len(self.neighbours[atom])

    def _kinds(self) -> Counter[tuple[str, int, int]]:
        return Counter(map(self._kind, range(len(self.elements))))


def read_smiles(text: str) -> Molecule | None:
    """The molecule, or None if ``text`` is not SMILES."""
    tokens = list(_TOKEN.finditer(text))
    if "".join(token[0] for token in tokens) != text or not re.match(r"[\[A-Za-z]", text):
        return None
    atoms: list[re.Match[str]] = []
    bonds: list[dict[int, int]] = []
    branches: list[int] = []
    rings: dict[str, tuple[int, int]] = {}
    last, order = -1, 0
    for token in tokens:
        if token["bracketed"] or token["plain"]:
            atoms.append(token)
            bonds.append({})
            if order:
                bonds[last][len(atoms) - 1] = bonds[-1][last] = order
            last = len(atoms) - 1
        elif token[0] in rings:
            other, opening_order = rings.pop(token[0])
            if other == last or other in bonds[last]:
                return None
            bonds[last][other] = bonds[other][last] = max(order, opening_order)
        elif token["ring"]:
            rings[token[0]] = last, order
        elif token[0] == "(":
            branches.append(last)
        elif token[0] == ")":
            if not branches:
                return None
            last = branches.pop()
        order = _ORDERS.get(token[0], 1)
    symbols = [atom["bracketed"] or atom["plain"] for atom in atoms]
    hydrogens = [_hydrogens(atom, sum(b.values())) for atom, b in zip(atoms, bonds, strict=True)]
    aromatic_chain = any(map(str.islower, symbols)) and not any(t["ring"] for t in tokens)
    if rings or branches or aromatic_chain or min(hydrogens) < 0:
        return None
    return Molecule([symbol.capitalize() for symbol in symbols], hydrogens, list(map(set, bonds)))


def _hydrogens(atom: re.Match[str], bonds: int) -> int:
    """Negative for an atom with too many bonds."""
    if atom["bracketed"]:
        return int(atom["H"][1:] or 1) if atom["H"] else 0
    valences = VALENCES[atom["plain"].capitalize()]
    if atom["plain"].islower():
        return max(valences[0] - bonds - 1, 0)
    return next((valence - bonds for valence in valences if valence >= bonds), -1)
