"""From a folder of measurements to a parameter set."""

import itertools
import logging
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path

import numpy as np

from rtpt_thermo._arrays import Floats
from rtpt_thermo.measurements import MeasuredSet, read_measurements
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._records import ParameterSet, pair_key
from validation.default_set import records, remaining, selection
from validation.default_set.global_fit import GlobalFit
from validation.default_set.liquids import LIQUIDS
from validation.default_set.observations import Observations
from validation.default_set.priors import Form, Pair, first_variances, tempered
from validation.default_set.pure import pure_records
from validation.default_set.unknowns import EXPONENT
from validation.scoring.errors import DATA, score
from validation.scoring.models import dortmund

PRESSURE = "bubble_pressure_percent"
_log = logging.getLogger(__name__)
ALL_PAIRS = list(itertools.combinations(range(len(LIQUIDS)), 2))
_DESCRIPTION = (
    "Water, alcohols, hydrocarbons and oxygenated solvents. Written by "
    "python -m validation.default_set; never edit it by hand."
)


def _free_hydroxyl_sets() -> list[MeasuredSet]:
    """Appendix S, without its one outlier and the table that copies another."""
    sets = read_measurements(DATA / "free_hydroxyl_fractions.csv")
    usable = [[not ("outlier" in flag or "copy" in flag) for flag in s.flags] for s in sets]
    return [points.subset(mask) for points, mask in zip(sets, usable, strict=True) if any(mask)]


class Evidence:
    """Everything that the fit starts from."""

    def __init__(self, folder: Path) -> None:
        self.everything = selection.read_folder(folder)
        self.pure = ParameterSet(
            format_version=1,
            base=None,
            description=_DESCRIPTION,
            contact_value="constant",
            combinatorial_exponent=1.0,
            components=pure_records(self.everything),
        )
        compounds = Mixture([liquid.CAS for liquid in LIQUIDS], self.pure).compounds
        self.sizes = np.array([compound.size() for compound in compounds])
        kept, self.left_out = selection.select(
            self.everything, {compound.CAS: compound.virial.Tc_K for compound in compounds}
        )
        self.ternaries = [points for points in kept if len(points.CASs) == 3]
        self.binaries = [points for points in kept if len(points.CASs) == 2]
        self.judged = self.binaries + self.ternaries
        self.infrared = _free_hydroxyl_sets()
        by_pair = defaultdict(list)
        for points in self.binaries + self.infrared:
            by_pair[selection.pair_of(points)].append(points)
        self.observations = [
            Observations(pair, by_pair[pair], self.mixture(pair)) for pair in sorted(by_pair)
        ]
        self.dortmund_pressure_errors = {
            points: score(model, points, data.mixture)[PRESSURE]
            for data in self.observations
            if (model := dortmund(data.mixture.CASs))
            for points in data.sets
            if points.kind == "VLE"
        }

    def mixture(self, pair: Pair) -> Mixture:
        """A pair with its pure-component data alone."""
        return Mixture([LIQUIDS[i].CAS for i in pair], self.pure)


def fit_everything(evidence: Evidence, form: Form) -> tuple[GlobalFit, Floats]:
    """Fit the unknowns, in turn with the variances of their hierarchy."""
    worths = [data.worths for data in evidence.observations]
    fit = GlobalFit(evidence.observations, evidence.sizes, form, first_variances())
    unknowns = fit.solve(worths, steps=18)
    for round_ in range(3):
        _log.info("%s: learning the variances, round %d", form.name, round_ + 1)
        parts = fit.linearized(unknowns, worths)
        for _ in range(3):
            variances = fit.likelier_variances(unknowns, parts)
            fit = GlobalFit(evidence.observations, evidence.sizes, form, variances)
        unknowns = fit.solve(worths, unknowns, steps=5)
    fit = GlobalFit(evidence.observations, evidence.sizes, form, tempered(fit.variances, form))
    return fit, fit.solve(worths, unknowns, steps=12)


def trust_in_dortmund(
    evidence: Evidence, fit: GlobalFit, unknowns: Floats, hidden: Collection[Pair] = ()
) -> dict[remaining.Families, float]:
    """The worth of Dortmund's pressures in each two families with data, apart from ``hidden``."""
    ours: dict[MeasuredSet, float] = {}
    for data, places in zip(fit.observations, fit.places, strict=True):
        if data.pair not in hidden:
            scores = data.scores(unknowns[places], (s for s in data.sets if s.kind == "VLE"))
            ours |= {points: errors[PRESSURE] for points, errors in scores.items()}
    trusts = remaining.trust_in_dortmund(ours, evidence.dortmund_pressure_errors)
    return {
        families: trusts.get(families, 0.0) for families in remaining.measured_families(fit.pairs)
    }


def all_vectors(
    evidence: Evidence,
    fit: GlobalFit,
    unknowns: Floats,
    trusts: Mapping[remaining.Families, float],
    wanted: Sequence[Pair],
) -> tuple[dict[Pair, Floats], dict[Pair, remaining.Basis]]:
    """The local vector of every wanted pair, and what each estimated one rests on."""
    vectors = {pair: unknowns[places] for pair, places in zip(fit.pairs, fit.places, strict=True)}
    others = [pair for pair in wanted if pair not in vectors]
    bases = {}
    for pair, predicted, deviations in zip(others, *fit.predicted(unknowns, others), strict=True):
        trust = trusts.get(remaining.families_of(pair))
        vectors[pair], bases[pair] = remaining.estimate(
            pair, evidence.mixture(pair), predicted, deviations, trust
        )
    return dict(sorted(vectors.items())), bases


def parameter_set(evidence: Evidence, fit: GlobalFit, unknowns: Floats) -> ParameterSet:
    """The set that holds every pair and liquid, and the rules for other members of families."""
    trusts = trust_in_dortmund(evidence, fit, unknowns)
    vectors, bases = all_vectors(evidence, fit, unknowns, trusts, ALL_PAIRS)
    of_liquids = fit.of_liquids(unknowns)
    anchored = {points.CASs[0] for points in evidence.infrared}
    components = {}
    for liquid, own in zip(LIQUIDS, of_liquids, strict=True):
        sources = (records.GLOBAL_FIT, *[records.INFRARED] * (liquid.CAS in anchored))
        association = records.association_record(liquid.family, liquid.groups, own, sources=sources)
        pure = evidence.pure.components[liquid.CAS]
        components[liquid.CAS] = pure.model_copy(update={"association": association})
    sets = {data.pair: [s for s in data.sets if s.kind != "XA"] for data in fit.observations}
    pairs = {
        pair_key(*(LIQUIDS[i].CAS for i in pair)): records.pair_record(
            pair, local, sets.get(pair, []), bases.get(pair, remaining.Basis.FAMILIES)
        )
        for pair, local in vectors.items()
    }
    measured = remaining.measured_families(fit.pairs)
    return evidence.pure.model_copy(
        update={
            "combinatorial_exponent": round(float(unknowns[fit.places[0][EXPONENT]]), 7),
            "components": components,
            "pairs": pairs,
            "families": records.family_records(of_liquids, components),
            "family_pairs": records.family_rules(vectors, evidence.sizes, measured),
        }
    )
