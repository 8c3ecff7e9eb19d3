"""The shipped sets, and files laid over them."""

import hashlib
import json

import jsonschema
import numpy as np
import pytest

from rtpt_thermo import RTPT, EstimatedParameterWarning, ParameterError
from rtpt_thermo._database import database_folder
from rtpt_thermo.parameters._document import schema
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._sets import load_set, set_names
from validation.made_up.mixtures import RANGED

ETHANOL, CYCLOHEXANE = "64-17-5", "110-82-7"
BINARY = ["ethanol", "cyclohexane"]
BONDS = RANGED | {
    "acceptor_sites": 1,
    "donor_sites": 1,
    "kappa_cm3_mol": 1,
    "epsilon_chain_K": 2600,
}
FROZEN = {
    "default-1": "ea68c869cd3c56c9",
    "killian2022": "31e3ab6a36a4845e",
    "killian2022-ch4-cyclohexane": "640163a4e2d20728",
    "killian2022-ch4-hexane": "03b8db649edef26a",
    "killian2022-ch5": "9e9607258956cb35",
}
# Table 6-3 (κ, ε2/k), Table 6-4 (κ, ε/k), Table 6-5 (η), and Table 6-6 with cyclohexane.
PRINTED = {
    "methanol": "2.5327 1677.2 0.064448 3633.50 1.63 -2.7704 1182.16 0.91635 -444.28",
    "ethanol": "1.8410 1676.2 0.92537 2670.94 1.4 0.76289 251.46 -0.87517 5.3007",
    "1-propanol": "2.0550 1699.6 0.91623 2704.14 1.4 2.7896 -563.00 -2.1271 486.91",
    "1-butanol": "2.0527 1767.5 0.84923 2723.85 2.2 1.8510 -383.49 -1.6993 431.18",
    "1-pentanol": "2.2745 1434.7 0.67127 2816.11 2.2 3.2920 -615.50 -2.3097 470.99",
    "1-hexanol": "2.2657 1759.6 0.80767 2763.15 2.2 3.1474 -520.49 -2.1549 402.07",
    "isobutanol": "1.9592 1817.1 0.83051 2716.96 1.9 2.9990 -378.95 -1.9335 280.44",
    "2-propanol": "2.2756 1614.0 0.94781 2724.52 1.32 3.5046 -658.62 -2.6118 553.51",
    "2-butanol": "1.6536 1723.9 0.59068 2762.06 1.75 3.4572 -514.31 -2.4332 423.13",
    "tert-butanol": "1.3283 1948.1 0.54158 2725.75 1.0 0.23868 473.92 -0.83368 -63.126",
}


def shipped(name):
    return json.loads((database_folder() / f"{name}.json").read_text(encoding="utf-8"))


def pair_of(parameters, IDs=BINARY):
    return Mixture(IDs, parameters).pair_records[0, 1]


def test_the_schema_is_current():
    """If not, write ``to_text(schema())`` to parameter_db/schema.json."""
    assert shipped("schema") == schema()


@pytest.mark.parametrize("name", set_names()[1:])
def test_a_shipped_file_obeys_the_schema(name):
    assert list(jsonschema.Draft202012Validator(shipped("schema")).iter_errors(shipped(name))) == []


@pytest.mark.parametrize("name", FROZEN)
def test_a_published_set_is_frozen(name):
    assert (
        hashlib.sha256(json.dumps(shipped(name), sort_keys=True).encode()).hexdigest()[:16]
        == FROZEN[name]
    )


@pytest.mark.parametrize("alcohol", PRINTED)
def test_the_published_set_is_as_printed(alcohol):
    mixture = Mixture([alcohol, "cyclohexane"], "killian2022")
    compound, pair = mixture.compounds[0], mixture.pair_records[0, 1]
    own, mapped = compound.association, compound.tpt1_association
    assert [
        *(
            own.kappa,
            own.epsilon_dimer_K,
            mapped.kappa,
            mapped.epsilon_chain_K,
            compound.virial.eta,
        ),
        *(pair.a_ij, pair.b_ij_K, pair.a_ji, pair.b_ji_K),
    ] == list(map(float, PRINTED[alcohol].split()))
    assert (own.epsilon_chain_K, pair.alpha) == (2500, 0.3)


