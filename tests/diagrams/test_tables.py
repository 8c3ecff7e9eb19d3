import io
import pickle

import pandas as pd
import pytest

from rtpt_thermo import diagrams
from tests.diagrams.systems import nrtl, published

pytestmark = pytest.mark.filterwarnings("ignore::rtpt_thermo.RTPTWarning")

PAIR = ("methanol", "cyclohexane")
TRIO = (*PAIR, "hexane")


def written(rtpt, tmp_path, kind, IDs, **given):
    flags = [word for name, value in given.items() for word in (f"--{name}", value)]
    options = ("--parameters", "killian2022", "-o", tmp_path / "a.csv")
    assert rtpt("diagram", kind, *IDs, *flags, *options).status == 0
    return pd.read_csv(io.StringIO((tmp_path / "a.csv").read_text()))


@pytest.mark.parametrize(
    ("kind", "function", "IDs", "given"),
    [
        ("txy", diagrams.txy, PAIR, {"P": 1e5, "points": 12}),
        ("pxy", diagrams.pxy, PAIR, {"T": 300.0, "points": 12}),
        ("binodal", diagrams.binodal, PAIR, {"points": 12}),
        ("ternary", diagrams.ternary_lle, TRIO, {"T": 298.0}),
        ("azeotropes", diagrams.azeotropes, TRIO, {"T": 300.0}),
    ],
)
def test_a_dataframe_is_the_commands_table(rtpt, tmp_path, kind, function, IDs, given):
    frame = function(published(*IDs), **given).to_dataframe()
    table = written(rtpt, tmp_path, kind, IDs, **given)
    assert len(frame) > 1
    pd.testing.assert_frame_equal(frame, table, check_dtype=False, rtol=1e-10)


def test_excess_curves_hold_the_columns_of_both_their_tables(rtpt, tmp_path):
    curves = diagrams.excess_curves(published(*PAIR), 300.0)
    frame = curves.to_dataframe()
    gamma, he = (written(rtpt, tmp_path, kind, PAIR, T=300.0) for kind in ("gamma", "he"))
    assert set(frame) == {*gamma, *he}
    assert frame["HE_J_mol"].tolist() == curves.total.HE.tolist()
    for table in (gamma, he):
        pd.testing.assert_frame_equal(frame[list(table)], table, check_dtype=False, rtol=1e-10)


def test_azeotropes_stay_a_tuple_and_an_empty_table_keeps_its_columns():
    ideal = nrtl({}, volatilities=(1.0, 0.0))
    none = diagrams.azeotropes(ideal, T=300.0)
    assert none == ()
    assert list(none.to_dataframe()) == ["T_K", "P_Pa", "y1", "y2", "point"]
    assert diagrams.binodal(ideal).to_dataframe().shape == (0, 6)
    diagram = pickle.loads(pickle.dumps(diagrams.pxy(published(*PAIR), 300.0, points=10)))
    assert diagram.azeotropes.to_dataframe()["P_Pa"].tolist() == [diagram.azeotropes[0].P]
