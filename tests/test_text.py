import csv
import io

import numpy as np
import pytest

from rtpt_thermo._text import csv_text, printable


@pytest.mark.parametrize(
    "text", ["=1+1", "+A1", "-1+1", "@SUM(A1)", " =1", "\t=1", "\r=1", "＝1", "(-)-a;=1+1", 'a;"=1']
)
@pytest.mark.parametrize("delimiter", [",", ";"])
def test_no_cell_is_a_formula(text, delimiter):
    (row,) = csv.reader(io.StringIO(csv_text([[text, text]])), delimiter=delimiter)
    assert not any(cell.strip().startswith(tuple("=+-@＝")) for cell in row)


def test_numbers_and_ordinary_text_are_left_alone():
    rows = [[-1.5, np.float64(-0.25), -3, "-1e-05", None, "1,2-ethanediol", "γ∞"], []]
    assert csv_text(rows) == '-1.5,-0.25,-3,-1e-05,,"1,2-ethanediol",γ∞\n\n'


@pytest.mark.parametrize("code", "\x00\x07\x08\n\r\x1b\x7f\x85\x9b\u2028\u202e\udc80")
def test_no_control_code_is_left(code):
    assert printable(f"a{code}b").isprintable()
    assert csv_text([[f"a{code}b"]])[:-1].isprintable()
