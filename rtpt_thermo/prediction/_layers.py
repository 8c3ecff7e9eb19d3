"""One member of the network. ``xp`` is numpy here, and JAX's numpy while it is trained.

Each compound becomes a vector. From the two vectors and the teachers' coefficients come a gate on
each teacher and a correction. Both orders of the pair are averaged, and the correction fades as
the vectors meet, so a compound is ideal with itself.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from rtpt_thermo.prediction._excess_curves import PARITY, SHAPE

Weights = Mapping[str, Any]

# The usual size of a correction to each coefficient.
_SIZES = np.outer([1.0, 1.5, 1.5], [1.0, 0.4, 0.2, 0.1, 0.07, 0.04, 0.02, 0.02])
_TEACHERS = 2
_TAUGHT_TERMS = 4  # in x1, that the layers read


def weight_shapes(
    features: int, compounds: int, width: int, vector: int, own: int
) -> dict[str, tuple[int, ...]]:
    """The arrays of a member, for the sizes of its layers and of each compound's vectors."""
    lessons = _TEACHERS * (SHAPE[0] * _TAUGHT_TERMS + 1)
    outputs = SHAPE[0] * (SHAPE[1] + _TEACHERS) + 1
    return {
        "describe": (features, width),
        "embed": (width, vector),
        "embed_directly": (features, vector),
        "embed_own": (own, vector),
        "meet": (2 * vector, width),
        "read": (2 * vector + lessons, width),
        "mix": (width, width),
        "describe_bias": (width,),
        "read_bias": (width,),
        "mix_bias": (width,),
        "answer": (width, outputs),
        "answer_bias": (outputs,),
        "own": (compounds, own),
    }


def _swish(xp: Any, values: Any) -> Any:
    return 0.5 * values * (1.0 + values / xp.sqrt(1.0 + values * values))


def embed(xp: Any, weights: Weights, features: Any, own: Any) -> Any:
    """Compounds' vectors. ``own`` is what was learned of each by name, or zero."""
    hidden = _swish(xp, features @ weights["describe"] + weights["describe_bias"])
    return (
        hidden @ weights["embed"]
        + features @ weights["embed_directly"]
        + own @ weights["embed_own"]
    )


def combine(xp: Any, weights: Weights, first: Any, second: Any, taught: Any, answers: Any) -> Any:
    """The coefficients, (n, 3, 8), of n pairs of vectors with their ``lessons``."""
    n, squares = len(first), (first - second) ** 2
    shared = xp.concatenate([first * second, squares], axis=1) @ weights["meet"]
    both = (
        xp.concatenate([taught, taught * PARITY])[..., :_TAUGHT_TERMS] / _SIZES[:, :_TAUGHT_TERMS]
    )
    inputs = [
        xp.concatenate([first, second]),
        xp.concatenate([second, first]),
        xp.arcsinh(both).reshape(2 * n, -1) / 2.0,
        xp.concatenate([answers, answers]),
    ]
    hidden = xp.concatenate(inputs, axis=1) @ weights["read"] + weights["read_bias"]
    hidden = _swish(xp, hidden + xp.concatenate([shared, shared]))
    hidden = hidden + _swish(xp, hidden @ weights["mix"] + weights["mix_bias"])
    out = hidden @ weights["answer"] + weights["answer_bias"]

    terms = _SIZES.size
    corrections = out[:, :terms].reshape(2, n, *SHAPE)
    correction = 0.5 * (corrections[0] + corrections[1] * PARITY) * _SIZES
    even = 0.5 * (out[:n, terms:] + out[n:, terms:])
    distance = 4.0 * squares.mean(axis=1)
    reach = distance / (1.0 + distance) * xp.exp(2.0 * xp.tanh(even[:, -1] / 2.0))
    shares = answers / xp.maximum(answers.sum(axis=1, keepdims=True), 1.0)
    gates = shares[..., None] * (0.8 + 0.8 * xp.tanh(even[:, :-1].reshape(n, _TEACHERS, -1)))
    return (gates[..., None] * taught).sum(axis=1) + reach[:, None, None] * correction
