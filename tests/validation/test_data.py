"""The screening of measured sets for the default set, on made-up points."""

import numpy as np
import pytest

from rtpt_thermo import InputError
from rtpt_thermo.measurements import MeasuredSet
from validation.default_set import data

KDB = "Korea Thermophysical Properties Data Bank (KDB) VLE set "


def vle(**changes):
    given = {"CASs": ["water", "ethanol"], "T": 330.0, "xs": [0.2, 0.5, 0.8], "source": "doi:a"}
    return MeasuredSet(kind="VLE", **given | {"P": [4e4, 3.8e4, 3e4]} | changes)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"T": 240.0}, "outside 250-475 K"),
        ({"T": 470.0}, "above 0.9 of a critical temperature"),
        ({"P": 3e6}, "VLE above 2 MPa"),
        ({"CASs": ["water", "propane"]}, "a component is a gas"),
        ({"CASs": ["water", "ammonium chloride"]}, "a component is a salt"),
        ({"CASs": ["water", "tributyl phosphate"]}, "a component has other elements"),
        ({"flags": "endpoint>3%;may_react"}, "flagged: the components may react"),
    ],
)
def test_a_set_is_left_out_with_its_reason(changes, reason):
    chosen = data.select([vle(**changes)])
    (entry,) = chosen.left_out
    assert (chosen.sets, entry.points, entry.whole) == ([], 3, True)
    assert entry.reason.startswith(reason)


def test_flags_that_rest_on_a_model_leave_nothing_out_and_end_points_go_aside():
    chosen = data.select([vle(xs=[0.2, 0.5, 1.0], flags="far_from_UNIFAC;endpoint>3%")])
    (kept,) = chosen.sets
    assert kept.CASs == ("64-17-5", "7732-18-5")
    assert kept.xs[:, 1].tolist() == [0.2, 0.5]
    assert chosen.end_points[kept.label].P.tolist() == [3e4]


def test_the_archive_wins_over_a_rounded_copy():
    copy, other = vle(source=KDB + "1", T=330.05), vle(source=KDB + "2", T=340.0)
    kept = data.select([copy, other, vle()]).sets
    assert [points.source for points in kept] == ["doi:a", KDB + "2"]
    assert len({points.label for points in kept}) == 2


def test_sets_without_a_reference_are_one_paper_and_share_their_worth():
    sets = [vle(source=f"{KDB}{k}") for k in range(4)] + [vle()]
    assert len(set(map(data.paper_of, sets))) == 2
    assert data.worths(sets) == pytest.approx(np.sqrt(3) * np.array([0.5] * 4 + [1.0]))


def test_thinning_spreads_over_the_compositions():
    points = vle(xs=np.linspace(0.9, 0.1, 9), P=1e4)
    assert data.thinned(points, 3).xs[:, 0] == pytest.approx([0.2, 0.5, 0.8])


def test_folds_ignore_order_and_follow_the_seed():
    folds = [data.fold_of("a", str(k)) for k in range(50)]
    assert folds == [data.fold_of(str(k), "a") for k in range(50)]
    assert folds != [data.fold_of("a", str(k), seed=1) for k in range(50)]
    assert set(folds) == set(range(data.FOLDS))


def test_a_folder_is_read_once(tmp_path):
    with pytest.raises(InputError, match="holds none of"):
        data.load(tmp_path / "work", [tmp_path])
    table = tmp_path / "lle.csv"
    table.write_text("cas1,cas2,T_K,P_Pa,x1_I,x1_II\n71-36-3,7732-18-5,300,0,0.5,0.02\n")
    assert np.isnan(data.load(tmp_path / "work", [tmp_path]).sets[0].P).all()
    table.unlink()
    assert data.load(tmp_path / "work", [tmp_path]).pairs == [("71-36-3", "7732-18-5")]
