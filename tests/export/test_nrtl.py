import functools
import itertools
import json
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.optimize import brentq
from thermo import NRTL, Chemical

import rtpt_thermo as rt
from rtpt_thermo.export import to_nrtl
from rtpt_thermo.export._aspen import _component_IDs
from rtpt_thermo.export._isotherm import isotherm
from rtpt_thermo.export._liquid import Liquid
from rtpt_thermo.export._losses import Comparison
from rtpt_thermo.export._nrtl import _ideal_solution
from rtpt_thermo.export._residual import Residual, Tau
from rtpt_thermo.parameters._mixture import Mixture
from tests.export import readers

MADE_UP = Path(__file__).parents[2] / "validation" / "survey" / "made_up.json"
NAMES = ("ethanol", "cyclohexane")
CASS = ["64-17-5", "110-82-7"]
READERS = {
    "aspen": (readers.read_aspen, ["ETHANOL", "CYCLOHEX", "WATER"]),
    "dwsim": (readers.read_dwsim, ["Ethanol", "Cyclohexane", "Water"]),
    "chemsep": (readers.read_chemsep, [*CASS, "7732-18-5"]),
    "thermo": (readers.read_thermo, [*CASS, "7732-18-5"]),
}


@functools.cache
def exported(target, names=NAMES, T_range=(300, 350), parameters="killian2022"):
    return to_nrtl(names, target, T_range=T_range, parameters=parameters)


def read_back(export, tmp_path, IDs=None):
    read, own_IDs = READERS[export.format]
    export.write(tmp_path / "file", overwrite=True)
    return read(tmp_path / "file", IDs or own_IDs[: len(export.names)])


def states(model, T, x1s):
    return [model.to_T_xs(T, [x1, 1 - x1]) for x1 in x1s]


def splits(model, T):
    x1s = np.linspace(0.001, 0.999, 300)
    activities = x1s * [state.gammas()[0] for state in states(model, T, x1s)]
    return bool((np.diff(activities) < 0).any())


@pytest.mark.parametrize("target", READERS)
def test_the_file_gives_the_errors_that_are_stated(target, tmp_path):
    export = exported(target)
    models = read_back(export, tmp_path), rt.RTPT.from_IDs(NAMES, parameters="killian2022")
    x1s = [*np.linspace(0, 1, 41), 0.002, 0.006, 0.012, 0.988, 0.994, 0.998]
    theirs, ours = (
        [state for T in np.linspace(300, 350, 14) for state in states(model, T, x1s)]
        for model in models
    )
    ln_gammas = np.abs(np.log([s.gammas() for s in theirs]) - [s.lngammas() for s in ours])
    HEs = np.abs(np.subtract([s.HE() for s in theirs], [s.HE() for s in ours]))
    (loss,) = export.losses
    assert loss.ln_gamma == pytest.approx((ln_gammas.mean(), ln_gammas.max()), rel=0.02)
    assert tuple(loss.HE) == pytest.approx((HEs.mean(), HEs.max()), rel=0.05)
    assert ln_gammas.mean() < 0.06
    assert f"{loss.ln_gamma.mean:.4f}" in export.text

    flasher = rt.flasher(NAMES, parameters="killian2022")
    Psats = np.array([[Psat(s.T) for Psat in flasher.liquid.VaporPressures] for s in ours])
    Ps = [(Psats * [np.multiply(s.xs, s.gammas()) for s in m]).sum(axis=1) for m in (theirs, ours)]
    percents = 100 * np.abs(Ps[0] / Ps[1] - 1)  # with an ideal vapor, so a little apart
    assert loss.bubble_pressure_percent == pytest.approx((percents.mean(), percents.max()), rel=0.1)


