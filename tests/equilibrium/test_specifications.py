"""Each pair of specifications must lead back to the state that it was read from."""

import pytest
import thermo

import rtpt_thermo as rt
from tests.equilibrium.made_up import flasher_of

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.OutOfRangeWarning")

IDS = ("water", "ethanol", "cyclohexane")
STATES = {
    "vapor": {"T": 400.0, "P": 1e5, "zs": [0.4, 0.2, 0.4]},
    "liquid": {"T": 320.0, "P": 5e5, "zs": [0.5, 0.5, 0.0]},
    "two liquids": {"T": 320.0, "P": 5e5, "zs": [0.4, 0.2, 0.4]},
    "boiling": {"P": 1e5, "VF": 0.5, "zs": [0.7, 0.3, 0.0]},
    "three phases": {"P": 1e5, "VF": 0.3, "zs": [0.4, 0.2, 0.4]},
    "three-phase point": {"P": 1e5, "VF": 0.3, "zs": [0.5, 0.0, 0.5]},
    "pure boiling": {"P": 1e5, "VF": 0.4, "zs": [0.0, 1.0, 0.0]},
    "bubble point": {"P": 1e5, "VF": 0.0, "zs": [0.7, 0.3, 0.0]},
    "dew point": {"P": 1e5, "VF": 1.0, "zs": [0.7, 0.3, 0.0]},
}
LIQUIDS = ("liquid", "two liquids")
PAIRS = [
    *(f"{held}-{other}" for held in ("T", "P", "VF") for other in "VHSUGA"),
    *("V-H", "V-S", "V-U", "H-S"),
]
# An incompressible liquid's V and A do not depend on P; G is the same in coexisting phases.
LEVEL = {
    *((kind, pair) for kind in (*LIQUIDS, "bubble point") for pair in ("T-V", "T-A")),
    *((kind, pair) for kind in ("pure boiling", "three-phase point") for pair in ("T-G", "P-G")),
}
CASES = [
    (kind, pair)
    for kind in STATES
    for pair in PAIRS
    if "VF" in STATES[kind] or not pair.startswith("VF")
]


def place(state):
    return pytest.approx((state.T, state.P, state.VF), rel=1e-5, abs=1e-7)


def every_solution(flasher, specs):
    try:
        return [flasher.flash(**specs)]
    except rt.InputError as error:
        count, _, rest = str(error).partition(" ")
        if not rest.startswith("states have these values"):
            raise
        return [flasher.flash(**specs, solution=k) for k in range(int(count))]


@pytest.mark.parametrize(("kind", "pair"), CASES)
def test_round_trip(kind, pair):
    flasher = flasher_of(*IDS)
    origin = flasher.flash(**STATES[kind])
    specs = {name: origin.value(name) for name in pair.split("-")}
    if (kind, pair) in LEVEL:
        with pytest.raises(rt.InputError, match="do not fix the state"):
            flasher.flash(zs=origin.zs, **specs)
        return
    states = every_solution(flasher, specs | {"zs": origin.zs})
    assert [place(origin) == (state.T, state.P, state.VF) for state in states].count(True) == 1
    for state in states:
        assert {name: state.value(name) for name in specs} == pytest.approx(specs, rel=1e-7)
    if kind in ("boiling", "three phases", "pure boiling") and not {"G", "A", "VF"} & set(specs):
        assert len(states) == 1


def test_a_compressed_liquid_and_a_boiling_one_share_T_and_H():
    flasher = flasher_of(*IDS)
    liquid = flasher.flash(**STATES["liquid"])
    specs = {"T": liquid.T, "H": liquid.H(), "zs": liquid.zs}
    with pytest.raises(rt.InputError, match=r"2 states.*P = 500000 Pa, VF = 0\).*solution"):
        flasher.flash(**specs)
    assert [flasher.flash(**specs, solution=s).phase for s in ("low", "high", -1)] == [
        "VL",
        "L",
        "L",
    ]
    for solution in (2, "-S"):
        with pytest.raises(rt.InputError, match=f"not {solution!r}"):
            flasher.flash(**specs, solution=solution)


def test_the_enthalpy_of_an_ideal_vapor_does_not_fix_its_pressure():
    flasher = flasher_of(*IDS, vapor="ideal")
    gas = flasher.flash(**STATES["vapor"])
    with pytest.raises(rt.InputError, match="do not fix the state"):
        flasher.flash(T=gas.T, H=gas.H(), zs=gas.zs)
    assert place(gas) == (400.0, flasher.flash(T=gas.T, S=gas.S(), zs=gas.zs).P, 1.0)


@pytest.mark.parametrize("pair", ["T-V", "T-S", "T-H", "V-U"])
def test_a_vapor_above_its_critical_temperature(pair):
    flasher = flasher_of("ethanol")
    gas = flasher.flash(T=700.0, P=2e6)
    state = flasher.flash(**{name: gas.value(name) for name in pair.split("-")})
    assert place(gas) == (state.T, state.P, state.VF)


@pytest.mark.parametrize("specs", [{"T": 300.0, "V": 1e-5}, {"T": 300.0, "H": 1e5}])
def test_values_that_no_state_has(specs):
    with pytest.raises(rt.OutOfRangeError, match="no state has these values"):
        flasher_of("ethanol").flash(**specs)


@pytest.mark.parametrize(("T", "P", "pair"), [(200.0, 1e5, "P-V"), (300.0, 1e8, "T-S")])
def test_a_very_cold_or_compressed_liquid_is_found_if_no_other_state_fits(T, P, pair):
    flasher = flasher_of("cyclohexane")
    liquid = flasher.flash(T=T, P=P)
    state = flasher.flash(**{name: liquid.value(name) for name in pair.split("-")})
    assert place(liquid) == (state.T, state.P, state.VF)


def test_a_stream_takes_the_same_pairs():
    flasher = flasher_of(*IDS)
    tank = flasher.flash(**STATES["three phases"])
    stream = thermo.EquilibriumStream(flasher, zs=tank.zs, n=2.0, V=tank.V(), U=tank.U())
    assert place(tank) == (stream.T, stream.P, stream.VF)
    assert stream.StreamArgs().stream().energy == pytest.approx(2.0 * tank.H())
