import json

import pytest

from tests.equilibrium.made_up import flasher_of

BINARY = ("flash", "methanol", "cyclohexane", "--parameters", "killian2022")
FEED = (*BINARY, "--z", "0.5", "0.5")


def test_json_holds_the_librarys_answer_in_SI(rtpt):
    outcome = rtpt(*FEED, "--P", "1atm", "--VF", "0.5", "--json")
    answer = json.loads(outcome.out)
    state = flasher_of("methanol", "cyclohexane").flash(P=101325.0, VF=0.5, zs=[0.5, 0.5])
    assert (outcome.status, outcome.err) == (0, "")
    assert (answer["T"], answer["P"], answer["H"]) == (state.T, 101325.0, state.H())
    assert [phase["phase"] for phase in answer["phases"]] == ["vapor", "liquid", "liquid"]
    assert [phase["zs"] for phase in answer["phases"]] == [phase.zs for phase in state.phases]


def test_the_table_names_each_phase(rtpt):
    lines = rtpt(*FEED, "--T", "25C", "--P", "1bar").out.splitlines()
    assert lines[0] == "T = 298.15 K, P = 100000 Pa, VF = 0"
    assert lines[1].split() == ["feed", "liquid", "1", "liquid", "2"]


@pytest.mark.parametrize(("name", "text", "value"), [("H", "-20kJ/mol", -2e4), ("S", "-50", -50.0)])
def test_enthalpy_and_entropy(rtpt, name, text, value):
    outcome = rtpt(*FEED, "--P", "1bar", f"--{name}", text, "--vapor", "ideal", "--json")
    answer = json.loads(outcome.out)
    assert (answer[name], answer["vapor"]) == (pytest.approx(value), "ideal")


@pytest.mark.parametrize(
    ("held", "name", "text", "value"),
    [(("--P", "1bar"), "U", "-20kJ/mol", -2e4), (("--T", "320"), "V", "10L/mol", 0.01)],
)
def test_internal_energy_and_volume(rtpt, held, name, text, value):
    answer = json.loads(rtpt(*FEED, *held, f"--{name}", text, "--json").out)
    assert answer[name] == pytest.approx(value)


def test_one_of_two_states_is_picked(rtpt):
    H = flasher_of("methanol", "cyclohexane").flash(T=320.0, P=5e5, zs=[0.5, 0.5]).H()
    asked = (*FEED, "--T", "320", "--H", H)
    assert "2 states" in rtpt(*asked).err
    assert json.loads(rtpt(*asked, "--solution", "high", "--json").out)["P"] == pytest.approx(5e5)


def test_mass_fractions_are_read_and_printed(rtpt):
    state = ("--T", "25C", "--P", "1bar")
    answer = json.loads(rtpt(*BINARY, "--w", 0.4, 0.6, *state, "--json").out)
    assert answer["zs"][0] == pytest.approx(1 / (1 + 0.6 / 84.159 * 32.042 / 0.4), rel=1e-4)
    methanol = sum(phase["beta_mass"] * phase["ws"][0] for phase in answer["phases"])
    assert (answer["ws"][0], methanol) == pytest.approx((0.4, 0.4))
    assert "methanol, by mass" in rtpt(*FEED, *state, "--mass").out
    assert "by mass" not in rtpt(*FEED, *state).out


def test_one_component_needs_no_feed(rtpt):
    outcome = rtpt("flash", "ethanol", "--P", "1atm", "--VF", "0", "--json")
    assert json.loads(outcome.out)["T"] == pytest.approx(351.5, abs=0.3)


def test_a_warning_is_one_line(rtpt):
    outcome = rtpt(*FEED, "--T", "270", "--P", "1bar")
    assert outcome.status == 0
    assert outcome.err.startswith("rtpt: warning: the temperature is outside the range")
    assert outcome.err.count("\n") == 1


@pytest.mark.parametrize(
    ("args", "message"),
    [
        ((*BINARY, "--T", "300", "--P", "1bar"), "--z"),
        ((*BINARY, "--z", "0.5", "0.6", "--T", "300", "--P", "1bar"), "sum to 1"),
        ((*BINARY, "--z", "-0.5", "1.5", "--T", "300", "--P", "1bar"), "negative"),
        ((*FEED, "--T", "300"), "was given T"),
        ((*FEED, "--T", "-300C", "--P", "1bar"), "T must be positive"),
        ((*FEED, "--T", "300", "--P", "1furlong"), "furlong"),
        ((*FEED, "--T", "300", "--VF", "nan"), "VF must be finite"),
        ((*FEED, "--T", "700", "--VF", "0"), "critical temperature"),
        ((*FEED, "--T", "300", "--VF", "0", "--vapor", "real"), "--vapor"),
        (("flash", "ethanool", "--T", "300", "--P", "1bar"), "did you mean 'ethanol'"),
    ],
)
def test_bad_input_is_one_line(rtpt, args, message):
    outcome = rtpt(*args)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err


def test_bad_input_gets_one_line_even_with_estimated_parameters(rtpt):
    pair = ("flash", "water", "isopropyl formate", "--P", "1atm", "--VF", 0)
    assert "estimated" in rtpt(*pair, "--z", 0.5, 0.5).err
    refused = rtpt(*pair, "--z", 50, 50)
    assert (refused.status, len(refused.err.splitlines())) == (2, 1)
    assert "sum to 1" in refused.err
