import json
import warnings

import pytest

import rtpt_thermo as rt
from rtpt_thermo.equilibrium import _feed
from tests.equilibrium.made_up import flasher_of, flasher_of_enemies

ZS = [0.5, 0.5]


@pytest.mark.parametrize(
    ("specs", "message"),
    [
        ({"T": 50.0, "P": 1e5}, "T = 50 K is outside"),
        ({"T": 300.0, "P": 1e10}, "P = 1e.10 Pa is outside"),
        ({"T": 600.0, "VF": 0.5}, "critical temperature of ethanol.*T=600.0, VF=0.5"),
        ({"P": 3e7, "VF": 0.5}, "virial range|no state has this vapor fraction"),
        ({"T": 700.0, "P": 5e7}, "virial range.*zs=.0.5, 0.5., T=700.0, P=50000000.0"),
        ({"P": 1e5, "H": 1e8}, "no state has this H within 100-2000 K"),
        ({"P": 1e5, "S": -1e5}, "no state has this S"),
    ],
)
def test_states_beyond_the_model_are_refused(specs, message):
    with pytest.raises(rt.OutOfRangeError, match=message):
        flasher_of("ethanol", "cyclohexane").flash(zs=ZS, **specs)


@pytest.mark.parametrize(
    ("IDs", "vapor", "specs", "message"),
    [
        (("ethanol", "hexane"), "hayden-oconnell", {"T": 520.0, "P": 4e6}, "virial range"),
        (("ethanol", "hexane"), "ideal", {"T": 700.0, "P": 5e6}, "too high for an ideal vapor"),
        (("ethanol", "hexane"), "ideal", {"T": 300.0, "P": 1e8}, "incompressible"),
        (("1-hexanol", "hexane"), "ideal", {"T": 520.0, "P": 5e6}, "critical temperature: hexane"),
    ],
)
def test_states_near_the_limits_are_warned_of(IDs, vapor, specs, message):
    with pytest.warns(rt.OutOfRangeWarning) as caught:
        flasher_of(*IDs, vapor=vapor).flash(zs=ZS, **specs)
    assert any(message in str(warning.message) for warning in caught)
    assert {warning.filename for warning in caught} == {__file__}


def test_a_record_out_of_range_is_named_once_in_a_run():
    flasher = flasher_of("ethanol", "cyclohexane")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default")
        for T in (280.0, 281.0, 282.0):
            flasher.flash(T=T, P=1e5, zs=ZS)
    assert [warning.filename for warning in caught] == [__file__]
    assert "ethanol (association)" in str(caught[0].message)


def test_unused_records_are_not_warned_of():
    flasher = flasher_of("ethanol", "cyclohexane")
    assert flasher.flash(T=600.0, P=1e5, zs=ZS).phase == "V"
    assert flasher.flash(T=282.0, P=1e5, zs=[0.0, 1.0]).phase == "L"


def test_too_many_components_are_refused_before_any_is_looked_up():
    with pytest.raises(rt.OutOfRangeError, match="at most 60 components, not 61"):
        rt.flasher(f"unknown {k}" for k in range(61))


def test_a_fourth_liquid_is_refused(tmp_path):
    CASs = ["110-54-3", "110-82-7", "64-17-5", "71-23-8"]
    with pytest.raises(rt.OutOfRangeError, match="4 liquids form"):
        flasher_of_enemies(tmp_path, CASs, 900.0, 0.2).flash(T=300.0, P=1e6, zs=[0.25] * 4)


def test_a_liquid_is_not_assumed_where_the_vapor_cannot_be_described(tmp_path):
    virial = {"Tc_K": 513.92, "Pc_Pa": 6.148e6, "gyration_radius_angstrom": 2.259}
    like_an_acid = virial | {"sources": ["made up"], "dipole_debye": 1.69, "eta": 4.5}
    document = {"format_version": 1, "base": "killian2022"}
    path = tmp_path / "dimers.json"
    path.write_text(json.dumps(document | {"components": {"64-17-5": {"virial": like_an_acid}}}))
    with pytest.raises(rt.OutOfRangeError, match="may be a liquid or a vapor"):
        rt.flasher(["ethanol"], parameters=path).flash(T=360.0, P=1e5)


def test_a_failure_holds_the_specification(monkeypatch):
    def fail(*_):
        raise rt.ConvergenceError("the phase split did not converge")

    monkeypatch.setattr(_feed, "settle", fail)
    with pytest.raises(rt.ConvergenceError, match=r"methanol \+ cyclohexane.*T=300.0, P=100000.0"):
        flasher_of("methanol", "cyclohexane").flash(T=300.0, P=1e5, zs=ZS)
