import dataclasses

import numpy as np
import pytest

from rtpt_thermo import InputError, RTPTWarning
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.regression import fit_parameters
from rtpt_thermo.regression._group import Group, PairOptions
from tests.regression.made_up import (
    BASE,
    CITED,
    PAIR,
    TRUE,
    binary,
    bubble,
    heats,
    isotherm,
    largest_gap,
    model,
    parameters_with,
    truth,
)
from validation.scoring.errors import DATA


def measurements(random=None, liquid=None):
    liquid = liquid or truth()
    return [*(isotherm(liquid, T, random) for T in (298.15, 338.15)), heats(liquid, 318.15, random)]


def fitted(fit, names=PAIR):
    return model(names, fit.parameters)


def test_noisy_data_give_their_terms_and_values():
    fit = fit_parameters(measurements(np.random.default_rng(1)), parameters=BASE)
    (pair,) = fit.pairs
    assert (pair.components, pair.terms) == (PAIR, ("a", "b"))
    for ij in ("ij", "ji"):
        found, true = (v[f"a_{ij}"] + v[f"b_{ij}_K"] / 318.15 for v in (pair.values, TRUE))
        assert found == pytest.approx(true, abs=0.05)
        assert pair.values[f"b_{ij}_K"] == pytest.approx(TRUE[f"b_{ij}_K"], abs=25.0)
    assert largest_gap(fitted(fit), truth(), 350.0) < 0.015


def test_intervals_cover_the_truth():
    covered = []
    for seed in range(12):
        sets = measurements(np.random.default_rng(seed))
        fit = fit_parameters(sets, parameters=BASE, terms=["a", "b"], bootstrap=60, seed=seed)
        intervals = fit.pairs[0].intervals
        assert set(intervals) == {"a_ij", "a_ji", "b_ij_K", "b_ji_K"}
        assert np.ptp(intervals["b_ji_K"]) < 80.0
        covered += [low < TRUE[key] < high for key, (low, high) in intervals.items()]
    assert np.mean(covered) >= 0.8


def test_an_interval_is_wide_where_the_data_say_nothing():
    sets = isotherm(truth(), 318.15, np.random.default_rng(0))
    fit = fit_parameters(sets, parameters=BASE, terms=["a", "b"], bootstrap=60)
    low, high = fit.pairs[0].intervals["b_ij_K"]
    assert low < TRUE["b_ij_K"] < high
    assert high - low > 300.0


def test_the_answer_is_the_same_twice_and_in_either_order():
    sets = measurements(np.random.default_rng(2))
    first, second = (fit_parameters(sets, parameters=BASE) for _ in range(2))
    assert first.parameters == second.parameters
    for turned in (
        [s.reordered(PAIR[::-1]) for s in sets],
        [sets[0].reordered(PAIR[::-1]), *sets[1:]],
    ):
        assert (
            largest_gap(fitted(fit_parameters(turned, parameters=BASE)), fitted(first), 320) < 1e-4
        )


def test_more_terms_are_taken_when_the_data_hold_them():
    liquid = model(
        PAIR, parameters_with({PAIR: TRUE | {"e_ij": 2.0, "a_ij": -11.3, "b_ij_K": 330.0}})
    )
    random = np.random.default_rng(0)
    sets = [isotherm(liquid, 320.0, random), *(heats(liquid, T, random) for T in (285, 320, 355))]
    fit = fit_parameters(sets, parameters=BASE)
    assert "e" in fit.pairs[0].terms
    assert max(report.after.get("HE_J_mol", 0.0) for report in fit.reports) < 5.0


def test_one_isotherm_leaves_the_bases_temperature_terms_and_alpha():
    odd = {"a_ij": -5.0, "b_ij_K": 500.0, "e_ij": 0.8, "a_ji": -0.6, "alpha": 0.42}
    fit = fit_parameters(isotherm(truth(), 318.15, n=3), parameters=parameters_with({PAIR: odd}))
    kept = {key: fit.pairs[0].values[key] for key in ("b_ij_K", "e_ij", "alpha")}
    assert kept == {"b_ij_K": 500.0, "e_ij": 0.8, "alpha": 0.42}
    assert fit.reports[0].after["bubble_pressure_percent"] < 0.5


