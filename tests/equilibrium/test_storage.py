import copy
import json
import pickle

import pytest
import thermo

from tests.equilibrium.made_up import flasher_of

SPECS = {"P": 1e5, "VF": 0.3, "zs": [0.5, 0.5]}


def through_json(stored):
    return type(stored).from_json(json.loads(json.dumps(stored.as_json())))


def through_pickle(stored):
    return pickle.loads(pickle.dumps(stored))


@pytest.mark.parametrize("restore", [through_json, through_pickle, copy.deepcopy])
@pytest.mark.parametrize("vapor", ["hayden-oconnell", "ideal"])
def test_flashers_results_and_phases_come_back(restore, vapor):
    flasher = flasher_of("methanol", "cyclohexane", vapor=vapor)
    state = flasher.flash(**SPECS)
    properties = state.H(), state.Cp(), state.V(), state.liquid1.fugacities(), state.gas.mu()
    assert restore(flasher) == flasher
    assert restore(flasher).flash(**SPECS).betas == state.betas
    again = restore(state)
    assert again == state
    assert (type(again), type(again.bulk)) == (type(state), type(state.bulk))
    assert (
        again.H(),
        again.Cp(),
        again.V(),
        again.liquid1.fugacities(),
        again.gas.mu(),
    ) == properties
    for phase in state.phases:
        assert restore(phase).to(T=320.0, P=1e5, zs=[0.2, 0.8]) == phase.to([0.2, 0.8], 320.0, 1e5)


def test_a_stream_comes_back_from_json():
    stream = thermo.EquilibriumStream(flasher_of("methanol", "cyclohexane"), n=2.0, **SPECS)
    assert through_json(stream).energy == stream.energy


def test_json_names_no_private_module():
    stored = flasher_of("methanol", "cyclohexane").flash(**SPECS).as_json()
    ours = {entry["py/object"] for entry in stored.values() if "rtpt" in entry["py/object"]}
    names = "Flasher HaydenOConnellGas RTPT RTPTLiquid StoredVaporPressure StoredVolumeLiquid"
    names += " FlashResult FrozenBulk"
    assert ours == {f"rtpt_thermo.{name}" for name in [*names.split(), "VaporModel"]}


def test_flashers_of_different_models_differ():
    assert flasher_of("methanol", "cyclohexane") != flasher_of("ethanol", "cyclohexane")
    assert flasher_of("methanol", "cyclohexane") != flasher_of(
        "methanol", "cyclohexane", vapor="ideal"
    )
