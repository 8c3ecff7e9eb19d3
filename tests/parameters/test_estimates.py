import math
import warnings

import pytest
from thermo import Chemical

from rtpt_thermo import RTPT, EstimatedParameterWarning, OutOfRangeWarning, ParameterError
from rtpt_thermo.parameters._curves import liquid_volume, ln_vapor_pressure
from rtpt_thermo.parameters._estimates import curve_array
from rtpt_thermo.parameters._families import classify
from rtpt_thermo.parameters._mixture import Mixture
from validation.made_up.mixtures import RANGED, liquid

ETHER = RANGED | {
    "acceptor_sites": 1,
    "donor_sites": 0,
    "kappa_cm3_mol": 1,
    "epsilon_chain_K": 1500,
}
RULE = RANGED | {
    "alpha": 0.2,
    "constant": {"a_ij": 1.0},
    "per_size_i": {"a_ij": 2.0},
    "per_size_j": {"b_ji_K": 100.0},
    "size_range_i": [-1.0, 1.0],
    "size_range_j": [0.0, 0.1],
}


def test_missing_pairs_are_named_in_one_warning_at_the_callers_line():
    with pytest.warns(EstimatedParameterWarning) as caught:
        model = RTPT.from_IDs(["ethanol", "cyclohexane", "hexane"], parameters="killian2022")
    (warning,) = caught
    assert warning.filename == __file__
    assert str(warning.message).endswith("ethanol + hexane; cyclohexane + hexane")
    assert [p.origin for p in model.provenance()[-3:]] == ["fitted", "estimated", "estimated"]


def test_strict_refuses_estimates_only():
    assert RTPT.from_IDs(["methanol", "hexane"], parameters="killian2022", strict=True).N == 2
    with pytest.raises(ParameterError, match=r"strict .* ethanol \+ hexane"):
        RTPT.from_IDs(["ethanol", "hexane"], parameters="killian2022", strict=True)


def test_a_family_gives_its_sites_to_each_group(write):
    path = write(families={"ether": {"association": ETHER}})
    mixture = Mixture(["diethyl ether", "1,4-dioxane"], path)
    assert [c.association.acceptor_sites for c in mixture.compounds] == [1, 2]
    with pytest.warns(EstimatedParameterWarning, match=r"diethyl ether \(association\)"):
        mixture.announce_estimates(strict=False)


def test_a_family_rule_is_linear_in_sizes_held_to_their_range(write):
    path = write(family_pairs={"alcohol alkane": RULE})
    pair = Mixture(["ethanol", "hexane"], path).pair_records[0, 1]
    assert pair.a_ij == pytest.approx(1 + 2 * math.log(Chemical("ethanol").Vml / 1e-4), abs=2e-3)
    assert (pair.b_ji_K, pair.alpha, pair.origin) == (10.0, 0.2, "estimated")
    assert Mixture(["hexane", "ethanol"], path).pair_records[0, 1] == pair.reversed()
    assert Mixture(["methanol", "hexane"], path).pair_records[0, 1].origin == "fitted"


def test_a_rule_within_one_family_ignores_the_order_of_the_components(write):
    path, IDs = write(family_pairs={"alkane alkane": RULE}), ["hexane", "cyclohexane"]
    forward, backward = (Mixture(order, path).pair_records[0, 1] for order in (IDs, IDs[::-1]))
    assert (forward, forward.b_ij_K > 0) == (backward.reversed(), True)


def test_a_volume_below_zero_is_refused(write):
    shrunk = {"110-54-3": {"volume": liquid(-5.0)["volume"]}}
    for rules in ({}, {"alcohol alkane": RULE}):
        with pytest.raises(ValueError, match=r"volume .* not positive"):
            RTPT._from_mixture(
                Mixture(["ethanol", "hexane"], write(components=shrunk, family_pairs=rules))
            ).gammas()


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("acetic acid", "an acid"),
        ("triethylamine", "an amine"),
        ("sodium chloride", "a salt"),
        ("methane", "a light gas"),
        ("carbon dioxide", "a light gas"),
        ("chloroform", "a compound of Cl"),
        ("water", "no estimate for the water family"),
    ],
)
def test_a_refusal_gives_the_reason_and_the_remedy(name, reason):
    with pytest.raises(ParameterError, match=f"{name}: .*{reason}.*JSON file of your own"):
        Mixture(["ethanol", name], "killian2022")


