"""V^E and compressibility, on made-up records: one G behind the phases and every solver."""

import json
import pickle

import numpy as np
import pytest
from fluids.constants import R, atm
from scipy.integrate import quad

import rtpt_thermo as rt
from rtpt_thermo import diagrams
from rtpt_thermo.activity._excess import hessian_at
from rtpt_thermo.equilibrium._bubble_point import bubble_pressures
from rtpt_thermo.equilibrium._dew_point import dew_pressures
from tests.equilibrium.made_up import WITH_VOLUMES, checked_flash, flasher_of
from tests.phases.test_phases import IDS, ZS, slope

STATES = [(330.0, 2e7), (480.0, 1e6), (600.0, 2e7), (300.0, 1e3)]


def with_volumes(*IDs, vapor="hayden-oconnell"):
    return flasher_of(*IDs, vapor=vapor, volumes=True)


def test_muggianus_rule_gives_the_values_of_a_separate_script():
    flasher = with_volumes("water", "methanol", "ethanol", "2-propanol")
    liquid = flasher.liquid.to(T=298.15, P=atm, zs=[0.4, 0.3, 0.2, 0.1])
    partials = 1e6 * (np.array(liquid.dnV_dns()) - liquid.Vms())
    assert 1e6 * liquid.VE() == pytest.approx(-1.0039628, abs=1e-7)
    assert partials == pytest.approx([-1.7081316, -0.5253556, -0.6073716, -0.4162916], abs=1e-7)


def test_the_order_of_the_components_does_not_matter():
    first = with_volumes(*IDS).liquid.to(T=330.0, P=2e7, zs=ZS)
    second = with_volumes(*IDS[::-1]).liquid.to(T=330.0, P=2e7, zs=ZS[::-1])
    assert first.dnV_dns() == pytest.approx(second.dnV_dns()[::-1], rel=1e-12)


@pytest.mark.parametrize(("T", "P"), STATES)
@pytest.mark.parametrize(
    ("name", "variable", "derivative"),
    [
        ("G", "P", "V"),
        ("V", "P", "dV_dP"),
        ("dV_dP", "P", "d2V_dP2"),
        ("dV_dP", "T", "d2V_dTdP"),
        ("Cp", "P", "d2H_dTdP"),
        ("Vms", "T", "dVms_dT"),
        ("dVms_dT", "T", "d2Vms_dT2"),
        ("gammas", "T", "dgammas_dT"),
        ("Poyntings", "T", "dPoyntings_dT"),
        ("Poyntings", "P", "dPoyntings_dP"),
        ("dPoyntings_dT", "T", "d2Poyntings_dT2"),
        ("dPoyntings_dP", "T", "d2Poyntings_dPdT"),
    ],
)
def test_derivatives(T, P, name, variable, derivative):
    liquid = with_volumes(*IDS).liquid.to(T=T, P=P if variable == "T" else max(P, 1e6), zs=ZS)
    expected = slope(liquid, name, variable)
    assert getattr(liquid, derivative)() == pytest.approx(expected, rel=1e-5, abs=0.0)


def test_the_fugacity_is_the_product_of_its_named_parts():
    liquid = with_volumes(*IDS).liquid.to(T=330.0, P=2e7, zs=ZS)
    parts = ZS, liquid.gammas(), liquid.Psats(), liquid.phis_sat(), liquid.Poyntings()
    assert liquid.fugacities() == pytest.approx(np.prod(parts, axis=0), rel=1e-10)
    dilute = liquid.to(T=330.0, P=2e7, zs=[0.0, 0.625, 0.375])
    assert liquid.gammas_infinite_dilution()[0] == pytest.approx(dilute.gammas()[0], rel=1e-12)


def test_a_pure_liquid_follows_taits_equation_from_an_unmoved_boiling_point():
    flasher, rigid = with_volumes("ethanol"), flasher_of("ethanol").flash(T=350.0, VF=0.0)
    boiling, pressed = flasher.flash(T=350.0, VF=0.0), flasher.flash(T=350.0, P=4e7)
    assert (boiling.P, boiling.V()) == pytest.approx((rigid.P, rigid.V()), rel=1e-10)

    def volume(P):
        return rigid.V() * (1.0 - 0.0894 * np.log1p(np.exp(-20.2) * (P - rigid.P) / 0.0894))

    assert pressed.V() == pytest.approx(volume(4e7), rel=1e-10)
    assert pressed.G() - boiling.G() == pytest.approx(quad(volume, rigid.P, 4e7)[0], rel=1e-8)


def test_the_ideal_vapor_keeps_the_density_and_its_plain_fugacities():
    ideal, real = (
        with_volumes(*IDS, vapor=vapor).liquid.to(T=330.0, P=2e7, zs=ZS)
        for vapor in ("ideal", "hayden-oconnell")
    )
    assert (ideal.V(), ideal.kappa()) == pytest.approx((real.V(), real.kappa()), rel=1e-12, abs=0)
    plain = flasher_of(*IDS, vapor="ideal").liquid.to(T=330.0, P=2e7, zs=ZS)
    assert (ideal.lnphis(), ideal.H()) == (plain.lnphis(), plain.H())


def test_the_solvers_hessian_is_the_slope_of_their_gradient():
    liquid, T = with_volumes(*IDS).liquid.vapor_model.liquid_at(5e7), 330.0

    def gradient(place):
        ns = place[None, :3]
        return liquid.gradients(place[3], ns)[0] * [1.0, 1.0, 1.0, ns.sum()]

    steps = np.diag([1e-6, 1e-6, 1e-6, 1e-3])
    middle = np.array([*ZS, T])
    slopes = [(gradient(middle + s) - gradient(middle - s)) / (2 * s.sum()) for s in steps]
    assert hessian_at(*liquid, T, np.array(ZS)) == pytest.approx(np.array(slopes), rel=1e-6)


