"""Prints the errors of every shipped four-patch set, in %."""

import warnings
from collections.abc import Iterator
from pathlib import Path

import click
import pandas as pd
from chemicals import MW

from rtpt_thermo import OutOfRangeWarning
from rtpt_thermo.cli._output import print_table
from rtpt_thermo.saft import FourPatch
from rtpt_thermo.saft._sets import set_names
from validation.four_patch.gases import estimated_kij, left_out_errors, with_gas
from validation.four_patch.measured import (
    ARCHIVE,
    ETHANE,
    GLYCOL,
    METHANE,
    percent,
    solubilities,
    solubility_errors,
)
from validation.four_patch.refit import mean_errors


def _set_rows() -> Iterator[list[str]]:
    for name in set_names()[1:]:
        document = FourPatch([GLYCOL], name).parameters
        cases = {name: document}
        if name.startswith("abdi2025"):
            patches = document["glycol"].get("patches", {}) | {"case": 1}
            glycol = document["glycol"] | {"patches": patches}
            cases[f"{name}, as Case 1"] = document | {"glycol": glycol}
        for label, parameters in cases.items():
            figures = [*mean_errors(FourPatch([GLYCOL], parameters))]
            for gas in (METHANE, ETHANE) if "gases" in parameters else ():
                eos = FourPatch([GLYCOL, gas], parameters)
                figures.append(percent(solubility_errors(eos, solubilities(gas))))
            yield [label, *(f"{figure:.2f}" for figure in figures)]


def _left_out_gas_rows() -> Iterator[tuple[str, int, float]]:
    default, printed = (FourPatch([GLYCOL], name).parameters for name in ("default", "abdi2025"))
    for gas, other in ((METHANE, ETHANE), (ETHANE, METHANE)):
        name, points = default["gases"][gas]["name"], solubilities(gas)
        yield f"{name}, by isotherm", len(points), percent(left_out_errors(default, gas))
        eos = with_gas(default, gas, estimated_kij(default, printed, gas, [other]))
        yield f"{name}, kij estimated", len(points), percent(solubility_errors(eos, points))


def _archive_rows(archive: Path) -> Iterator[tuple[str, int, float]]:
    eos, kg_mol = FourPatch([GLYCOL]), 1e-3 * MW(GLYCOL)
    pressures, densities = (
        list(pd.read_csv(archive / name).query(f"cas1 == '{GLYCOL}'").itertuples())
        for name in ("vapor_pressure.csv", "pure_density.csv")
    )
    errors = [eos.saturation(p.T_K).P / p.P_Pa - 1.0 for p in pressures]
    yield "measured vapor pressures", len(errors), percent(errors)
    errors = [kg_mol * eos.density(p.T_K, p.P_Pa) / p.rho_kg_m3 - 1.0 for p in densities]
    yield "measured densities", len(errors), percent(errors)


@click.command(help=__doc__)
@click.option(
    "--data",
    is_flag=False,
    flag_value=str(ARCHIVE),
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help=f"Also score the glycol's points in this folder; alone, it means {ARCHIVE}.",
)
def main(data: Path | None) -> None:
    warnings.simplefilter("ignore", OutOfRangeWarning)  # every point counts
    spans = [f"{what}, {span} K" for span in ("288-662", "290-470") for what in ("P", "ρ")]
    print_table(["set", *spans, "methane", "ethane"], _set_rows())
    rows = [*_left_out_gas_rows(), *(_archive_rows(data) if data else ())]
    click.echo()
    print_table(["default, left out", "points", "error"], ([a, n, f"{e:.2f}"] for a, n, e in rows))


if __name__ == "__main__":
    main()
