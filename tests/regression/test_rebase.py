import json

import numpy as np
import pytest

import rtpt_thermo as rt
from rtpt_thermo.parameters._document import write_document
from rtpt_thermo.parameters._records import NEWEST_EDITION
from rtpt_thermo.regression import fit_parameters, rebase_parameters
from tests.parameters.test_stored_default import SAMPLES
from tests.regression.made_up import (
    BASE,
    GAP,
    GAPPED,
    PAIR,
    TRUE,
    binary,
    bubble,
    isotherm,
    largest_gap,
    model,
    parameters_with,
    split,
    truth,
)

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")
RANGE = {"T_range_K": [285.0, 345.0]}


def test_pairs_say_over_the_new_base_what_they_said_over_the_old(rtpt, tmp_path):
    old, new = tmp_path / "old.json", tmp_path / "new.json"
    write_document(parameters_with({PAIR: TRUE | RANGE, GAPPED: GAP | RANGE}), old, overwrite=True)
    assert rtpt("rebase", old, "-o", new).status == 0
    assert json.loads(new.read_text(encoding="utf-8"))["base"] == NEWEST_EDITION
    before, after = model(PAIR, old), model(PAIR, new)
    assert after._mixture.compounds == model(PAIR, "default")._mixture.compounds
    xs = binary(np.linspace(0.05, 0.95, 10))
    assert after.ln_gammas(320.0, xs) == pytest.approx(before.ln_gammas(320.0, xs), abs=0.05)
    gaps = [split(model(GAPPED, path), 290.0, 0.08, 0.85) for path in (old, new)]
    assert gaps[1] == pytest.approx(gaps[0], abs=0.02)
    record = after.provenance()[-1]
    assert (record.sources, record.T_range) == (("made up",), (285.0, 345.0))


def test_the_records_that_a_fit_copied_from_its_base_give_way(tmp_path):
    fit_parameters(isotherm(truth(), 320.0), parameters=BASE).save(tmp_path / "old.json")
    after = model(PAIR, rebase_parameters(tmp_path / "old.json").parameters)
    assert after._mixture.compounds == model(PAIR, "default")._mixture.compounds
    xs = binary([0.1, 0.5, 0.9])
    assert bubble(after, 320.0, xs)[0] == pytest.approx(bubble(truth(), 320.0, xs)[0], rel=0.02)


def test_nothing_is_refitted_over_the_same_liquids():
    fit = rebase_parameters(SAMPLES / "typed.json", parameters="default-1")
    assert fit.pairs == ()
    for names in (["acetone", "water"], ["acetic acid", "carbon tetrachloride"]):
        old, new = model(names, SAMPLES / "typed.json"), model(names, fit.parameters)
        assert largest_gap(old, new, 320.0) == 0.0


@pytest.mark.parametrize("path", [SAMPLES / "tpt1.json", "default"])
def test_only_a_file_with_a_base_can_move(path):
    with pytest.raises(rt.InputError, match="no file that lies over a shipped set"):
        rebase_parameters(path)
