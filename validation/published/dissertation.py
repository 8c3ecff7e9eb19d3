"""The shipped sets against the tables of Killian's dissertation, and the doubts marked in them."""

import re
from collections.abc import Callable, Iterator

import numpy as np
from scipy.optimize import least_squares

from rtpt_thermo import RTPT
from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.parameters._fields import Cited
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import Association, Component, ParameterSet
from validation.scoring.check import Row
from validation.scoring.errors import DATA, measured_sets
from validation.scoring.models import rtpt_model
from validation.scoring.splits import critical_solution_temperature

_PUBLISHED, _HEXANE, _CYCLOHEXANE, _CHAPTER_5 = (
    f"killian2022{part}" for part in ("", "-ch4-hexane", "-ch4-cyclohexane", "-ch5")
)
# -ΔH2 and -ΔHN of the pure alcohol at 298.15 K, in kJ/mol.
_ENTHALPIES = {
    "Table 4-3": {
        (_HEXANE, "methanol"): (15.37, 22.52),
        (_CYCLOHEXANE, "methanol"): (8.427, 16.39),
        (_HEXANE, "ethanol"): (13.38, 20.47),
        (_CYCLOHEXANE, "ethanol"): (21.29, 29.77),
        (_HEXANE, "1-propanol"): (19.58, 26.32),
        (_HEXANE, "2-propanol"): (19.60, 25.73),
        (_HEXANE, "1-butanol"): (14.72, 22.09),
        (_CYCLOHEXANE, "1-butanol"): (16.94, 23.80),
        (_HEXANE, "1-pentanol"): (20.48, 26.62),
        (_HEXANE, "1-hexanol"): (16.90, 23.88),
        (_CYCLOHEXANE, "1-hexanol"): (17.62, 24.56),
        (_HEXANE, "phenol"): (15.40, 20.52),
    },
    "Table 5-4": {
        (_CHAPTER_5, "ethanol"): (19.6, 25.7),
        (_CYCLOHEXANE, "ethanol"): (21.3, 29.8),
        (_CHAPTER_5, "1-butanol"): (24.5, 29.6),
        (_CYCLOHEXANE, "1-butanol"): (16.9, 23.8),
    },
}
# Of a difference of two enthalpies: their last printed digit, and R times that of ε/k.
_ROUNDING = {"Table 4-3": 0.01 + 0.0083, "Table 5-4": 0.1 + 0.0083}
# Table 5-3: Δ2 and ΔN of the pure alcohol in cm³/mol. NaN is illegible in our machine-read copy.
_STRENGTHS = {
    (_CHAPTER_5, "ethanol", 303.15): (772.02, 8629.8),
    (_CYCLOHEXANE, "ethanol", 303.15): (429.17, 12454.0),
    (_CHAPTER_5, "ethanol", 333.15): (379.24, np.nan),
    (_CYCLOHEXANE, "ethanol", 333.15): (198.41, np.nan),
    (_CHAPTER_5, "1-butanol", 303.15): (1361.6, 10362.0),
    (_CYCLOHEXANE, "1-butanol", 303.15): (841.21, 13007.0),
    (_CHAPTER_5, "1-butanol", 333.15): (561.25, np.nan),
    (_CYCLOHEXANE, "1-butanol", 333.15): (np.nan, 5407.5),
}
_COPIED = "2-propanol"  # its table repeats that of 1-propanol


def rows() -> Iterator[Row]:
    """Printed tables, then Appendix S, then each figure that a record's doubt quotes."""
    yield from _table_rows()
    infrared = {
        points.names[0]: points.subset([flag != "outlier" for flag in points.flags])
        for points in read_measurements(DATA / "free_hydroxyl_fractions.csv")
    }
    for alcohol, points in infrared.items():
        if alcohol != _COPIED:
            yield _infrared_row(points)
    yield from _doubt_rows(infrared)


def _model(parameters: str, *IDs: str, T: float = 298.15) -> RTPT:
    return RTPT._from_mixture(Mixture(IDs, parameters), T)


def _table_rows() -> Iterator[Row]:
    for table, printed in _ENTHALPIES.items():
        states = [_model(*key).speciation() for key in printed]
        ours = np.array([(s.dimer_enthalpies[0][0], s.chain_enthalpies[0][0]) for s in states])
        errors = -1e-3 * ours - list(printed.values())
        # Both enthalpies hold d ln g/dT, and with it the source's own fits of liquid density.
        close = f"{(np.abs(errors) <= 0.2).sum()} within 0.2"
        check = f"{table}: worst of {ours.size} bond enthalpies, kJ/mol"
        yield Row(check, float(np.abs(errors).max()), beside=close)
        check = f"{table}: ΔHN - ΔH2, which needs no density, kJ/mol"
        yield Row(check, float(np.abs(np.diff(errors)).max()), _ROUNDING[table])
    states = [_model(name, alcohol, T=T).speciation() for name, alcohol, T in _STRENGTHS]
    ours = np.array([(s.dimer_strengths[0][0], s.chain_strengths[0][0]) for s in states])
    errors = 100.0 * np.abs(1e6 * ours / list(_STRENGTHS.values()) - 1.0)
    count = np.isfinite(errors).sum()
    yield Row(f"Table 5-3: worst of {count} bond strengths, %", float(np.nanmax(errors)), 1.5)