@pytest.mark.parametrize("target", READERS)
def test_the_azeotrope_stays_and_no_split_appears(target, tmp_path):
    flasher = rt.flasher(NAMES, parameters="killian2022", vapor="ideal")
    theirs = read_back(exported(target), tmp_path)

    def azeotrope(model, T):
        first, second = (Psat(T) for Psat in flasher.liquid.VaporPressures)
        return brentq(lambda x: np.dot(states(model, T, [x])[0].gammas(), [first, -second]), 0, 1)

    for T in (300.0, 325.0, 350.0):
        assert not splits(theirs, T)
        ours = azeotrope(flasher.liquid.GibbsExcessModel, T)
        assert azeotrope(theirs, T) == pytest.approx(ours, abs=0.03)


@pytest.mark.parametrize("target", ["aspen", "thermo"])
def test_a_gap_closes_where_it_did(target, tmp_path):
    # The published pair closes its gap at 356 K.
    export = exported(target, ("methanol", "cyclohexane"), (290, 420))
    IDs = {"aspen": ["METHANOL", "CYCLOHEX"], "thermo": ["67-56-1", CASS[1]]}[target]
    model = read_back(export, tmp_path, IDs)
    assert [splits(model, T) for T in (290.0, 320.0, 350.0)] == [True] * 3
    assert [splits(model, T) for T in (365.0, 390.0, 420.0)] == [False] * 3
    assert export.losses[0].phase_behavior_kept


@pytest.mark.parametrize("target", READERS)
def test_a_ternary_has_every_pair(target, tmp_path):
    names = (*NAMES, "water")
    export = exported(target, names, (300, 320), MADE_UP)
    theirs, ours = read_back(export, tmp_path), rt.RTPT.from_IDs(names, parameters=MADE_UP)
    for i, j in itertools.permutations(range(3), 2):
        xs = [0.0] * 3
        xs[i], xs[j] = (0.0, 1.0) if {i, j} == {1, 2} else (0.4, 0.6)  # water + cyclohexane splits
        ln_gammas = [np.log(model.to_T_xs(310.0, xs).gammas()[i]) for model in (theirs, ours)]
        assert ln_gammas[0] == pytest.approx(ln_gammas[1], abs=0.1)
    assert [len(loss.components) for loss in export.losses] == [2, 2, 2, 3]


def test_aspen_file_has_eta_ranges_and_short_lines():
    text = exported("aspen", (*NAMES, "water"), (300, 320), MADE_UP).text
    etas = readers.aspen_values(text, "HOCETA")
    # Hayden and O'Connell's values
    assert etas["ETHANOL", "ETHANOL"] == [1.4]
    assert etas["ETHANOL", "WATER"] == etas["WATER", "ETHANOL"] == [1.55]
    assert etas["ETHANOL", "CYCLOHEX"] == [0]
    nrtl = readers.aspen_values(text, "NRTL")
    assert len(nrtl) == 6
    assert all(v[6:] == [300, 320] and v[2:4] == nrtl[j, i][2:4] for (i, j), v in nrtl.items())
    assert text.isascii()
    assert max(map(len, text.splitlines())) <= 72


def test_aspen_IDs_stay_distinct():
    names = ["cyclohexane", "cyclohexanol", "cyclohexanone"]
    assert _component_IDs(names) == ["CYCLOHEX", "CYCLOH-2", "CYCLOH-3"]


def test_dwsim_file_has_both_orders():
    one, other = (entry.attrib for entry in ElementTree.fromstring(exported("dwsim").text))
    swapped = str.maketrans("12", "21")
    assert one.pop("alpha12") == other.pop("alpha12")
    assert {key.translate(swapped): value for key, value in one.items()} == other


def test_plain_NRTL_is_recovered(tmp_path):
    pair = {"a_ij": 0.4, "b_ij_K": 150, "a_ji": -0.3, "b_ji_K": 320, "alpha": 0.3}
    cited = {"sources": ["made up"], "T_range_K": [250, 450]}
    document = {"format_version": 1, "base": "killian2022", "combinatorial_exponent": 0}
    path = tmp_path / "nrtl.json"
    path.write_text(json.dumps(document | {"pairs": {"110-54-3 110-82-7": pair | cited}}))
    export = to_nrtl(["hexane", "cyclohexane"], "dwsim", parameters=path)
    assert export.residuals[0, 1].tau_ij.at(350) == pytest.approx(0.4 + 150 / 350, abs=0.02)
    assert export.losses[0].ln_gamma.largest < 0.01


