"""Every public member of a result gives a physical value, or an error that names the cause."""

import functools
import inspect
import re

import numpy as np
import pytest
import thermo

import rtpt_thermo as rt
from tests.equilibrium.made_up import flasher_of

IDS = ("water", "ethanol", "cyclohexane")
STATES = {
    "vapor": {"T": 400.0, "P": 1e5, "zs": [0.4, 0.2, 0.4]},
    "liquid without cyclohexane": {"T": 320.0, "P": 1e5, "zs": [0.5, 0.5, 0.0]},
    "two liquids": {"T": 320.0, "P": 1e5, "zs": [0.4, 0.2, 0.4]},
    "three phases": {"P": 1e5, "VF": 0.2, "zs": [0.4, 0.2, 0.4]},
    "bubble point": {"P": 1e5, "VF": 0.0, "zs": [0.4, 0.2, 0.4]},
    "dew point": {"P": 1e5, "VF": 1.0, "zs": [0.0, 0.5, 0.5]},
    "pure water boiling": {"P": 1e5, "VF": 0.5, "zs": [1.0, 0.0, 0.0]},
}
# Phases that a result may lack, thermo's own settings and plumbing, and its tables of constants.
NOT_PROPERTIES = {
    *("gas", "liquid_bulk", "solid_bulk", "lightest_liquid", "heaviest_liquid", "water_phase"),
    *("water_phase_index", "water_index", "assigned_phase", "force_phase", "phase_bulk"),
    *("eos_class", "eos_pure_instances", "HeatCapacityLiquids", "INCOMPRESSIBLE_CONST"),
    *("Cpgs_poly_fit", "use_Poynting_caloric", "use_phis_sat_caloric", "transfer_data"),
    *("as_json", "from_json", "from_IDs", "value", "is_same_model", "model_hash", "state_hash"),
    *("Hfs", "Gfs", "Sfs"),
    *("P_max_at_V", "T_max_at_V"),  # None tells thermo's solvers that there is no bound
    *thermo.ChemicalConstantsPackage.properties,
} - {"atom_fractions"}
RANGES = {
    r"Cp|Cv|Cp_ideal_gas|dH_dT(_P)?|dU_dT(_[PV])?": (20.0, 300.0),
    r"Cp_Cv_ratio|isentropic_exponent(_..)?": (0.9, 1.4),
    r"V": (1e-5, 0.04),
    r"rho_mass": (0.5, 1100.0),
    r"mu": (5e-6, 2e-3),
    r"k": (0.01, 0.7),
    r"sigma": (0.01, 0.08),
    r"Prandtl": (0.01, 30.0),
    r"kappa|isothermal_compressibility": (0.9e-5, 1.1e-5),
    r"isobaric_expansion": (1e-4, 4e-3),
    r"speed_of_sound_mass": (150.0, 500.0),
    r"dP_dV(_T)?": (-1e7, -1e6),
    r"Z": (1e-4, 1.0 + 1e-12),
    r"[VL]F|quality|beta(s|_.*|s_.*)?|[zw]s|activities": (0.0, 1.0 + 1e-12),
}


@functools.cache
def state_of(kind, vapor="hayden-oconnell"):
    return flasher_of(*IDS, vapor=vapor).flash(**STATES[kind])


def parts_of(state):
    parts = [state, state.bulk, state.liquid_bulk, *state.phases]
    return [part for part in parts if part is not None]


def evaluate(matter, name, state):
    member = getattr(matter, name)
    if not inspect.ismethod(member):
        return member
    known = {"T": state.T, "P": state.P, "zs": state.zs, "xs": state.zs, "phase": state.phases[0]}
    if name == "samples":
        return [copy.gammas() for copy in member(2, seed=0)]
    if name in ("to", "to_TP_zs"):
        return member(T=state.T, P=state.P, zs=state.zs)
    needed = [
        parameter.name
        for parameter in inspect.signature(member).parameters.values()
        if parameter.default is parameter.empty
        and parameter.kind is parameter.POSITIONAL_OR_KEYWORD
    ]
    return member(*(known[name] for name in needed))


def numbers_in(value):
    if isinstance(value, dict):
        value = list(value.values())
    if type(value) in (list, tuple, np.ndarray):
        return [number for item in value for number in numbers_in(item)]
    return [value] if value is None or isinstance(value, int | float | complex) else []


