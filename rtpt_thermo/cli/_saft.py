"""``rtpt saft``: the four-patch equation of state."""

import dataclasses
import itertools
from collections.abc import Iterator
from typing import Any

import click

from rtpt_thermo._checks import mole_fractions
from rtpt_thermo._errors import InputError
from rtpt_thermo._text import printable
from rtpt_thermo.cli._options import (
    PRESSURE,
    TEMPERATURE,
    ListingCommand,
    components_argument,
    force_option,
    json_option,
    parameters_option,
)
from rtpt_thermo.cli._output import print_json, print_table
from rtpt_thermo.saft import FourPatch

_TERMS = ("steric-hindrance", "double-bonds", "rings")
_LABELS = {
    "P": "P / Pa",
    "rho": "ρ / (mol/m³)",
    "rho_liquid": "liquid's ρ / (mol/m³)",
    "rho_vapor": "vapor's ρ / (mol/m³)",
    "solubility": "gas's mole fraction in the liquid",
    "free_sites": "free sites",
}
_State = dict[str, Any]


@click.command("saft", cls=ListingCommand)
@components_argument
@click.option("--T", "Ts", type=TEMPERATURE, multiple=True, metavar="T...", help="Temperatures.")
@click.option("--P", "Ps", type=PRESSURE, multiple=True, metavar="P...", help="Pressures.")
@click.option("--rho", "rhos", type=float, multiple=True, metavar="RHO...", help="In mol/m³.")
@click.option("--z", "zs", type=float, multiple=True, metavar="Z...", help="Mole fractions.")
@click.option(
    "--without",
    type=click.Choice(_TERMS),
    multiple=True,
    help="Terms to switch off; without all three it is TPT-1.",
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Plot the saturated liquid's bonds (.png, .svg, .pdf), over the span of --T if given.",
)
@parameters_option
@json_option
@force_option
def command(
    components: tuple[str, ...],
    Ts: tuple[float, ...],
    Ps: tuple[float, ...],
    rhos: tuple[float, ...],
    zs: tuple[float, ...],
    without: tuple[str, ...],
    output: str | None,
    parameters: str,
    as_json: bool,
    force: bool,
) -> None:
    """Use the four-patch equation of state for ethylene glycol.

    --T alone gives saturation. With a gas, --P gives its solubility. Otherwise --P or --rho gives
    one phase, whose composition is --z.
    """
    switches = {term.replace("-", "_"): term not in without for term in _TERMS}
    eos = FourPatch.from_IDs(components, parameters=parameters, **switches)
    if Ps and rhos:
        raise InputError("give --P or --rho, not both")
    if output is not None and (Ps or rhos or len(components) > 1):
        raise InputError("the plot is of the pure saturated liquid; give no gas, --P or --rho")
    if not Ts and (output is None or as_json):
        raise InputError("give temperatures with --T, or plot over them with -o")
    if len(components) > 1 and not (Ps or (rhos and zs)):
        raise InputError("with a gas, give --P for its solubility, or --z with --P or --rho")
    fractions = mole_fractions("--z", zs, len(components)).tolist() if zs else None

    if Ps and len(components) > 1 and not zs:
        states = [_dissolved(eos, T, P) for T, P in itertools.product(Ts, Ps)]
    elif Ps:
        states = [
            _phase(eos, T, P, eos.density(T, P, fractions), fractions)
            for T, P in itertools.product(Ts, Ps)
        ]
    elif rhos:
        states = [
            _phase(eos, T, eos.pressure(T, rho, fractions), rho, fractions)
            for T, rho in itertools.product(Ts, rhos)
        ]
    else:
        states = [dataclasses.asdict(eos.saturation(T)) | _bonds(eos, T) for T in Ts]

    if output is not None:
        _plot(eos, Ts, output, force)
        click.echo(f"wrote {output}", err=as_json)
    if as_json:
        print_json({"names": eos.names, "CASs": eos.CASs, "states": states})
    elif states:
        click.echo(f"{printable(' + '.join(eos.names))}\n")
        columns = [dict(_cells(eos, state)) for state in states]
        rows = ([label, *(column[label] for column in columns)] for label in columns[0])
        print_table(["T / K", *(f"{state['T']:g}" for state in states)], rows)


def _dissolved(eos: FourPatch, T: float, P: float) -> _State:
    return {"T": T, "P": P, "solubility": eos.solubility(T, P)}


def _phase(eos: FourPatch, T: float, P: float, rho: float, zs: list[float] | None) -> _State:
    mus = eos.chemical_potentials(T, rho, zs)
    state = {"T": T, "P": P, "rho": rho, "zs": zs or [1.0], "chemical_potentials": mus}
    return state | _bonds(eos, T, rho, zs)


def _bonds(
    eos: FourPatch, T: float, rho: float | None = None, zs: list[float] | None = None
) -> _State:
    bonding = dataclasses.asdict(eos.bonding(T, rho, zs))
    return {key: value for key, value in bonding.items() if key not in ("T", "rho")}


def _cells(eos: FourPatch, state: _State) -> Iterator[tuple[str, float]]:
    """Each row's label, and this state's value."""
    yield from ((label, state[key]) for key, label in _LABELS.items() if key in state)
    for name, mu in zip(eos.names, state.get("chemical_potentials", ()), strict=False):
        yield f"residual μ of {name} / (J/mol)", mu
    for k, fraction in enumerate(state.get("bonded_k_times", ())):
        yield f"molecules with {k} bond{'s' * (k != 1)}", fraction
    for name, fraction in state.get("hydroxyls", {}).items():
        yield f"OH groups: {name}", fraction


def _plot(eos: FourPatch, Ts: tuple[float, ...], output: str, force: bool) -> None:
    from rtpt_thermo.plots._figure import check_picture_path, save_figure
    from rtpt_thermo.plots._saft import plot_four_patch

    check_picture_path(output, overwrite=force)
    save_figure(plot_four_patch(eos, (min(Ts), max(Ts)) if Ts else None), output, overwrite=force)
