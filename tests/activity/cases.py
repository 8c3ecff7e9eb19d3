"""Seeded random mixtures of every site scheme, contact value and kind of cross strength."""

import itertools
from typing import NamedTuple

import numpy as np

from validation.made_up.mixtures import CITED, document_of, liquid, model_of

SCHEMES = {
    "inert": (0, 0),
    "2B": (1, 1),
    "3B": (2, 1),
    "4C": (2, 2),
    "acceptor": (1, 0),
    "diether": (2, 0),
    "donor": (0, 1),
    "3C": (1, 2),
    "polyol": (4, 3),
}
CONTACT_VALUES = ("constant", "PC-SAFT", "ESD")
CROSS_KINDS = ("rule", "scaled", "overridden")
MIXTURES = (
    "2B inert",
    "inert inert",
    "4C inert",
    "2B 2B inert",
    "4C 2B acceptor",
    "3B 4C inert",
    "donor diether inert",
    "3C polyol acceptor",
    "4C 3B diether inert",
)


class Case(NamedTuple):
    schemes: str
    contact_value: str = "constant"
    cross: str = "rule"
    cooperative: bool = True
    seed: int = 0

    def __str__(self):
        return f"{self.schemes}, {self.contact_value}, {self.cross}"

    @property
    def N(self):
        return len(self.schemes.split())

    def rng(self):
        return np.random.default_rng([self.seed, *str(self).encode()])

    def parts(self):
        """The arguments of ``document_of``."""
        rng = self.rng()
        liquids = [self._liquid(rng, SCHEMES[scheme]) for scheme in self.schemes.split()]
        pairs = {ij: self._pair(rng) for ij in itertools.combinations(range(self.N), 2)}
        return liquids, pairs, self.contact_value, rng.uniform(0.5, 1.0)

    def document(self):
        return document_of(*self.parts())

    def state(self, absent=()):
        rng = self.rng()
        xs = rng.dirichlet(np.full(self.N, 2.0))
        xs[list(absent)] = 0.0
        return rng.uniform(280.0, 420.0), (xs / xs.sum()).tolist()

    def model(self, absent=()):
        return model_of(self.document(), *self.state(absent))

    def _kappa(self, rng):
        if self.contact_value == "PC-SAFT":
            return {"kappa_dimensionless": rng.uniform(0.005, 0.04)}
        return {"kappa_cm3_mol": rng.uniform(0.3, 2.5)}

    def _liquid(self, rng, sites):
        V, bonding = rng.uniform(20.0, 130.0), {}
        if any(sites):
            bonding = self._kappa(rng) | {"epsilon_chain_K": rng.uniform(1400.0, 2600.0)}
            if self.cooperative:
                bonding["epsilon_dimer_K"] = bonding["epsilon_chain_K"] * rng.uniform(0.6, 1.1)
        sigma = rng.uniform(3.0, 3.9)
        chain = {"segments": 1.2 * V / sigma**3, "sigma_angstrom": sigma, "epsilon_K": 60.0 * sigma}
        return liquid(V, 0.15 * V, 0.02 * V, sites=sites, **bonding) | {
            "pc_saft": CITED | chain,
            "esd": CITED | {"b_cm3_mol": V * rng.uniform(0.2, 0.3)},
        }

    def _pair(self, rng):
        pair = {"alpha": rng.uniform(0.1, 0.5)}
        for ij in ("ij", "ji"):
            pair[f"a_{ij}"], pair[f"b_{ij}_K"], pair[f"e_{ij}"] = rng.normal(0.0, [0.5, 150, 0.05])
            if self.cross != "rule":
                pair[f"scale_a_{ij}"], pair[f"scale_b_{ij}_K"] = rng.normal(0.0, [0.5, 150])
        if self.cross == "overridden" and self.cooperative:
            for ij in ("ij", "ji"):
                pair[f"dimer_a_{ij}"], pair[f"dimer_b_{ij}_K"] = rng.normal(0.0, [0.5, 150])
        if self.cross == "overridden":
            ij = rng.choice(["ij", "ji"])
            pair[f"bond_{ij}"] = self._kappa(rng) | {"epsilon_K": rng.uniform(1200.0, 2600.0)}
        return pair


ALL_CASES = [Case(*case) for case in itertools.product(MIXTURES, CONTACT_VALUES, CROSS_KINDS)]
# Each mixture with each contact value and with each kind of cross strength, but not all nine ways.
SOME_CASES = [
    Case(schemes, contact_value, CROSS_KINDS[(m + c) % 3])
    for m, schemes in enumerate(MIXTURES)
    for c, contact_value in enumerate(CONTACT_VALUES)
]