def faults(matter, state):
    for name in sorted(set(dir(matter)) - NOT_PROPERTIES):
        if name.startswith("_"):
            continue
        try:
            value = evaluate(matter, name, state)
        except rt.RTPTError:
            continue
        except Exception as error:  # noqa: BLE001 - any other error is a fault to list
            yield name, error
            continue
        largest = 1e28 if "count_flow" in name else 1e16
        ranges = (bounds for names, bounds in RANGES.items() if re.fullmatch(names, name))
        low, high = next(ranges, (-largest, largest))
        if not all(isinstance(x, int | float) and low <= x <= high for x in numbers_in(value)):
            yield name, value


@pytest.mark.parametrize("vapor", ["hayden-oconnell", "ideal"])
@pytest.mark.parametrize("kind", STATES)
def test_every_member_is_physical_or_refused(kind, vapor):
    state = state_of(kind, vapor)
    for matter in parts_of(state):
        assert list(faults(matter, state)) == [], type(matter)


@pytest.mark.filterwarnings("ignore:typical errors are assumed")
@pytest.mark.parametrize("kind", ["two liquids", "pure water boiling"])
def test_every_member_of_the_activity_model(kind):
    state = state_of(kind)
    assert list(faults(state.liquid0.GibbsExcessModel, state)) == []


def test_the_bulks_and_phases_of_a_stream():
    stream = thermo.EquilibriumStream(flasher_of(*IDS), n=2.0, **STATES["three phases"])
    for matter in parts_of(stream)[1:]:
        assert list(faults(matter, stream)) == [], type(matter)
    assert stream.gas.energy + stream.liquid_bulk.energy == pytest.approx(stream.energy)
    assert stream.liquid_bulk.beta_mass == pytest.approx(stream.liquid_bulk.m / stream.m)


@pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
def test_missing_data_are_named():
    flasher = flasher_of.__wrapped__("ethanol", "cyclohexane")
    for table in ("Hfgs", "Sfgs", "Hcs", "Vcs", "omegas", "rhol_60Fs_mass", "Vml_STPs"):
        getattr(flasher.constants, table)[1] = None
    flasher.correlations.HeatCapacityGases[1].method = None
    state = flasher.flash(P=1e5, VF=0.5, zs=[0.3, 0.7])
    for matter in parts_of(state):
        assert list(faults(matter, state)) == [], type(matter)
        for name in ("H", "Hc", "SG"):
            with pytest.raises(rt.ParameterError, match="lacks for cyclohexane"):
                matter.value(name)


@pytest.mark.parametrize("kind", STATES)
def test_the_everyday_properties_are_never_refused(kind):
    names = "V H S G U A Cp rho_mass mu k Prandtl isobaric_expansion Joule_Thomson H_reactive"
    for matter in parts_of(state_of(kind)):
        assert np.isfinite([matter.value(name) for name in names.split()]).all()


@pytest.mark.parametrize(
    ("kind", "name", "cause"),
    [
        *(
            (kind, name, "incompressible")
            for kind in ("liquid without cyclohexane", "three phases")
            for name in ("kappa", "Cv", "speed_of_sound_mass", "dP_dV", "dU_dP", "PIP")
        ),
        ("vapor", "sigma", "ask a liquid"),
        ("vapor", "energy", "flow rate"),
        ("vapor", "H_flow", "flow rate"),
        ("vapor", "liquid0", "0 liquids"),
        ("vapor", "Tmc", "critical point"),
        ("three phases", "fugacities", "one phase"),
        ("pure water boiling", "humidity_ratio", "pure water"),
    ],
)
def test_a_refusal_names_its_cause(kind, name, cause):
    with pytest.raises(rt.RTPTError, match=cause):
        state_of(kind).value(name)


@pytest.mark.parametrize("kind", ["liquid without cyclohexane", "three phases"])
def test_every_member_of_a_compressible_liquid(kind):
    state = flasher_of(*IDS, volumes=True).flash(**STATES[kind])
    for matter in parts_of(state):
        # The bounds of these are a gas's.
        gas_like = r"kappa|isothermal_comp|speed_of_sound_mass|d2?P_dV|isentropic_exponent"
        assert [f for f in faults(matter, state) if not re.match(gas_like, f[0])] == []


