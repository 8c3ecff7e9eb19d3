"""A small set whose records state made-up errors."""

from rtpt_thermo.parameters._mixture import Mixture

TRIO = ("ethanol", "cyclohexane", "methanol")
ERRORS = {"ln_gamma_inf_ij": 0.2, "ln_gamma_inf_ji": 0.1, "GE_RT": 0.03, "HE_J_mol": 80.0}


def stated(names=TRIO, factors=(1.0, 1.0, 1.0), ln_P=0.02, **changes):
    """killian2022, with ``ERRORS`` times a factor for each pair, and this error of each Psat."""
    records = Mixture(names, "killian2022").records()
    pairs = {
        key: pair.model_copy(
            update={"standard_errors": {k: factor * e for k, e in ERRORS.items()}, **changes}
        )
        for (key, pair), factor in zip(records.pairs.items(), factors, strict=False)
    }
    components = {}
    for CAS, record in records.components.items():
        curve = record.vapor_pressure.model_copy(update={"standard_errors_ln_Pa": (ln_P,)})
        components[CAS] = record.model_copy(update={"vapor_pressure": curve})
    return records.model_copy(update={"pairs": pairs, "components": components})
