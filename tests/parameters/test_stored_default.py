"""Files and objects that commit aea95f7 stored on its default set give the numbers that it gave."""

import gzip
import json
import pickle
from pathlib import Path

import pytest
import thermo
from numpy.testing import assert_allclose

import rtpt_thermo as rt

SAMPLES = Path(__file__).parent / "stored" / "version1_default"
NUMBERS = json.loads((SAMPLES / "numbers.json").read_text(encoding="utf-8"))
pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")


def restored(name, form, cls=None):
    stored = gzip.decompress((SAMPLES / f"{name}.{form}.gz").read_bytes())
    return pickle.loads(stored) if form == "pickle" else cls.from_json(json.loads(stored))


def assert_same_state(state, expected):
    found = [state.T, state.P, state.H(), state.S(), state.V(), state.Cp(), *state.betas]
    wanted = [expected[key] for key in ("T", "P", "H", "S", "V", "Cp")] + expected["betas"]
    assert_allclose(found, wanted, rtol=1e-8)
    assert_allclose([phase.zs for phase in state.phases], expected["zs"], rtol=1e-8)


@pytest.mark.parametrize(
    "case", NUMBERS["files"], ids=lambda case: f"{case['file']}: {' + '.join(case['components'])}"
)
def test_a_file_in_any_mixture(case):
    IDs, path = case["components"], SAMPLES / case["file"]
    model = rt.RTPT.from_IDs(IDs, T=330.0, xs=case["specs"]["zs"], parameters=path)
    assert_allclose([*model.lngammas(), model.HE()], [*case["lngammas"], case["HE"]], rtol=1e-10)
    assert_same_state(rt.flasher(IDs, parameters=path).flash(**case["specs"]), case["state"])


@pytest.mark.parametrize("form", ["json", "pickle"])
def test_a_model_a_flasher_and_a_result(form):
    assert_allclose(restored("model", form, rt.RTPT).lngammas(), NUMBERS["lngammas"], rtol=1e-10)
    flasher = restored("flasher", form, thermo.flash.Flash)
    assert_same_state(flasher.flash(**NUMBERS["specs"]), NUMBERS["state"])
    result = restored("result", form, thermo.EquilibriumState)
    assert_same_state(result, NUMBERS["state"])
    assert_same_state(result.flasher.flash(**NUMBERS["specs"]), NUMBERS["state"])


def test_a_pickled_fit(tmp_path):
    fit, expected = restored("fit", "pickle"), NUMBERS["fit"]
    fit.save(tmp_path / "saved.json")
    for parameters in (fit.parameters, tmp_path / "saved.json"):
        model = rt.RTPT.from_IDs(expected["components"], parameters=parameters)
        assert_allclose(model.lngammas(), expected["lngammas"], rtol=1e-10)
