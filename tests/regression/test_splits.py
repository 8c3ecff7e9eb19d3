"""Fits to two liquids, and fits that must keep to one."""

import dataclasses

import numpy as np
import pytest

from rtpt_thermo import RTPTWarning
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.regression import fit_parameters
from tests.regression.made_up import (
    BASE,
    GAP,
    GAPPED,
    PAIR,
    TERNARY,
    TERNARY_PAIRS,
    binary,
    bubble,
    isotherm,
    largest_gap,
    lowest_curvature,
    model,
    parameters_with,
    solubilities,
    split,
    tie_lines,
)
from validation.scoring.errors import DATA


def as_branches(lines):
    xs = np.concatenate([lines.xs, lines.xs_other])
    return dataclasses.replace(
        lines,
        T=np.tile(lines.T, 2),
        P=np.nan,
        xs=xs,
        xs_other=np.nan,
        ys=np.nan,
        values=np.nan,
        flags=(),
    )


@pytest.mark.parametrize("form", [lambda lines: lines, as_branches], ids=["tie lines", "branches"])
def test_a_binary_gap_is_found_from_a_base_without_one(form):
    base = parameters_with({GAPPED: {"a_ij": -0.3, "a_ji": -0.3}})
    assert lowest_curvature(model(GAPPED, base), 290.0) > 0.0
    fit = fit_parameters(form(solubilities()), parameters=base)
    found = split(model(GAPPED, fit.parameters), 275.0, 0.08, 0.85)
    assert found[::-1, 0] == pytest.approx(
        [solubilities().xs[0, 0], solubilities().xs_other[0, 0]], abs=0.002
    )
    assert (
        fit.reports[0].after["LLE_mole_fraction"]
        < 0.002
        < 0.2
        < fit.reports[0].before["LLE_mole_fraction"]
    )


def test_the_error_of_LLE_is_in_mole_fraction():
    lines = solubilities()
    published = np.array([split(model(GAPPED, BASE), T, 0.02, 0.9)[:, 0] for T in lines.T])
    expected = np.abs(published - np.column_stack([lines.xs_other[:, 0], lines.xs[:, 0]])).mean()
    before = fit_parameters(lines, parameters=BASE).reports[0].before
    assert before == pytest.approx({"LLE_mole_fraction": expected}, rel=1e-5)


def test_measured_solubilities_mend_the_published_gap():
    sets = read_measurements(DATA / "lle.csv", components=GAPPED)
    liquid = model(GAPPED, fit_parameters(sets, parameters=BASE).parameters)
    assert lowest_curvature(liquid, 315.0) < 0.0 < lowest_curvature(liquid, 325.0)  # UCST 319 K


@pytest.mark.parametrize("form", [lambda lines: lines, as_branches], ids=["tie lines", "branches"])
def test_ternary_LLE(form):
    lines = form(tie_lines())
    exact = fit_parameters(lines, parameters=parameters_with(TERNARY_PAIRS), terms=["a"])
    assert exact.reports[0].before["LLE_mole_fraction"] < 2e-4
    fit = fit_parameters(lines, parameters=BASE, terms=["a"], free=TERNARY_PAIRS)
    assert len(fit.pairs) == 3
    assert (
        fit.reports[0].after["LLE_mole_fraction"]
        < 0.002
        < 0.01
        < fit.reports[0].before["LLE_mole_fraction"]
    )
    found = split(model(TERNARY, fit.parameters), 288.15, 0.85, 0.1, 0.01)
    assert found[0] == pytest.approx(lines.xs[0], abs=0.005)


def test_ternary_tie_lines_from_a_base_without_a_gap():
    base = parameters_with({GAPPED: {"a_ij": -0.3, "a_ji": -0.3}})
    fit = fit_parameters(
        tie_lines(), parameters=base, terms=["a"], allow_split=True, free=TERNARY_PAIRS
    )
    assert fit.reports[0].after["LLE_mole_fraction"] < 0.003


def test_a_ternary_and_its_binaries_are_fitted_together():
    true = parameters_with(TERNARY_PAIRS)
    xs = np.random.default_rng(0).dirichlet([2.0, 2.0, 4.0], 15)
    sets = [
        solubilities(),
        isotherm(model(PAIR[::-1], true), 330.0),
        isotherm(model(TERNARY, true), 330.0, xs=xs),
    ]
    sets[2] = dataclasses.replace(sets[2], label="ternary")
    fit = fit_parameters(sets, parameters=BASE)
    for names in TERNARY_PAIRS:
        assert largest_gap(model(names, fit.parameters), model(names, true), 330.0) < 0.1
    assert fit.reports[2].after["bubble_pressure_percent"] < 0.2


def nearly_splitting(raised):
    """Pressures over a liquid just above its critical point, raised in the middle."""
    measured = isotherm(model(GAPPED, parameters_with({GAPPED: GAP})), 323.0, n=20)
    hump = 4.0 * measured.xs[:, 0] * measured.xs[:, 1]
    return dataclasses.replace(measured, P=measured.P * (1.0 + raised * hump), ys=np.nan)


def test_no_split_is_invented():
    measured = nearly_splitting(0.02)
    free = fit_parameters(measured, parameters=BASE, allow_split=True)
    assert lowest_curvature(model(GAPPED, free.parameters), 323.0) < 0.0
    assert any("forms two liquids" in remark for remark in free.remarks)
    fit = fit_parameters(measured, parameters=BASE, bootstrap=20)
    assert lowest_curvature(model(GAPPED, fit.parameters), 323.0) > 0.0
    assert fit.reports[0].after["bubble_pressure_percent"] < 2.0


def test_a_split_that_the_data_demand_is_kept_with_a_warning():
    names, xs = ("hexane", "cyclohexane"), binary([0.0, 1.0] * 3)
    huge = MeasuredSet(kind="gamma_inf", CASs=names, T=300.0, xs=xs, values=60.0)
    with pytest.warns(RTPTWarning, match="only with two liquids"):
        fit = fit_parameters(huge, parameters=BASE)
    assert fit.reports[0].after["ln_gamma_inf"] < 0.05


def test_the_bases_split_stays_where_no_liquid_was_measured():
    true = parameters_with({GAPPED: GAP})
    measured = isotherm(model(GAPPED, true), 290.0, xs=binary([0.01, 0.03, 0.06, 0.9, 0.95, 0.98]))
    fit = fit_parameters(measured, parameters=BASE)
    assert lowest_curvature(model(GAPPED, fit.parameters), 290.0) < 0.0


def test_the_pressure_over_a_gap_is_that_of_both_liquids():
    true = parameters_with({GAPPED: GAP})
    liquid = model(GAPPED, true)
    P = bubble(liquid, 285.0, split(liquid, 285.0, 0.08, 0.85))[0][0]
    flat = MeasuredSet(kind="VLE", CASs=GAPPED, T=285.0, P=P, xs=[0.2, 0.5, 0.7])
    fit = fit_parameters([flat, solubilities()], parameters=true)
    assert fit.reports[0].before["bubble_pressure_percent"] < 1e-4
