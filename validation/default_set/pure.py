"""Pure-component records, with each vapor pressure chosen by the end points of measured VLE."""

from collections.abc import Sequence

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters import _pure_data
from rtpt_thermo.parameters._curves import ln_vapor_pressure
from rtpt_thermo.parameters._estimates import ANY_TEMPERATURE, curve_array
from rtpt_thermo.parameters._records import Association, Component, VaporPressure
from rtpt_thermo.parameters._sets import load_set
from validation.default_set.liquids import LIQUIDS, Liquid

INERT = Association(
    acceptor_sites=0, donor_sites=0, sources=("No hydrogen bonds",), T_range_K=ANY_TEMPERATURE
)
# Fits to measurements that reach the critical point, in order of preference.
_METHODS = (
    "IAPWS_PSAT",
    "HEOS_FIT",
    "WAGNER_MCGARRY",
    "WAGNER_POLING",
    "DIPPR_PERRY_8E",
    "VDI_PPDS",
)
_CLEAR_GAIN = 0.1  # percent; end points must favour a later method by this much
_FEWEST_END_POINTS = 4
_WORST_COUNTED = 3.0  # percent; a wrong end point counts no more than this
# Hayden and O'Connell's association parameter, where Killian's Table 6-5 has none. The alcohols
# beyond his take his value for 1-hexanol. Phenol and ethylene glycol take that of unlike alcohols.
ETA = {"water": 1.7, "ketone": 0.9, "alcohol": 2.2, "phenol": 1.55, "polyol": 1.55}


def end_points(CAS: str, sets: Sequence[MeasuredSet]) -> Floats:
    """Rows of T and P at which this liquid boiled alone, at up to 1 MPa."""
    rows = [
        (T, P)
        for points in sets
        if points.kind == "VLE" and CAS in points.CASs
        for T, P, x in zip(points.T, points.P, points.xs[:, points.CASs.index(CAS)], strict=True)
        if x == 1.0 and P <= 1e6
    ]
    return np.array(rows).reshape(-1, 2)


def end_point_errors(record: VaporPressure, ends: Floats) -> Floats:
    """Absolute errors in percent."""
    curve = curve_array(record)
    return np.array(
        [100.0 * abs(np.exp(ln_vapor_pressure(curve, T)[0]) / P - 1.0) for T, P in ends]
    )


def _vapor_pressure(liquid: Liquid, ends: Floats) -> VaporPressure:
    available = _pure_data.vapor_pressure_methods(liquid.CAS)
    records = [_pure_data.vapor_pressure_record(liquid.CAS, m) for m in _METHODS if m in available]
    # A correlation that starts far above the others would be extrapolated to room temperature.
    coldest = max(min(record.polynomial()[0][0] for record in records), 290.0)
    best, *others = (record for record in records if record.polynomial()[0][0] <= coldest + 1.0)
    if len(ends) < _FEWEST_END_POINTS:
        return best

    def score(record: VaporPressure) -> float:
        return float(np.minimum(end_point_errors(record, ends), _WORST_COUNTED).mean())

    rival = min(others, key=score, default=best)
    best = rival if score(rival) < score(best) - _CLEAR_GAIN else best
    median = np.median(end_point_errors(best, ends))
    note = f"Median error {median:.2f} % on {len(ends)} end points of measured VLE."
    return best.model_copy(update={"note": note})


def pure_records(sets: Sequence[MeasuredSet]) -> dict[str, Component]:
    """Every liquid's record, still without association."""
    published = load_set("killian2022").components
    records = {}
    for liquid in LIQUIDS:
        known = published.get(liquid.CAS, Component())
        virial = known.virial or _pure_data.virial_record(
            liquid.CAS,
            eta=ETA.get(liquid.family, 0.0),
            typical_dipole=0.0 if liquid.family in ("alkane", "aromatic") else None,
        )
        records[liquid.CAS] = Component(
            name=liquid.name,
            family=liquid.family,
            association=INERT,
            volume=_pure_data.volume_record(liquid.CAS),
            vapor_pressure=_vapor_pressure(liquid, end_points(liquid.CAS, sets)),
            virial=virial,
            pc_saft=known.pc_saft,
            esd=known.esd,
        )
    return records
