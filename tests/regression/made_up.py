"""Made-up measurements, worked out from the public model by routes that the fit does not use."""

import numpy as np
from scipy.optimize import fsolve

from rtpt_thermo import RTPT
from rtpt_thermo._identity import identify
from rtpt_thermo.measurements import MeasuredSet
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import ParameterSet
from rtpt_thermo.phases._system import ln_volatilities

BASE = "killian2022"
PAIR = ("ethanol", "cyclohexane")
TRUE = {"a_ij": 0.2, "b_ij_K": 330.0, "a_ji": -0.5, "b_ji_K": -60.0, "alpha": 0.3}
CITED = {"sources": ["made up"], "T_range_K": [200.0, 500.0]}
GAPPED = ("methanol", "cyclohexane")
GAP = {"a_ij": -2.4, "b_ij_K": 1200.0, "a_ji": -0.29, "b_ji_K": -170.0}
TERNARY = (*GAPPED, "ethanol")
TERNARY_PAIRS = {
    GAPPED: GAP,
    PAIR: {"a_ij": 1.2, "a_ji": -0.72},
    ("methanol", "ethanol"): {"a_ij": 0.1, "a_ji": -0.1},
}


def parameters_with(pairs=(), components=(), base=BASE):
    """A set in memory, from records by names."""
    return ParameterSet.model_validate(
        {
            "format_version": 1,
            "base": base,
            "components": {identify(n).CAS: c for n, c in dict(components).items()},
            "pairs": {
                " ".join(identify(name).CAS for name in names): CITED | {"alpha": 0.3} | terms
                for names, terms in dict(pairs).items()
            },
        }
    )


def model(names, parameters):
    """The model, without the warnings of its public constructor."""
    return RTPT._from_mixture(Mixture(names, parameters), 300.0, np.ones(len(names)) / len(names))


def truth():
    return model(PAIR, parameters_with({PAIR: TRUE}))


def binary(x1s):
    return np.column_stack([x1s, 1.0 - np.asarray(x1s)])


def bubble(liquid, T, xs):
    """P and y by plain substitution."""
    Ps, ys = np.zeros(len(xs)), xs
    activities = xs * np.exp(liquid.ln_gammas(T, xs))
    for _ in range(30):
        partial = activities * np.exp(ln_volatilities(liquid._mixture, T, Ps, ys))
        Ps = partial.sum(axis=1)
        ys = partial / Ps[:, None]
    return Ps, ys


def noise(random, size, shape):
    return 0.0 if random is None else random.normal(0.0, size, shape)


def isotherm(liquid, T, random=None, n=15, xs=None):
    xs = binary(np.linspace(0.03, 0.97, n)) if xs is None else xs
    Ps, ys = bubble(liquid, T, xs)
    return MeasuredSet(
        kind="VLE",
        CASs=liquid.CASs,
        T=T,
        P=Ps * (1.0 + noise(random, 0.003, len(xs))),
        xs=xs,
        ys=ys[:, :-1] + noise(random, 0.002, ys[:, :-1].shape),
        label=f"VLE at {T:g} K",
    )


def heats(liquid, T, random=None, n=12):
    xs = binary(np.linspace(0.05, 0.95, n))
    values = [liquid.to_T_xs(T, x).HE() for x in xs.tolist()] + np.zeros(n) + noise(random, 4.0, n)
    return MeasuredSet(kind="HE", CASs=liquid.CASs, T=T, xs=xs, values=values, label=f"HE {T:g}")


def split(liquid, T, first, second, fixed=None):
    """Two liquids of equal activities, near a guess; a ternary's first has x3 = ``fixed``."""

    def ends(logs):
        if fixed is None:
            return binary(1.0 / (1.0 + np.exp(-logs)))
        one = np.append(binary([1.0 / (1.0 + np.exp(-logs[0]))])[0] * (1.0 - fixed), fixed)
        other = np.exp([logs[1], 0.0, logs[2]])
        return np.array([one, other / other.sum()])

    def mismatch(logs):
        xs = ends(logs)
        return np.diff(np.log(xs) + liquid.ln_gammas(T, xs), axis=0)[0]

    guess = [np.log(first / (1.0 - first)), np.log(second / (1.0 - second))]
    logs, _, status, message = fsolve(
        mismatch,
        guess + ([] if fixed is None else [np.log(fixed / (1.0 - second))]),
        full_output=True,
    )
    assert status == 1, message
    assert abs(logs[0] - logs[1]) > 0.3
    return ends(logs)


def lowest_curvature(liquid, T):
    """The least second difference of G/RT of mixing: negative if the binary splits."""
    xs = binary(np.linspace(0.01, 0.99, 197))
    return np.diff((xs * (np.log(xs) + liquid.ln_gammas(T, xs))).sum(axis=1), 2).min()


def largest_gap(one, other, T):
    """The largest difference in ln γ between two binaries."""
    xs = binary(np.linspace(0.0, 1.0, 21))
    return np.abs(one.ln_gammas(T, xs) - other.ln_gammas(T, xs)).max()


def solubilities():
    liquid, Ts = model(GAPPED, parameters_with({GAPPED: GAP})), np.linspace(275.0, 310.0, 6)
    ends = np.array([split(liquid, T, 0.08, 0.85) for T in Ts])
    return MeasuredSet(kind="LLE", CASs=GAPPED, T=Ts, xs=ends[:, 1], xs_other=ends[:, 0])


def tie_lines():
    liquid = model(TERNARY, parameters_with(TERNARY_PAIRS))
    thirds = np.linspace(0.01, 0.09, 6)
    ends = np.array([split(liquid, 288.15, 0.85, 0.1, third) for third in thirds])
    return MeasuredSet(kind="LLE", CASs=TERNARY, T=288.15, xs=ends[:, 0], xs_other=ends[:, 1])
