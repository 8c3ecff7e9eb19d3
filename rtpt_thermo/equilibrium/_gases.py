"""What a gas changes in the search for a vapor fraction: where it ends, and why it fails."""

import functools

import chemicals

from rtpt_thermo._errors import OutOfRangeError
from rtpt_thermo.equilibrium._feed import Feed
from rtpt_thermo.parameters._estimates import PERMANENT_TC

_SOLVENT_SHARE = 0.05  # less of a solvent may stay dissolved in a condensed gas
_FREEZING = 0.9  # of the mean melting point; mixtures stay liquid somewhat below that
_SUBCOOLED = 245.0  # K; down to here any solvent is searched, as a subcooled liquid


def holds_gas(feed: Feed) -> bool:
    """Whether a gas is present."""
    return feed.model.has_gases and bool(feed.zs @ feed.model.gases > 0.0)


@functools.cache
def melting_point(CAS: str) -> float:
    """In K; zero if ``chemicals`` has none."""
    return float(chemicals.Tm(CAS) or 0.0) if chemicals.identifiers.check_CAS(CAS) else 0.0


def freezing_temperature(feed: Feed, VF: float) -> float:
    """Where the search for a liquid that must hold some of the gas gives up, in K; or zero.

    Far enough below its freezing point, an extrapolated solvent would dissolve any gas.
    """
    model = feed.model
    if not holds_gas(feed) or feed.zs @ model.gases < VF:
        return 0.0
    solvents, condensable = feed.zs * ~model.gases, model.gases & (model.Tcs > PERMANENT_TC)
    if solvents.sum() <= _SOLVENT_SHARE * (feed.zs @ condensable):
        return 0.0
    melting_points = [melting_point(CAS) for CAS in model.mixture.CASs]
    return min(_FREEZING * float(solvents @ melting_points / solvents.sum()), _SUBCOOLED)


def no_such_state(feed: Feed, VF: float, where: str) -> OutOfRangeError:
    """The error for a vapor fraction that a feed with a gas cannot have ``where``."""
    model = feed.model
    names = ", ".join(model.mixture.names[i] for i in feed.present if model.gases[i])
    gas = float(feed.zs @ model.gases)
    what = {0.0: "bubble point", 1.0: "dew point"}.get(VF, "state with this vapor fraction")
    if model.gases[feed.present].all():
        why = f"{names} would not condense"
    elif gas < VF:
        why = f"too little of it can condense beside the {names}"
    else:
        why = (
            f"a fraction {gas:.3g} of it is gas ({names}), and too little of that dissolves or "
            "condenses. Ask for the dew point (VF = 1) or a larger vapor fraction, or give T and P"
        )
    return OutOfRangeError(f"the feed has no {what} {where}: {why}")
