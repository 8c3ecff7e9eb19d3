"""``RTPT`` as an object: its inputs, its copies, and its life inside ``thermo``."""

import copy
import json
import os
import pickle
import subprocess
import sys

import numpy as np
import pytest
import thermo
from numpy.testing import assert_allclose

from rtpt_thermo import RTPT, InputError, RTPTError
from tests.activity.cases import Case
from validation.made_up.mixtures import document_of, liquid, model_of

IDS = ["ethanol", "cyclohexane"]
VECTORS = ("gammas", "lngammas", "dGE_dxs", "d2GE_dTdxs", "dgammas_dT", "dHE_dxs", "dSE_dns")
MATRICES = ("d2GE_dxixjs", "dgammas_dns", "d2nGE_dninjs")


def published(IDs=IDS, T=318.15, xs=(0.3, 0.7)):
    return RTPT.from_IDs(IDs, T, xs, parameters="killian2022")


def test_any_spelling_gives_the_same_model():
    assert published([" ETHYL ALCOHOL", "110-82-7"]) == published()
    assert repr(published()) == "<RTPT of ethanol + cyclohexane, T=318.15, xs=[0.3, 0.7]>"
    assert isinstance(published(), thermo.activity.GibbsExcess)


@pytest.mark.parametrize("method", [*VECTORS, *MATRICES, "gammas_infinite_dilution"])
def test_lists_give_lists_and_arrays_arrays(method):
    from_list, from_array = (
        getattr(published(xs=xs), method)() for xs in ([0.3, 0.7], np.array([0.3, 0.7]))
    )
    assert (type(from_list), type(from_array)) == (list, np.ndarray)
    assert_allclose(from_list, from_array, rtol=1e-14)


@pytest.mark.parametrize("kind", [list, np.array])
def test_the_callers_composition_is_copied(kind):
    xs = kind([0.3, 0.7])
    model = published(xs=xs)
    xs[0] = 0.9
    assert_allclose(model.gammas(), published().gammas(), rtol=0)


def test_ln_gammas_takes_every_shape_and_layout():
    model, Ts = published(), np.array([300.0, 300.0, 350.0])
    xs = np.array([[0.0, 1.0], [0.25, 0.75], [1.0, 0.0]])
    expected = np.array([model.to_T_xs(T, x).lngammas() for T, x in zip(Ts, xs, strict=True)])
    frozen = np.asfortranarray(xs)
    frozen.flags.writeable = False
    for rows in (xs, xs.tolist(), frozen, xs.astype(np.float32)):
        assert_allclose(model.ln_gammas(Ts, rows), expected, rtol=1e-14)
    assert_allclose(model.ln_gammas(300, xs[:2]), expected[:2], rtol=1e-14)
    assert_allclose(model.ln_gammas(300, [0, 1]), expected[0], rtol=1e-14)
    assert model.ln_gammas(Ts, xs[1]).shape == (3, 2)
    assert model.ln_gammas(300, np.empty((0, 2))).shape == (0, 2)


def test_infinite_dilution_is_right_for_a_pure_liquid_too():
    expected = np.exp(np.diag(published().ln_gammas(318.15, [[0, 1], [1, 0]])))
    for xs in ([0.3, 0.7], [1.0, 0.0]):
        assert_allclose(published(xs=xs).gammas_infinite_dilution(), expected)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"IDs": ["ethanool", "hexane"]}, "unknown component 'ethanool'; did you mean 'ethanol'"),
        ({"IDs": ["ethanol", "64-17-5"]}, "repeated"),
        ({"IDs": ["ethanol", ""]}, "name or a CAS number"),
        ({"IDs": ["ethanol", None]}, "name or a CAS number"),
        ({"IDs": "ethanol"}, "list of names"),
        ({"IDs": []}, "empty"),
        ({"xs": [1.0]}, "length 1, but there are 2"),
        ({"xs": [-0.1, 1.1]}, "negative"),
        ({"xs": [np.nan, 1.0]}, "finite"),
        ({"xs": [np.inf, 1.0]}, "finite"),
        ({"xs": [0.3, 0.6]}, "sum to 1, not 0.9"),
        ({"xs": ["a", "b"]}, "numbers"),
        ({"xs": 0.3}, "list of 2"),
        ({"T": 0}, "T must be positive"),
        ({"T": np.nan}, "T must be finite"),
        ({"T": "hot"}, "T must be a number"),
    ],
)
def test_from_IDs_names_the_cause(arguments, cause):
    with pytest.raises(InputError, match=cause) as caught:
        published(**arguments)
    assert isinstance(caught.value, RTPTError)
    assert isinstance(caught.value, ValueError)


