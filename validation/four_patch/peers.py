"""Stores what teqp and FeOs give for the parts of the four-patch theory that they share.

teqp gives the physical terms. FeOs gives TPT-1 with four sites. Its κ is a constant where the
paper's bonding volume falls with density (Eq. 10), so each state gets the κ that Eq. 10 has there,
and the derivatives are differences of FeOs's energy. Nothing here calls our equation of state.
"""

import json
import math
from pathlib import Path
from typing import Any

import click
import numpy as np
from scipy.constants import Avogadro, R
from scipy.integrate import quad
from scipy.optimize import fsolve

from rtpt_thermo._arrays import Floats
from rtpt_thermo._files import write_atomically
from rtpt_thermo.parameters._document import to_text
from rtpt_thermo.saft._sets import FOLDER
from validation.four_patch.measured import ETHANE, GASES

STORED = Path(__file__).with_name("peers.json")
SET = "abdi2025-tpt1"
# K, mol/m³ and the gas's mole fraction: liquids, the p = 3 of Eq. 10, a vapor, and a dense gas.
STATES = [
    (300.0, 17000.0, 0.02),
    (398.0, 16000.0, 0.1),
    (390.0, 12200.0, 0.05),
    (390.0, 2.0, 0.5),
    (350.0, 9000.0, 0.99),
]
SATURATION_STARTS = {300.0: (17000.0, 0.01), 450.0: (15500.0, 30.0), 650.0: (12500.0, 1500.0)}
_RECORDS = json.loads((FOLDER / f"{SET}.json").read_text(encoding="utf-8"))
_DIFFERENCES = {-3: -1 / 60, -2: 3 / 20, -1: -3 / 4, 1: 3 / 4, 2: -3 / 20, 3: 1 / 60}


def _molecules(gas: str) -> list[tuple[float, float, float]]:
    """m, σ and ε/k of the glycol and the gas."""
    both = _RECORDS["glycol"], _RECORDS["gases"][gas]
    return [(r.get("segments", 1.0), r["sigma_angstrom"], r["epsilon_K"]) for r in both]


def _kij(gas: str, T: float) -> float:
    return float(_RECORDS["gases"][gas]["kij"] + _RECORDS["gases"][gas]["kij_per_K"] * T)


def teqp_physical(gas: str, T: float, rho: float, z: float) -> float:
    """A/NkT of PC-SAFT without association."""
    import teqp

    rows = [
        {
            "name": str(k),
            "m": m,
            "sigma_Angstrom": sigma,
            "epsilon_over_k": epsilon,
            "BibTeXKey": "",
        }
        for k, (m, sigma, epsilon) in enumerate(_molecules(gas))
    ]
    kmat = [[0.0, _kij(gas, T)], [_kij(gas, T), 0.0]]
    model = teqp.make_model({"kind": "PCSAFT", "model": {"coeffs": rows, "kmat": kmat}})
    return float(model.get_Ar00(T, rho, np.array([1.0 - z, z])))


def feos_tpt1(kappa: float, gas: str | None = None, kij: float = 0.0) -> Any:
    """FeOs's PC-SAFT of a glycol with two donors and two acceptors, alone or with a gas."""
    from feos import EquationOfState, Identifier, Parameters, PureRecord

    bond = {"kappa_ab": kappa, "epsilon_k_ab": _RECORDS["glycol"]["bond_energy_K"]}
    extras: list[dict[str, Any]] = [{"association_sites": [bond | {"na": 2.0, "nb": 2.0}]}, {}]
    records = [
        PureRecord(Identifier(name=str(k)), 1.0, m=m, sigma=sigma, epsilon_k=epsilon, **extras[k])
        for k, (m, sigma, epsilon) in enumerate(_molecules(gas or ETHANE))
    ]
    if gas is None:
        return EquationOfState.pcsaft(Parameters.new_pure(records[0]))
    return EquationOfState.pcsaft(Parameters.new_binary(records, k_ij=kij))


def _feos_energy(gas: str, T: float, rhos: Floats) -> float:
    """The residual A/VRT in mol/m³."""
    from feos import Contributions, State
    from si_units import JOULE, KELVIN, METER, MOL

    m, sigma, epsilon = np.transpose(_molecules(gas))
    d = sigma * (1.0 - 0.12 * np.exp(-3.0 * epsilon / T))
    eta = math.pi / 6.0 * Avogadro * 1e-30 * float(rhos @ (m * d**3))
    shell = quad(lambda r: r ** (2.0 - 17.87 * eta**2 - 2.47 * eta), 1.0, 1.1)[0]
    kappa = math.pi * (1.0 - math.cos(math.radians(27.0))) ** 2 * shell * (d[0] / sigma[0]) ** 3
    state = State(
        feos_tpt1(kappa, gas, _kij(gas, T)),
        T * KELVIN,
        density=rhos.sum() * MOL / METER**3,
        composition=rhos / rhos.sum(),
    )
    energy = state.molar_helmholtz_energy(Contributions.Residual) / (JOULE / MOL)
    return float(rhos.sum() * energy / (R * T))


def _feos_potential(gas: str, T: float, rhos: Floats, k: int) -> float:
    """The residual μ/RT of component k."""
    step = 0.004 * rhos[k] * np.eye(2)[k]
    change = sum(w * _feos_energy(gas, T, rhos + n * step) for n, w in _DIFFERENCES.items())
    return float(change / step[k])


def _feos_state(gas: str, T: float, rho: float, z: float) -> dict[str, Any]:
    rhos = rho * np.array([1.0 - z, z])
    A, mus = _feos_energy(gas, T, rhos), [_feos_potential(gas, T, rhos, k) for k in (0, 1)]
    return {"A": A / rho, "Z": 1.0 + float(rhos @ mus - A) / rho, "mus": mus}


def _feos_saturation(T: float) -> dict[str, float]:
    def phase(rho: float) -> Floats:
        rhos = np.array([rho, 0.0])
        mu = _feos_potential(ETHANE, T, rhos, 0)
        return np.array([rho * (1.0 + mu) - _feos_energy(ETHANE, T, rhos), mu + math.log(rho)])

    def gaps(ln_rhos: Floats) -> Floats:
        liquid, vapor = map(phase, np.exp(ln_rhos))
        return np.asarray((liquid - vapor) / [1e4, 1.0])

    ln_rhos, report, *_ = fsolve(gaps, np.log(SATURATION_STARTS[T]), xtol=1e-12, full_output=True)
    if np.abs(report["fvec"]).max() > 1e-10:
        raise RuntimeError(f"found no saturation with FeOs at {T} K")
    liquid, vapor = np.exp(ln_rhos).tolist()
    return {"T": T, "P": float(phase(vapor)[0] * R * T), "rho_liquid": liquid, "rho_vapor": vapor}


def computed() -> dict[str, Any]:
    """The content of ``STORED``. Energies are over NkT, and potentials over kT."""
    states = [
        {"gas": gas, "T": T, "rho": rho, "z": z, "teqp_physical": teqp_physical(gas, T, rho, z)}
        | _feos_state(gas, T, rho, z)
        for gas in GASES
        for T, rho, z in STATES
    ]
    return {"states": states, "saturation": [_feos_saturation(T) for T in SATURATION_STARTS]}


@click.command(help=__doc__)
def main() -> None:
    write_atomically(STORED, to_text(computed()), overwrite=True)


if __name__ == "__main__":
    main()