def test_terms_that_are_not_fitted_keep_the_bases_values():
    names = ("methanol", "ethanol")
    held = {"scale_b_ij_K": 40.0, "dimer_a_ji": 0.4, "dimer_b_ij_K": -50.0, "solvation_eta": 1.2}
    held["bond_ji"] = {"kappa_cm3_mol": 2.0, "epsilon_K": 2500.0}
    base = parameters_with({names: held})
    measured = isotherm(model(names[::-1], base), 320.0)
    fit = fit_parameters(measured, parameters=base)
    record = model(names, fit.parameters)._mixture.pair_records[0, 1].model_dump(exclude_none=True)
    assert {key: record[key] for key in held} == held
    assert fit.reports[0].after["bubble_pressure_percent"] < 1e-3


def test_a_small_drift_of_pressures_does_not_upset_a_fitted_bases_enthalpy():
    base = model(PAIR, BASE)
    sets = [isotherm(base, T, n=9) for T in (330.0, 340.0, 350.0)]
    drifts = (1.015, 1.0, 0.985)
    sets = [dataclasses.replace(s, P=s.P * f, ys=np.nan) for s, f in zip(sets, drifts, strict=True)]
    fit = fit_parameters([*sets, heats(base, 340.0)], parameters=BASE, weights={"HE": 0})
    assert fit.reports[-1].after["HE_J_mol"] < 100.0  # R T² d(ln P)/dT of the drift is 1400


def test_enthalpies_alone_leave_the_bases_phase_equilibria():
    fit = fit_parameters(heats(truth(), 318.15), parameters=BASE)
    assert fit.reports[0].after["HE_J_mol"] < 0.1 * fit.reports[0].before["HE_J_mol"]
    xs = binary(np.linspace(0.1, 0.9, 9))
    ours, bases = (bubble(model(PAIR, p), 318.15, xs)[0] for p in (fit.parameters, BASE))
    assert ours == pytest.approx(bases, rel=0.01)


def test_b_alone_leaves_a():
    base = parameters_with({PAIR: TRUE | {"b_ij_K": 0.0, "b_ji_K": 0.0}})
    fit = fit_parameters(measurements(), parameters=base, terms=["b"])
    assert {key: fit.pairs[0].values[key] for key in TRUE} == pytest.approx(TRUE, abs=2.0)
    assert fit.pairs[0].values["a_ij"] == TRUE["a_ij"]


def test_a_misprint_has_little_weight_and_is_named():
    clean = measurements(np.random.default_rng(3))
    Ps = clean[0].P.copy()
    Ps[7] *= 10.0
    fit = fit_parameters([dataclasses.replace(clean[0], P=Ps), *clean[1:]], parameters=BASE)
    assert largest_gap(fitted(fit), truth(), 298.15) < 0.02
    assert any("x(ethanol) = 0.5" in remark for remark in fit.remarks)


def test_dew_points_without_liquids():
    sets = [dataclasses.replace(s, xs=np.nan) for s in measurements()[:2]]
    fit = fit_parameters(sets, parameters=BASE, terms=["a", "b"])
    assert largest_gap(fitted(fit), truth(), 318.15) < 0.03
    assert list(fit.reports[0].after) == ["bubble_pressure_percent"]
    exact = fit_parameters(sets, parameters=parameters_with({PAIR: TRUE}))
    assert exact.reports[0].before["bubble_pressure_percent"] < 1e-5


def test_limiting_activity_coefficients():
    Ts, xs = np.repeat([290.0, 315.0, 340.0], 2), binary([0.0, 1.0] * 3)
    values = np.exp(truth().ln_gammas(Ts, xs)[xs == 0.0])
    fit = fit_parameters(
        MeasuredSet(kind="gamma_inf", CASs=PAIR, T=Ts, xs=xs, values=values), parameters=BASE
    )
    assert largest_gap(fitted(fit), truth(), 315.0) < 0.05


