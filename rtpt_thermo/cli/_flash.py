"""``rtpt flash``: the stable phases of a feed."""

import atexit
import contextlib
import gc
import itertools
from collections.abc import Iterator
from typing import Any

import click

from rtpt_thermo._errors import InputError
from rtpt_thermo.cli._options import (
    PRESSURE,
    TEMPERATURE,
    ListingCommand,
    Quantity,
    components_argument,
    draws_asked,
    force_option,
    interval_options,
    json_option,
    parameters_option,
    strict_option,
    vapor_option,
)
from rtpt_thermo.cli._output import interval_document, interval_text, print_json, print_table
from rtpt_thermo.equilibrium._flasher import flasher
from rtpt_thermo.equilibrium._intervals import SAME_PHASES, flash_intervals
from rtpt_thermo.parameters._intervals import Intervals

_TOO_CLOSE = 5.0  # kg/m³; a difference in density that the model's errors can reverse


@contextlib.contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Loading thermo's tables and numba makes many lasting objects; scanning them is a fifth of
    the command's time, partly while they load and partly as Python exits."""
    was_enabled = gc.isenabled()
    gc.disable()
    atexit.register(gc.freeze)
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@click.command("flash", cls=ListingCommand)
@components_argument
@click.option("--z", "zs", type=float, multiple=True, metavar="Z...", help="Feed mole fractions.")
@click.option("--w", "ws", type=float, multiple=True, metavar="W...", help="Or its mass fractions.")
@click.option("--T", "T", type=TEMPERATURE, help="Temperature, such as 318.15 or 45C.")
@click.option("--P", "P", type=PRESSURE, help="Pressure, such as 101325 or 1atm.")
@click.option("--VF", "VF", type=float, help="Vapor fraction: 0 at the bubble point, 1 at the dew.")
@click.option("--H", "H", type=Quantity("molar energy"), metavar="ENTHALPY", help="In J/mol.")
@click.option("--S", "S", type=Quantity("molar entropy"), metavar="ENTROPY", help="In J/mol/K.")
@click.option("--U", "U", type=Quantity("molar energy"), metavar="ENERGY", help="In J/mol.")
@click.option("--V", "V", type=Quantity("molar volume"), metavar="VOLUME", help="In m3/mol.")
@click.option(
    "--solution",
    type=click.Choice(["low", "high"]),
    help="Of several states, the one of lowest or highest T, and then P.",
)
@click.option("--mass", is_flag=True, help="Print mass fractions too, as --w does.")
@click.option("--table", metavar="FILE", help="Flash each row of a CSV or xlsx table of states.")
@click.option("-o", "--output", metavar="FILE", help="A .csv for the results of --table.")
@force_option
@interval_options
@vapor_option
@parameters_option
@strict_option
@json_option
@_without_garbage_collection()
def command(
    components: tuple[str, ...],
    zs: tuple[float, ...],
    ws: tuple[float, ...],
    solution: str | None,
    mass: bool,
    table: str | None,
    output: str | None,
    force: bool,
    intervals: bool,
    samples: int | None,
    seed: int | None,
    vapor: str,
    parameters: str,
    strict: bool,
    as_json: bool,
    **specs: float | None,
) -> None:
    """Find the stable phases at two of T, P, VF, V, H, S and U.

    H and S are zero for the pure ideal gases at 298.15 K and 1 atm.
    """
    draws = draws_asked(intervals, samples, seed)
    if table is None and output is not None:
        raise InputError("-o writes the results of --table; one flash is printed")
    if table is not None and (draws or as_json or mass):
        raise InputError("--table writes CSV; it takes none of --intervals, --json and --mass")
    mixture = flasher(components, parameters=parameters, strict=strict, vapor=vapor)
    given = {"zs": zs or None, "ws": ws or None, "solution": solution, **specs}
    arguments: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    if table is not None:
        from rtpt_thermo.cli._flash_table import flash_table

        flash_table(mixture, components, table, arguments, output, force)
        return
    if not (zs or ws) and len(components) > 1:
        raise InputError(f"give the feed's {len(components)} mole fractions with --z, or use --w")
    state = mixture.flash(**arguments)
    answer = _describe(state)
    spread = flash_intervals(mixture, state, solution, **draws) if draws else None
    if as_json:
        print_json(answer | ({"intervals": interval_document(spread)} if spread else {}))
        return
    _print_answer(answer, mass=mass or bool(ws))
    if spread:
        _print_intervals(answer, spread)


