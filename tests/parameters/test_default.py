"""What the default set promises. Its accuracy is in the section "default" of the validation."""

import itertools

import numpy as np
import pytest
from validation.default_set.liquids import LIQUIDS
from validation.default_set.selection import read_folder

import rtpt_thermo as rt
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._sets import load_set
from validation.scoring.models import dortmund, rtpt_model
from validation.scoring.splits import critical_solution_temperature

CASS = [liquid.CAS for liquid in LIQUIDS]


def test_every_liquid_and_pair_has_a_record():
    default = load_set("default")
    assert len(CASS) == 45
    for CAS in CASS:
        own = default.components[CAS]
        assert None not in (own.association, own.volume, own.vapor_pressure, own.virial)
    assert all(default.pair(*pair) for pair in itertools.combinations(CASS, 2))


def test_the_liquids_are_those_measured_and_only_measured_pairs_count_as_fitted(measured_folder):
    sets = read_folder(measured_folder)
    assert {CAS for points in sets for CAS in points.CASs} == set(CASS)
    measured = {" ".join(points.CASs) for points in sets}
    fitted = {key for key, pair in load_set("default").pairs.items() if pair.origin == "fitted"}
    assert fitted <= measured


@pytest.mark.parametrize("alkane", ["hexane", "cyclohexane"])
def test_methanols_gap_closes_where_most_papers_say(measured_folder, alkane):
    tops = [
        points.T.max()
        for points in read_folder(measured_folder)
        if (points.kind, points.names) == ("LLE", ("methanol", alkane)) and len(points) >= 10
    ]
    model = rtpt_model(Mixture(["methanol", alkane], "default"))
    assert critical_solution_temperature(model, 298.0, 400.0) == pytest.approx(
        np.median(tops), abs=10
    )


def test_a_fitted_pair_has_sources_and_errors():
    pair = rt.RTPT.from_IDs(["ethanol", "water"], strict=True).provenance()[-1]
    assert any(source.startswith("doi:") for source in pair.sources)
    assert 0 < pair.fitted_errors["HE_J_mol"] < pair.left_out_errors["HE_J_mol"]


@pytest.mark.parametrize("pair", [("acetone", "ethyl acetate"), ("1-octanol", "tridecane")])
def test_an_unmeasured_pair_is_an_estimate(pair):
    with pytest.warns(rt.EstimatedParameterWarning, match=pair[1]):
        rt.RTPT.from_IDs(pair)
    with pytest.raises(rt.ParameterError, match=pair[1]):
        rt.RTPT.from_IDs(pair, strict=True)


@pytest.mark.parametrize(
    "outsider",
    ["2-methylpentane", "p-xylene", "1-decanol", "3-pentanone", "dipropyl ether", "pentyl acetate"],
)
@pytest.mark.parametrize("other", ["ethanol", "heptane"])
def test_another_member_of_a_family_warns_and_is_near_unifac(outsider, other):
    with pytest.warns(rt.EstimatedParameterWarning):
        model = rt.RTPT.from_IDs([outsider, other], T=330.0, xs=[0.5, 0.5])
    peer = dortmund(model.CASs).ln_gammas(np.array([330.0]), np.array([[0.5, 0.5]]))[0]
    assert model.lngammas() == pytest.approx(peer, abs=0.15)


@pytest.mark.parametrize("name", ["acetic acid", "diethylamine", "sodium chloride", "methane"])
def test_other_kinds_of_compound_are_refused_by_name(name):
    with pytest.raises(rt.ParameterError, match=f"{name}.*file"):
        rt.RTPT.from_IDs(["water", name])


def test_every_pair_is_finite_wherever_thermo_may_call_it():
    Ts, x1s = (grid.ravel() for grid in np.meshgrid([30, 100, 300, 700, 2000], [0, 0.01, 0.5, 1]))
    xs = np.column_stack([x1s, 1.0 - x1s])
    for pair in itertools.combinations(CASS, 2):
        model = rtpt_model(Mixture(pair, "default"))
        assert np.isfinite(model.ln_gammas(Ts, xs)).all(), pair
        assert np.isfinite(model.HE(Ts, xs)).all(), pair


def test_all_liquids_flash_together():
    with pytest.warns(rt.RTPTWarning):
        state = rt.flasher(CASS).flash(T=350.0, P=1e5, zs=[1 / 45] * 45)
    balance = np.array(state.betas) @ [phase.zs for phase in state.phases]
    assert balance == pytest.approx(1 / 45)