def test_two_limiting_values_lead_away_from_a_residual_of_zero():
    # At τ = 0 both directions act alike, so that the nearest minimum is a poor one.
    both = MeasuredSet(
        kind="gamma_inf", CASs=["hexane", "ethanol"], T=300.0, xs=[0.0, 1.0], values=[8.0, 30.0]
    )
    assert fit_parameters(both, parameters=BASE).reports[0].after["ln_gamma_inf"] < 0.05


def test_cross_association_is_recovered():
    names = ("ethanol", "acetone")
    sites = {"acceptor_sites": 1, "donor_sites": 0, "kappa_cm3_mol": 1.0, "epsilon_chain_K": 1900.0}
    base = parameters_with(components={"acetone": {"association": CITED | sites}})
    true = {"scale_a_ij": 0.7, "a_ij": 0.3, "a_ji": 0.1}
    liquid = model(names, base.model_copy(update={"pairs": parameters_with({names: true}).pairs}))
    fit = fit_parameters(measurements(np.random.default_rng(0), liquid), parameters=base)
    assert "scale_a" in fit.pairs[0].terms
    assert fit.pairs[0].values["scale_a_ji"] == 0.0  # acetone gives no bonds
    assert largest_gap(fitted(fit, names), liquid, 318.15) < 0.03


def test_reported_errors_are_those_of_the_saved_file(tmp_path):
    sets = measurements(np.random.default_rng(4))
    fit = fit_parameters(sets, parameters=BASE, weights={sets[1].label: 0})
    fit.save(tmp_path / "own.json")
    for parameters, which in ((BASE, "before"), (tmp_path / "own.json", "after")):
        liquid = model(PAIR, parameters)
        for measured, report in zip(sets[:2], fit.reports, strict=False):
            Ps, ys = bubble(liquid, measured.T, measured.xs)
            assert getattr(report, which) == pytest.approx(
                {
                    "bubble_pressure_percent": 100.0 * np.abs(Ps / measured.P - 1.0).mean(),
                    "vapor_mole_fraction": np.abs(ys - measured.ys).mean(),
                },
                rel=1e-4,
            )
    record = liquid.provenance()[-1]
    assert (record.origin, record.sources) == ("fitted", (sets[0].label, sets[2].label))
    assert model(PAIR, BASE).provenance()[-1].T_range == (290.0, 420.0)
    assert record.T_range == (288.0, 420.0)  # the base's, and 10 K past the coldest point
    assert record.left_out_errors == fit.reports[1].after
    assert record.fitted_errors == fit.reports[0].after | fit.reports[2].after


def test_weights_decide_between_sets_that_disagree():
    ours, theirs = isotherm(truth(), 320.0), isotherm(model(PAIR, BASE), 320.0)
    for label, liquid in (("VLE at 320 K", truth()), ("VLE at 320 K (2)", model(PAIR, BASE))):
        fit = fit_parameters([ours, theirs], parameters=BASE, weights={label: 100.0})
        assert largest_gap(fitted(fit), liquid, 320.0) < 0.02


def test_a_weight_of_zero_on_y_ignores_the_vapor():
    right = isotherm(truth(), 320.0)
    wrong = dataclasses.replace(right, ys=right.xs)
    fit = fit_parameters(wrong, parameters=BASE, weights={"y": 0})
    assert largest_gap(fitted(fit), truth(), 320.0) < 0.02


def test_swapped_components_are_warned_of():
    right = isotherm(model(("1-butanol", "cyclohexane"), BASE), 320.0)
    with pytest.warns(RTPTWarning, match="order of the components"):
        fit_parameters(dataclasses.replace(right, xs=right.xs[:, ::-1], ys=np.nan), parameters=BASE)