def _with_bonds(points: MeasuredSet, bonds: Association | None) -> RTPT:
    """The published model of a set's mixture, with this record for its alcohol."""
    alcohol = {points.CASs[0]: Component(association=bonds)}
    overlay = ParameterSet(format_version=1, base=_PUBLISHED, components=alcohol)
    return RTPT._from_mixture(Mixture(points.CASs, overlay))


def _free_fractions(model: RTPT, Ts: Floats, xs: Floats) -> Floats:
    return np.array([state.speciation().XA[0] for state in map(model.to_T_xs, Ts, xs)])


def _infrared_row(points: MeasuredSet) -> Row:
    alcohol = Mixture(points.CASs, _PUBLISHED).compounds[0]
    ours, first_order = (
        np.abs(
            _free_fractions(_with_bonds(points, bonds), points.T, points.xs) - points.values
        ).mean()
        for bonds in (alcohol.association, alcohol.tpt1_association)
    )
    check = f"Appendix S: X^A of {alcohol.name} (fitted), {len(points)} points"
    return Row(check, float(ours), beside=f"TPT-1 {first_order:.3g}")


def _quoted(what: str, record: Cited | None, pattern: str, value: float, limit: float) -> Row:
    match = re.search(pattern.format(r"([\d.]+)"), record.doubt if record else "")
    quoted = float(match[1]) if match else np.nan
    return Row(f"doubt: {what}", abs(value - quoted), limit, f"{value:.5g}, quoted as {quoted:g}")


def _refit(
    bonds: Association, energy: str, residuals: Callable[[Association], Floats]
) -> tuple[float, float]:
    """κ and the energy of this name, by least squares."""

    def of_logarithms(unknowns: Floats) -> Floats:
        values = dict(zip(("kappa_cm3_mol", energy), np.exp(unknowns).tolist(), strict=True))
        return residuals(bonds.model_copy(update=values))

    start = np.log([bonds.kappa, getattr(bonds, energy)])
    kappa, epsilon = np.exp(least_squares(of_logarithms, start, ftol=1e-6).x)
    return float(kappa), float(epsilon)


def _doubt_rows(infrared: dict[str, MeasuredSet]) -> Iterator[Row]:
    points = infrared["methanol"]
    mixture = Mixture(points.CASs, _PUBLISHED)
    pair, own = mixture.pair_records[0, 1], mixture.compounds[0].association
    closes = critical_solution_temperature(rtpt_model(mixture), 300.0, 420.0)
    yield _quoted("methanol + cyclohexane, gap closes, K", pair, "gap at {} K", closes, 1.0)
    # The lower peak of the two papers.
    peak = min(s.T.max() for s in measured_sets() if (s.kind, s.CASs) == ("LLE", points.CASs))
    yield _quoted("the same as measured, K", pair, "about {} K measured", float(peak), 1.0)

    def colder(bonds: Association) -> Floats:
        model = _with_bonds(points, bonds)
        return _free_fractions(model, points.T - 10.0, points.xs) / points.values - 1.0

    kappa, _ = _refit(own, "epsilon_dimer_K", colder)
    yield _quoted("methanol's κ from 20-50 °C", own, "about {} cm3", kappa, 0.01)

    def dilute(bonds: Association) -> Floats:
        Ts = np.repeat(np.linspace(290.0, 420.0, 14), 2)
        return _with_bonds(points, bonds).ln_gammas(Ts, np.tile(np.eye(2), (14, 1))).ravel()

    target, printed = dilute(own), mixture.compounds[0].tpt1_association
    first_order = own.model_copy(update={"epsilon_dimer_K": None})
    kappa, epsilon = _refit(first_order, "epsilon_chain_K", lambda bonds: dilute(bonds) - target)
    yield _quoted("methanol's TPT-1 κ", printed, "about {} cm3", kappa, 0.01)
    yield _quoted("methanol's TPT-1 ε/k, K", printed, "and {} K", epsilon, 2.0)

    repeated = np.abs(infrared[_COPIED].values - infrared["1-propanol"].values).max()
    yield Row("doubt: X^A of 2-propanol less that of 1-propanol", float(repeated), 0.0)