def test_a_form_that_cannot_follow_says_so(tmp_path):
    # This gap opens on heating, and τ = A/RT can only close one.
    pair = {"a_ij": 4.5, "b_ij_K": -1100, "a_ji": 4.5, "b_ji_K": -1100, "alpha": 0.2}
    cited = {"sources": ["made up"], "T_range_K": [250, 450]}
    document = {"format_version": 1, "base": "killian2022"}
    path = tmp_path / "lower.json"
    path.write_text(json.dumps(document | {"pairs": {"110-54-3 110-82-7": pair | cited}}))
    with pytest.warns(rt.RTPTWarning, match=r"cannot keep .* hexane \+ cyclohexane"):
        export = to_nrtl(["hexane", "cyclohexane"], "chemsep", parameters=path)
    assert not export.losses[0].phase_behavior_kept
    assert "NOT KEPT" in export.text


@pytest.mark.parametrize("order", [1, -1])
def test_a_second_azeotrope_that_is_lost_is_named(order):
    # These two boil alike, so an extremum in ln(γ1/γ2) gives two azeotropes.
    CASs, Ts = ["110-82-7", "71-43-2"][::order], (300.0, 305.0, 310.0)
    base = _ideal_solution(Mixture(CASs, "killian2022"))
    taus = [(2.5, -1.3)[::order], (0.2, 0.2)]
    source, simple = (
        Liquid(base, CASs, {(0, 1): Residual(Tau(a=ij), Tau(a=ji), 0.3)}) for ij, ji in taus
    )
    loss = Comparison([isotherm(source, T) for T in Ts], simple).loss(source)
    assert not loss.phase_behavior_kept
    assert "second azeotrope: none (source: 300-310 K)" in loss.remarks

    def azeotropes(ij, ji, T):
        model = NRTL(xs=[0.5, 0.5], tau_as=[[0, ij], [ji, 0]], alpha_cs=[[0, 0.3], [0.3, 0]])
        first, second = (Chemical(CAS, T=T).Psat for CAS in CASs)
        x1s = np.linspace(0, 1, 1001)
        lighter = [np.dot(s.gammas(), [first, -second]) > 0 for s in states(model, T, x1s)]
        return x1s[np.flatnonzero(np.diff(lighter))]

    nearest = [np.abs(azeotropes(*taus[0], T) - azeotropes(*taus[1], T)).min() for T in Ts]
    assert float(loss.remarks[1].split()[-1]) == pytest.approx(max(nearest), abs=0.02)


def test_it_works_past_the_virial_range_and_while_numpy_raises():
    with np.errstate(divide="raise", invalid="raise"), pytest.warns(rt.OutOfRangeWarning):
        export = to_nrtl(NAMES, "chemsep", T_range=(440, 540), parameters="killian2022")
    assert "past virial range" in export.summary()
    assert np.isfinite(export.losses[0].bubble_pressure_percent).all()


def test_estimates_are_announced_and_written():
    names = ["ethanol", "hexane"]
    with pytest.warns(rt.EstimatedParameterWarning) as caught:
        export = to_nrtl(names, "chemsep", T_range=(300, 320), parameters="killian2022")
    assert [warning.filename for warning in caught] == [__file__]
    assert "ethanol + hexane are estimated" in export.text
    with pytest.raises(rt.ParameterError, match="strict"):
        to_nrtl(names, "chemsep", parameters="killian2022", strict=True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"target": "aspn"}, "did you mean 'aspen'"),
        ({"IDs": ["ethanol"]}, "two components"),
        ({"T_range": (350, 300)}, "must rise"),
        ({"T_range": (20, 80)}, "kelvin"),
        ({"T_range": (300, 900)}, "no liquid exists"),
        ({"T_range": (300, np.nan)}, "finite"),
        ({"T_range": 300}, "lower and an upper"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(rt.InputError, match=message):
        to_nrtl(**{"IDs": NAMES, "target": "aspen", "parameters": "killian2022"} | arguments)
