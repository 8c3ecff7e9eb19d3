import numpy as np
import pytest
import thermo
from fluids.constants import R

import rtpt_thermo as rt
from tests.equilibrium.made_up import flasher_of

IDS = ("water", "ethanol", "cyclohexane")
ACIDS, GASES = ("water", "formic acid", "acetic acid"), ("nitrogen", "ethanol", "propane")
ZS = [0.2, 0.5, 0.3]
VAPORS = {
    "virial": (IDS, "hayden-oconnell"),
    "ideal": (IDS, "ideal"),
    "dimers": (ACIDS, "hayden-oconnell"),
}
STATES = {
    "gas": (IDS, "gas", "hayden-oconnell", 380.0, 2e5),
    "gas past the virial range": (IDS, "gas", "hayden-oconnell", 300.0, 1.5e6),
    "gas of acids": (ACIDS, "gas", "hayden-oconnell", 390.0, 1e5),
    "cold gas of acids": (ACIDS, "gas", "hayden-oconnell", 290.0, 1e3),
    "liquid": (IDS, "liquid", "hayden-oconnell", 330.0, 2e6),
    "liquid above Tc": (IDS, "liquid", "hayden-oconnell", 600.0, 2e7),
    "liquid under an ideal vapor": (IDS, "liquid", "ideal", 330.0, 2e6),
    "liquid of acids": (ACIDS, "liquid", "hayden-oconnell", 330.0, 2e6),
    "liquid of gases": (GASES, "liquid", "hayden-oconnell", 330.0, 2e6),
    "liquid of gases under an ideal vapor": (GASES, "liquid", "ideal", 330.0, 2e6),
    "compressed liquid": (IDS, "liquid", "hayden-oconnell", 330.0, 2e7, True),
    "compressible liquid below Psat": (IDS, "liquid", "hayden-oconnell", 480.0, 1e6, True),
    "compressible liquid above Tc": (IDS, "liquid", "hayden-oconnell", 600.0, 2e7, True),
    "compressed liquid under an ideal vapor": (IDS, "liquid", "ideal", 330.0, 2e7, True),
}


@pytest.fixture(params=STATES.values(), ids=STATES)
def phase(request):
    IDs, kind, vapor, T, P, *volumes = request.param
    return getattr(flasher_of(*IDs, vapor=vapor, volumes=any(volumes)), kind).to(T=T, P=P, zs=ZS)


def slope(phase, name, variable, **held):
    """A central difference of one of the phase's methods."""
    held = held or {"T": phase.T, "P": phase.P}
    middle = phase.value(variable)
    low, high = (
        np.array(getattr(phase.to(zs=ZS, **held | {variable: middle * factor}), name)())
        for factor in (1.0 - 1e-5, 1.0 + 1e-5)
    )
    return (high - low) / (2e-5 * middle)


@pytest.mark.parametrize(
    ("name", "variable", "derivative"),
    [
        ("lnphis", "T", "dlnphis_dT"),
        ("lnphis", "P", "dlnphis_dP"),
        ("fugacities", "T", "dfugacities_dT"),
        ("phis", "P", "dphis_dP"),
        ("G", "T", "dG_dT"),
        ("G", "P", "dG_dP"),
        ("H", "T", "Cp"),
        ("H", "P", "dH_dP"),
        ("S", "T", "dS_dT"),
        ("S", "P", "dS_dP"),
        ("H_dep", "T", "Cp_dep"),
        ("V", "T", "dV_dT"),
        ("dV_dT", "T", "d2V_dT2"),
        ("Cp", "T", "d2H_dT2"),
        ("G_dep", "T", "dG_dep_dT"),
        ("dG_dT", "T", "d2G_dT2"),
    ],
)
def test_derivatives_in_T_and_P(phase, name, variable, derivative):
    expected = slope(phase, name, variable)
    assert getattr(phase, derivative)() == pytest.approx(expected, rel=2e-6, abs=1e-12)


def test_derivatives_in_the_amounts(phase):
    for j, step in enumerate(1e-6 * np.eye(3)):
        ns = [ZS + step, ZS - step]
        more, less = (phase.to(T=phase.T, P=phase.P, zs=list(n / n.sum())) for n in ns)
        expected = (np.array(more.lnphis()) - less.lnphis()) / 2e-6
        assert np.array(phase.dlnphis_dns())[:, j] == pytest.approx(expected, abs=1e-7)
        for name in ("H", "S", "V"):
            expected = (more.value(name) - less.value(name)) / 2e-6
            assert getattr(phase, f"d{name}_dns")()[j] == pytest.approx(expected, rel=1e-6)


def test_G_follows_from_the_fugacities(phase):
    G_dep = R * phase.T * np.dot(ZS, phase.lnphis())
    assert phase.G() - phase.G_ideal_gas() == pytest.approx(G_dep, rel=1e-10)


