"""A fit keeps what its base knows."""

import json

import numpy as np
import pytest
from scipy.optimize import brentq

import rtpt_thermo as rt
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.regression import fit_parameters
from tests.regression.made_up import binary, bubble, largest_gap, model

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
BASE, AQUEOUS = "default-1", ("ethanol", "water")
# Made up, in the shape of a paper's table.
ORGANIC = [[0.82, 0.06], [0.71, 0.12], [0.55, 0.19], [0.44, 0.22], [0.30, 0.25]]
WATERY = [[0.007, 0.023], [0.008, 0.047], [0.011, 0.074], [0.013, 0.088], [0.021, 0.114]]


def tie_lines(third="MTBE"):
    Ts = [326.0, 326.5, 327.5, 328.0, 329.0]
    CASs = ["1634-04-4" if third == "MTBE" else third, *AQUEOUS]
    return MeasuredSet(kind="LLE", CASs=CASs, T=Ts, xs=ORGANIC, xs_other=WATERY)


def azeotrope(parameters):
    liquid = model(AQUEOUS, parameters)
    return brentq(lambda x: bubble(liquid, 351.3, binary([x]))[1][0, 0] - x, 0.6, 0.99)


def record(names, parameters):
    return model(names, parameters).provenance()[-1]


def biased(x1s, T, factor):
    Ps = bubble(model(AQUEOUS, BASE), T, binary(x1s))[0]
    return MeasuredSet(kind="VLE", CASs=AQUEOUS, T=T, P=factor * Ps, xs=x1s)


def test_tie_lines_leave_a_fitted_pair_and_fit_the_others():
    fit = fit_parameters(tie_lines(), parameters=BASE)
    assert record(AQUEOUS, fit.parameters) == record(AQUEOUS, BASE)
    assert largest_gap(model(AQUEOUS, fit.parameters), model(AQUEOUS, BASE), 351.0) == 0.0
    assert fit.reports[0].after["LLE_mole_fraction"] < 0.01
    assert any("ethanol + water is kept" in remark for remark in fit.remarks)
    for pair in fit.pairs:
        assert record(pair.components, fit.parameters).T_range == (273.0, 400.0)


def test_a_ternary_of_known_pairs_moves_them_little():
    fit = fit_parameters(tie_lines("cyclohexane"), parameters=BASE)  # far from the truth
    assert len(fit.pairs) == 3
    assert azeotrope(fit.parameters) == pytest.approx(azeotrope(BASE), abs=0.02)


@pytest.mark.parametrize(
    "narrow",
    [
        lambda: biased([0.02, 0.04, 0.06, 0.08], 330.0, 1.08),
        lambda: biased([0.45, 0.5, 0.55], 298.15, 0.95),
        lambda: MeasuredSet(kind="gamma_inf", CASs=AQUEOUS, T=298.15, xs=[0.0], values=6.0),
        lambda: MeasuredSet(kind="HE", CASs=AQUEOUS, T=298.15, xs=[0.1, 0.15], values=-900.0),
    ],
    ids=["dilute", "cold", "one limit", "two heats"],
)
def test_narrow_data_leave_the_azeotrope_and_the_range(narrow):
    fit = fit_parameters(narrow(), parameters=BASE)
    assert azeotrope(fit.parameters) == pytest.approx(azeotrope(BASE), abs=0.01)
    assert record(AQUEOUS, fit.parameters).T_range == record(AQUEOUS, BASE).T_range
    assert set(record(AQUEOUS, BASE).sources) < set(record(AQUEOUS, fit.parameters).sources)
    ((name, after),) = fit.reports[0].after.items()
    assert after < fit.reports[0].before[name]


def test_wide_data_are_followed():
    x1s = np.linspace(0.03, 0.97, 15)
    fit = fit_parameters(biased(x1s, 330.0, 1.0 + 0.12 * x1s * (1.0 - x1s)), parameters=BASE)
    errors = [each["bubble_pressure_percent"] for each in fit.reports[0][2:]]
    assert errors[1] < 0.35 * errors[0]


def test_a_freed_pair_follows_the_data_alone():
    narrow = biased([0.45, 0.5, 0.55], 298.15, 0.95)
    fit = fit_parameters(narrow, parameters=BASE, free=[("water", "ethanol")])
    assert fit.reports[0].after["bubble_pressure_percent"] < 0.3
    assert len(fit_parameters(tie_lines(), parameters=BASE, free=[AQUEOUS]).pairs) == 3


def test_a_held_pair_stays_and_its_sets_are_only_judged():
    held = ("1634-04-4", "ethanol")
    sets = [tie_lines(), biased([0.3, 0.5], 330.0, 1.1)]
    fit = fit_parameters(sets, parameters=BASE, hold=[held, AQUEOUS])
    assert [pair.components[1] for pair in fit.pairs] == ["water"]
    assert record(held, fit.parameters) == record(held, BASE)
    assert [report.weight for report in fit.reports] == [1.0, 0.0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"hold": AQUEOUS}, "list of pairs"),
        ({"free": [("ethanol", "hexane")]}, "none of the sets"),
        ({"hold": [AQUEOUS], "free": [AQUEOUS[::-1]]}, "both held and freed"),
        ({"hold": [AQUEOUS]}, "not held"),
    ],
)
def test_bad_pairs(options, message):
    with pytest.raises(rt.InputError, match=message):
        fit_parameters(biased([0.3, 0.5], 330.0, 1.0), parameters=BASE, **options)


def test_the_command_holds_and_frees_and_names_the_edition(rtpt, tmp_path):
    rows = [",".join(map(str, [327, *one, *two])) for one, two in zip(ORGANIC, WATERY, strict=True)]
    heading = ["# components: 1634-04-4, ethanol, water", "T (K),x1_I,x2_I,x1_II,x2_II"]
    (tmp_path / "lines.csv").write_text("\n".join(heading + rows))
    choices = ("--free", *AQUEOUS, "--hold", "ethanol", "1634-04-4", "--parameters", BASE)
    outcome = rtpt("fit", tmp_path / "lines.csv", *choices, "-o", tmp_path / "t.json")
    assert "ethanol (i) + water (j): fitted" in outcome.out
    assert "ether (i) + ethanol" not in outcome.out
    written = json.loads((tmp_path / "t.json").read_text(encoding="utf-8"))
    assert (written["format_version"], written["base"]) == (2, BASE)


def test_a_compound_that_the_base_lacks_needs_no_file():
    boiling = {"T": [335.8, 337.3, 337.3, 335.3, 332.0], "xs": [0.10, 0.27, 0.47, 0.65, 0.85]}
    names = ["acetone", "chloroform"]
    fit = fit_parameters(MeasuredSet(kind="VLE", CASs=names, P=101325, **boiling), parameters=BASE)
    flasher = rt.flasher(names, parameters=fit.parameters, strict=True)
    assert pytest.approx(337.3, abs=0.3) == flasher.flash(P=101325.0, VF=0.0, zs=[0.27, 0.73]).T


@pytest.mark.parametrize("name", ["acetic acid", "nitrogen", "sodium chloride"])
def test_a_compound_that_needs_other_physics_is_not_taken_as_a_plain_liquid(name):
    heats = MeasuredSet(kind="HE", CASs=["water", name], T=300.0, xs=[0.3, 0.5], values=100.0)
    with pytest.raises(rt.ParameterError, match=name):
        fit_parameters(heats, parameters=BASE)
