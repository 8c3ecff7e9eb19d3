"""Training the network with JAX, which only this module needs (the ``fit`` extra)."""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

import jax
import jax.numpy as jnp
import numpy as np
import optax
from numpy.typing import NDArray

from rtpt_thermo.prediction._layers import Weights, combine, embed, weight_shapes
from rtpt_thermo.prediction._network import STORED_TYPE
from validation.default_set.network.examples import Examples
from validation.default_set.network.residuals import (
    Rows,
    bubble_points,
    least_stability,
    residuals,
    with_terms,
)

# The error below which a set's loss is no longer logarithmic: about that of a measurement.
_FLOORS = {"VLE": 0.012, "HE": 20.0, "gamma_inf": 0.15, "LLE": 0.25}
_LEAST_STABILITY = 0.03
_BY_MUON = ("describe", "embed", "embed_directly", "meet", "read", "mix")  # the rest by Adam


class Settings(NamedTuple):
    """How one member is trained. The defaults were chosen on three of the folds by pair."""

    steps: int = 2400
    batch: tuple[tuple[str, int], ...] = (("VLE", 72), ("HE", 88), ("gamma_inf", 72), ("LLE", 24))
    width: int = 96
    vector: int = 40
    own: int = 12
    rate: float = 6e-3
    decay: float = 0.5
    own_decay: float = 0.2
    forget_own: float = 0.2  # the chance that a compound is treated as one never seen
    forget_dortmund: float = 0.07
    forget_teachers: float = 0.07
    noise: float = 0.02  # on the descriptors
    split_penalty: float = 3.0


def _initial(rng: np.random.Generator, features: int, compounds: int, s: Settings) -> Weights:
    """The answer starts at zero, and so the member starts from its teachers."""
    weights = {}
    for name, shape in weight_shapes(features, compounds, s.width, s.vector, s.own).items():
        random = len(shape) == 2 and name not in ("answer", "own")
        weights[name] = rng.normal(0.0, shape[0] ** -0.5, shape) if random else np.zeros(shape)
    return weights


def _set_losses(kind: str, rows: Rows, coefficients: Any, s: Settings) -> Any:
    """The logarithm of each set's mean error, as in the targets, and the cost of a false split."""
    floor = _FLOORS[kind]

    def size(errors: Any) -> Any:
        return jnp.sqrt(errors**2 + (0.2 * floor) ** 2)

    if kind == "VLE":
        ln_ratios, y1s = bubble_points(jnp, rows, coefficients)
        errors = size(ln_ratios) + 0.5 * rows["has_y"] * size(y1s - rows["y1"])
    else:
        errors = size(residuals(jnp, kind, rows, coefficients))
    losses = jnp.log(floor + (errors * rows["share"]).sum(axis=1))
    if kind in ("VLE", "HE"):
        shortfall = jax.nn.relu(_LEAST_STABILITY - least_stability(rows, coefficients))
        losses += s.split_penalty * rows["mixes"] * jnp.log1p(5.0 * shortfall) / 5.0
    return losses


def _loss(weights: Weights, tables: Any, draw: Any, s: Settings) -> Any:
    rows = {
        kind: {key: array[draw[kind]] for key, array in tables[kind].items()} for kind, _ in s.batch
    }
    pairs = jnp.concatenate([rows[kind]["pair"] for kind, _ in s.batch]).astype(int)
    members = tables["members"][pairs].T.ravel()
    noise = jax.lax.dynamic_slice_in_dim(tables["noise"], draw["noise"], len(members))
    own = weights["own"][members] * draw["own"][:, None]
    vectors = embed(jnp, weights, tables["features"][members] + noise, own)
    answers = tables["answers"][pairs] * draw["teachers"]
    taught = tables["taught"][pairs] * answers[..., None, None]
    first, second = jnp.split(vectors, 2)
    coefficients = combine(jnp, weights, first, second, taught, answers)
    parts = jnp.split(coefficients, np.cumsum([count for _, count in s.batch])[:-1])
    losses = [_set_losses(k, rows[k], c, s) for (k, _), c in zip(s.batch, parts, strict=True)]
    return jnp.concatenate(losses).mean()


