"""The mixtures that are timed, and the peers' models of them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from thermo import NRTL

BINARY = ("ethanol", "cyclohexane")
T = 318.15  # K
TEN = (
    *("water", "methanol", "ethanol", "1-propanol", "1-butanol"),
    *("acetone", "ethyl acetate", "benzene", "hexane", "cyclohexane"),
)
FIFTY = (
    *TEN,
    *("ethylene glycol", "phenol", "2-propanol", "isobutanol", "2-butanol", "tert-butanol"),
    *("1-pentanol", "1-hexanol", "1-heptanol", "1-octanol", "1-nonanol", "1-decanol"),
    *("2-butanone", "2-pentanone", "methyl acetate", "propyl acetate", "butyl acetate"),
    *("tetrahydrofuran", "1,4-dioxane", "diethyl ether", "methyl tert-butyl ether"),
    *("diisopropyl ether", "dibutyl ether", "toluene", "ethylbenzene", "p-xylene"),
    *("cyclopentane", "methylcyclohexane", "pentane", "heptane", "octane", "isooctane"),
    *("nonane", "decane", "undecane", "dodecane", "tridecane", "tetradecane"),
    *("pentadecane", "hexadecane"),
)
FORTY = FIFTY[:40]

# Gross and Sadowski (2001, 2002), as FeOs's repository lists them: the molar mass, m, σ and ε/k,
# and for two sites their κ and ε/k.
_PC_SAFT = {
    "water": (18.015, 1.0656, 3.0007, 366.51, 0.034868, 2500.7),
    "methanol": (32.042, 1.5255, 3.23, 188.9, 0.035176, 2899.5),
    "ethanol": (46.069, 2.3827, 3.1771, 198.24, 0.032384, 2653.4),
    "1-propanol": (60.096, 2.9997, 3.2522, 233.4, 0.015268, 2276.8),
    "1-butanol": (74.123, 2.7515, 3.6139, 259.59, 0.006692, 2544.6),
    "pentane": (72.146, 2.6896, 3.7729, 231.2),
    "hexane": (86.177, 3.0576, 3.7983, 236.77),
    "heptane": (100.203, 3.4831, 3.8049, 238.4),
    "octane": (114.231, 3.8176, 3.8373, 242.78),
    "cyclohexane": (84.147, 2.5303, 3.8499, 278.11),
}
WET_FUEL = tuple(_PC_SAFT)

_NRTL_B = [[0.0, 383.3395], [701.3870, 0.0]]  # K
_NRTL_ALPHA = [[0.0, 0.4376], [0.4376, 0.0]]


def thermo_nrtl() -> Any:
    """``thermo``'s NRTL."""
    return NRTL(T=T, xs=[0.5, 0.5], tau_bs=_NRTL_B, alpha_cs=_NRTL_ALPHA)


def feos_pc_saft(names: Sequence[str] = BINARY) -> Any:
    """FeOs's PC-SAFT, without binary parameters."""
    from feos import EquationOfState, Identifier, Parameters, PureRecord

    records = []
    for name in names:
        mass, m, sigma, epsilon, *bond = _PC_SAFT[name]
        model: dict[str, Any] = {"m": m, "sigma": sigma, "epsilon_k": epsilon}
        if bond:
            sites = {"kappa_ab": bond[0], "epsilon_k_ab": bond[1], "na": 1.0, "nb": 1.0}
            model["association_sites"] = [sites]
        records.append(PureRecord(Identifier(name=name), mass, **model))
    return EquationOfState.pcsaft(Parameters.from_records(records))


def yaeos_peng_robinson(constants: Any) -> Any:
    """yaeos's Peng-Robinson with NRTL in its mixing rule, from ``thermo``'s constants."""
    import yaeos

    nrtl = yaeos.NRTL(np.zeros((2, 2)), np.array(_NRTL_B), np.array(_NRTL_ALPHA))
    Tcs, Pcs, omegas = map(np.array, (constants.Tcs, constants.Pcs, constants.omegas))
    return yaeos.PengRobinson76(Tcs, 1e-5 * Pcs, omegas, yaeos.MHV(nrtl, q=-0.53))
