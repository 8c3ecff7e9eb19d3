"""The four-patch theory's rows of the validation table."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.constants import R

from rtpt_thermo.saft import FourPatch
from validation.four_patch import peers
from validation.four_patch.measured import (
    ETHANE,
    GLYCOL,
    METHANE,
    percent,
    solubilities,
    solubility_errors,
)
from validation.four_patch.refit import AIMS, mean_errors
from validation.scoring.check import Row

# From a separate script that solves the paper's sums in eight unknowns, with its own integrals.
SCRIPT_PATCHES = {"Psi": 0.21766, "Phi_sr": 0.133247, "Theta": [0.28549, 0.00366]}
_STATES = {  # T and ρ: c, W, A/NkT of association and of the rest, P
    (300.0, 17800.0): (1.125624, 56.18423, -7.063226, -6.511042, 26.03862e6),
    (450.0, 16500.0): (0.706213, 5.581017, -2.596114, -3.095923, 34.07880e6),
}
_SATURATION = {300.0: (20.72511, 17589.46), 450.0: (77434.34, 16121.52), 600.0: (2168014, 13959.12)}
# The script's own refit; its saturation at 450 K, and x of ethane at 323.15 K and 2 MPa.
_REFIT = {"sigma_angstrom": 4.4975, "epsilon_K": 522.50, "bond_energy_K": 2181.6}
_REFIT_KIJ, _REFIT_VALUES = {"kij": 0.112, "kij_per_K": 0.0}, (56791.71, 15664.31, 0.00798490)


def rows() -> Iterator[Row]:
    """The equations against a script and two peers, and the default set against its aims."""
    printed = FourPatch([GLYCOL], "abdi2025").parameters
    yield Row("a separate script, with our integrals", _script_error(printed), 1e-5)
    printed["glycol"]["patches"] = SCRIPT_PATCHES
    yield Row("a separate script, with its integrals", _script_error(printed), 1e-5)
    yield from _peer_rows(json.loads(peers.STORED.read_text(encoding="utf-8")))
    labels = [f"{what}, {span} K" for span in ("288-662", "290-470") for what in ("P", "density")]
    for label, error, aim in zip(labels, mean_errors(FourPatch([GLYCOL])), AIMS, strict=True):
        yield Row(f"default, fitted: {label}, %", error, aim)
    for gas, aim in ((METHANE, 10.0), (ETHANE, 3.0)):
        eos = FourPatch([GLYCOL, gas])
        errors = solubility_errors(eos, solubilities(gas))
        yield Row(
            f"default, fitted: {eos.names[1]}, %", percent(errors), aim, f"{len(errors)} points"
        )


def _worst(found: Any, expected: Any) -> float:
    return float(np.abs(np.divide(found, expected) - 1.0).max())


def _script_error(printed: dict[str, Any]) -> float:
    eos, errors = FourPatch([GLYCOL], printed), []
    for (T, rho), expected in _STATES.items():
        bonding, terms = eos.bonding(T, rho), eos.helmholtz_energies(T, rho)
        W, association = bonding.bonded_k_times[0] ** -0.5, terms.pop("association")
        energies = association / (R * T), sum(terms.values()) / (R * T)
        found = bonding.free_sites * W - 1.0, W, *energies, eos.pressure(T, rho)
        errors.append(_worst(found, expected))
    for T, pair in _SATURATION.items():
        state = eos.saturation(T)
        errors.append(_worst((state.P, state.rho_liquid), pair))
    gases = {ETHANE: printed["gases"][ETHANE] | _REFIT_KIJ}
    refit = printed | {"glycol": printed["glycol"] | _REFIT, "gases": gases}
    state = FourPatch([GLYCOL], refit).saturation(450.0)
    x = FourPatch([GLYCOL, ETHANE], refit).solubility(323.15, 2e6)
    return float(np.max([*errors, _worst((state.P, state.rho_liquid, x), _REFIT_VALUES)]))


def _peer_rows(stored: dict[str, Any]) -> Iterator[Row]:
    physical, whole = [], []
    for peer in stored["states"]:
        eos, T, rho = FourPatch([GLYCOL, peer["gas"]], peers.SET), peer["T"], peer["rho"]
        state = T, rho, [1.0 - peer["z"], peer["z"]]
        terms = eos.helmholtz_energies(*state)
        A = sum(terms.values())
        physical.append(_worst((A - terms["association"]) / (R * T), peer["teqp_physical"]))
        found = np.array([A, eos.pressure(*state) / rho, *eos.chemical_potentials(*state)]) / (
            R * T
        )
        whole.append(np.abs(found - [peer["A"], peer["Z"], *peer["mus"]]).max())
    beside = f"{len(whole)} states with four gases"
    yield Row("teqp: the physical terms", float(np.max(physical)), 1e-8, beside)
    yield Row("FeOs: A/NkT, Z and μ/kT of TPT-1", float(np.max(whole)), 1e-8, beside)
    eos = FourPatch([GLYCOL], peers.SET)
    errors = [
        _worst(getattr(eos.saturation(peer["T"]), key), value)
        for peer in stored["saturation"]
        for key, value in peer.items()
    ]
    yield Row("FeOs: saturation of TPT-1", float(np.max(errors)), 1e-8)