@pytest.mark.parametrize("method", ["to_T_xs", "ln_gammas"])
@pytest.mark.parametrize(
    ("T", "xs", "cause"),
    [
        (-1.0, [0.5, 0.5], "T must be positive"),
        (np.inf, [0.5, 0.5], "T must be finite"),
        (300.0, [0.2, 0.3, 0.5], "length 3"),
        (300.0, [1.5, -0.5], "negative"),
        (300.0, [0.5, np.nan], "finite"),
        (300.0, [0.0, 0.0], "all zero|sum to 1"),
    ],
)
def test_a_bad_state_names_the_cause(method, T, xs, cause):
    with pytest.raises(InputError, match=cause):
        getattr(published(), method)(T, xs)


def test_ln_gammas_names_a_bad_row_or_shape():
    for T, xs, cause in (
        (300, [[0.5, 0.5], [0.5, 0.6]], "row 1"),
        ([300, 310, 320], [[0.5, 0.5]] * 2, "T has length 3"),
        ([300, np.nan], [[0.5, 0.5]] * 2, "T must be finite"),
        ([[300]], [[0.5, 0.5]], "shape"),
    ):
        with pytest.raises(InputError, match=cause):
            published().ln_gammas(T, xs)


@pytest.mark.parametrize("T", [1e-3, 1.0, 5.0, 1e9])
def test_an_absurd_temperature_gives_finite_numbers_or_an_error(T):
    for model in (published(), Case("4C 2B acceptor", cross="scaled").model()):
        state = model.to_T_xs(T, model.xs)
        for result in (state.lngammas, lambda state=state: state.speciation().states):
            try:
                values = result()
            except RTPTError:
                continue
            assert np.isfinite(values).all()


def with_a(a):
    return model_of(document_of([liquid(50), liquid(60)], {(0, 1): {"a_ij": a}}), 300.0, None)


def test_equality_follows_parameters_and_state():
    model = published()
    assert len({model, published(), published(xs=np.array([0.3, 0.7]))}) == 1
    assert model not in (
        published(T=300.0),
        published(xs=[0.7, 0.3]),
        published(IDS[::-1]),
        "model",
    )
    assert with_a(-1.0) != with_a(-2.0)  # whose hashes are equal
    assert with_a(-0.0) == with_a(0.0)


@pytest.mark.parametrize(
    "copied",
    [
        copy.deepcopy,
        lambda model: pickle.loads(pickle.dumps(model)),
        lambda model: RTPT.from_json(json.loads(json.dumps(model.as_json()))),
        lambda model: thermo.activity.GibbsExcess.from_json(model.as_json()),
    ],
    ids=["deepcopy", "pickle", "JSON", "thermo's JSON"],
)
def test_a_copy_is_equal_and_gives_the_same_numbers(copied):
    for model in (
        published(xs=np.array([0.3, 0.7])),
        Case("4C 3B inert", "PC-SAFT", "overridden").model(),
    ):
        gammas, twin = model.gammas(), copied(model)
        assert (twin, twin.provenance(), twin.CpE()) == (model, model.provenance(), model.CpE())
        assert type(twin.gammas()) is type(gammas)


def test_from_json_spares_its_argument_and_refuses_other_data():
    stored = published().as_json()
    RTPT.from_json(stored)
    assert stored == published().as_json()
    with pytest.raises(InputError, match="not what"):
        RTPT.from_json({"a": 1})


def test_the_source_gives_the_same_without_the_compiler_in_another_process():
    cases = (
        Case("2B inert"),
        Case("4C 2B acceptor", "PC-SAFT"),
        Case("3B 4C inert", "ESD", "scaled"),
    )
    models = [case.model(absent) for case in cases for absent in ([], [0])]
    results = "[[*m.gammas(), m.CpE(), *m.dgammas_dns()[0], *m.speciation().XA] for m in models]"
    script = (
        "import pickle, sys; models = pickle.load(sys.stdin.buffer); "
        f"pickle.dump(({results}, list(map(hash, models))), sys.stdout.buffer)"
    )
    run = subprocess.run(
        [sys.executable, "-W", "error::RuntimeWarning", "-c", script],
        input=pickle.dumps(models),
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        check=False,
    )
    assert run.returncode == 0, run.stderr.decode()
    interpreted, hashes = pickle.loads(run.stdout)
    assert_allclose(np.concatenate(interpreted), np.concatenate(eval(results)), 1e-10, 1e-11)
    assert hashes == list(map(hash, models))
