"""Fits of V^E, to made-up points and to those of Guevara-Carrion, Fingerhut and Vrabec."""

import dataclasses

import numpy as np
import pandas as pd
import pytest

import rtpt_thermo as rt
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.regression import fit_parameters
from tests.equilibrium.made_up import WITH_VOLUMES
from validation.default_set.volumes.measured import QUATERNARY, QUATERNARY_CASS
from validation.survey.cases import MADE_UP

PAIR = ("ethanol", "cyclohexane")
X1S = np.linspace(0.0, 1.0, 13)


def true_VE(T, x1s):
    """In m³/mol."""
    return 1e-6 * x1s * (1.0 - x1s) * (2.0 + 0.02 * (T - 298.15) - 0.6 * (2.0 * x1s - 1.0))


def made_up(T=298.15, source="ours", error=0.0):
    values = true_VE(T, X1S) + 1e-6 * error
    return MeasuredSet(kind="VE", CASs=PAIR, T=T, xs=X1S, values=values, source=source)


def densities(ends=True):
    """With pure liquids of 59 and 109.5 cm³/mol, each some 0.6 % above the model's."""
    Vs = 1e-6 * (59.0 * X1S + 109.5 * (1.0 - X1S)) + true_VE(298.15, X1S)
    values = 1e-3 * (46.06844 * X1S + 84.15948 * (1.0 - X1S)) / Vs
    points = MeasuredSet(kind="density", CASs=PAIR, T=298.15, xs=X1S, values=values, source="ours")
    return points if ends else points.subset(slice(1, -1))


def worst_miss(fit, T):
    """In cm³/mol."""
    liquid = rt.flasher(PAIR, parameters=fit.parameters).liquid
    VEs = [liquid.to(T=T, P=1e5, zs=[x, 1.0 - x]).VE() for x in X1S]
    return 1e6 * np.abs(VEs - true_VE(T, X1S)).max()


def published(table):
    """The densities of a table, as a set for each mixture, with the pure liquids of Table 2."""
    rows = pd.read_csv(QUATERNARY)
    xs, CASs = rows[list(QUATERNARY_CASS)].to_numpy(), np.array(list(QUATERNARY_CASS.values()))
    for present in np.unique(xs[rows.table == table] > 0.0, axis=0):
        own = rows.table.isin([2, table]).to_numpy() & ~xs[:, ~present].any(axis=1)
        yield MeasuredSet(
            kind="density",
            CASs=CASs[present].tolist(),
            T=298.15,
            xs=xs[own][:, present],
            values=rows.rho_kg_m3[own],
            label=f"Table {table}: {present}",
            source="paper",
        )


def test_two_isotherms_give_the_series_and_move_nothing_else():
    fit = fit_parameters([made_up(288.15), made_up(318.15)], parameters=MADE_UP)
    assert worst_miss(fit, 303.15) < 0.005
    assert not fit.pairs
    assert fit.reports[0].before["VE_cm3_mol"] == pytest.approx(1e6 * made_up(288.15).values.mean())
    ours, base = (rt.RTPT.from_IDs(PAIR, parameters=p) for p in (fit.parameters, MADE_UP))
    assert ours.gammas() == base.gammas()


def test_one_isotherm_keeps_the_bases_slope_in_either_order():
    (fit,) = fit_parameters(
        made_up(320.0).reordered(PAIR[::-1]), parameters=WITH_VOLUMES
    ).excess_volumes
    assert (fit.values["b0_cm3_mol_K"], fit.values["b1_cm3_mol_K"]) == (0.02, 0.004)
    assert fit.values["a0_cm3_mol"] == pytest.approx(2.0, abs=0.02)


def test_densities_rest_on_their_own_pure_liquids():
    fit = fit_parameters(densities(), parameters=MADE_UP)
    assert worst_miss(fit, 298.15) < 0.005
    assert sum("no V^E can mend" in remark for remark in fit.remarks) == 2


