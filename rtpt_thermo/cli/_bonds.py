"""``rtpt bonds``: the hydrogen bonds of a liquid."""

import dataclasses
import itertools
from collections.abc import Iterator

import click

from rtpt_thermo._checks import mole_fractions
from rtpt_thermo._errors import InputError
from rtpt_thermo._text import printable
from rtpt_thermo.activity._model import RTPT
from rtpt_thermo.activity.association._speciation import (
    HYDROXYL_TYPES,
    MAX_CLUSTER_SIZE,
    Speciation,
)
from rtpt_thermo.cli._options import (
    TEMPERATURE,
    ListingCommand,
    components_argument,
    force_option,
    json_option,
    parameters_option,
    strict_option,
)
from rtpt_thermo.cli._output import print_json, print_table
from rtpt_thermo.parameters._mixture import Mixture

_BOND_HEADINGS = (
    *("donor", "acceptor", "bonds per donor molecule"),
    *("Δ2 / (cm³/mol)", "ΔN / (cm³/mol)", "ΔH2 / (kJ/mol)", "ΔHN / (kJ/mol)"),
)


@click.command("bonds", cls=ListingCommand)
@components_argument
@click.option("--z", "zs", type=float, multiple=True, metavar="Z...", help="Mole fractions.")
@click.option("--T", "T", type=TEMPERATURE, default="25C", show_default=True, help="Temperature.")
@click.option(
    "--largest",
    type=click.IntRange(1, MAX_CLUSTER_SIZE),
    default=10,
    show_default=True,
    help="The largest cluster to list.",
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Plot over the first component's fraction (.png, .svg, .pdf); the rest keep their ratios.",
)
@click.option("--up-to", type=float, metavar="Z", help="End the plot at this mole fraction.")
@parameters_option
@strict_option
@json_option
@force_option
def command(
    components: tuple[str, ...],
    zs: tuple[float, ...],
    T: float,
    largest: int,
    output: str | None,
    up_to: float | None,
    parameters: str,
    strict: bool,
    as_json: bool,
    force: bool,
) -> None:
    """Show the hydrogen bonds of a liquid, as a table, JSON or a plot."""
    mixture = Mixture(components, parameters)
    has_state = bool(zs) or mixture.N == 1
    if not has_state and (output is None or as_json):
        raise InputError(f"give {mixture.N} mole fractions with --z, or plot over them with -o")
    if up_to is not None and output is None:
        raise InputError("--up-to is for a plot; name its file with -o")
    xs = mole_fractions("--z", zs, mixture.N).tolist() if zs else None
    model = RTPT._from_mixture(mixture, T, xs)
    speciation = model.speciation()
    if strict:  # a refusal comes before any file is written, a warning after any error
        mixture.announce_estimates(strict=True)
    if output is not None:
        _plot(model, output, 1.0 if up_to is None else up_to, force)
        click.echo(f"wrote {output}", err=as_json)
    mixture.announce_estimates(strict=False)
    mixture.announce_ranges(T)
    if as_json:
        print_json(_document(model, speciation, largest))
    elif has_state:
        _print(model, speciation, largest)


def _plot(model: RTPT, output: str, up_to: float, force: bool) -> None:
    from rtpt_thermo.plots._bonds import plot_bonds
    from rtpt_thermo.plots._figure import check_picture_path, save_figure

    check_picture_path(output, overwrite=force)
    save_figure(plot_bonds(model, up_to=up_to), output, overwrite=force)


def _document(model: RTPT, speciation: Speciation, largest: int) -> dict[str, object]:
    keys = [field.name for field in dataclasses.fields(speciation) if field.name[0] != "_"]
    document = {"T": model.T, "zs": model.xs, "CASs": model.CASs}
    document |= {key: getattr(speciation, key) for key in keys}
    if speciation.mean_cluster_size == float("inf"):
        document["mean_cluster_size"] = None  # JSON has no infinity
    return document | {"cluster_sizes": speciation.cluster_sizes(largest)}


def _print(model: RTPT, speciation: Speciation, largest: int) -> None:
    mixture = " + ".join(f"{x:g} {name}" for x, name in zip(model.xs, model.names, strict=True))
    click.echo(f"{printable(mixture)}, as one liquid at {model.T:g} K\n")
    bonding = speciation.bonding_components
    if not bonding:
        click.echo("No component has hydrogen-bond sites.")
        return
    print_table(
        ["fraction", *(model.names[i] for i in bonding)],
        (
            [label, *("-" if values[i] is None else f"{values[i]:.4g}" for i in bonding)]
            for label, values in _fractions(speciation, largest)
        ),
    )
    if bonds := list(_bonds(speciation)):
        click.echo()
        print_table(_BOND_HEADINGS, bonds)
    if speciation.infinite_network:
        click.echo("\nThe bonds form an infinite network, so there is no mean cluster size.")
    else:
        click.echo(f"\nMean cluster size: {speciation.mean_cluster_size:.4g} molecules")


def _fractions(bonds: Speciation, largest: int) -> Iterator[tuple[str, list[float | None]]]:
    """Each row's label, and its value for each component."""
    for label, free, sites in (
        ("free acceptor sites, XA", bonds.XA, bonds.acceptor_sites),
        ("free donor sites, XD", bonds.XD, bonds.donor_sites),
    ):
        yield label, [value if count else None for value, count in zip(free, sites, strict=True)]
    for key, letter in HYDROXYL_TYPES.items():
        yield f"{letter} ({key}{', monomer' * (key == 'alpha')})", getattr(bonds, key)
    for whom, table in (("", bonds.bonded_times), (" to their own kind", bonds.self_bonded_times)):
        for k, values in enumerate(zip(*table, strict=True)):
            yield f"with {k} bond{'s' * (k != 1)}{whom}", list(values)
    yield "with any bond to their own kind", bonds.self_bonded
    sizes = bonds.cluster_sizes(largest)
    for n, values in enumerate(zip(*sizes, strict=True), 1):
        yield f"in clusters of {n}", list(values)
    yield "in larger clusters", [round(1.0 - sum(row), 12) + 0.0 for row in sizes]


def _bonds(bonds: Speciation) -> Iterator[list[str]]:
    for i, j in itertools.product(bonds.bonding_components, repeat=2):
        if bonds.chain_strengths[i][j]:
            strengths = (1e6 * m[i][j] for m in (bonds.dimer_strengths, bonds.chain_strengths))
            enthalpies = (1e-3 * m[i][j] for m in (bonds.dimer_enthalpies, bonds.chain_enthalpies))
            values = bonds.donated_to[i][j], *strengths, *enthalpies
            yield [bonds.names[i], bonds.names[j], *(f"{value:.5g}" for value in values)]
