"""Each figure against the public flasher, and the solvents that industry uses."""

import csv
import json
import pickle

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo import diagrams
from rtpt_thermo.screening import screen

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
ATM, DRYING, FIRST_SET = 101325.0, ["water", "ethanol"], {"parameters": "default-1"}


def only(pair, method, solvent, **arguments):
    found = screen(pair, method, [solvent], **{"samples": 0} | FIRST_SET | arguments)
    (candidate,) = found.candidates
    return found, {name: figure.value for name, figure in candidate.figures.items()}


@pytest.mark.parametrize("solvent", ["ethylene glycol", "decane"])  # one liquid, and two
def test_the_volatility_is_that_of_a_bubble_flash(solvent):
    found, figures = only(DRYING, "extractive", solvent, feed=0.2, P=5e4)
    flasher = rt.flasher([*DRYING, solvent], **FIRST_SET)
    assert abs(found.T - flasher.flash(ws=[0.2, 0.8, 0.0], P=5e4, VF=0.0).T) < 1e-6
    state = flasher.flash(ws=[0.05, 0.2, 0.75], T=found.T, VF=0.0)
    Ks = np.divide(state.gas.zs, state.zs)
    gammas = np.multiply(state.liquid0.gammas(), state.liquid0.zs) / state.zs
    model = rt.RTPT.from_IDs([*DRYING, solvent], **FIRST_SET)
    dilute = np.exp(model.ln_gammas(found.T, [0.0, 0.0, 1.0]))
    expected = [values[1] / values[0] for values in (Ks, gammas, dilute)]
    assert list(figures.values()) == pytest.approx(expected, rel=1e-6)


def test_an_extraction_is_one_flash():
    pair = ["ethanol", "water"]
    _, figures = only(pair, "extraction", "1-hexanol", T=310.0)
    state = rt.flasher([*pair, "1-hexanol"], **FIRST_SET).flash(ws=[0.05, 0.45, 0.5], T=310, P=ATM)
    (raffinate, _), (extract, share) = sorted(
        zip((np.array(p.ws()) for p in state.liquids), state.betas_mass, strict=True),
        key=lambda layer: layer[0][2],
    )
    ratios, separation = extract / raffinate, share * (extract[0] / 0.05 - extract[1] / 0.45)
    expected = [separation, ratios[0], ratios[0] / ratios[1], raffinate[2]]
    assert list(figures.values()) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("pair", "solvent", "in_top"),
    [(DRYING, "cyclohexane", 3), (["water", "ethylene glycol"], "1-pentanol", 2)],
)
def test_an_entrainers_top_is_the_lowest_azeotrope(pair, solvent, in_top):
    _, figures = only(pair, "entrainer", solvent, T=305.0)
    flasher = rt.flasher([*pair, solvent], **FIRST_SET)
    azeotropes = diagrams.azeotropes(flasher, P=ATM)
    top = min(azeotropes, key=lambda azeotrope: azeotrope.T)
    assert np.count_nonzero(top.ys) == in_top
    state = flasher.flash(zs=top.ys, T=305.0, P=ATM)
    beta, layer = max(zip(state.betas, state.liquids, strict=True), key=lambda p: p[1].zs[0])
    returned = sum(layer.zs[1] * a.ys[0] / a.ys[1] for a in azeotropes if not a.ys[2])
    expected = [beta * (layer.zs[0] - returned), layer.ws()[0], layer.ws()[2], top.T]
    assert list(figures.values()) == pytest.approx(expected, rel=1e-5)


def test_an_interval_is_that_of_the_flashers_samples():
    found, _ = only(DRYING, "extractive", "ethylene glycol", samples=19, seed=3)
    ratios = []
    for flasher in rt.flasher([*DRYING, "ethylene glycol"], **FIRST_SET).samples(19, seed=3):
        state = flasher.flash(ws=[0.025, 0.225, 0.75], T=found.T, VF=0.0)
        ratios.append(state.gas.zs[1] / state.zs[1] * state.zs[0] / state.gas.zs[0])
    _, low, high = found.candidates[0].figures["volatility"]
    assert (low, high) == pytest.approx((min(ratios), max(ratios)), rel=1e-6)