def test_densities_without_pure_liquids_say_so_unless_they_come_with_their_VE():
    alone = fit_parameters(densities(ends=False), parameters=MADE_UP)
    assert sum("rests on the model's" in remark for remark in alone.remarks) == 2
    assert alone.reports[0].after["density_kg_m3"] < 1.0
    both = fit_parameters([densities(ends=False), made_up()], parameters=MADE_UP)
    assert worst_miss(both, 298.15) < 0.005
    assert not both.remarks


def test_a_misprint_and_a_wrong_study_are_outvoted():
    misprint = made_up(error=0.3 * (np.arange(13) == 4))
    wrong = made_up(source="wrong", error=X1S * (1.0 - X1S))
    fit = fit_parameters([misprint, made_up(source="theirs"), wrong], parameters=MADE_UP)
    assert worst_miss(fit, 298.15) < 0.02


def test_weights_choose_between_two_studies():
    other = dataclasses.replace(made_up(source="b", error=0.2 * X1S * (1.0 - X1S)), label="b")
    even, little, none = (
        worst_miss(fit_parameters([made_up(), other], parameters=MADE_UP, weights={"b": w}), 298.15)
        for w in (1.0, 0.1, 0.0)
    )
    assert even == pytest.approx(0.025, abs=0.005)
    assert none < little < 0.5 * even


def test_scattered_points_get_a_doubt_and_intervals():
    noisy = made_up(error=np.random.default_rng(0).normal(0.0, 0.25, 13))
    with pytest.warns(rt.RTPTWarning, match="misses the points"):
        fit = fit_parameters(noisy, parameters=MADE_UP, bootstrap=40)
    low, high = fit.excess_volumes[0].intervals["a0_cm3_mol"]
    assert high - low > 0.2
    assert "b0_cm3_mol_K" not in fit.excess_volumes[0].intervals


def test_measured_binaries_predict_the_measured_quaternary():
    (quaternary,) = published(5)
    fit = fit_parameters(
        [*published(3), quaternary], parameters=MADE_UP, weights={quaternary.label: 0.0}
    )
    report = fit.reports[-1]
    assert report.before["density_kg_m3"] > 15.0
    assert report.after["density_kg_m3"] < 1.5


def test_a_ternary_does_not_overrule_measured_binaries_unless_told():
    ternary = next(points for points in published(6) if "7732-18-5" in points.CASs)
    with pytest.raises(rt.InputError, match="--free"):
        fit_parameters(ternary, parameters=WITH_VOLUMES)
    fit = fit_parameters(ternary, parameters=WITH_VOLUMES, free=[ternary.CASs[:2]])
    assert [pair.components for pair in fit.excess_volumes] == [fit.reports[0].measured.names[:2]]
    assert fit.reports[0].after["density_kg_m3"] < fit.reports[0].before["density_kg_m3"]


def test_the_command_beside_other_data(rtpt, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cells = zip(X1S, densities().values, 2400.0 * X1S * (1.0 - X1S), strict=True)
    lines = ["x1,rho (kg/m3),HE (J/mol)", *(f"{x:.5f},{rho:.3f},{HE:.1f}" for x, rho, HE in cells)]
    (tmp_path / "a.csv").write_text("\n".join(lines))
    given = "a.csv", "--components", *PAIR, "--T", "25C"
    out = rtpt("fit", *given, "--parameters", MADE_UP, "-o", "a.json", "--plot", "a.svg").out
    assert all(words in out for words in ("a0_cm3_mol", "density_kg_m3", "HE_J_mol", "a.svg"))
    liquid = rt.flasher(PAIR, parameters="a.json").liquid.to(T=298.15, P=1e5, zs=[0.5, 0.5])
    assert 1e6 * liquid.VE() == pytest.approx(0.5, abs=0.005)
    table = rtpt(
        "diagram", "volume", *PAIR, "--T", "25C", "--parameters", "a.json", "--data", "a.csv"
    )
    assert table.out.count("measured") == len(X1S)
