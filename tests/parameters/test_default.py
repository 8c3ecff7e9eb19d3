"""What the default set promises. Its landmarks are in the section "default" of the validation."""

import itertools
import json

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo.parameters._library import in_full, library_named
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._sets import load_set
from validation.default_set import classics, data
from validation.default_set.miscible import first_liquids, pair_named
from validation.scoring.models import rtpt_model
from validation.scoring.splits import critical_solution_temperature


@pytest.fixture
def folders(measured_folder):
    return [measured_folder, measured_folder.with_name("wide")]


def test_the_first_editions_names_mean_the_same_liquids():
    first = load_set("default-1").components
    mixture = Mixture([record.name for record in first.values()])
    assert mixture.CASs == tuple(first)
    assert mixture.names == tuple(record.name for record in first.values())


def test_every_record_is_plain_json_and_every_fitted_pair_is_cited():
    whole, folder = in_full(load_set("default")), library_named("default-2").folder
    assert json.loads((folder / "pairs.json").read_text("utf-8")).keys() == whole.pairs.keys()
    for record in whole.components.values():
        assert None not in (record.association, record.volume, record.vapor_pressure, record.virial)
    for key, pair in whole.pairs.items():
        assert whole.components.keys() >= set(key.split())
        assert all(pair.sources), key


def test_the_classic_mixtures_follow_their_measurements(folders):
    rows = classics.rows("default", folders)
    assert len(rows) > 25
    assert [row for row in rows if not row.error <= row.limit] == []


@pytest.mark.parametrize("alkane", ["hexane", "cyclohexane"])
def test_methanols_gap_closes_where_most_papers_say(measured_folder, alkane):
    sets = data.sets_of([frozenset(pair_named("methanol", alkane))], [measured_folder])
    tops = [points.T.max() for points in sets if points.kind == "LLE" and len(points) >= 10]
    model = rtpt_model(Mixture(["methanol", alkane], "default"))
    assert critical_solution_temperature(model, 298.0, 400.0) == pytest.approx(
        np.median(tops), abs=10
    )


def test_a_fitted_pair_has_sources_and_errors():
    records = rt.RTPT.from_IDs(["ethanol", "water"], strict=True).provenance()
    (pair,) = [record for record in records if record.record == "pair"]
    assert any(source.startswith("doi:") for source in pair.sources)
    assert 0 < pair.fitted_errors["HE_J_mol"] < pair.left_out_errors["HE_J_mol"]


def test_fitted_pairs_are_finite_wherever_thermo_may_call_them():
    Ts, x1s = (grid.ravel() for grid in np.meshgrid([30, 100, 300, 700, 2000], [0, 0.01, 0.5, 1]))
    xs = np.column_stack([x1s, 1.0 - x1s])
    keys = list(library_named("default-2").pairs)[::10]
    for pair in [*itertools.combinations(first_liquids(), 2), *map(str.split, keys)]:
        model = rtpt_model(Mixture(pair, "default"))
        assert np.isfinite(model.ln_gammas(Ts, xs)).all(), pair
        assert np.isfinite(model.HE(Ts, xs)).all(), pair


def test_the_first_editions_liquids_flash_together():
    with pytest.warns(rt.RTPTWarning):
        state = rt.flasher(first_liquids()).flash(T=350.0, P=1e5, zs=[1 / 45] * 45)
    balance = np.array(state.betas) @ [phase.zs for phase in state.phases]
    assert balance == pytest.approx(1 / 45)
