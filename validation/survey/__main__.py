"""``python -m validation.survey``: exits with 1 if any flash raises or is wrong."""

import statistics
import sys
from collections import Counter
from collections.abc import Callable

import click

from rtpt_thermo import RTPTError
from rtpt_thermo.cli._options import parameters_option
from rtpt_thermo.cli._output import print_table
from validation.survey.cases import SYSTEMS, random_systems
from validation.survey.run import OURS, PEER, Outcome, survey


def _figures(outcomes: list[Outcome], verdicts: tuple[str, ...]) -> list[object]:
    counts = Counter(outcome.verdict for outcome in outcomes)
    median = f"{1e3 * statistics.median(o.seconds for o in outcomes):.2f}" if outcomes else "-"
    return [len(outcomes), *(counts[verdict] for verdict in verdicts), median]


def _print_by(heading: str, key: Callable[[Outcome], str], outcomes: list[Outcome]) -> None:
    columns = {OURS: ("raised", "wrong", "refused"), PEER: ("raised", "wrong", "stopped")}
    solvers = [name for name in columns if any(o.solver == name for o in outcomes)]
    rows = []
    for label in [*dict.fromkeys(map(key, outcomes)), "all"]:
        row: list[object] = [label]
        for name in solvers:
            chosen = [o for o in outcomes if o.solver == name and label in (key(o), "all")]
            row += _figures(chosen, columns[name])
        rows.append(row)
    headings = [text for name in solvers for text in (name, *columns[name], "median ms")]
    print_table([heading, *headings], rows)
    click.echo()


@click.command()
@parameters_option
@click.option("--count", type=click.IntRange(1), default=10_000, show_default=True, help="Flashes.")
@click.option(
    "--peer-count",
    type=click.IntRange(0),
    default=300,
    show_default=True,
    help="How many of them FlashVLN gets too; 0 skips it.",
)
@click.option(
    "--mixtures",
    type=click.IntRange(1),
    help="Share the flashes among so many random mixtures from the whole set.",
)
@click.option("--seed", type=click.IntRange(0), default=0, show_default=True)
def main(parameters: str, count: int, peer_count: int, mixtures: int | None, seed: int) -> None:
    """Check random flashes for mass balance, equal fugacity, stability and round trips."""
    try:
        systems = random_systems(parameters, mixtures, seed) if mixtures else SYSTEMS
        outcomes = list(
            survey(parameters, count, peer_count=peer_count, seed=seed, systems=systems)
        )
    except RTPTError as error:
        raise click.UsageError(str(error)) from None
    if mixtures:
        _print_by("components", lambda outcome: str(len(outcome.system.IDs)), outcomes)
    else:
        _print_by("system", lambda outcome: str(outcome.system), outcomes)
    _print_by("specification", lambda outcome: outcome.case.kind, outcomes)
    ours = [outcome for outcome in outcomes if outcome.solver == OURS]
    phases = Counter(outcome.detail for outcome in ours if outcome.verdict == "right")
    click.echo("phases found: " + ", ".join(f"{name} {n}" for name, n in sorted(phases.items())))
    click.echo(f"slowest flash: {1e3 * max(outcome.seconds for outcome in ours):.0f} ms")
    failures = [outcome for outcome in ours if outcome.verdict in ("raised", "wrong")]
    for failure in failures:
        IDs, specs = failure.system.IDs, failure.case.specs
        click.echo(f"{failure.verdict}: {IDs}, {specs}: {failure.detail}")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