def test_methanol_and_hexane_are_as_printed_in_either_order():
    pair = pair_of("killian2022", ["hexane", "methanol"])
    values = pair.a_ji, pair.b_ji_K, pair.a_ij, pair.b_ij_K, pair.alpha
    assert values == (-0.57056, 657.24, -0.78994, -95.841, 0.25)


@pytest.mark.parametrize("name", set_names()[1:])
def test_a_shipped_set_is_finite_from_30_to_2000_K(name):
    listed = load_set(name).components or load_set("default-1").components  # of a library, some
    CASs = [CAS for CAS, component in listed.items() if component.association]
    rng, Ts = np.random.default_rng(0), np.geomspace(30.0, 2000.0, 120)
    ternaries = [rng.choice(CASs, 3, replace=False).tolist() for _ in CASs]
    for IDs in (CASs, *ternaries):
        model = RTPT._from_mixture(Mixture(IDs, name))
        xs = rng.dirichlet(np.full(model.N, 0.2), len(Ts))
        xs[::4] = np.eye(model.N)[rng.integers(model.N, size=len(xs[::4]))]
        assert np.isfinite(model.ln_gammas(Ts, xs)).all()
        for state in map(model.to_T_xs, Ts[::17], xs[::17]):
            assert np.isfinite([state.CpE(), *state.gammas(), *state.dlngammas_dT()]).all()


def test_an_overlay_replaces_a_pair_whole_in_either_order(write):
    path = write(pairs={f"{CYCLOHEXANE} {ETHANOL}": RANGED | {"a_ij": 0.7, "alpha": 0.2}})
    pair = pair_of(path)
    assert (pair.a_ji, pair.a_ij, pair.b_ij_K, pair.alpha) == (0.7, 0.0, 0.0, 0.2)
    other = ["methanol", "hexane"]
    assert pair_of(path, other) == pair_of("killian2022", other)
    assert pair_of("killian2022").a_ij == 0.76289


def test_new_association_keeps_the_other_parts_and_outdates_what_rested_on_the_old(write):
    path = write(components={ETHANOL: {"association": BONDS}})
    mine, published = (Mixture(BINARY, source).compounds[0] for source in (path, "killian2022"))
    assert (mine.association.kappa, mine.volume) == (1.0, published.volume)
    assert mine.tpt1_association is None
    with pytest.warns(EstimatedParameterWarning, match=r"ethanol \+ cyclohexane"):
        RTPT.from_IDs(BINARY, parameters=path)
    assert pair_of(path, ["methanol", "cyclohexane"]).origin == "fitted"


def test_another_exponent_outdates_every_pair(write):
    assert pair_of(write(combinatorial_exponent=1)).origin == "estimated"
    assert pair_of(write(combinatorial_exponent=2 / 3)).origin == "fitted"


def test_another_contact_value_inherits_no_bonds(write):
    path = write(contact_value="ESD", components={ETHANOL: {"association": BONDS}})
    assert pair_of(path).a_ij == 0.0
    with pytest.raises(ParameterError, match="no parameters for methanol"):
        Mixture(["methanol"], path)
    with pytest.raises(ParameterError, match="needs the esd record of heptane"):
        Mixture(["ethanol", "heptane"], path)


def test_a_base_is_found_beside_the_file_that_names_it(write):
    write("lab/first.json", pairs={f"{ETHANOL} {CYCLOHEXANE}": RANGED | {"alpha": 0.1}})
    assert pair_of(write("lab/second.json", base="first.json")).alpha == 0.1


def test_a_changed_file_is_read_again(write):
    for alpha in (0.1, 0.2):
        path = write(pairs={f"{ETHANOL} {CYCLOHEXANE}": RANGED | {"alpha": alpha}})
        assert pair_of(str(path)).alpha == alpha
