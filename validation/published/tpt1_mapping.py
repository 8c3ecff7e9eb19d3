"""Table 6-4 of Killian's dissertation, by mapping its Table 6-3 onto TPT-1."""

from collections.abc import Iterator

from rtpt_thermo.export import to_tpt1
from rtpt_thermo.parameters._sets import load_set
from validation.scoring.check import Row

_PUBLISHED = "killian2022"
_KAPPA_PERCENT, _EPSILON_K = 0.5, 2.0
# Methanol's printed row does not follow from Table 6-3. Its record's doubt quotes these instead.
_CORRECTED = {"methanol": (1.69, 2596.0)}


def rows() -> Iterator[Row]:
    """The errors of each alcohol's κ and ε/k."""
    for component in load_set(_PUBLISHED).components.values():
        printed, name = component.tpt1_association, str(component.name)
        if printed is None or printed.epsilon_chain_K is None:
            continue
        kappa, epsilon = _CORRECTED.get(name, (printed.kappa, printed.epsilon_chain_K))
        (bond,) = to_tpt1([name], parameters=_PUBLISHED).bonds
        label = f"Table 6-4, {name}" + (" (misprint corrected)" if name in _CORRECTED else "")
        yield Row(
            f"{label}: κ, %",
            100.0 * abs(bond.K_cm3_mol / kappa - 1.0),
            _KAPPA_PERCENT,
            f"{bond.K_cm3_mol:.5f} cm³/mol; printed {printed.kappa:g}",
        )
        yield Row(
            f"{label}: ε/k, K",
            abs(bond.epsilon_K - epsilon),
            _EPSILON_K,
            f"{bond.epsilon_K:.2f} K; printed {printed.epsilon_chain_K:g}",
        )
