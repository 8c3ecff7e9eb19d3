"""``python -m validation.survey.planted_azeotropes``: azeotropes of four to six components.

Any liquid, split or not, is an azeotrope for the right vapor pressures: under an ideal vapor,
Psat = z P/a. Each random mixture gets those of a random liquid, which the finder must then list.
"""

import zlib
from collections import Counter
from pathlib import Path

import click
import numpy as np
from fluids.constants import atm

from rtpt_thermo import diagrams
from rtpt_thermo._arrays import Floats
from rtpt_thermo.cli._output import print_table
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.phases._system import System
from validation.survey.mixtures import (
    Drawn,
    Result,
    conclude,
    random_mixture,
    run_survey,
    survey_options,
)

T, P = 330.0, 5e4


def planted(mixture: Mixture, zs: Floats) -> System:
    """The mixture with such vapor pressures that ``zs`` boils unchanged at T and P."""
    model, records = System(mixture, "ideal"), mixture.records()
    liquid = np.exp(Feed(model, zs).split_liquid(T, atm).ln_xs[:1])
    ln_activities = (np.log(liquid) + model.liquid.ln_gammas(T, liquid))[0]
    shifts = np.log(zs * P) - ln_activities - model.references(T).ln_f0[0]
    components = {}
    for compound, shift in zip(mixture.compounds, shifts, strict=True):
        level, *others = compound.vapor_pressure.coefficients_ln_Pa or ()
        moved = {"coefficients_ln_Pa": (level + float(shift), *others)}
        curve = compound.vapor_pressure.model_copy(update=moved)
        components[compound.CAS] = compound.record().model_copy(update={"vapor_pressure": curve})
    changed = records.model_copy(update={"components": components})
    return System(Mixture(mixture.CASs, changed), "ideal")


def _recover(drawn: Drawn) -> Result:
    random = np.random.default_rng(zlib.crc32(" ".join(drawn.CASs).encode()))
    zs = random.dirichlet(np.ones(len(drawn.CASs)))
    model = planted(drawn.model().mixture, zs)
    isothermal = "T" in drawn.condition
    found = diagrams.azeotropes(model, T=T if isothermal else None, P=None if isothermal else P)
    hits = [a for a in found if np.abs(a.ys - zs).max() < 1e-5]
    faults = [f"missed y = {zs.round(5).tolist()}"] * (not hits)
    return {"hits": [[len(zs), len(a.liquids), a.kind] for a in hits], "faults": faults}


@click.command()
@survey_options(40)
@click.option("--parameters", default="default-1", metavar="SET|FILE", show_default=True)
def main(count: int, seed: int, progress: Path | None, parameters: str) -> None:
    """Plant an azeotrope in each of some random mixtures, and look for it."""
    sizes = (4, 4, 4, 4, 5, 5, 6)
    mixtures = [random_mixture(seed, k, sizes[k % len(sizes)], parameters) for k in range(count)]
    results = run_survey(mixtures, _recover, seed, progress)
    counts = Counter(tuple(hit) for result in results for hit in result.get("hits", ()))
    rows = sorted((*key, number) for key, number in counts.items())
    print_table(["components", "liquids", "kind", "found"], rows)
    conclude(results, "planted azeotropes were found")


if __name__ == "__main__":
    main()
