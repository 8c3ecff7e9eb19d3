"""What a fit prints."""

import click

from rtpt_thermo.cli._output import print_table
from rtpt_thermo.regression import AssociationFit, Fit, PairFit

_STRENGTHS_AT = 298.15  # K
_CM3_PER_M3 = 1e6
_MOST_LISTED = 5


def print_fit(fit: Fit) -> None:
    """The parameters, each set's errors, what was skipped, and the remarks."""
    for association in fit.associations:
        _print_association(association)
    for pair in fit.pairs:
        _print_pair(pair, ", ".join(pair.terms))
    for pair in fit.excess_volumes:
        _print_pair(pair, "V^E = xi xj Σ [ak + bk (T − 298.15 K)] (xi − xj)^k")
    print_table(
        ("set", "kind", "points", "weight", "mean absolute error", "before", "after"),
        (
            [measured.label, measured.kind, len(measured), weight or "left out", name]
            + [f"{errors[name]:.3g}" if name in errors else "-" for errors in (before, after)]
            for measured, weight, before, after in fit.reports
            for name in after
        ),
    )
    # A large file narrowed by --components would bury the rest under its other mixtures.
    unasked = [entry for entry in fit.skipped if entry.reason.startswith("another mixture")]
    brief = len(unasked) > _MOST_LISTED
    for where, reason in fit.skipped:
        if not (brief and reason.startswith("another mixture")):
            click.echo(f"skipped {where}: {reason}")
    if brief:
        click.echo(f"skipped {len(unasked)} sets of other mixtures; rtpt data lists them")
    for remark in fit.remarks:
        click.echo(f"note: {remark}")


def _print_values(values: dict[str, float], intervals: dict[str, tuple[float, float]]) -> None:
    ends = {key: f"{low:.5g} to {high:.5g}" for key, (low, high) in intervals.items()}
    width = 3 if intervals else 2
    rows = [(key, value, ends.get(key, "held"))[:width] for key, value in values.items()]
    print_table(("parameter", "value", "95 % interval")[:width], rows)
    click.echo()


def _print_association(fit: AssociationFit) -> None:
    click.echo(f"{fit.component}: association")
    for solvent, by_T in fit.attenuations.items():
        listed = ", ".join(f"{attenuation:.4g} at {T:g} K" for T, attenuation in by_T.items())
        click.echo(f"ε_BL in {solvent}, in the absorbances' unit times m³/mol: {listed}")
    names = [f"Δ{which} at {_STRENGTHS_AT} K, cm³/mol" for which in "2N"]
    strengths = [_CM3_PER_M3 * strength for strength in fit.strengths(_STRENGTHS_AT)]
    ends = fit.strength_intervals(_STRENGTHS_AT) if fit.intervals else ()
    scaled = [(_CM3_PER_M3 * low, _CM3_PER_M3 * high) for low, high in ends]
    _print_values(
        fit.values | dict(zip(names, strengths, strict=True)),
        fit.intervals | dict(zip(names, scaled, strict=False)),
    )


def _print_pair(fit: PairFit, what: str) -> None:
    click.echo("{} (i) + {} (j): fitted ".format(*fit.components) + what)
    _print_values({key: value for key, value in fit.values.items() if value}, fit.intervals)