def test_a_refused_compound_works_once_a_file_gives_its_association(write):
    path = write(components={"67-66-3": {"association": liquid(1.0)["association"]}})
    assert Mixture(["ethanol", "chloroform"], path).names == ("ethanol", "chloroform")


@pytest.mark.parametrize(
    ("smiles", "family", "groups"),
    [
        ("O", "water", 1),
        ("CC(C)(C)O", "alcohol", 1),
        ("C[C@H](O)CC", "alcohol", 1),
        ("C1CCC(CC1)O", "alcohol", 1),
        ("C1=CC=C(C=C1)CO", "alcohol", 1),
        ("C1=CC=C(C=C1)O", "phenol", 1),
        ("Oc1ccccc1", "phenol", 1),
        ("C(C(CO)O)O", "polyol", 3),
        ("C1CCC2CCCCC2C1", "alkane", 1),
        ("C1=CC=C2C=CC=CC2=C1", "aromatic", 1),
        ("C1CCC=CC1", "an alkene or alkyne", 1),
        ("O=C1CCCCC1", "ketone", 1),
        ("CCC=O", "an aldehyde", 1),
        ("COC1=CC=CC=C1", "ether", 1),
        ("CCOC=O", "ester", 1),
        ("COC(=O)CC(=O)OC", "ester", 2),
        ("CC(=O)OC(=O)C", "an acid anhydride", 1),
        ("CC(O)C(=O)O", "an acid", 1),
        ("COCCO", "a compound with several kinds of functional group", 1),
        ("CC#N", "an amine or other nitrogen compound", 1),
        ("CS(=O)C", "a compound of S", 1),
        ("[Na+].[Cl-]", "a salt or a mixture", 1),
        ("OO", "inorganic", 1),
        ("", "of unknown structure", 1),
    ],
)
def test_families(smiles, family, groups):
    assert classify(smiles) == (family, groups)


@pytest.mark.parametrize("name", ["ethanol", "cyclohexane", "heptane", "toluene"])
def test_curves_follow_thermo_and_continue_smoothly(name):
    compound, chemical = Mixture([name], "killian2022").compounds[0], Chemical(name)
    volume, pressure = curve_array(compound.volume), curve_array(compound.vapor_pressure)
    for T in (290.0, 350.0, 420.0):
        expected = 1e6 * chemical.VolumeLiquid.T_dependent_property(T)
        assert liquid_volume(volume, T)[0] == pytest.approx(expected, rel=1e-3)
        assert ln_vapor_pressure(pressure, T)[0] == pytest.approx(
            math.log(chemical.VaporPressure(T)), abs=2e-3
        )
    for function, curve in ((liquid_volume, volume), (ln_vapor_pressure, pressure)):
        for T in (30.0, curve[0] - 10, curve[0], 350.0, curve[1], curve[1] + 10, 2000.0):
            below, here, above = (function(curve, T + shift) for shift in (-1e-4, 0.0, 1e-4))
            for order in (0, 1):
                slope = (above[order] - below[order]) / 2e-4
                assert here[order + 1] == pytest.approx(slope, rel=1e-4, abs=1e-9)


def test_a_range_is_announced_only_for_what_is_present():
    mixture = Mixture(["ethanol", "cyclohexane"], "killian2022")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        mixture.announce_ranges(290.0, 420.0)
        mixture.announce_ranges(285.0, xs=[0.0, 1.0])
    with pytest.warns(OutOfRangeWarning, match=r"ethanol \+ cyclohexane, 290-420 K"):
        mixture.announce_ranges(300.0, 285.0)