def test_new_azeotropes_are_those_that_the_search_finds():
    solvents = ["ethylene glycol", "nonane", "1-hexanol"]
    found = screen(DRYING, "extractive", solvents, samples=0, **FIRST_SET)
    for candidate in found.candidates:
        models = {name: rt.RTPT.from_IDs([name, candidate.name], **FIRST_SET) for name in DRYING}
        expected = [name for name, model in models.items() if diagrams.azeotropes(model, P=ATM)]
        assert list(candidate.azeotropes) == expected
        assert any("azeotrope" in text for text in candidate.drawbacks) == bool(expected)
    assert sorted(len(candidate.azeotropes) for candidate in found.candidates) == [0, 1, 2]


def test_a_row_says_which_pairs_are_predicted():
    solvents = ["1-pentanol", "1-hexanol", "diisopropyl ether"]
    found = screen(DRYING[::-1], "extraction", solvents, samples=0, **FIRST_SET)
    for candidate in found.candidates:
        records = rt.RTPT.from_IDs([*DRYING, candidate.name], **FIRST_SET).provenance()
        estimated = [r for r in records if r.record == "pair" and r.origin == "estimated"]
        assert set(candidate.predicted) == {record.components[0] for record in estimated}
    assert [c.basis for c in found.candidates] == ["data", "partly data", "prediction"]


@pytest.mark.parametrize(
    ("method", "solvent", "reason"),
    [
        ("extractive", "methanol", "boils below 393 K"),
        ("extractive", "water", "one of the pair"),
        ("extractive", "sulfolane", "no parameters for"),
        ("entrainer", "acetone", "mixes with water"),
        ("entrainer", "dodecane", "ethanol goes overhead"),
        ("extraction", "methanol", "mixes with the feed"),
    ],
)
def test_a_rejected_solvent_has_its_reason(method, solvent, reason):
    found = screen(DRYING, method, [solvent], samples=0, **FIRST_SET)
    assert (found.candidates, len(found.to_dataframe())) == ((), 0)
    assert reason in found.rejected[solvent]


def test_every_solvent_is_counted_and_reported():
    calls = []
    found = screen(DRYING, "extractive", 12, samples=0, progress=lambda *call: calls.append(call))
    assert calls == [("solvents", done, 12) for done in range(13)]
    assert len(found.candidates) + len(found.rejected) == 12
    assert b"screening._" not in pickle.dumps(found)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"pair": ["water"]}, "takes 2 components"),
        ({"method": "extractiv"}, "did you mean 'extractive'"),
        ({"solvents": "hexane"}, "a list of names, or a count"),
        ({"solvents": []}, "is empty"),
        ({"solvents": 0}, "solvents must be from 1"),
        ({"solvents": ["hexane", "no such liquid"]}, "no such liquid"),
        ({"feed": 1.0}, "between 0 and 1"),
        ({"T": 700.0}, "above the critical temperature"),
        ({"P": 0.0}, "P must be positive"),
        ({"samples": 5}, "at least 19 samples"),
        ({"method": "extractive", "T": 300.0}, "takes no T"),
        ({"method": "entrainer", "feed": 0.5}, "takes no feed"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(rt.InputError, match=message):
        screen(**{"pair": DRYING, "method": "extraction"} | arguments)


def test_the_command_prints_and_writes_the_ranking(rtpt, tmp_path):
    table = tmp_path / "solvents.csv"
    words = ("screen", "entrainer", *DRYING, "--solvents", "hexane", "benzene", "acetone")
    printed = rtpt(*words, "--samples", "19", "--top", "1", "-o", table)
    assert (printed.status, "1 of 2 solvents, with 90 % intervals" in printed.out) == (0, True)
    assert "Rejected, since it mixes with water: acetone" in printed.out
    rows = list(csv.DictReader(table.read_text(encoding="utf-8").splitlines()))
    assert all(float(row["removal_low"]) < float(row["removal_high"]) for row in rows)
    listed = json.loads(rtpt(*words, "--samples", "0", "--json").out)["candidates"]
    assert [c["figures"]["removal"] for c in listed] == [
        {"value": float(row["removal"]), "low": None, "high": None} for row in rows
    ]
    for more, message in ((("-o", table), "exists"), (("--count", "5"), "not both")):
        refused = rtpt(*words, *more)
        assert (refused.status, message in refused.err) == (2, True)