def test_a_compressibility_switches_on_all_that_needs_it():
    state = flasher_of(*IDS, volumes=True).flash(T=350.0, P=1e5, zs=[1.0, 0.0, 0.0])
    kappa, V = state.kappa(), state.V()
    assert kappa == pytest.approx(np.exp(-21.5), rel=1e-3)  # the middle of the record's range
    Cv = state.Cp() - state.T * V * state.isobaric_expansion() ** 2 / kappa
    sound = (state.Cp() / Cv / kappa / state.rho_mass()) ** 0.5
    assert state.Cv() == pytest.approx(Cv, rel=1e-10)
    assert state.speed_of_sound_mass() == pytest.approx(sound)
    assert np.isfinite([state.dCv_dT_P(), state.liquid0.dspeed_of_sound_dP_T()]).all()


def test_the_bulk_of_one_phase_has_that_phases_values():
    drop, gas = state_of("dew point"), state_of("vapor")
    for bulk, phase in ((drop.liquid_bulk, drop.liquid0), (gas.bulk, gas.gas)):
        for name in ("V", "H", "Cp", "S_ideal_gas", "dV_dT", "dT_dP_S", "mu", "fugacities"):
            assert bulk.value(name) == pytest.approx(phase.value(name)), name


def test_an_absent_component_has_the_K_of_a_trace():
    absent = state_of("dew point")
    trace = flasher_of(*IDS).flash(P=1e5, VF=1.0, zs=[1e-12, 0.5, 0.5])
    assert absent.Ks(absent.gas) == pytest.approx(trace.Ks(trace.gas))


def test_water_beside_absent_ethanol_is_water():
    state = flasher_of("ethanol", "water").flash(T=298.15, P=101325.0, zs=[0.0, 1.0])
    water = flasher_of("water").flash(T=298.15, P=101325.0)
    assert state.mu() == pytest.approx(0.00089, rel=0.005)
    for name in ("mu", "k", "sigma", "Prandtl"):
        assert state.value(name) == pytest.approx(water.value(name))


def fresh_flasher():
    return flasher_of.__wrapped__("ethanol", "cyclohexane")


def test_only_the_components_present_need_transport_data():
    flasher = flasher_of.__wrapped__("hexane", "ethanol", "cyclohexane")
    flasher.correlations.ViscosityLiquids[0].method = None
    flasher.correlations.ViscosityLiquids[0].method_P = None
    expected = flasher_of("ethanol", "cyclohexane").flash(T=320.0, P=1e5, zs=[0.3, 0.7]).mu()
    assert flasher.flash(T=320.0, P=1e5, zs=[0.0, 0.3, 0.7]).mu() == pytest.approx(expected)
    with pytest.raises(rt.ParameterError, match="no liquid viscosity of hexane"):
        flasher.flash(T=320.0, P=1e5, zs=[0.1, 0.2, 0.7]).mu()


@pytest.mark.parametrize(
    ("name", "record"), [("VaporPressures", "vapor_pressure"), ("VolumeLiquids", "volume")]
)
def test_a_stored_curve_refuses_another_correlation(name, record):
    curve = getattr(flasher_of("ethanol", "cyclohexane").correlations, name)[0]
    before = curve.T_dependent_property(330.0)
    for change in (
        lambda: curve.add_correlation("mine", "DIPPR100", 280.0, 360.0, A=1.0),
        lambda: curve.add_method(lambda T: 1.0),
        lambda: curve.add_tabular_data([300.0, 350.0], [1.0, 2.0]),
        lambda: setattr(curve, "method", "DIPPR_PERRY_8E"),
    ):
        with pytest.raises(rt.InputError, match=f"'{record}' record in a parameter file"):
            change()
    assert curve.T_dependent_property(330.0) == before


@pytest.mark.parametrize("name", ["HeatCapacityLiquids", "EnthalpyVaporizations", "VaporPressures"])
def test_a_correlation_that_the_flash_would_ignore_stops_it(name):
    flasher = fresh_flasher()
    held = getattr(flasher.correlations, name)
    if name == "VaporPressures":
        held[0] = thermo.VaporPressure(CASRN="64-17-5")
    else:
        held[0].add_method(lambda T: 100.0)
    with pytest.raises(rt.InputError, match=f"ignore the change in correlations.{name}.*file"):
        flasher.flash(T=320.0, P=1e5, zs=[0.3, 0.7])


def test_other_correlations_have_their_effect():
    flasher = fresh_flasher()
    flasher.correlations.HeatCapacityGases[0].add_correlation("mine", "DIPPR100", 200, 600, A=70.0)
    flasher.correlations.SurfaceTensions[0].add_method(lambda T: 0.05)
    state = flasher.flash(T=320.0, P=1e5, zs=[1.0, 0.0])
    assert (state.Cp_ideal_gas(), state.sigma()) == pytest.approx((70.0, 0.05))
