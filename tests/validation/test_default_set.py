"""The fit of the default set, on a few pairs of the repository's own data."""

import numpy as np
import pytest

from rtpt_thermo.parameters._mixture import Mixture
from validation.default_set import build, cross_validation, remaining
from validation.default_set.global_fit import GlobalFit
from validation.default_set.priors import Form, first_variances
from validation.default_set.selection import paper_of
from validation.scoring.errors import DATA
from validation.scoring.models import dortmund, rtpt_model


@pytest.fixture(scope="module")
def fitted():
    evidence = build.Evidence(DATA)
    evidence.observations = [
        data for data in evidence.observations if data.mixture.names[1] == "cyclohexane"
    ][2:8]
    fit = GlobalFit(evidence.observations, evidence.sizes, Form(), first_variances())
    return evidence, fit, fit.solve([data.worths for data in evidence.observations], steps=15)


def test_written_records_are_the_model_that_was_fitted(fitted, monkeypatch):
    evidence, fit, unknowns = fitted
    monkeypatch.setattr(build, "ALL_PAIRS", [*fit.pairs, (0, 1)])
    parameters = build.parameter_set(evidence, fit, unknowns)
    Ts, xs = np.array([290.0, 350.0]), np.array([[0.02, 0.98], [0.6, 0.4]])
    for data, places in zip(fit.observations, fit.places, strict=True):
        data.predictions(unknowns[places])
        written = rtpt_model(Mixture(data.mixture.CASs, parameters)).ln_gammas(Ts, xs)
        assert written == pytest.approx(rtpt_model(data.mixture).ln_gammas(Ts, xs), abs=1e-4)


def test_a_paper_that_is_left_out_has_no_weight(fitted, monkeypatch):
    evidence, fit, unknowns = fitted
    sets = [points for data in fit.observations for points in data.sets]
    unweighted = []

    def solve(worths, start, steps):
        flat = np.concatenate([each[:-1] for each in worths])
        unweighted.append({s for s, worth in zip(sets, flat, strict=True) if worth == 0.0})
        return start

    monkeypatch.setattr(fit, "solve", solve)
    scored = cross_validation.papers_left_out(evidence, fit, unknowns)
    assert scored
    for points in scored:
        (fold,) = (gone for gone in unweighted if points in gone)
        assert {s for s in sets if paper_of(s) == paper_of(points)} <= fold


def test_a_pair_without_family_data_follows_dortmund(fitted):
    evidence, fit, unknowns = fitted
    names = [liquid.name for liquid in build.LIQUIDS]
    pair = names.index("acetone"), names.index("hexane")
    vectors, bases = build.all_vectors(evidence, fit, unknowns, {}, [pair])
    assert bases == {pair: remaining.Basis.DORTMUND}
    data = build.Observations(pair, [], evidence.mixture(pair))
    data.predictions(vectors[pair])
    state = np.full(3, 320.0), np.array([[0.1, 0.9], [0.5, 0.5], [0.9, 0.1]])
    peer = dortmund(data.mixture.CASs).ln_gammas(*state)
    assert rtpt_model(data.mixture).ln_gammas(*state) == pytest.approx(peer, abs=0.05)
