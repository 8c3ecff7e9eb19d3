"""What was stored on ``default-2``, and what that set predicts, keeps its numbers.

The samples are this project's own output, and only hold it still; other tests say that it is right.
"""

import gzip
import json
import pickle
from pathlib import Path

import pytest
import thermo
from numpy.testing import assert_allclose

import rtpt_thermo as rt

SAMPLES = Path(__file__).parent / "stored" / "version2_default"
NUMBERS = json.loads((SAMPLES / "numbers.json").read_text(encoding="utf-8"))
pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")


def figures(state):
    return [state.T, state.P, state.H(), state.V(), *state.betas, *state.phases[-1].zs]


@pytest.mark.parametrize("case", NUMBERS["files"], ids=lambda case: " + ".join(case["components"]))
def test_a_file_in_any_mixture(case):
    flasher = rt.flasher(case["components"], parameters=SAMPLES / "typed.json")
    # A predicted record is the end of a search, whose last digits depend on the libraries.
    rtol = 1e-3 if case["predicted"] else 1e-8
    assert_allclose(figures(flasher.flash(**case["specs"])), case["figures"], rtol=rtol)


@pytest.mark.parametrize("form", ["json", "pickle"])
def test_a_flasher_carries_its_predictions_whole(form):
    stored = gzip.decompress((SAMPLES / f"flasher.{form}.gz").read_bytes())
    is_pickle, case = form == "pickle", NUMBERS["flasher"]
    flasher = (
        pickle.loads(stored) if is_pickle else thermo.flash.Flash.from_json(json.loads(stored))
    )
    assert_allclose(figures(flasher.flash(**case["specs"])), case["figures"], rtol=1e-8)
