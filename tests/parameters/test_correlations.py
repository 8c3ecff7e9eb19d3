"""Handbook constants in a parameter file, against the equations themselves."""

import math

import chemicals.vapor_pressure
import chemicals.volume
import pytest

import rtpt_thermo as rt

ETHANOL = "64-17-5"
CITED = {"sources": ["made up"], "T_range_K": [280.0, 370.0]}
ANTOINE = {"A": 8.2, "B": 1643.0, "C": 230.3, "logarithm": "log10", "P_unit": "mmHg", "T_unit": "C"}
pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")


def flasher_with(write, **parts):
    records = {key: CITED | part for key, part in parts.items()}
    return rt.flasher(["ethanol"], parameters=write(components={ETHANOL: records}))


@pytest.mark.parametrize(
    ("constants", "Pa"),
    [
        (ANTOINE, lambda T: 101325 / 760 * 10 ** (8.2 - 1643.0 / (T - 273.15 + 230.3))),
        (
            {"A": 16.9, "B": 3803.0, "C": -41.7, "logarithm": "ln", "P_unit": "kPa", "T_unit": "K"},
            lambda T: 1e3 * math.exp(16.9 - 3803.0 / (T - 41.7)),
        ),
    ],
)
def test_antoine(write, constants, Pa):
    flasher = flasher_with(write, vapor_pressure={"antoine": constants})
    for T in (280.0, 333.3, 370.0):
        assert pytest.approx(Pa(T), rel=1e-7) == flasher.flash(T=T, VF=0.0).P


def test_dippr_over_the_whole_range_of_perrys_tables(write):
    P = chemicals.vapor_pressure.Psat_data_Perrys2_8.loc[ETHANOL]
    V = chemicals.volume.rho_data_Perry_8E_105_l.loc[ETHANOL]
    whole = {"T_range_K": [P.Tmin, P.Tmax]}
    pressure = dict(zip("ABCDE", [P.C1, P.C2, P.C3, P.C4, P.C5], strict=True), P_unit="Pa")
    density = dict(zip("ABCD", [V.C1, V.C2, V.C3, V.C4], strict=True), density_unit="mol/m3")
    flasher = flasher_with(
        write, vapor_pressure=whole | {"dippr101": pressure}, volume=whole | {"dippr105": density}
    )
    state = flasher.flash(T=330.0, VF=0.0)
    ln_P = P.C1 + P.C2 / 330.0 + P.C3 * math.log(330.0) + P.C4 * 330.0**P.C5
    assert pytest.approx(math.exp(ln_P), rel=1e-3) == state.P
    assert state.rho() == pytest.approx(V.C1 / V.C2 ** (1 + (1 - 330.0 / V.C3) ** V.C4), rel=1e-3)


@pytest.mark.parametrize(
    ("record", "message"),
    [
        ({"antoine": {k: v for k, v in ANTOINE.items() if k != "P_unit"}}, "P_unit: this is req"),
        ({"antoine": ANTOINE | {"P_unit": "psig"}}, "no unit of pressure"),
        ({"antoine": ANTOINE | {"C": -42.85}}, "check T_unit"),
        ({"antoine": ANTOINE | {"B": -1643.0}}, "B: .* greater than 0"),
        ({"antoine": ANTOINE, "coefficients_ln_Pa": [1.0]}, "exactly one of"),
        ({"dippr101": {"A": 1.0, "B": 50.0, "P_unit": "Pa"}}, "must rise"),
        ({"coefficients_ln_Pa": [1.0]}, "T_fit_K"),
    ],
)
def test_wrong_constants(write, record, message):
    with pytest.raises(rt.ParameterError, match=message):
        flasher_with(write, vapor_pressure=record)
