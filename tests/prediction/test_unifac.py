"""The vectorized UNIFAC and what it teaches, against ``thermo``'s own class."""

import numpy as np
import pytest
from chemicals.identifiers import search_chemical
from numpy.testing import assert_allclose
from thermo import unifac

from rtpt_thermo.prediction._excess_curves import Curves
from rtpt_thermo.prediction._teachers import TEACHERS, lessons
from rtpt_thermo.prediction._unifac import groups_of, unifac_of
from validation.scoring.models import ThermoModel

TABLES = {"Dortmund UNIFAC": unifac.DOUFIP2016, "UNIFAC 2.0": unifac.DOUF2IP}


def groups(*names):
    return [groups_of(found.CASs, found.smiles) for found in map(search_chemical, names)]


def thermos(table, counts):
    xs = [1 / len(counts)] * len(counts)
    return ThermoModel(
        unifac.UNIFAC.from_subgroups(
            300.0, xs, counts, version=1, interaction_data=TABLES[table], subgroups=unifac.DOUFSG
        )
    )


@pytest.mark.parametrize("table", TEACHERS)
@pytest.mark.parametrize(
    "names", [("water", "ethanol"), ("acetone", "chloroform", "methanol"), ("hexane", "decane")]
)
def test_unifac_is_thermos(table, names):
    rng, counts = np.random.default_rng(0), groups(*names)
    xs = np.vstack([np.eye(len(names)), rng.dirichlet(np.ones(len(names)), 5)])
    Ts = rng.uniform(260.0, 450.0, len(xs))
    ours, theirs = unifac_of(table, counts), thermos(table, counts)
    assert_allclose(ours.ln_gammas(Ts, xs), theirs.ln_gammas(Ts, xs), atol=1e-11)
    assert_allclose(ours.HE(Ts, xs), theirs.HE(Ts, xs), atol=1e-7)


def test_a_structure_without_a_number_gets_its_groups():
    assert groups_of(None, "OCCC") == {1: 1, 2: 2, 14: 1}  # CH3, CH2, primary OH


def test_a_missing_group_or_interaction_is_no_answer():
    water, thiol = groups("water", "ethanethiol")
    assert 29 not in unifac.DOUFIP2016[7]  # their main groups
    assert unifac_of("Dortmund UNIFAC", [water, thiol]) is None
    assert lessons(water, thiol)[1].tolist() == [0, 1]
    taught, answers = lessons(water, {})
    assert not taught.any()
    assert not answers.any()


@pytest.mark.parametrize("names", [("ethanol", "hexane"), ("acetone", "chloroform")])
def test_the_series_follows_each_teacher(names):
    counts, x1s = groups(*names), np.linspace(0.0, 1.0, 21)
    Ts, xs = np.full(len(x1s), 330.0), np.column_stack([x1s, 1 - x1s])
    for table, coefficients in zip(TEACHERS, lessons(*counts)[0], strict=True):
        series, teacher = Curves(coefficients, 0.0, 0.0, ""), thermos(table, counts)
        assert_allclose(series.at(Ts, x1s)[0], teacher.ln_gammas(Ts, xs), atol=0.02)
        # Its H^E is straight in T, so it is the teacher's as a mean over 1/T between its ends.
        span = 1.0 / np.linspace(1 / 285.0, 1 / 375.0, 25)
        ours = np.mean([series.at(T, x1s)[1] for T in span], axis=0)
        theirs = np.mean([teacher.HE(np.full(len(xs), T), xs) for T in span], axis=0)
        assert_allclose(ours, theirs, atol=40.0)
