"""Acids and gases in the exports, read back and held against our own flash."""

import json
import pickle
import re

import numpy as np
import pytest
from fluids.constants import R
from thermo import GibbsExcessLiquid
from thermo.interaction_parameters import InteractionParameterDB

import rtpt_thermo as rt
from rtpt_thermo.export import to_nrtl, to_tpt1
from tests.equilibrium.made_up import flasher_of
from tests.export import readers
from validation.survey.cases import MADE_UP

pytestmark = [
    pytest.mark.filterwarnings("ignore::rtpt_thermo.EstimatedParameterWarning"),
    pytest.mark.filterwarnings("ignore::rtpt_thermo.OutOfRangeWarning"),
]
OPTIONS = {"T_range": (290, 350), "parameters": MADE_UP}
VENT = ("water", "nitrogen", "ethanol", "carbon dioxide")


def henry_constant(flasher, gas, xs, T):
    """At the pressure where the solvent boils."""
    P = flasher.flash(T=T, VF=0.0, zs=xs).P
    return flasher.liquid.to(T=T, P=P, zs=xs).phis()[gas] * P


def test_aspen_gets_henry_components_and_their_constants():
    export = to_nrtl(VENT, "aspen", **OPTIONS)
    assert "\nHENRY-COMPS GASES NITROGEN CARBONDI\n" in export.text
    assert "\nPROPERTIES NRTL-HOC HENRY-COMPS=GASES\n" in export.text
    constants = readers.aspen_values(export.text, "HENRY")
    assert len(constants) == 4
    for key, gas, solvent in ((("NITROGEN", "WATER"), 1, 0), (("CARBONDI", "ETHANOL"), 3, 2)):
        a, b, c, d, *T_range = constants[key]
        assert T_range == [290, 350]
        for T in (291.0, 323.0, 349.0):
            expected = henry_constant(flasher_of(*VENT), gas, np.eye(4)[solvent].tolist(), T)
            assert np.exp(a + b / T + c * np.log(T) + d * T) == pytest.approx(expected, rel=0.01)
    assert pickle.loads(pickle.dumps(export)).summary() == export.summary()


def test_thermos_own_liquid_takes_the_constants_and_errs_in_a_blend_as_stated(tmp_path):
    IDs = VENT[:3]
    export, ours = to_nrtl(IDs, "thermo", **OPTIONS), flasher_of(*IDs)
    export.write(path := tmp_path / "nrtl.json")
    database, CASs = InteractionParameterDB(), ours.constants.CASs
    database.load_json(str(path), "ours")
    gases = json.loads(export.text)["metadata"]["henry components"]
    theirs = GibbsExcessLiquid(
        VaporPressures=ours.correlations.VaporPressures,
        GibbsExcessModel=readers.read_thermo(path, CASs),
        henry_components=[CAS in gases for CAS in CASs],
        **{
            f"henry_{key.lower()}s": database.get_ip_asymmetric_matrix("ours", CASs, key)
            for key in "ABCD"
        },
    )

    def error(xs):
        found = theirs.to(T=320.0, P=1e5, zs=xs).phis()[1] * 1e5
        return abs(np.log(found / henry_constant(ours, 1, xs, 320.0)))

    assert max(error([1.0, 0.0, 0.0]), error([0.0, 0.0, 1.0])) < 0.003
    assert export.losses[-1].components == ("nitrogen", "water", "ethanol")
    worst = max(error([x, 0.0, 1.0 - x]) for x in np.linspace(0.1, 0.9, 9).tolist())
    assert worst == pytest.approx(export.losses[-1].ln_gamma.largest, rel=0.5)


@pytest.mark.parametrize("target", ["dwsim", "chemsep"])
def test_a_file_without_a_place_for_the_constants_says_so(target):
    with pytest.warns(rt.RTPTWarning, match="no place for the Henry constants of nitrogen"):
        text = to_nrtl(VENT[:2], target, **OPTIONS).text
    assert "NOT IN THIS FILE" in text
    assert "ln(H/Pa) = " in text


def test_a_gas_that_is_liquid_over_the_whole_range_is_fitted_like_any_liquid():
    export = to_nrtl(["propane", "ethanol"], "aspen", T_range=(280, 300), parameters=MADE_UP)
    assert "HENRY" not in export.text
    assert export.losses[0].bubble_pressure_percent.mean < 3.0


def test_tpt1_keeps_the_solubility_and_the_dimers(tmp_path):
    IDs = ("water", "nitrogen", "acetic acid", "oxygen")
    export = to_tpt1(IDs, **OPTIONS)
    export.write(path := tmp_path / "tpt1.json")
    mapped, source = rt.flasher(IDs, parameters=path), flasher_of(*IDs)
    for T in (290.0, 320.0, 350.0):
        for xs in ([1.0, 0.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]):
            expected = henry_constant(source, 1, xs, T)
            assert henry_constant(mapped, 1, xs, T) == pytest.approx(expected, rel=0.005)
    vapor = {"T": 400.0, "P": 1e5, "zs": [0.2, 0.1, 0.7, 0.0]}
    assert mapped.flash(**vapor).Z() == pytest.approx(source.flash(**vapor).Z())
    assert [title[:6] for title in export.tables()][-2:] == ["Henry'", "Dimers"]


def test_aspens_eta_gives_the_dimers_within_the_stated_error():
    """Hayden and O'Connell's bound pairs of acetic acid are -117,265 cm³/mol at 390 K and 4.5."""
    IDs = ("acetic acid", "propionic acid")
    export = to_nrtl(IDs, "aspen", T_range=(385, 395), parameters=MADE_UP)
    etas = readers.aspen_values(export.text, "HOCETA")
    own = [etas[ID, ID][0] for ID in ("ACETICAC", "PROPIONI")]
    assert etas["ACETICAC", "PROPIONI"] == pytest.approx([np.mean(own)])
    assert own[0] == pytest.approx(4.5, abs=0.1)
    dimer = json.loads(MADE_UP.read_text())["components"]["64-19-7"]["dimer"]
    K = np.exp(dimer["a"] + dimer["b_K"] / 390.0)
    found = 0.117265 / (R * 390.0) * np.exp(1.5 * (own[0] - 4.5))  # d ln K/dη is about 1.5
    stated = float(re.search(r"acetic acid, .* up to (\d+) %", export.summary())[1])
    assert 100.0 * abs(found / K - 1.0) <= stated + 2.0


def test_a_file_without_dimers_says_what_an_ideal_vapor_costs():
    IDs = ("water", "acetic acid")
    with pytest.warns(rt.RTPTWarning, match="no place for the dimers of acetic acid"):
        export = to_nrtl(IDs, "thermo", T_range=(370, 372), parameters=MADE_UP)
    ours, worst = flasher_of(*IDs), 0.0
    for x in np.linspace(0.05, 0.95, 19).tolist():
        bubble = ours.flash(T=371.0, VF=0.0, zs=[x, 1.0 - x])
        partial = np.multiply(bubble.liquid0.gammas(), [x, 1.0 - x]) * bubble.liquid0.Psats()
        worst = max(worst, abs(partial[0] / partial.sum() - bubble.gas.zs[0]))
    stated = float(re.search(r"without dimers: .* ([\d.]+) in y", export.summary())[1])
    assert stated == pytest.approx(worst, abs=0.003)
