"""What the four-patch sets are fitted to and scored on.

Run ``python -m validation.four_patch.measured [ARCHIVE]`` to copy the solubilities anew.
"""

import warnings
from pathlib import Path
from typing import Any, NamedTuple

import click
import numpy as np
import pandas as pd
from chemicals import vapor_pressure, volume
from chemicals.dippr import EQ101, EQ105

from rtpt_thermo import OutOfRangeWarning
from rtpt_thermo._arrays import Floats
from rtpt_thermo._files import write_atomically
from rtpt_thermo.saft import FourPatch

GLYCOL = "107-21-1"
METHANE, ETHANE, PROPANE, HYDROGEN = GASES = "74-82-8", "74-84-0", "74-98-6", "1333-74-0"
SOLUBILITIES = Path(__file__).parents[1] / "data" / "gases_in_glycol.csv"
ARCHIVE = Path("../shared/wide/archive")
# The paper's 0.40 to 0.92 Tc, and the part of it below the normal boiling point.
WHOLE_RANGE, BELOW_BOILING = np.linspace(288.0, 662.4, 14), np.linspace(290.0, 470.0, 14)


class Errors(NamedTuple):
    """Relative errors of the saturated liquid."""

    P: Floats
    rho: Floats


def percent(errors: Any) -> float:
    """The mean absolute error."""
    return float(100.0 * np.abs(errors).mean())


def saturation_errors(eos: FourPatch, Ts: Floats) -> Errors:
    """Against the DIPPR curves of Perry's handbook, 8th edition, as ``chemicals`` ships them."""
    of_P = vapor_pressure.Psat_data_Perrys2_8.loc[GLYCOL, "C1":"C5"].tolist()
    of_rho = volume.rho_data_Perry_8E_105_l.loc[GLYCOL, "C1":"C4"].tolist()
    states = [eos.saturation(T) for T in Ts]
    return Errors(
        np.array([state.P / EQ101(state.T, *of_P) - 1.0 for state in states]),
        np.array([state.rho_liquid / EQ105(state.T, *of_rho) - 1.0 for state in states]),
    )


def solubilities(gas: str) -> Any:
    """The measured points of one gas, as a data frame."""
    points = pd.read_csv(SOLUBILITIES)
    return points[points.cas1 == gas]


def solubility_errors(eos: FourPatch, points: Any) -> Floats:
    """The relative error in x at each point, also outside the set's range."""
    with warnings.catch_warnings(action="ignore", category=OutOfRangeWarning):
        return np.array([eos.solubility(p.T_K, p.P_Pa) / p.x1 - 1.0 for p in points.itertuples()])


def selection(archive: Path) -> str:
    """Every row of the archive for one of the paper's gases in glycol, unchanged."""
    heading, *rows = (archive / "gases.csv").read_text(encoding="utf-8").splitlines(keepends=True)
    pairs = [[gas, GLYCOL] for gas in GASES]
    return "".join([heading, *(row for row in rows if row.split(",")[1:3] in pairs)])


@click.command(help=__doc__)
@click.argument("archive", default=ARCHIVE, type=click.Path(exists=True, path_type=Path))
def main(archive: Path) -> None:
    write_atomically(SOLUBILITIES, selection(archive), overwrite=True)


if __name__ == "__main__":
    main()