@pytest.mark.parametrize("IDs", [IDS, ACIDS])
def test_S_V_and_the_fugacities_of_the_gas_are_the_slopes_of_G(IDs):
    gas = flasher_of(*IDs).gas.to(T=390.0, P=1e5, zs=ZS)
    assert (-gas.S(), gas.V()) == pytest.approx([slope(gas, "G", v) for v in "TP"], rel=1e-7)

    def total(ns):
        return ns.sum() * gas.to(T=gas.T, P=gas.P, zs=list(ns / ns.sum())).G_dep() / (R * gas.T)

    slopes = [(total(ZS + step) - total(ZS - step)) / 2e-6 for step in 1e-6 * np.eye(3)]
    assert gas.lnphis() == pytest.approx(slopes, abs=1e-8)


def test_Z_of_the_virial_gas():
    gas = flasher_of(*IDS).gas.to(T=380.0, P=5e5, zs=ZS)
    assert gas.Z() == pytest.approx(1.0 + gas.B() * gas.P / (R * gas.T))


@pytest.mark.parametrize("IDs", [IDS, ACIDS])
def test_the_gas_at_constant_volume(IDs):
    gas = flasher_of(*IDs).gas.to(T=380.0, P=5e5, zs=ZS)
    T, P, V = gas.T, gas.P, gas.V()
    assert pytest.approx((P, T), rel=1e-12) == (gas.to(ZS, T=T, V=V).P, gas.to(ZS, P=P, V=V).T)
    for derivative, name, variable, held in [
        ("Cv", "U", "T", {"V": V}),
        ("dH_dT_V", "H", "T", {"V": V}),
        ("dS_dP_V", "S", "P", {"V": V}),
        ("dH_dV_T", "H", "V", {"T": T}),
        ("dH_dV_P", "H", "V", {"P": P}),
        ("d2P_dT2", "dP_dT", "T", {"V": V}),
        ("d2P_dTdV", "dP_dT", "V", {"T": T}),
        ("d2P_dV2", "dP_dV", "V", {"T": T}),
    ]:
        expected = slope(gas, name, variable, **held)
        assert getattr(gas, derivative)() == pytest.approx(expected, rel=1e-6), derivative
    with pytest.raises(rt.OutOfRangeError, match="virial range"):
        gas.to(ZS, T=T, V=1e-4)


@pytest.mark.parametrize(("IDs", "vapor"), VAPORS.values(), ids=VAPORS)
@pytest.mark.parametrize(
    ("name", "variable", "derivative"),
    [
        ("Cp", "P", "d2H_dTdP"),
        ("dH_dP", "P", "d2H_dP2"),
        ("dS_dP", "P", "d2S_dP2"),
        ("dG_dP", "T", "d2G_dPdT"),
        ("dG_dP", "P", "d2G_dP2"),
        ("dP_dT", "T", "d2P_dT2_PV"),
        ("dP_dT", "P", "d2P_dTdP"),
        ("dP_dV", "T", "d2P_dVdT_TP"),
        ("dP_dV", "P", "d2P_dVdP"),
        ("Cv", "T", "dCv_dT_P"),
        ("Cv", "P", "dCv_dP_T"),
        ("speed_of_sound", "T", "dspeed_of_sound_dT_P"),
        ("speed_of_sound", "P", "dspeed_of_sound_dP_T"),
    ],
)
def test_higher_derivatives_of_the_gas(IDs, vapor, name, variable, derivative):
    gas = flasher_of(*IDs, vapor=vapor).gas.to(T=380.0, P=2e5, zs=ZS)
    expected = slope(gas, name, variable)
    rounding = 1e-9 * abs(gas.value(name) / gas.value(variable))
    assert gas.value(derivative) == pytest.approx(expected, rel=2e-6, abs=rounding + 1e-18)


def test_the_gas_has_all_that_thermos_ideal_gas_has():
    assert set(dir(thermo.IdealGas)) <= set(dir(flasher_of(*IDS).gas))


@pytest.mark.parametrize(("T", "P"), [(420.0, 2e5), (320.0, 2e6)])
@pytest.mark.parametrize("held", ["H", "S"])
def test_slopes_at_constant_enthalpy_and_entropy(T, P, held):
    flasher, zs = flasher_of(*IDS), [0.5, 0.5, 0.0]
    (phase,) = flasher.flash(T=T, P=P, zs=zs).phases
    low, high = (flasher.flash(P=P * f, zs=zs, **{held: phase.value(held)}) for f in (0.99, 1.01))
    assert phase.value(f"dT_dP_{held}") == pytest.approx((high.T - low.T) / (0.02 * P), rel=1e-3)