def test_pressure_moves_a_liquid_split_as_the_volumes_say():
    flasher, feed = with_volumes("methanol", "cyclohexane"), {"T": 300.0, "zs": [0.5, 0.5]}
    low, high = (checked_flash(flasher, P=P, **feed) for P in (atm, 3e7))
    assert np.ptp([x.zs[0] for x in high.liquids]) > np.ptp([x.zs[0] for x in low.liquids]) + 0.005
    assert high.liquid0.fugacities() == pytest.approx(high.liquid1.fugacities(), rel=1e-9)
    rise = flasher.flash(P=3.001e7, **feed).G() - flasher.flash(P=2.999e7, **feed).G()
    assert rise / 2e4 == pytest.approx(high.V(), rel=1e-6)


@pytest.mark.parametrize("names", ["TV", "VH", "VU", "PH"])
def test_a_compressed_liquid_is_found_again(names):
    flasher = with_volumes("water", "ethanol")
    state = flasher.flash(T=320.0, P=5e6, zs=[0.6, 0.4])
    found = flasher.flash(zs=state.zs, **{name: state.value(name) for name in names})
    assert pytest.approx((state.T, state.P), rel=1e-5) == (found.T, found.P)


def test_the_light_solvers_agree_with_the_flash():
    flasher, Ts, zs = with_volumes("water", "ethanol"), np.array([415.0]), np.array([[0.7, 0.3]])
    bubble, dew = (flasher.flash(T=415.0, VF=VF, zs=zs[0]) for VF in (0.0, 1.0))
    system = flasher.liquid.vapor_model
    assert bubble_pressures(system, Ts, zs).Ps[0] == pytest.approx(bubble.P, rel=1e-9)
    found = dew_pressures(system, Ts, zs, np.array([1e6]), np.array([1e7]))
    assert found[0] == pytest.approx(dew.P, rel=3e-7)
    plain = flasher_of("water", "ethanol").flash(T=415.0, VF=0.0, zs=zs[0])
    assert abs(bubble.P / plain.P - 1.0) > 3e-5


@pytest.mark.parametrize(
    ("IDs", "condition"),
    [
        (("methanol", "cyclohexane"), {"T": 300.0}),
        (("methanol", "cyclohexane"), {"P": 3e4}),
        (IDS, {"P": 4e5}),
    ],
)
def test_azeotropes_have_equal_fugacities(IDs, condition):
    flasher = with_volumes(*IDs)
    found = diagrams.azeotropes(flasher, **condition)
    assert any(azeotrope.heterogeneous for azeotrope in found)
    for each in found:
        gas = flasher.gas.to(T=each.T, P=each.P, zs=list(each.ys))
        for xs in each.liquids:
            liquid = flasher.liquid.to(T=each.T, P=each.P, zs=list(xs))
            assert liquid.fugacities() == pytest.approx(gas.fugacities(), rel=2e-7)


def test_a_stored_flasher_keeps_its_volumes():
    flasher = with_volumes(*IDS)
    state = flasher.flash(T=320.0, P=1e7, zs=[0.5, 0.5, 0.0])
    as_text = json.dumps(flasher.as_json())
    for copy in (pickle.loads(pickle.dumps(flasher)), type(flasher).from_json(json.loads(as_text))):
        again = copy.flash(T=320.0, P=1e7, zs=state.zs)
        assert (again.V(), again.kappa()) == (state.V(), state.kappa())
    assert pickle.loads(pickle.dumps(state)).liquid0.VE() == state.liquid0.VE()


def test_a_little_gas_leaves_the_compressibility_and_a_rigid_solvent_does_not():
    liquid = with_volumes("water", "nitrogen").liquid
    pure, aerated = (liquid.to(T=300.0, P=1e6, zs=[1.0 - z, z]).kappa() for z in (0.0, 1e-4))
    assert aerated == pytest.approx(pure, rel=1e-3)
    with pytest.raises(rt.OutOfRangeError, match="none for hexane"):
        with_volumes("ethanol", "hexane").flash(T=300.0, P=1e5, zs=[0.5, 0.5]).kappa()


def test_volumes_stay_positive_and_fall_with_pressure_wherever_a_flash_may_look():
    liquid = with_volumes(*IDS).liquid
    for T in np.geomspace(100.0, 2000.0, 12):
        states = [liquid.to(T=T, P=P, zs=ZS) for P in np.geomspace(1e-3, 1e9, 13)]
        assert all(state.V() > 0.0 >= state.dV_dP() for state in states)


def test_a_file_replaces_a_volume_in_either_order_and_leaves_the_pair(tmp_path):
    record = {"sources": ["mine"], "T_range_K": [290.0, 310.0], "a_cm3_mol": [-4.0, 2.0]}
    document = {"format_version": 2, "base": str(WITH_VOLUMES)}
    path = tmp_path / "mine.json"
    path.write_text(json.dumps(document | {"excess_volumes": {"64-17-5 7732-18-5": record}}))
    liquid = rt.flasher(IDS, parameters=path).liquid.to(T=300.0, P=atm, zs=[0.75, 0.25, 0.0])
    assert 1e6 * liquid.VE() == pytest.approx(0.1875 * (-4.0 - 1.0))
    assert liquid.gammas() == flasher_of(*IDS).liquid.to(T=300.0, P=atm, zs=liquid.zs).gammas()
    pressed = liquid.to(T=300.0, P=1e7, zs=liquid.zs)
    change = R * 300.0 * np.dot(liquid.zs, np.log(pressed.gammas()) - np.log(liquid.gammas()))
    assert change == pytest.approx((1e7 - atm) * liquid.VE())
