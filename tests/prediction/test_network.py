"""What holds for a network whatever its weights, which here are random."""

import json

import numpy as np
import pytest
from chemicals.identifiers import search_chemical
from fluids.constants import R
from numpy.testing import assert_allclose

from rtpt_thermo import InputError, ParameterError
from rtpt_thermo.parameters._records import Component
from rtpt_thermo.parameters._sets import load_set
from rtpt_thermo.prediction._descriptors import FEATURES, describe
from rtpt_thermo.prediction._layers import weight_shapes
from rtpt_thermo.prediction._network import Network

RECORDS = load_set("default-1").components
ETHANOL, HEXANE, WATER, ACETONE = (
    describe(CAS, search_chemical(CAS).smiles, RECORDS[CAS])
    for CAS in ("64-17-5", "110-54-3", "7732-18-5", "67-64-1")
)
UNTAUGHT = ACETONE._replace(CAS=None, groups={})
PAIRS = [(ETHANOL, HEXANE), (WATER, ACETONE), (UNTAUGHT, HEXANE)]
X1S = np.array([0.001, 0.03, 0.3, 0.5, 0.8, 0.99])


@pytest.fixture(scope="module")
def network():
    rng, partners = np.random.default_rng(0), {ETHANOL.CAS: 30, HEXANE.CAS: 12, WATER.CAS: 1}
    shapes = weight_shapes(FEATURES, len(partners) + 1, width=8, vector=4, own=2)
    members = [
        {key: rng.normal(0, 0.2, shape).astype("f2").astype(float) for key, shape in shapes.items()}
        for _ in range(2)
    ]
    return Network(members, partners, rng.normal(0, 0.2, (2, 12)))


@pytest.mark.parametrize(("first", "second"), PAIRS)
def test_the_order_of_a_pair_does_not_matter(network, first, second):
    forward, backward = network.predict(first, second), network.predict(second, first)
    (ln_gammas, HE), (mirrored, mirrored_HE) = forward.at(310, X1S), backward.at(310, 1 - X1S)
    assert np.abs(ln_gammas).max() > 0.01
    assert_allclose(mirrored[:, ::-1], ln_gammas, atol=1e-9)
    assert_allclose(mirrored_HE, HE, atol=1e-6)
    assert_allclose(backward.reversed().coefficients, forward.coefficients, atol=1e-9)
    assert backward.ln_gamma_error == pytest.approx(forward.ln_gamma_error)
    assert backward.HE_error == pytest.approx(forward.HE_error)


@pytest.mark.parametrize("compound", [ETHANOL, UNTAUGHT])
def test_a_compound_is_ideal_with_itself(network, compound):
    assert_allclose(network.predict(compound, compound).coefficients, 0.0, atol=1e-10)


@pytest.mark.parametrize("pair", PAIRS)
def test_gibbs_duhem_and_gibbs_helmholtz(network, pair):
    curves, xs = network.predict(*pair), np.column_stack([X1S, 1 - X1S])
    along_x = (curves.at(350, X1S + 1e-6)[0] - curves.at(350, X1S - 1e-6)[0]) / 2e-6
    assert_allclose((xs * along_x).sum(axis=1), 0.0, atol=1e-6)
    along_T = (curves.at(350.01, X1S)[0] - curves.at(349.99, X1S)[0]) / 0.02
    assert_allclose(curves.at(350, X1S)[1], -R * 350**2 * (xs * along_T).sum(axis=1), atol=1e-3)
    assert_allclose(curves.at(350, [1.0, 0.0])[0].diagonal(), 0.0, atol=1e-12)


def test_the_basis_names_the_teachers_and_the_rarer_compound(network):
    assert "Dortmund UNIFAC and UNIFAC 2.0; each" in network.predict(ETHANOL, HEXANE).basis
    assert network.predict(ETHANOL, WATER).basis.endswith("only 1 other")
    untaught = network.predict(UNTAUGHT, HEXANE).basis
    assert "without either UNIFAC" in untaught
    assert "in no measured binary" in untaught


def test_a_stored_network_predicts_the_same(network, tmp_path):
    (path := tmp_path / "network.json").write_text(network.to_json())
    before, after = (n.predict(ETHANOL, WATER) for n in (network, Network.load(path)))
    assert_allclose(after.coefficients, before.coefficients, rtol=1e-12)
    assert after.HE_error == pytest.approx(before.HE_error)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda stored: stored.update(format=2), "its format is 2"),
        (lambda stored: stored.update(members=[]), "no members"),
        (lambda stored: stored.update(members=[3]), "int"),
        (lambda stored: stored.pop("calibration"), "lacks 'calibration'"),
        (lambda stored: stored.update(calibration=[[1.0], [1.0]]), "mismatch"),
        (lambda stored: stored["calibration"][0].__setitem__(0, None), "not finite"),
        (lambda stored: stored["partners"].popitem(), "different compounds"),
        (lambda stored: stored["partners"].update({WATER.CAS: "one"}), "not counts"),
        (lambda stored: stored["members"][1].pop("mix"), "lacks 'mix'"),
        (lambda stored: stored["members"][0]["read"].update(float16="AAAA" * 2), "reshape"),
        (lambda stored: stored["members"][0]["read"]["shape"].reverse(), "mismatch"),
    ],
)
def test_a_damaged_file_is_refused_with_its_cause(network, tmp_path, damage, cause):
    damage(stored := json.loads(network.to_json()))
    (path := tmp_path / "network.json").write_text(json.dumps(stored))
    with pytest.raises(ParameterError, match=f"cannot read the network in .*{cause}"):
        Network.load(path)


def test_a_missing_or_cut_file_is_refused(network, tmp_path):
    (tmp_path / "cut.json").write_text(network.to_json()[:500])
    for name in ("cut.json", "absent.json"):
        with pytest.raises(ParameterError, match=name):
            Network.load(tmp_path / name)


def test_the_spelling_of_a_smiles_does_not_matter():
    first, second = (describe(None, s, RECORDS[ETHANOL.CAS]) for s in ("OCC", "[H]OC([H])([H])C"))
    assert_allclose(first.features, second.features)
    assert first.groups == second.groups == ETHANOL.groups


def test_a_compound_needs_a_structure_and_a_liquid():
    with pytest.raises(InputError, match="not the SMILES"):
        describe(None, "C(C", RECORDS[ETHANOL.CAS])
    with pytest.raises(ParameterError, match="needs its volume"):
        describe(None, "CCO", Component(name="ethanol"))
