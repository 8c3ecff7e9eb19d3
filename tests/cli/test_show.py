import json

import pytest

from rtpt_thermo.parameters._sets import set_names

PUBLISHED = ("--parameters", "killian2022")


@pytest.fixture
def well_studied(tmp_path):
    pair = {
        "a_ij": 0.25,
        "alpha": 0.3,
        "bond_ji": {"kappa_cm3_mol": 0.5, "epsilon_K": 2000},
        "T_range_K": [280, 350],
        "sources": [f"doi:10.0/{n} " + "a long title " * 20 for n in range(100)],
        "fitted_errors": {"HE_J_mol": 12.0},
        "left_out_errors": {"HE_J_mol": 34.0, "bubble_pressure_percent": 1.5},
        "intervals": {"a_ij": [0.2, 0.3], "e_ij": [-0.1, 0.1]},
    }
    path = tmp_path / "mine.json"
    document = {"format_version": 1, "base": "killian2022", "pairs": {"64-17-5 67-56-1": pair}}
    path.write_text(json.dumps(document))
    return "--parameters", path


def test_values_intervals_ranges_sources_and_doubts(rtpt):
    outcome = rtpt("show", "methanol", "cyclohexane", *PUBLISHED)
    assert (outcome.status, outcome.err) == (0, "")
    for expected in (
        "2.5327  (95 % interval 2.3794 to 2.6688)",
        "methanol (i) + cyclohexane (j)\n  pair: fitted, 290-420 K",
        "b_ij_K  1182.16",
        "Table 6-6",
        "doubt: As printed it closes",
        "0.064448",
    ):
        assert expected in outcome.out


def test_an_estimate_is_marked(rtpt):
    assert "pair: estimated" in rtpt("show", "ethanol", "hexane", *PUBLISHED).out


def test_a_hundred_sources_stay_readable(rtpt, well_studied):
    out = rtpt("show", "methanol", "ethanol", *well_studied).out
    pair = out[out.index("methanol (i)") :].splitlines()
    assert len(pair) < 30
    assert max(map(len, pair)) <= 100
    for expected in (
        "96 more",
        "a_ji",
        "fitted data: H^E 12 J/mol",
        "left-out data: H^E 34",
        "of e_ji",
    ):
        assert expected in "\n".join(pair)
    assert (
        rtpt("show", "methanol", "ethanol", *well_studied, "--all-sources").out.count("doi:") == 100
    )


def test_json_is_whole_and_in_the_order_asked_for(rtpt, well_studied):
    pair = json.loads(rtpt("show", "methanol", "ethanol", *well_studied, "--json").out)["records"][
        -1
    ]
    assert (pair["components"], len(pair["sources"])) == (["methanol", "ethanol"], 100)
    assert (pair["values"]["a_ji"], pair["intervals"]["a_ji"]) == (0.25, [0.2, 0.3])
    assert pair["values"]["bond_ij"]["epsilon_K"] == 2000


def test_without_components_it_lists_the_sets(rtpt):
    out = rtpt("show").out
    assert all(f"{name}: " in out for name in set_names())
    (published,) = json.loads(rtpt("show", *PUBLISHED, "--json").out)["sets"]
    assert [len(published[key]) for key in ("associating", "inert", "fitted_pairs")] == [10, 2, 11]


@pytest.mark.parametrize(
    ("args", "cause"),
    [
        (["ethanl"], "did you mean 'ethanol'"),
        (["ethanol", "64-17-5"], "repeated"),
        (["sodium chloride"], "salt"),
        (["--parameters", "killian2021"], "did you mean 'killian2022'"),
    ],
)
def test_bad_input_gets_one_line(rtpt, args, cause):
    outcome = rtpt("show", *args)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err