@pytest.mark.parametrize("IDs", [IDS, ACIDS])
def test_the_liquid_agrees_with_thermos_own_formulas(IDs):
    liquid = flasher_of(*IDs).liquid.to(T=340.0, P=3e5, zs=ZS)
    stock = thermo.GibbsExcessLiquid
    assert isinstance(liquid, stock)
    assert isinstance(liquid.GibbsExcessModel, rt.RTPT)
    for name in ("phis", "dphis_dT", "H", "S", "Cp", "dH_dP"):
        assert getattr(liquid, name)() == pytest.approx(getattr(stock, name)(liquid), rel=1e-9)


def test_the_liquid_follows_a_list_that_was_changed():
    zs = list(ZS)
    first = flasher_of(*IDS).liquid.to(T=340.0, P=1e5, zs=zs)
    zs.reverse()
    expected = first.GibbsExcessModel.to_T_xs(340.0, zs).gammas()
    assert first.to(T=340.0, P=1e5, zs=zs).gammas() == expected


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("kind", ["gas", "liquid"])
@pytest.mark.parametrize("IDs", [IDS, ACIDS, GASES])
def test_everything_is_finite_from_30_to_2000_K(IDs, kind):
    names = ("lnphis", "phis", "dlnphis_dT", "dlnphis_dP", "dlnphis_dns", "H", "S", "Cp", "V")
    for T in np.geomspace(30.0, 2000.0, 25):
        for P in (1.0, 1e5, 1e8):
            phase = getattr(flasher_of(*IDs), kind).to(T=T, P=P, zs=ZS)
            assert all(np.isfinite(getattr(phase, name)()).all() for name in names)


def test_neither_phase_poses_as_the_other():
    flasher = flasher_of("1-hexanol", "hexane")

    def gas_less_liquid(T, P, zs):
        return np.dot(zs, flasher.gas.to(zs, T, P).lnphis()) - np.dot(
            zs, flasher.liquid.to(zs, T, P).lnphis()
        )

    for zs in ([1.0, 0.0], [0.5, 0.5], [0.0, 1.0]):
        for T in (30.0, 100.0, 298.15, 400.0, 480.0):
            assert all(gas_less_liquid(T, P, zs) > 0.0 for P in np.geomspace(3e6, 3e8, 20))
        assert all(gas_less_liquid(T, 1e6, zs) < 0.0 for T in np.linspace(600.0, 2000.0, 20))


@pytest.mark.parametrize("specs", [{"T": 350.0, "VF": 0.5}, {"P": 1e5, "H": -2e4}])
def test_the_phases_work_in_thermos_pure_flasher(specs):
    ours = flasher_of("ethanol")
    theirs = thermo.FlashPureVLS(ours.constants, ours.correlations, ours.gas, [ours.liquid], [])
    got, expected = theirs.flash(**specs), ours.flash(**specs)
    assert pytest.approx((expected.T, expected.P, expected.VF), rel=1e-6) == (got.T, got.P, got.VF)


@pytest.mark.parametrize("host", ["FlashVL", "FlashVLN"])
@pytest.mark.parametrize(
    ("IDs", "specs"),
    [
        (("1-hexanol", "hexane"), {"T": 298.15, "P": 2e5, "zs": [0.9, 0.1]}),
        (("1-hexanol", "hexane"), {"T": 298.15, "P": 2e7, "zs": [0.9, 0.1]}),
        (("1-hexanol", "hexane"), {"T": 380.0, "P": 1e5, "zs": [0.5, 0.5]}),
        (("1-hexanol", "hexane"), {"T": 1500.0, "P": 1e5, "zs": [0.5, 0.5]}),
        (("1-hexanol", "hexane"), {"VF": 0.4, "P": 1e5, "zs": [0.5, 0.5]}),
        (("1-hexanol", "hexane"), {"H": -20e3, "P": 1e5, "zs": [0.5, 0.5]}),
        (("ethanol", "cyclohexane"), {"T": 318.15, "VF": 0.0, "zs": [0.3, 0.7]}),
    ],
)
def test_the_phases_work_in_thermos_flashers(host, IDs, specs):
    ours = flasher_of(*IDs)
    liquids = {"liquid": ours.liquid} if host == "FlashVL" else {"liquids": ours.liquids[:2]}
    theirs = getattr(thermo, host)(ours.constants, ours.correlations, gas=ours.gas, **liquids)
    got, expected = theirs.flash(**specs), ours.flash(**specs)
    assert got.phase == expected.phase
    assert pytest.approx((expected.T, expected.P, expected.VF), rel=1e-5) == (got.T, got.P, got.VF)


def test_thermos_flasher_finds_two_liquids():
    ours = flasher_of("methanol", "cyclohexane")
    theirs = thermo.FlashVLN(ours.constants, ours.correlations, ours.liquids[:2], ours.gas)
    assert theirs.flash(T=300.0, P=1e5, zs=[0.5, 0.5]).phase == "LL"
