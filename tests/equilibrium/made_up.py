"""Flashers for the tests, on parameters that never change."""

import functools
import itertools
import json
import warnings

import rtpt_thermo as rt
from validation.survey.cases import MADE_UP, Case
from validation.survey.checks import fault

WITH_VOLUMES = MADE_UP.with_name("made_up_volumes.json")


@functools.cache
def flasher_of(*IDs, vapor="hayden-oconnell", volumes=False):
    """The published parameters, with made-up ones for water, the other solvents and volumes."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", rt.EstimatedParameterWarning)
        return rt.flasher(IDs, parameters=WITH_VOLUMES if volumes else MADE_UP, vapor=vapor)


def flasher_of_enemies(folder, CASs, b, alpha):
    """A flasher whose every pair has the same strong NRTL repulsion."""
    pair = {"sources": ["made up"], "T_range_K": [100.0, 500.0], "alpha": alpha}
    pairs = {
        " ".join(key): pair | {"b_ij_K": b, "b_ji_K": b} for key in itertools.combinations(CASs, 2)
    }
    path = folder / "enemies.json"
    path.write_text(json.dumps({"format_version": 1, "base": "killian2022", "pairs": pairs}))
    return rt.flasher(CASs, parameters=path)


def checked_flash(flasher, origin=None, **specs):
    """A flash that has passed the survey's independent checks."""
    state = flasher.flash(**specs)
    assert fault(flasher, Case("", specs, origin), state) is None
    return state


def assert_round_trips(flasher, state):
    for name in ("H", "S"):
        checked_flash(flasher, state, zs=state.zs, P=state.P, **{name: state.value(name)})
