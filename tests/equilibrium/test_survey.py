import pytest
from click.testing import CliRunner
from thermo import EquilibriumState

import rtpt_thermo as rt
from tests.equilibrium.made_up import flasher_of
from validation.survey.__main__ import main
from validation.survey.cases import MADE_UP, Case, random_systems
from validation.survey.checks import fault
from validation.survey.refusals import is_justified
from validation.survey.run import survey


def test_a_small_survey_has_no_exception_and_no_wrong_answer():
    outcomes = list(survey(str(MADE_UP), 200))
    assert len(outcomes) == 200
    assert [outcome for outcome in outcomes if outcome.verdict in ("raised", "wrong")] == []
    assert {"V", "L", "VL", "LL", "VLL"} <= {outcome.detail for outcome in outcomes}


def test_random_mixtures_are_seeded_and_of_every_size():
    systems = random_systems("default", 10, seed=1)
    assert systems == random_systems("default", 10, seed=1) != random_systems("default", 10, seed=2)
    assert [len(set(system.IDs)) for system in systems] == [2, 3, 4, 5, 6] * 2


@pytest.mark.filterwarnings("ignore::rtpt_thermo.OutOfRangeWarning")
@pytest.mark.parametrize(("VF", "expected"), [(0.0, True), (0.5, True), (0.99, False), (1, False)])
def test_a_refusal_counts_only_if_no_state_has_the_vapor_fraction(VF, expected):
    air, specs = flasher_of("nitrogen", "oxygen", "water"), {"zs": [0.77, 0.2, 0.03], "VF": VF}
    for held in ({"T": 300.0}, {"P": 1e5}):
        assert is_justified(air, specs | held, rt.OutOfRangeError()) is expected
        assert not is_justified(air, specs | held, rt.ConvergenceError())


def test_the_command_puts_the_peer_beside_the_flasher():
    result = CliRunner().invoke(
        main, ["--parameters", MADE_UP, "--count", "2", "--peer-count", "2"]
    )
    assert result.exit_code == 0
    assert "FlashVLN" in result.output


@pytest.mark.parametrize(
    ("P", "gas", "liquids", "betas", "expected"),
    [
        (1e5, None, [0.5], [1.0], "tangent plane"),  # it should be two liquids
        (1e5, 0.5, [], [1.0], "tangent plane"),
        (1e3, None, [0.5], [1.0], "tangent plane"),
        (1e5, None, [0.1, 0.9], [0.5, 0.5], "equal fugacity"),
        (1e5, None, [0.1, 0.9], [0.4, 0.6], "mass balance"),
        (1e5, None, [0.5, 0.5], [0.5, 0.5], "one liquid given twice"),
        (2e3, 0.5, [], [1.0], "specification"),
    ],
)
def test_the_checks_catch_wrong_answers(P, gas, liquids, betas, expected):
    flasher = flasher_of("methanol", "cyclohexane")
    gas = gas and flasher.gas.to([gas, 1.0 - gas], 300.0, P)
    liquids = [flasher.liquid.to([x, 1.0 - x], 300.0, P) for x in liquids]
    state = EquilibriumState(300.0, P, [0.5, 0.5], gas, liquids, [], betas)
    assert fault(flasher, Case("T-P", {"zs": [0.5, 0.5], "T": 300.0, "P": 1e5}), state) == expected
