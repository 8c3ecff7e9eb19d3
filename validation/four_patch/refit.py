"""Refits the four-patch theory and TPT-1 to ethylene glycol, and writes both sets to FOLDER.

The sets that a release has shipped never change, so give a new fit a new name.
"""

import math
from pathlib import Path

import click
import numpy as np
from scipy.optimize import minimize

from rtpt_thermo._arrays import Floats
from rtpt_thermo._files import check_writable, write_atomically
from rtpt_thermo.parameters._document import to_text
from rtpt_thermo.saft import FourPatch
from rtpt_thermo.saft._sets import NEWEST_REFIT
from validation.four_patch import integrals
from validation.four_patch.gases import ESTIMATE_TS, Document, estimated_kij, fitted_kij
from validation.four_patch.measured import (
    BELOW_BOILING,
    GASES,
    GLYCOL,
    WHOLE_RANGE,
    percent,
    saturation_errors,
    solubilities,
)

# Mean errors in %: pressure and density over the whole range, and then below the boiling point.
AIMS = np.array([4.5, 3.3, 1.6, 1.1])
ANGLES = range(28, 39)  # degrees; the paper's is 37.8
_KEYS, _START = ("sigma_angstrom", "epsilon_K", "bond_energy_K"), np.array([4.45, 510.0, 2100.0])
_POWER = 16  # of the norm: so high that the error furthest above its aim decides
_COMMAND = "python -m validation.four_patch.refit"
_CURVES = "the DIPPR curves of Perry's Chemical Engineers' Handbook, 8th edition, from chemicals"


def mean_errors(eos: FourPatch) -> Floats:
    """The four figures that ``AIMS`` bounds."""
    both = (saturation_errors(eos, Ts) for Ts in (WHOLE_RANGE, BELOW_BOILING))
    return np.array([percent(errors) for pair in both for errors in pair])


def fit_glycol(patches: Document) -> tuple[float, Document]:
    """The loss, and the record with the best σ, ε and bond energy for these patches."""
    record = {"name": "ethylene glycol", "CAS": GLYCOL} | dict.fromkeys(_KEYS)
    rest = {"patches": patches, "T_range_K": WHOLE_RANGE[[0, -1]].tolist()}
    sources = {"sources": [f"{_COMMAND}, fitted to {_CURVES}"]}

    def glycol(values: Floats) -> Document:
        return record | dict(zip(_KEYS, values.tolist(), strict=True)) | rest | sources

    def loss(ratios: Floats) -> float:
        eos = FourPatch([GLYCOL], {"format_version": 1, "glycol": glycol(_START * ratios)})
        return float(np.linalg.norm(mean_errors(eos) / AIMS, _POWER))

    simplex = 1.0 + 0.01 * np.eye(4, 3, -1)
    options = {"initial_simplex": simplex, "xatol": 1e-5, "fatol": 1e-5}
    fit = minimize(loss, simplex[0], method="Nelder-Mead", options=options)
    if not fit.success:
        raise RuntimeError(f"the fit of glycol failed: {fit.message}")
    return fit.fun, glycol(np.array([float(f"{value:.6g}") for value in _START * fit.x]))


def best_angle() -> float:
    """The best of ``ANGLES``. Rings of four or more matter too little to enter the choice."""
    losses = []
    for angle in map(math.radians, ANGLES):
        w = integrals.angle_weight(angle)
        patches = {"Psi": integrals.unhindered(w), "Phi_sr": integrals.overlap(angle)}
        losses.append(fit_glycol(patches | {"Theta": [integrals.triangles(w)]})[0])
    return float(ANGLES[int(np.argmin(losses))])


def with_gases(glycol: Document, printed: Document) -> Document:
    """A whole set: this glycol, and the gases of a printed set with a kij that suits it."""
    gases = {
        gas: {key: value for key, value in record.items() if key not in ("note", "doubt")}
        for gas, record in printed["gases"].items()
    }
    document = {"format_version": 1, "glycol": glycol, "gases": gases}
    measured = [gas for gas in GASES if len(solubilities(gas))]
    for gas in measured:
        points = solubilities(gas)
        gases[gas] |= fitted_kij(document, gas, points) | {
            "T_range_K": [float(points.T_K.min()), float(points.T_K.max())],
            "sources": [
                *gases[gas]["sources"],
                f"kij: {_COMMAND}, fitted to {' and '.join(points.source.unique())}, from NIST "
                "TRC's ThermoML Archive",
            ],
        }
    for gas in (gas for gas in GASES if gas not in measured):
        gases[gas] |= estimated_kij(document, printed, gas, measured) | {
            "origin": "estimated",
            "T_range_K": ESTIMATE_TS[[0, -1]].tolist(),
            "sources": [*gases[gas]["sources"], f"kij: {_COMMAND}, from the printed one"],
            "doubt": "No measured solubility was at hand to fit or check it.",
        }
    return document


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--name", default=NEWEST_REFIT, show_default=True, help="The set's name.")
@click.option("--force", is_flag=True, help="Replace existing files.")
def main(folder: Path, name: str, force: bool) -> None:
    paths = {s: check_writable(folder / f"{name}{s}.json", overwrite=force) for s in ("", "-tpt1")}
    for suffix, path in paths.items():
        _, glycol = fit_glycol({} if suffix else integrals.patches(best_angle())[0])
        document = with_gases(glycol, FourPatch([GLYCOL], f"abdi2025{suffix}").parameters)
        write_atomically(path, to_text(FourPatch([GLYCOL], document).parameters), overwrite=force)
        click.echo(f"wrote {path}")


if __name__ == "__main__":
    main()