def _orthogonalized(step: Any, _: Any = None) -> Any:
    """Muon's step (Jordan et al. 2024): Newton-Schulz takes every singular value toward one."""
    if step.shape[0] > step.shape[1]:
        return _orthogonalized(step.T).T
    step /= jnp.linalg.norm(step) + 1e-12
    for _ in range(4):
        gram = step @ step.T
        step = 3.4445 * step + (2.0315 * gram @ gram - 4.775 * gram) @ step
    return 0.8 * step.shape[1] ** 0.5 * step


def _optimizer(s: Settings) -> Any:
    muon = optax.chain(
        optax.trace(0.9, nesterov=True), optax.stateless_with_tree_map(_orthogonalized)
    )
    schedule = optax.warmup_cosine_decay_schedule(0.0, s.rate, s.steps // 20, s.steps)
    return optax.chain(
        optax.clip_by_global_norm(1.0),
        optax.multi_transform(
            {"muon": muon, "adam": optax.scale_by_adam(b2=0.98)},
            lambda weights: {k: "muon" if k in _BY_MUON else "adam" for k in weights},
        ),
        optax.add_decayed_weights(s.decay, lambda weights: {k: k != "own" for k in weights}),
        optax.add_decayed_weights(s.own_decay, lambda weights: {k: k == "own" for k in weights}),
        optax.scale_by_learning_rate(schedule),
    )


@functools.cache
def _descent(s: Settings) -> Callable[..., Any]:
    """All the steps as one compiled function, which every member and fold shares."""
    optimizer = _optimizer(s)

    def descend(weights: Weights, tables: Any, draws: Any) -> Any:
        def step(carried: Any, draw: Any) -> tuple[Any, None]:
            weights, state = carried
            slopes = jax.grad(_loss)(weights, tables, draw, s)
            changes, state = optimizer.update(slopes, state, weights)
            return (optax.apply_updates(weights, changes), state), None

        return jax.lax.scan(step, (weights, optimizer.init(weights)), draws)[0][0]

    compiled: Callable[..., Any] = jax.jit(descend)
    return compiled


def _draws(rng: np.random.Generator, examples: Examples, used: Any, s: Settings) -> Any:
    """For every step: its sets, and what is hidden of their compounds and teachers."""
    draws, size = {}, sum(count for _, count in s.batch)
    for kind, count in s.batch:
        weights = examples.arrays[kind]["weight"] * used[examples.pair_numbers(kind)]
        draws[kind] = rng.choice(len(weights), (s.steps, count), p=weights / weights.sum())
    chance = rng.random((s.steps, size, 1))
    return draws | {
        "teachers": chance > [s.forget_teachers + s.forget_dortmund, s.forget_teachers],
        "own": rng.random((s.steps, 2 * size)) > s.forget_own,
        "noise": rng.integers(0, 16 * size, s.steps),
    }


def train(examples: Examples, used: NDArray[np.bool_], seed: list[int], s: Settings) -> Weights:
    """One member, from random weights, on the pairs that are ``used``.

    Its "own" has a row for each of the examples' compounds.
    """
    rng = np.random.default_rng(seed)
    places = {CAS: k for k, CAS in enumerate(examples.compounds)}
    features = np.array([compound.features for compound in examples.compounds.values()])
    size = sum(count for _, count in s.batch)
    tables = {
        "members": np.array([[places[CAS] for CAS in pair] for pair in examples.pairs]),
        "features": features,
        "noise": rng.normal(0.0, s.noise, (18 * size, features.shape[1])),
        "taught": examples.taught,
        "answers": examples.answers,
    } | {kind: with_terms(kind, rows) for kind, rows in examples.arrays.items()}
    start = _initial(rng, features.shape[1], len(features), s)
    trained = _descent(s)(start, tables, _draws(rng, examples, used, s))
    return {name: np.asarray(a).astype(STORED_TYPE).astype(float) for name, a in trained.items()}
