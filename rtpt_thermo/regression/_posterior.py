"""What a fit leaves open of each pair's G^E.

The errors are sought in a shift of G^E, not in the fitted terms. The data are nearly linear in a
shift, so its errors are nearly normal; and it has shapes that NRTL lacks, so it also shows what the
fit misses.
"""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy.linalg import block_diag

from rtpt_thermo._arrays import Floats
from rtpt_thermo.activity._packed import Liquid
from rtpt_thermo.parameters._error_modes import covariance_of
from rtpt_thermo.parameters._packing import pack_shift
from rtpt_thermo.regression._residuals import Block
from rtpt_thermo.regression._unknowns import Members

_STEP = 1e-5  # of a mode
_LEAST_VARIANCE = 1e-8  # so that a covariance can be factored


def _slopes(
    model: Liquid, block: Block, priors: Mapping[Members, Floats]
) -> tuple[Floats, list[Floats]]:
    """A block's residuals, and their slope along each mode."""
    residuals, slopes = block.residuals(model.part(block.members), False), []
    for (i, j), modes in priors.items():
        for mode in modes:
            if i not in block.members or j not in block.members:
                slopes.append(np.zeros_like(residuals))
                continue
            pairs = model.pairs.copy()
            pack_shift(pairs, i, j, model.pairs["shift"][i, j].ravel() + _STEP * mode)
            stepped = Liquid(model.components, pairs).part(block.members)
            slopes.append((block.residuals(stepped, True) - residuals) / _STEP)
    return residuals, slopes


def covariances(
    model: Liquid, data: Sequence[Block], weights: Floats, priors: Mapping[Members, Floats]
) -> dict[Members, Floats]:
    """The covariance of each pair's shift about a fitted ``model``.

    ``priors`` has each pair's modes before the data, and ``weights`` says how many independent
    points each point is worth. A point's error is the stated one together with the fit's miss.
    """
    modes = block_diag(*priors.values())
    precision, pull = np.eye(len(modes)), np.zeros(len(modes))
    for block in data:
        residuals, slopes = _slopes(model, block, priors)
        weighted = np.array(slopes) * weights[block.owners] * block.emphases / (1.0 + residuals**2)
        precision += weighted @ np.transpose(slopes)
        pull += weighted @ residuals
    root = np.linalg.inv(np.linalg.cholesky(precision))
    missed = root.T @ root @ pull  # the shift that the data ask for
    parts = np.split(np.vstack([root, missed]) @ modes, len(priors), axis=1)
    found = dict(zip(priors, map(covariance_of, parts), strict=True))
    return {pair: c + _LEAST_VARIANCE * np.eye(len(c)) for pair, c in found.items()}
