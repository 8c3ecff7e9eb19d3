import json
import warnings

import pytest

import rtpt_thermo as rt
from validation.survey.cases import MADE_UP

SITES = {"acceptor_sites": 1, "donor_sites": 0, "kappa_cm3_mol": 1.0, "epsilon_chain_K": 2000.0}
ADDED = {
    "121-44-8": "triethylamine",
    "68-12-2": "DMF",
    "110-86-1": "pyridine",
    "107-92-6": "butyric acid",
}


@pytest.fixture
def parameters(tmp_path):
    association = SITES | {"sources": ["made up"], "T_range_K": [250.0, 450.0]}
    components = {CAS: {"name": name, "association": association} for CAS, name in ADDED.items()}
    path = tmp_path / "bases.json"
    path.write_text(
        json.dumps({"format_version": 2, "base": str(MADE_UP), "components": components})
    )
    warnings.simplefilter("ignore", rt.EstimatedParameterWarning)
    return path


@pytest.mark.parametrize("build", [rt.flasher, rt.RTPT.from_IDs])
@pytest.mark.parametrize("sour", ["carbon dioxide", "acetic acid"])
def test_a_pair_that_reacts_is_named_to_the_caller(parameters, build, sour):
    with pytest.warns(rt.RTPTWarning) as caught:
        build([sour, "water", "triethylamine"], parameters=parameters)
    assert str(caught[-1].message).startswith(f"{sour} + triethylamine: They react")
    assert caught[-1].filename == __file__


@pytest.mark.parametrize("others", [["acetic acid", "DMF"], ["DMF", "pyridine"]])
def test_an_amide_is_no_base_and_pyridine_is_none_for_a_sour_gas(parameters, others):
    IDs = ["carbon dioxide", *others, "nitrogen"]
    with pytest.warns(rt.RTPTWarning) as caught:
        rt.RTPT.from_IDs(IDs, parameters=parameters)
    assert [warning.category for warning in caught] == [rt.EstimatedParameterWarning]


@pytest.mark.parametrize("vapor", ["hayden-oconnell", "ideal"])
def test_an_acid_without_dimers_is_named(parameters, vapor):
    with pytest.warns(rt.RTPTWarning) as caught:
        rt.flasher(["butyric acid"], parameters=parameters, vapor=vapor)
    assert "butyric acid: It has no dimer record" in str(caught[-1].message)


def test_the_command_prints_the_warning(parameters, rtpt):
    state = ("--z", 0.5, 0.5, "--T", 300, "--P", "1bar", "--parameters", parameters)
    outcome = rtpt("flash", "acetic acid", "triethylamine", *state)
    assert outcome.status == 0
    assert "They react to a salt" in outcome.err