def _describe(state: Any) -> dict[str, Any]:
    model = state.flasher.liquid.vapor_model
    return {
        "components": list(model.mixture.names),
        "CASs": list(model.mixture.CASs),
        "vapor": model.name,
        "T": state.T,
        "P": state.P,
        "VF": state.VF,
        "zs": state.zs,
        "ws": state.ws(),
        **_properties(state),
        "phase": state.phase,
        "phases": [
            {
                "phase": "liquid" if phase.is_liquid else "vapor",
                "beta": beta,
                "zs": phase.zs,
                "beta_mass": phase.beta_mass,
                "ws": phase.ws(),
                **_properties(phase),
                **({"gammas": phase.gammas()} if phase.is_liquid else {"phis": phase.phis()}),
            }
            for phase, beta in zip(state.phases, state.betas, strict=True)
        ],
        "estimated_volumes": [
            list(entry.components)
            for entry in model.mixture.volume_provenance()
            if entry.record == "excess_volume" and entry.origin == "estimated"
        ],
    }


def _properties(matter: Any) -> dict[str, float | None]:
    """H, S, U, V and the density; the first three are None if thermo lacks a heat capacity."""
    phases = getattr(matter, "phases", [matter])
    caloric = all(Cp.method is not None for Cp in phases[0].HeatCapacityGases)
    volumes = {"V": matter.V(), "rho_mass": matter.rho_mass()}
    return {name: matter.value(name) if caloric else None for name in "HSU"} | volumes


def _headings(answer: dict[str, Any]) -> list[str]:
    several, first_liquid = answer["phase"].count("L") > 1, answer["phase"].count("V")
    return [
        phase["phase"] + f" {k + 1 - first_liquid}" * (several and k >= first_liquid)
        for k, phase in enumerate(answer["phases"])
    ]


def _print_intervals(answer: dict[str, Any], intervals: Intervals) -> None:
    T, P, VF = (interval_text(intervals, name) for name in ("T", "P", "VF"))
    click.echo(f"\n90 % intervals from {intervals.samples} draws of the parameters:")
    click.echo(f"T = {T} K, P = {P} Pa, VF = {VF}")
    phases = range(len(answer["phases"]))
    rows = [["amount", *(interval_text(intervals, "betas", k) for k in phases)]]
    for i, name in enumerate(answer["components"]):
        rows.append([name, *(interval_text(intervals, "zs", k, i) for k in phases)])
    print_table(["", *_headings(answer)], rows)
    if (same := float(intervals.found[SAME_PHASES])) < 1.0:
        click.echo(f"{1.0 - same:.0%} of the draws have other phases.")
    click.echo(intervals.advice())


def _print_answer(answer: dict[str, Any], *, mass: bool) -> None:
    click.echo(f"T = {answer['T']:.7g} K, P = {answer['P']:.7g} Pa, VF = {answer['VF']:.6g}")
    several = answer["phase"].count("L") > 1
    first_liquid = answer["phase"].count("V")
    headings = _headings(answer)
    columns: list[dict[str, Any]] = [answer | {"beta": 1.0, "beta_mass": 1.0}, *answer["phases"]]
    rows = [["amount", *(column["beta"] for column in columns)]]
    for i, name in enumerate(answer["components"]):
        rows.append([name, *(column["zs"][i] for column in columns)])
    if mass:
        rows.append(["mass", *(column["beta_mass"] for column in columns)])
        for i, name in enumerate(answer["components"]):
            rows.append([f"{name}, by mass", *(column["ws"][i] for column in columns)])
    for key, unit in (("H", "J/mol"), ("S", "J/mol/K"), ("V", "m3/mol")):
        if answer[key] is not None:
            rows.append([f"{key} / ({unit})", *(column[key] for column in columns)])
    rows.append(["density / (kg/m3)", *(column["rho_mass"] for column in columns)])
    print_table(["", "feed", *headings], rows)
    if several:
        densities = (phase["rho_mass"] for phase in answer["phases"][first_liquid:])
        click.echo(_layers(dict(zip(headings[first_liquid:], densities, strict=True))))
    if (count := len(answer["estimated_volumes"])) and "L" in answer["phase"]:
        pairs = " + ".join(answer["estimated_volumes"][0]) if count == 1 else f"{count} pairs"
        click.echo(f"The excess volume of {pairs} is predicted, not fitted.")


def _layers(densities: dict[str, float]) -> str:
    """Which liquid floats on which."""
    order = sorted(densities, key=densities.__getitem__)
    gap = min(densities[lower] - densities[upper] for upper, lower in itertools.pairwise(order))
    doubt = f", but two differ by only {gap:.1f} kg/m3, so the order is unsure"
    floats = f"{order[0].capitalize()} floats on {', and that on '.join(order[1:])}"
    return f"{floats}{doubt * (gap < _TOO_CLOSE)}."
