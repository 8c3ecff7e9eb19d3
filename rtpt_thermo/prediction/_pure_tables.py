"""What ``thermo`` and ``chemicals`` tabulate on a liquid, and how far each table is trusted."""

import functools
import math
from collections.abc import Iterable
from typing import Any, NamedTuple

import chemicals
import numpy as np
import thermo
from chemicals import heat_capacity, miscdata, phase_change
from fluids.constants import atm
from thermo.chemical import user_chemical_property_lookup

from rtpt_thermo._arrays import Floats

ROOM_T = 298.15
REFERENCE_EQUATIONS = ("IAPWS_PSAT", "HEOS_FIT")

# The relative uncertainty near 1 atm. These tables copy one another, so none counts as much as it
# would alone.
_PRESSURE_METHODS = {
    "IAPWS_PSAT": 0.0001,
    "HEOS_FIT": 0.0004,
    "Fit 2023": 0.006,
    "WAGNER_POLING": 0.004,
    "WAGNER_MCGARRY": 0.006,
    "VDI_PPDS": 0.005,
    "DIPPR_PERRY_8E": 0.005,
    "ANTOINE_EXTENDED_POLING": 0.006,
    "ANTOINE_POLING": 0.005,
    "ANTOINE_WEBBOOK": 0.012,
    "LANDOLT": 0.008,
}
_BOILING_POINTS = {  # the same, of the pressure at the tabulated temperature
    "CRC_ORG": 0.015,
    "CRC_INORG": 0.015,
    "WEBBOOK": 0.03,
    "COMMON_CHEMISTRY": 0.05,
    "YAWS": 0.03,
    "WIKIDATA": 0.08,
}
_CP_METHODS = (
    "HEOS_FIT",
    "ZABRANSKY_SPLINE",
    "ZABRANSKY_QUASIPOLYNOMIAL",
    "ZABRANSKY_SPLINE_C",
    "ZABRANSKY_QUASIPOLYNOMIAL_C",
    "ZABRANSKY_SPLINE_SAT",
    "ZABRANSKY_QUASIPOLYNOMIAL_SAT",
    "WEBBOOK_SHOMATE",
)
_VOLUME_METHODS = (
    "HEOS_FIT",
    "DIPPR_PERRY_8E",
    "VDI_PPDS",
    "Fit 2023",
    "MMSNM0FIT",
    "HTCOSTALDFIT",
    "RACKETTFIT",
)
_ESTIMATES = ("JOBACK", "WILSON_JASPERSON", "FEDORS")
_HIGHEST_ESTIMATED_TB = 900.0  # K; Joback's sum grows without end, but boiling points level off


class Series(NamedTuple):
    """Values of one property from one source, in SI units."""

    source: str
    Ts: Floats
    values: Floats
    uncertainty: float  # relative


def single(source: str, T: float, value: float, uncertainty: float) -> Series:
    """A series of one point."""
    return Series(source, np.array([T]), np.array([value]), uncertainty)


