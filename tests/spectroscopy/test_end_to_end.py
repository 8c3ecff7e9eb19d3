"""From files to association strengths, on spectra made from known populations."""

from dataclasses import replace

import pytest

import rtpt_thermo as rt
from rtpt_thermo import spectroscopy as ir
from rtpt_thermo.measurements import read_measurements
from validation.made_up import spectra as made_up
from validation.spectra.recovery import analyze, errors

CASES = [("skewed Gaussian", True), ("Voigt", False), ("hyperbolic secant", False)]


@pytest.fixture(scope="module", params=CASES, ids=str)
def case(request, tmp_path_factory):
    shape, regress = request.param
    return analyze(tmp_path_factory.mktemp("series"), shape=shape, regress=regress, seed=7)


def test_the_made_up_populations_match_an_independent_check_value():
    alpha, beta, _ = made_up.fractions(0.3 / (0.3 * 60 + 0.7 * 111), *made_up.strengths(318.15))
    assert (alpha, alpha + beta) == pytest.approx((0.062315729, 0.123896351), abs=1e-8)


def test_targets(case):
    worst = errors(*case)
    assert worst.pathlength < 0.002
    assert worst.XA < 0.02
    assert worst.dimer < 0.15
    assert worst.chain < 0.15


def test_the_saved_file_is_read_as_measurements(case, tmp_path):
    result, truths = case
    result.save(tmp_path / "xa.csv")
    sets = read_measurements(tmp_path / "xa.csv")
    assert {(each.kind, each.CASs) for each in sets} == {("XA", result.measured_set().CASs)}
    points = sorted(p for s in sets for p in zip(s.xs[:, 0], s.T, s.values, strict=True))
    for point, truth in zip(points, sorted(truths), strict=True):
        assert point[:2] == pytest.approx(truth[:2])
        assert point[2] == pytest.approx(truth.XA, abs=0.02)


@pytest.mark.parametrize("case", CASES[:1], indirect=True, ids=str)
def test_pathlengths_in_the_wrong_unit_are_not_regressed_away(case):
    series = case[0].series
    samples = tuple(replace(s, pathlength=10 * s.pathlength) for s in series.samples[::3])
    with pytest.raises(rt.InputError, match="times as much as the published"):
        ir.fit_attenuation(replace(series, samples=samples))
