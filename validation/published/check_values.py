"""The code against values that other programs computed from the same equations."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from rtpt_thermo.parameters._document import from_document
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._pure_data import virial_record
from rtpt_thermo.phases._fugacity import set_ln_phis
from rtpt_thermo.phases._system import System
from rtpt_thermo.phases._virial import pack_virials, second_virial
from validation.made_up.mixtures import CITED, document_of, liquid, model_of
from validation.scoring.check import Row

_T = 318.15
_NINE_DECIMALS = 1e-9

# x1, then the monomer fraction, X^A, and the association term of ln γ1 and ln γ2.
_ONE_ALCOHOL = {
    0.0: (1.0, 1.0, 3.445729505, 0.0),
    0.005: (0.958077818, 0.976633733, 3.402966528, 0.000117100),
    0.3: (0.062315729, 0.123896351, 0.834972485, 0.304851113),
    1.0: (0.012223803, 0.041359312, 0.0, 1.773485273),
}
# V, sites, Δ2, ΔN and x; then the association term of ln γ, and 1/Z.
_FIVE_LIQUIDS = (
    (18.2, (2, 2), 100.0, 500.0, 0.2, 1.602755921, 0.005967253),
    (60.0, (1, 1), 350.0, 4700.0, 0.3, 0.050375422, 0.017258062),
    (41.8, (2, 1), 200.0, 2500.0, 0.1, -0.141967972, 0.009493719),
    (76.0, (1, 0), 900.0, 900.0, 0.15, 0.224949856, 0.531736008),
    (111.0, (0, 0), 0.0, 0.0, 0.25, 1.251025492, 1.0),
)
_FIVE_LIQUIDS_BONDS = 0.732244380
# ln γ from C. T. Lira's program GAMMAPA, by composition.
_GAMMAPA = {
    (0.2, 0.3, 0.5): (1.570158, 0.606785, 0.673214),
    (0.0, 0.1, 0.9): (3.164191, 2.125603, 0.067367),
}
# CAS number, η, and B(350 K) in cm³/mol.
_PURE_VIRIALS = {
    "water": ("7732-18-5", 1.7, -697.0),
    "methanol": ("67-56-1", 1.63, -964.0),
    "ethanol": ("64-17-5", 1.4, -982.0),
    "acetone": ("67-64-1", 0.9, -1100.5),
    "2-propanol": ("67-63-0", 1.32, -1142.2),
    "1-propanol": ("71-23-8", 1.4, -1201.9),
    "1-butanol": ("71-36-3", 2.2, -2147.2),
    "isobutanol": ("78-83-1", 1.9, -1783.4),
    "2-butanol": ("78-92-2", 1.75, -1670.6),
    "tert-butanol": ("75-65-0", 1.0, -1195.4),
    "benzene": ("71-43-2", 0.0, -974.9),
    "cyclohexane": ("110-82-7", 0.0, -1146.1),
    "hexane": ("110-54-3", 0.0, -1206.6),
    "heptane": ("142-82-5", 0.0, -1769.8),
    "1-pentanol": ("71-41-0", 1.55, -1968.8),
    "1-hexanol": ("111-27-3", 1.55, -2509.4),
}
# The solvation η, and B at 320, 350 and 400 K.
_CROSS_VIRIALS = {
    ("methanol", "cyclohexane"): (0.0, -496.58, -409.84, -308.03),
    ("ethanol", "cyclohexane"): (0.0, -719.95, -586.88, -436.50),
    ("ethanol", "hexane"): (0.0, -742.43, -602.47, -443.59),
    ("ethanol", "water"): (1.55, -1261.87, -750.26, -389.49),
    ("methanol", "ethanol"): (1.55, -1623.13, -975.59, -516.31),
    ("acetone", "cyclohexane"): (0.0, -854.75, -692.12, -510.27),
    ("acetone", "benzene"): (0.5, -1082.05, -874.72, -646.18),
    ("acetone", "methanol"): (1.0, -1110.22, -798.75, -511.26),
}
_PHIS = (0.984768, 0.981140)  # ethanol + cyclohexane at y1 = 0.4 and 0.41 bar


def rows() -> Iterator[Row]:
    """The largest difference from each group of check values."""
    yield Row("one alcohol: monomers, X^A and ln γ", _one_alcohol(), _NINE_DECIMALS)
    yield Row("five liquids: ln γ, monomers and bonds", _five_liquids(), _NINE_DECIMALS)
    yield Row("TPT-1 with the ESD contact value: ln γ of GAMMAPA", _gammapa(), 5e-5)
    yield from _vapor_rows()


def _largest(actual: ArrayLike, expected: ArrayLike) -> float:
    return float(np.abs(np.subtract(actual, expected)).max())


def _one_alcohol() -> float:
    alcohol = liquid(
        60.0, sites=(1, 1), kappa_cm3_mol=1.841, epsilon_dimer_K=1676.2, epsilon_chain_K=2500.0
    )
    actual = []
    for x in _ONE_ALCOHOL:
        model = model_of(document_of([alcohol, liquid(111.0)]), _T, [x, 1.0 - x])
        bonds = model.speciation()
        actual.append([bonds.monomer[0], bonds.XA[0], *model.contributions().association.ln_gammas])
    return _largest(actual, list(_ONE_ALCOHOL.values()))


def _five_liquids() -> float:
    liquids = [
        liquid(
            V,
            sites=sites,
            kappa_cm3_mol=1.0,
            epsilon_dimer_K=_T * math.log1p(dimer),
            epsilon_chain_K=_T * math.log1p(chain),
        )
        if any(sites)
        else liquid(V)
        for V, sites, dimer, chain, *_ in _FIVE_LIQUIDS
    ]
    xs, ln_gammas, monomers = np.array([row[4:] for row in _FIVE_LIQUIDS]).T
    model = model_of(document_of(liquids), _T, xs)
    bonds = model.speciation()
    return _largest(
        [*model.contributions().association.ln_gammas, *bonds.monomer, sum(xs @ bonds.donated_to)],
        [*ln_gammas, *monomers, _FIVE_LIQUIDS_BONDS],
    )


def _gammapa() -> float:
    liquids = [
        liquid(41.6147065, sites=(1, 1), kappa_cm3_mol=0.5, epsilon_chain_K=2600.0),
        liquid(60.0166193, sites=(1, 1), kappa_cm3_mol=0.4, epsilon_chain_K=2700.0),
        liquid(111.4889692),
    ]
    for component, covolume in zip(liquids, (19.962, 24.743, 35.03), strict=True):
        component["esd"] = CITED | {"b_cm3_mol": covolume}
    bond = {"kappa_cm3_mol": 0.45, "epsilon_K": 2650.0}
    model = model_of(
        document_of(liquids, {(0, 1): {"bond_ij": bond, "bond_ji": bond}}, "ESD"), _T, None
    )
    return _largest(model.ln_gammas(_T, list(_GAMMAPA)), list(_GAMMAPA.values()))


def _vapor(*names: str, solvation_eta: float = 0.0) -> Mixture:
    liquids = []
    for CAS, eta, _ in (_PURE_VIRIALS[name] for name in names):
        record = virial_record(CAS, eta=eta, typical_dipole=None if eta else 0.0)
        liquids.append(liquid(100.0) | {"virial": record.model_dump()})
    document = document_of(liquids, {(0, 1): {"solvation_eta": solvation_eta}})
    return Mixture(document["components"], from_document(document, "the vapor's check values"))


def _B(mixture: Mixture, T: float) -> float:
    return second_virial(pack_virials(mixture, "hayden-oconnell")[0, -1], T)[0]


def _vapor_rows() -> Iterator[Row]:
    pure = [_B(_vapor(name), 350.0) - B for name, (_, _, B) in _PURE_VIRIALS.items()]
    yield Row(f"Hayden-O'Connell B of {len(pure)} fluids, cm³/mol", _largest(pure, 0.0), 0.1)
    cross = [
        np.subtract([_B(_vapor(*names, solvation_eta=eta), T) for T in (320.0, 350.0, 400.0)], Bs)
        for names, (eta, *Bs) in _CROSS_VIRIALS.items()
    ]
    yield Row(f"Hayden-O'Connell B of {len(cross)} pairs, cm³/mol", _largest(cross, 0.0), 0.01)

    terms, ln_phis = System(_vapor("ethanol", "cyclohexane")).references(_T).terms, np.empty(2)
    set_ln_phis(terms[0], 0.41e5, np.array([0.4, 0.6]), ln_phis)
    yield Row("φ of ethanol + cyclohexane", _largest(np.exp(ln_phis), _PHIS), 1e-6)
