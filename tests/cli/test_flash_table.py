import csv
import io

import pytest

import rtpt_thermo as rt

PAIR = ("water", "ethanol")


@pytest.fixture
def run(rtpt, tmp_path):
    def run(text, *options, names=PAIR):
        (tmp_path / "states.csv").write_text(text, encoding="utf-8")
        outcome = rtpt("flash", *names, "--table", tmp_path / "states.csv", *options)
        return outcome, list(csv.DictReader(io.StringIO(outcome.out)))

    return run


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("P (kPa),VF,z_water,z_ethanol\n150,0.25,0.6,0.4\n", ()),
        ("Run 7\nz(EtOH);vapor fraction / %;p / bar\n0,4;25;1,5\n", ()),
        ("z1\tVF\tP\n-\t-\tMPa\n0.6\t25%\t0.15\n", ()),
        ("```csv\nP (kPa),VF,z_water\n-,-,-\n150,0.25,0.6\n```\n", ()),
        ("# feeds\nz_water (mol %)\n60\n", ("--P", "1.5bar", "--VF", "0.25")),
        ("VF\n0.25\n", ("--P", "1.5bar", "--z", "0.6", "0.4")),
    ],
)
def test_spellings_of_one_state(run, text, options):
    outcome, (row,) = run(text, *options)
    state = rt.flasher(PAIR).flash(zs=[0.6, 0.4], P=1.5e5, VF=0.25)
    assert (outcome.status, outcome.err, row["phase"], row["error"]) == (0, "", "VL", "")
    assert float(row["T_K"]) == pytest.approx(state.T, rel=1e-9)
    assert float(row["V_ethanol"]) == pytest.approx(state.gas.zs[1], rel=1e-8)


def test_mass_fractions_entropy_and_other_columns(run):
    state = rt.flasher(PAIR).flash(ws=[0.3, 0.7], P=1e5, T=330.0)
    _, (row,) = run(f"stream,phase,w_water,P_Pa,S / (J/(mol K))\n=feed,cold,0.3,1e5,{state.S()}\n")
    assert (row["stream"], row["input_phase"], row["phase"]) == ("'=feed", "cold", "L")
    assert float(row["T_K"]) == pytest.approx(330.0)


def test_bad_rows_are_marked_and_the_others_kept(run):
    rows = ["25,1,0.5", "n/a,1,0.5", "25,1", "25,1,0,5", "25,1,1.5", "-300,1,0.5", "90,1,0.5"]
    outcome, found = run("\n".join(["T (°C),P (atm),z_water", *rows]))
    assert outcome.status == 0
    assert "5 of 7 states failed" in outcome.err
    assert "row 3" in outcome.err
    assert [row["phase"] for row in found] == ["L", "", "", "", "", "", "V"]
    causes = ("not a number", "empty", "more cells", "negative", "positive")
    assert all(cause in row["error"] for cause, row in zip(causes, found[1:], strict=False))


def test_what_a_heading_leaves_unsaid_is_told(run):
    outcome, _ = run("T,P,water\n300,101325,0.5\n")
    assert all(word in outcome.err for word in ("in K", "in Pa", "mole fraction"))


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("T_K,P_Pa,z_methanol\n300,1e5,0.5\n", (), "none of the components"),
        ("T_K,P_Pa,z_water,w_ethanol\n300,1e5,0.5,0.5\n", (), "both mole and mass"),
        ("T_K,T_C,z_water\n300,27,0.5\n", (), "repeats"),
        ("T_K,P (psig),z_water\n300,1,0.5\n", (), "no unit of pressure"),
        ("T_K,P_Pa\n300,1e5\n", (), "has no fractions"),
        ("T_K,z_water\n300,0.5\n", (), "two of T, P and VF"),
        ("T_K,P_Pa,z_water\n300,1e5,0.5\n", ("--T", "310"), "has a column for it"),
        ("T_K,P_Pa,z_water\n30,1e5,0.5\n", (), "every state failed"),
        ("T_K,P_Pa,z_water\n", (), "has no states"),
        ("T_K,P_Pa,z_water\n300,1e5,0.5\n", ("--json",), "writes CSV"),
    ],
)
def test_a_bad_table_gets_one_line(run, text, options, cause):
    outcome, _ = run(text, *options)
    assert (outcome.status, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert cause in outcome.err


def test_no_file_is_replaced_unasked(run, tmp_path):
    text, target = "T_K,P_Pa,z_water\n300,1e5,0.5\n", tmp_path / "out.csv"
    assert run(text, "-o", target)[0].status == 0
    assert "--force" in run(text, "-o", target)[0].err
    assert run(text, "-o", target, "--force")[0].status == 0
    assert "is an input" in run(text, "-o", tmp_path / "states.csv", "--force")[0].err
    assert target.read_text().startswith("T_K,P_Pa,VF,phase")
