"""Compounds and pairs that the default set does not hold."""

import json
import pickle

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo._identity import identify
from rtpt_thermo.parameters._library import library_named
from validation.scoring.models import dortmund

quietly = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")


def test_an_unmeasured_pair_warns_and_says_what_it_rests_on(rtpt):
    pair = ["dibutyl ether", "1-bromohexane"]
    with pytest.warns(rt.EstimatedParameterWarning, match="dibutyl ether \\+ 1-bromohexane"):
        rt.RTPT.from_IDs(pair)
    with pytest.raises(rt.ParameterError, match="1-bromohexane"):
        rt.RTPT.from_IDs(pair, strict=True)
    shown = " ".join(rtpt("show", *pair).out.split())
    assert "pair: estimated" in shown
    assert "Predicted by a network" in shown
    assert "standard errors at 320 K" in shown


@quietly
@pytest.mark.parametrize(
    "outsider", ["3-methylheptane", "4-ethyltoluene", "3-octanol", "3-hexanone", "hexyl propionate"]
)
@pytest.mark.parametrize("other", ["ethanol", "heptane"])
def test_a_plain_mixture_is_near_unifac(outsider, other):
    model = rt.RTPT.from_IDs([outsider, other], T=330.0, xs=[0.5, 0.5])
    peer = dortmund(model.CASs).ln_gammas(np.array([330.0]), np.array([[0.5, 0.5]]))[0]
    assert model.lngammas() == pytest.approx(peer, abs=0.15)


@quietly
def test_a_prediction_depends_on_neither_the_order_nor_the_other_components():
    names = ["2-chloroethanol", "anisole", "nitroethane"]
    first = rt.RTPT.from_IDs(names[:2], xs=[0.3, 0.7]).lngammas()
    library_named.cache_clear()
    second = rt.RTPT.from_IDs(names[::-1], xs=[0.0, 0.7, 0.3]).lngammas()
    assert first == pytest.approx(second[:0:-1], rel=1e-9)


@quietly
@pytest.mark.parametrize(
    "name", ["4-chloro-1-butanol", "2-methoxyethyl chloroacetate", "3-bromothiophene", "carvone"]
)
def test_a_compound_outside_the_library_mixes_with_water_and_boils(name):
    assert identify(name).CAS not in library_named("default-2").components
    flasher = rt.flasher([name, "water"])
    state = flasher.flash(P=1e5, VF=0.5, zs=[0.3, 0.7])
    assert 340.0 < state.T < 520.0
    assert pickle.loads(pickle.dumps(flasher)).flash(P=1e5, VF=0.5, zs=[0.3, 0.7]).T == state.T


@quietly
@pytest.mark.parametrize("name", ["tripalmitin", "tetracontane"])
def test_a_molecule_too_large_for_the_virial_correlation_only_dilutes_a_solvent(name):
    mixed, alone = (
        rt.flasher([name, "hexane"]).flash_many(zs=[[1e-3, 0.999], [0, 1]], T=345, VF=0).P
    )
    assert mixed / alone == pytest.approx(0.999, abs=1e-4)


def test_a_vapor_pressure_from_a_boiling_point_alone_is_an_estimate():
    with pytest.raises(rt.ParameterError, match=r"\(vapor pressure\)"):
        rt.flasher(["3-pyridinemethanol"], strict=True)


@quietly
def test_a_structure_with_a_vapor_pressure_is_like_the_compound_that_chemicals_knows(tmp_path):
    known = library_named("default-2").components[identify("2-heptanone").CAS]
    record = {"name": "mine", "vapor_pressure": known.vapor_pressure.model_dump(mode="json")}
    document = {
        "format_version": 2,
        "base": "default-2",
        "components": {"smiles:CCCCCC(C)=O": record},
    }
    (path := tmp_path / "mine.json").write_text(json.dumps(document))
    mine, theirs = (
        rt.flasher([name, "ethanol"], parameters=path).flash(T=340.0, VF=0.0, zs=[0.5, 0.5])
        for name in ("mine", "2-heptanone")
    )
    assert abs(mine.P / theirs.P - 1.0) < 0.05
    assert mine.rho_mass() == pytest.approx(theirs.rho_mass(), rel=0.05)


def test_a_structure_without_a_vapor_pressure_is_refused(tmp_path):
    components = {"smiles:CCCCCC(C)=O": {"name": "mine"}}
    document = {"format_version": 2, "base": "default-2", "components": components}
    (path := tmp_path / "mine.json").write_text(json.dumps(document))
    with pytest.raises(rt.ParameterError, match=r"mine.*vapor_pressure"):
        rt.flasher(["mine", "water"], parameters=path)


@pytest.mark.parametrize(
    ("name", "why"),
    [
        ("sodium chloride", "salt"),
        ("ammonium acetate", "salt"),
        ("1-butyl-3-methylimidazolium tetrafluoroborate", "ionic liquid"),
        ("1-hexyl-3-methylimidazolium dicyanamide", "ionic liquid"),
        ("[bmim][BF4]", "ionic liquid"),
        ("CCCCC(O)CC(Cl)CCN", "with a vapor pressure"),
        ("polystyrene", "polymer"),
        ("polyethylene glycol", "polymer"),
        ("PEG 400", "polymer"),
        ("poly(vinyl alcohol)", "polymer"),
        ("tetraethyllead", "Pb"),
        ("hydrogen chloride", "ions"),
    ],
)
def test_what_the_model_cannot_describe_is_refused_by_name(name, why):
    with pytest.raises(rt.RTPTError, match=why):
        rt.RTPT.from_IDs(["water", name])
