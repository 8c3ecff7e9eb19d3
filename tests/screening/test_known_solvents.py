"""The solvents that industry uses come out on top of lists that hold poor ones too."""

import pytest

from rtpt_thermo.screening import screen

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
GLYCOLS = ["ethylene glycol", "glycerol", "diethylene glycol"]
SULFOLANE, NMP = "126-33-0", "872-50-4"
ESTERS_AND_ETHERS = ["ethyl acetate", "isopropyl acetate", "diethyl ether", "MTBE"]


def ranks(pair, method, good, poor, **arguments):
    """The good solvents' rows, after a check that they are the first."""
    found = screen(pair, method, [*poor, *good], samples=0, **arguments).candidates
    expected = screen(pair, method, good, samples=0, **arguments).candidates
    assert len(expected) == len(good)
    assert found[: len(good)] == expected
    assert not any(candidate.drawbacks for candidate in expected)
    return expected


def test_glycols_dry_ethanol():
    poor = ["1-octanol", "decane", "butyl acetate", "cyclohexanone", "nitrobenzene", "anisole"]
    for glycol in ranks(["water", "ethanol"], "extractive", GLYCOLS, poor):
        assert glycol.figures["selectivity"].value > 1.0
        assert glycol.figures["volatility"].value > 2.0


def test_sulfolane_and_nmp_extract_aromatics():
    poor = ["water", "ethylene glycol", "glycerol", "decane", "1-butanol", "formamide"]
    for solvent in ranks(["benzene", "heptane"], "extraction", [SULFOLANE, NMP], poor):
        assert solvent.figures["selectivity"].value > 5.0


def test_nmp_holds_benzene_back_from_cyclohexane():
    poor = ["decane", "1-octanol", "butyl acetate", "o-xylene", "glycerol"]
    (solvent,) = ranks(["benzene", "cyclohexane"], "extractive", [NMP], poor)
    assert solvent.figures["volatility"].value > 2.0


def test_esters_and_ethers_extract_acetic_acid():
    poor = ["hexane", "toluene", "chloroform", "chlorobenzene", "ethanol", "tributylamine"]
    for solvent in ranks(["acetic acid", "water"], "extraction", ESTERS_AND_ETHERS, poor):
        assert solvent.figures["selectivity"].value > 1.0


def test_benzene_and_cyclohexane_carry_water_from_ethanol():
    poor = ["acetone", "dodecane", "1-butanol", "ethylene glycol"]
    for solvent in ranks(["water", "ethanol"], "entrainer", ["benzene", "cyclohexane"], poor):
        assert solvent.azeotropes == ("water", "ethanol")


def test_gases_solids_and_reactions_are_told():
    solvents = ["nitrogen", "tributylamine", "naphthalene"]
    found = screen(["acetic acid", "water"], "extraction", solvents, samples=0)
    assert found.rejected == {"nitrogen": "it is a gas"}
    told = {candidate.name: " ".join(candidate.drawbacks) for candidate in found.candidates}
    assert "reacts with acetic acid" in told["tributylamine"]
    assert "melts at 353 K" in told["naphthalene"]