class Tables:
    """The tables' entries on one compound. Without a CAS number there are none."""

    def __init__(self, CAS: str | None, MW: float) -> None:
        self.CAS, self.MW = CAS, MW

    def _correlation(self, kind: type, **constants: float) -> Any:
        stored = user_chemical_property_lookup(self.CAS, kind.__name__) if self.CAS else {}
        return kind(CASRN=self.CAS or "", **constants, **stored)

    def constant(self, name: str) -> float | None:
        """Tm, Tc, Pc or Vc, unless ``chemicals`` has only estimated it."""
        methods = getattr(chemicals, f"{name}_methods")(self.CAS) if self.CAS else ()
        read = getattr(chemicals, name)
        values = [float(read(self.CAS, method=m)) for m in methods if m not in _ESTIMATES]
        # The best table has misprints too, such as 0.869 K for phenanthrene's Tc.
        middle = float(np.median(values)) if len(values) > 2 else None
        sound = (value for value in values if not middle or abs(value / middle - 1.0) < 0.2)
        return next(sound, None)

    @functools.cached_property
    def pressures(self) -> list[Series]:
        """Vapor-pressure equations that were fitted to measurements."""
        correlation = self._correlation(thermo.VaporPressure)
        found = [
            series
            for method, uncertainty in _PRESSURE_METHODS.items()
            if (series := _sampled(correlation, method, uncertainty, 16))
        ]
        if found and found[0].source in REFERENCE_EQUATIONS:
            return found[:1]
        return [new for k, new in enumerate(found) if not any(_copies(new, s) for s in found[:k])]

    def boiling_points(self) -> list[Series]:
        """Tabulated normal boiling points, as pressures."""
        methods = chemicals.Tb_methods(self.CAS) if self.CAS else ()
        return [
            single(method, chemicals.Tb(self.CAS, method=method), atm, _BOILING_POINTS[method])
            for method in methods
            if method in _BOILING_POINTS
        ]

    def estimated_boiling_point(self) -> list[Series]:
        """Joback's estimate as ``chemicals`` ships it, which is thermo's last resort too."""
        if not self.CAS or "JOBACK" not in chemicals.Tb_methods(self.CAS):
            return []
        Tb = min(chemicals.Tb(self.CAS, method="JOBACK"), _HIGHEST_ESTIMATED_TB)
        return [single("JOBACK", Tb, atm, 1.0)]

    def heats_of_vaporization(self) -> list[Series]:
        """The CRC Handbook's, at 298.15 K and at the boiling point, for the real vapor."""
        table = phase_change.Hvap_data_CRC
        Tb, at_Tb, at_room = (self._cell(table, key) for key in ("Tb", "HvapTb", "Hvap298"))
        return [
            single("CRC", T, heat, uncertainty)
            for T, heat, uncertainty in ((ROOM_T, at_room, 0.007), (Tb, at_Tb, 0.015))
            if T and heat
        ]

    def ideal_heats_of_vaporization(self) -> list[Series]:
        """Gharagheizi's collection at 298.15 K, whose vapor has no dimers."""
        heat = self._cell(phase_change.Hvap_data_Gharagheizi, "Hvap298")
        return [single("Gharagheizi", ROOM_T, heat, 0.02)] if heat else []

    def heat_capacities(self) -> list[Series]:
        """The liquid's measured Cp: equations in order of merit, then values at 298.15 K."""
        correlation = self._correlation(thermo.HeatCapacityLiquid)
        found = [_sampled(correlation, method, 0.01, 40) for method in _CP_METHODS]
        perry = heat_capacity.Cp_data_Perry_Table_153_100
        if self.CAS in perry.index:
            row = perry.loc[[self.CAS]].iloc[0]
            Ts = np.linspace(row["Tmin"], row["Tmax"], 40)
            values = 1e-3 * np.polynomial.polynomial.polyval(Ts, [row[key] for key in "ABCDE"])
            found.append(Series("DIPPR_PERRY_8E", Ts, values, 0.01))
        found += [
            single(method, ROOM_T, correlation.calculate(ROOM_T, method), 0.01)
            for method in ("POLING_CONST", "CRCSTD")
            if method in correlation.all_methods
        ]
        return [series for series in found if series]

    def volumes(self, **constants: float) -> Series | None:
        """The best equation for V(T), or else a single density at about room temperature."""
        correlation = self._correlation(thermo.VolumeLiquid, MW=self.MW, **constants)
        for method in _VOLUME_METHODS:
            uncertainty = 0.0003 if method in REFERENCE_EQUATIONS else 0.004
            if series := _sampled(correlation, method, uncertainty, 120):
                return series
        if (self.constant("Tm") or 0.0) > 305.0:
            return None  # a handbook's density would be the solid's
        if density := self._cell(miscdata.CRC_organic_data, "rho"):
            return single("CRC_ORG", 294.0, 1e-3 * self.MW / density, 0.01)
        for method in ("CRC_INORG_L_CONST", "COMMON_CHEMISTRY"):
            if method in correlation.all_methods:
                return single(method, 294.0, correlation.calculate(294.0, method), 0.01)
        return None

    def _cell(self, table: Any, column: str) -> float | None:
        value = float(table.at[self.CAS, column]) if self.CAS in table.index else math.nan
        return None if math.isnan(value) else value


def _sampled(correlation: Any, method: str, uncertainty: float, points: int) -> Series | None:
    if method not in correlation.all_methods:
        return None
    low, high = correlation.T_limits[method]
    # An equation is least sure at its ends, and some are singular there.
    Ts = np.linspace(max(low, min(150.0, high)) + 0.01, high - 0.01, points)
    values = np.array([correlation.calculate(T, method) for T in Ts.tolist()], float)
    sound = np.isfinite(values) & (values > 0.0)
    order = np.argsort(Ts[sound])
    return (
        Series(method, Ts[sound][order], values[sound][order], uncertainty) if any(sound) else None
    )


def _copies(one: Series, other: Series) -> bool:
    """Whether two equations were fitted to the same points, by their ranges and their values."""
    if one.Ts.shape != other.Ts.shape or np.abs(one.Ts - other.Ts).max() > 1.5:
        return False
    theirs = np.interp(one.Ts[1:-1], other.Ts, np.log(other.values))
    # Equations up to the critical point share their range whatever they rest on.
    return bool(
        one.values[-1] < 5.0 * atm and np.abs(np.log(one.values[1:-1]) - theirs).max() < 0.05
    )


def cited(methods: Iterable[str]) -> tuple[str, ...]:
    """A citation of some tables, by their names in ``thermo`` and ``chemicals``."""
    names = ", ".join(dict.fromkeys(methods))
    return (f"thermo {thermo.__version__}: {names}",) if names else ()


def papers(measured: Iterable[Series]) -> tuple[str, ...]:
    """A short citation of measurements: the largest source, and how many others there are."""
    ranked = [series.source for series in sorted(measured, key=lambda series: -len(series.Ts))]
    others = f" and {len(ranked) - 1} more" if len(ranked) > 1 else ""
    return (ranked[0] + others,) if ranked else ()