def test_unusable_points_are_listed():
    good = isotherm(truth(), 320.0, xs=binary([0.0, 0.1, 0.3, 0.5, 0.7, 0.9]))
    spoilt = dataclasses.replace(good, P=good.P * [1.1, 1, 1, 1, 1, 1], flags=[""] * 5 + ["wet"])
    celsius = dataclasses.replace(heats(truth(), 320.0), T=47.0)
    fit = fit_parameters([spoilt, celsius], parameters=BASE)
    reasons = [reason.split()[:2] for _, reason in fit.skipped]
    assert reasons == [["flagged", "wet"], ["a", "pure"], ["T", "is"]]
    assert len(fit.reports[0].measured) == 4
    assert "pure cyclohexane" in fit.remarks[0]
    assert len(fit_parameters(spoilt, parameters=BASE, keep_flagged=True).reports[0].measured) == 5


def test_association_comes_first_and_each_pair_is_fitted():
    infrared = read_measurements(DATA / "free_hydroxyl_fractions.csv", components=PAIR)[0]
    other = ("1-propanol", "cyclohexane")
    sets = [*measurements(), infrared, isotherm(model(other, BASE), 360.0)]
    fit = fit_parameters(sets, parameters=BASE, epsilon_chain=2600.0)
    assert [pair.components for pair in fit.pairs] == [PAIR, other]
    records = fitted(fit).provenance()
    assert {record.origin for record in records} == {"fitted"}
    assert fitted(fit)._mixture.compounds[0].association.epsilon_chain_K == 2600.0
    Ps = bubble(fitted(fit), sets[0].T, sets[0].xs)[0]
    assert np.abs(Ps / sets[0].P - 1.0).mean() < 0.005


def test_one_papers_fit_predicts_anothers_data(measured_folder):
    names = ["ethanol", "heptane"]
    sets = read_measurements(measured_folder / "compilations" / "vle.csv", components=names)
    sets = [s for s in sets if ":602" in s.label or ":606" in s.label]
    fit = fit_parameters(sets, parameters=BASE, weights={sets[-1].label: 0})
    before, after = (errors["bubble_pressure_percent"] for errors in fit.reports[-1][2:])
    assert fit.reports[-1].weight == 0
    assert after < 1.5 < before


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"terms": ["a", "alfa"]}, "a term must be one of"),
        ({"terms": "ab"}, "terms must be a list"),
        ({"terms": ["a", "e"]}, "only with a and b"),
        ({"terms": ["scale_a"]}, "no cross association"),
        ({"weights": {"VLEE": 1.0}}, "not for 'VLEE'"),
        ({"weights": {"HE": -1.0}}, "negative"),
        ({"weights": {"HE": float("nan")}}, "finite"),
        ({"weights": {"vle": 0, "HE": 0}}, "weight above 0"),
        ({"weights": [1.0]}, "dict"),
        ({"vapor": "real"}, "vapor must be one of"),
        ({"epsilon_chain": 2500.0}, "need X.A"),
        ({"executor": 2}, "Executor"),
        ({"parameters": "kilian2022"}, "did you mean"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        fit_parameters(measurements(), **{"parameters": BASE} | options)


def test_no_sets():
    with pytest.raises(InputError, match="no points to fit"):
        fit_parameters([])


@pytest.mark.parametrize("base", [BASE, "killian2022-ch5"])
def test_holding_the_bonds_changes_no_residual(base):
    liquid = model(PAIR, base)
    limits = MeasuredSet(kind="gamma_inf", CASs=PAIR, T=300.0, xs=[0.0, 1.0], values=9.0)
    options = PairOptions(("a", "b"), "hayden-oconnell", 1.0, False)
    group = Group([*measurements(), limits], [1.0] * 4, liquid._mixture.records(), options)
    objective, moved = group.objective, np.array([0.4, -0.3, 0.2, 0.5])
    held = [block.with_bonds_of(objective.model(0.0 * moved)) for block in objective.data]
    quick = np.concatenate(objective.evaluate(held, moved, False))
    assert quick == pytest.approx(objective.data_residuals(moved), abs=1e-9)
