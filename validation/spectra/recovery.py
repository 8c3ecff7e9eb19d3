"""How well the infrared route recovers what went into made-up spectra.

Run ``python -m validation.spectra.recovery``. Give a folder to keep one of the series there.
"""

import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np

from rtpt_thermo import spectroscopy as ir
from rtpt_thermo._arrays import Floats
from rtpt_thermo.regression import fit_association
from validation.made_up import spectra as made_up

SEEDS = (10, 11, 12)  # not used in choosing the limits of the curves


class Errors(NamedTuple):
    """The worst errors of a series. Those of X^A, γ and δ are in fractions of all hydroxyls."""

    pathlength: float
    XA: float
    gamma: float
    delta: float
    concentration: float
    dimer: float
    chain: float


def recovered_strengths(result: ir.SeriesFit) -> Floats:
    """Δ2 and ΔN in cm³/mol at each temperature, as ``rtpt fit`` finds them from X^A."""
    fit = fit_association([result.measured_set()], contact_value="constant")
    return np.array([np.multiply(fit.strengths(T), 1e6) for T in made_up.TEMPERATURES])


def analyze(
    folder: Path, *, shape: str, regress: bool, seed: int
) -> tuple[ir.SeriesFit, list[made_up.Truth]]:
    """Make a series in ``folder`` and analyze it, with the published or a regressed function."""
    alcohol = "1-heptanol" if regress else "1-butanol"
    truths = made_up.write_series(
        folder,
        made_up.Spectrometer(seed),
        shape=shape,
        alcohol=alcohol,
        attenuation=made_up.UNPUBLISHED if regress else made_up.BUTANOL,
    )
    series = ir.read_series(folder / "series.csv", alcohol, "cyclohexane")
    attenuation = ir.fit_attenuation(series).attenuation if regress else None
    return ir.fit_series(series, attenuation=attenuation), truths


def errors(result: ir.SeriesFit, truths: list[made_up.Truth]) -> Errors:
    """Compare a fit with what went into its spectra."""
    metres = {x: cm / 100.0 for cm, mole_fractions in made_up.CELLS.items() for x in mole_fractions}
    found = np.array([[f.free, f.gamma, f.delta] for f in result.fits])
    found /= [[fit.total] for fit in result.fits]
    populations = np.abs(found - [[t.XA, t.beta, t.delta] for t in truths]).max(axis=0)
    ratios = recovered_strengths(result) / [made_up.strengths(T) for T in made_up.TEMPERATURES]
    dimer, chain = np.abs(ratios - 1.0).max(axis=0)
    return Errors(
        pathlength=max(abs(s.pathlength / metres[s.x] - 1.0) for s in result.series.samples),
        XA=populations[0],
        gamma=populations[1],
        delta=populations[2],
        concentration=np.abs(result.recoveries - 1.0).max(),
        dimer=dimer,
        chain=chain,
    )


def main(arguments: list[str]) -> None:
    """Print the worst errors over the seeds, for each band shape and attenuation function."""
    if arguments:
        folder = Path(arguments[0])
        folder.mkdir(parents=True, exist_ok=True)
        made_up.write_series(folder, made_up.Spectrometer())
        print(f"wrote {folder / 'series.csv'}: 1-butanol in cyclohexane")
        return
    print("| bands | attenuation | pathlength | X^A | γ | δ | concentration | Δ2 | ΔN |")
    print("|---" * 9 + "|")
    for regress in (False, True):
        for shape in made_up.SHAPES:
            runs = []
            for seed in SEEDS:
                with tempfile.TemporaryDirectory() as name:
                    runs.append(
                        errors(*analyze(Path(name), shape=shape, regress=regress, seed=seed))
                    )
            e = Errors(*np.max(runs, axis=0))
            print(
                f"| {shape} | {'regressed' if regress else 'known'} | {e.pathlength:.3%} "
                f"| {e.XA:.3f} | {e.gamma:.3f} | {e.delta:.3f} | {e.concentration:.1%} "
                f"| {e.dimer:.1%} | {e.chain:.1%} |"
            )


if __name__ == "__main__":
    main(sys.argv[1:])
