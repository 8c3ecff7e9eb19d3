"""Chapter 8 of Killian's dissertation: the densities of deuterated solvents."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from chemicals import MW

from rtpt_thermo._identity import identify
from rtpt_thermo.spectroscopy import DeuteratedLiquid
from rtpt_thermo.spectroscopy._deuterated import deuterated_mass, ordinary_volume
from validation.scoring.check import Row
from validation.scoring.errors import DATA

# Table W-1's cyclohexane is 0.45 % too dense, so Table 8-5's error does not follow from it.
_MISPRINTED = "cyclohexane-d12"


def rows() -> Iterator[Row]:
    """The correlations against the measured points, and Eq. 8-7 against Table 8-5."""
    measured = pd.read_csv(DATA / "deuterated_densities.csv")
    printed = pd.read_csv(DATA / "deuterated_estimates.csv", index_col="compound")
    densities, expansivities, reproduced, estimates = [], [], [], []
    for name, points in measured.groupby("compound"):
        liquid, Ts, rhos = DeuteratedLiquid.from_ID(name), points.T_K, points.rho_kg_m3
        densities.append((Ts.map(liquid.density) - rhos).abs().max())
        expansivities.append((Ts.map(liquid.expansivity) / points.alpha_P_per_K - 1).abs().max())
        mass = deuterated_mass(MW(liquid.ordinary_CAS), liquid.deuterium_atoms, liquid.fraction)
        *coefficients, error = printed.loc[name]
        if name != _MISPRINTED:
            misses = 1e3 * mass * np.polyval(coefficients, Ts) / rhos - 1.0
            reproduced.append(abs(100.0 * misses.abs().mean() - error))
        if not liquid.doubt:
            volumes = Ts.map(ordinary_volume(identify(liquid.ordinary_CAS)))
            estimates.append(100.0 * (1e-3 * mass / volumes / rhos - 1.0).abs().mean())
    count = f"the largest of {len(measured)} points"
    yield Row("Table 8-4 on Tables 8-2 and 8-3: ρ, kg/m³", max(densities), 0.25, count)
    yield Row("Table 8-6 on Appendix U: α, %", 100.0 * max(expansivities), 2.5, count)
    yield Row(
        "Table 8-5 from Eq. 8-7 and Table W-1, percentage points",
        max(reproduced),
        0.015,
        f"the largest of {len(reproduced)} liquids; Table W-1 misprints cyclohexane",
    )
    yield Row(
        "Eq. 8-7 with thermo's volumes: ρ, %",
        max(estimates),
        None,
        f"the worst of {len(estimates)}, without acetone-d6; median {np.median(estimates):.2f}",
    )
