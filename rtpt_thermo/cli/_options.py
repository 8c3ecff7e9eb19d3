"""Options and option types that several subcommands share."""

from collections.abc import Callable
from typing import Any

import click

from rtpt_thermo._errors import InputError
from rtpt_thermo._units import parse_quantity
from rtpt_thermo.parameters._intervals import USUAL_SAMPLES, check_draws
from rtpt_thermo.phases._virial import VAPOR_MODELS


class Quantity(click.ParamType):  # type: ignore[type-arg]  # not generic before click 8.4
    """A number with an optional unit, given to the subcommand in SI."""

    def __init__(self, dimension: str) -> None:
        self.name = dimension

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        try:
            return parse_quantity(self.name, str(value))
        except InputError as error:
            self.fail(str(error), param, ctx)


TEMPERATURE = Quantity("temperature")
PRESSURE = Quantity("pressure")


class ListingCommand(click.Command):
    """Lets an option with ``multiple=True`` take a run of values, as in ``--z 0.3 0.7``.

    A run of numbers ends at the first word that is no number, any other at the next option.
    """

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        listing = {
            flag: option
            for option in self.params
            if isinstance(option, click.Option) and option.multiple and option.nargs == 1
            for flag in option.opts
        }
        spread: list[str] = []
        flag = None
        for word in args:
            if flag is None or spread[-1] == flag:
                flag = flag or (word if word in listing else None)
            elif _continues(listing[flag], word):
                spread.append(flag)
            else:
                flag = word if word in listing else None
            spread.append(word)
        return super().parse_args(ctx, spread)


def _continues(option: click.Option, word: str) -> bool:
    if option.name == "units":
        return "=" in word and not word.startswith("-")
    if option.type is not click.FLOAT:
        return not word.startswith("-")
    try:
        float(word)
    except ValueError:
        return False
    return True


_Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]

components_argument: _Decorator = click.argument(
    "components", nargs=-1, required=True, metavar="COMPONENT..."
)
parameters_option: _Decorator = click.option(
    "--parameters", default="default", metavar="SET|FILE", help="A named set, or a JSON file."
)
strict_option: _Decorator = click.option(
    "--strict", is_flag=True, help="Refuse estimated parameters."
)
vapor_option: _Decorator = click.option(
    "--vapor",
    type=click.Choice(VAPOR_MODELS, case_sensitive=False),
    default=VAPOR_MODELS[0],
    show_default=True,
    help="The vapor model.",
)
json_option: _Decorator = click.option("--json", "as_json", is_flag=True, help="Print JSON, in SI.")
force_option: _Decorator = click.option("--force", is_flag=True, help="Replace an existing file.")


def interval_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """The command gets ``intervals``, ``samples`` and ``seed``, for ``draws_asked``."""
    for option in (
        click.option("--seed", type=int, help="Of the draws; by default 0."),
        click.option("--samples", type=int, help=f"Their draws; by default {USUAL_SAMPLES}."),
        click.option("--intervals", is_flag=True, help="Add 90 % intervals, and what to measure."),
    ):
        command = option(command)
    return command


def draws_asked(intervals: bool, samples: int | None, seed: int | None) -> dict[str, int]:
    """The arguments ``samples`` and ``seed``, or none if no intervals are wanted."""
    if samples is None:
        samples = USUAL_SAMPLES if intervals or seed is not None else 0
    samples, seed = check_draws(samples, seed or 0)
    return {"samples": samples, "seed": seed} if samples else {}


def _bundle(ctx: click.Context, option: click.Parameter, value: Any) -> None:
    ctx.params.setdefault("reading", {})[option.name] = value


def _bundle_units(ctx: click.Context, option: click.Parameter, words: tuple[str, ...]) -> None:
    units: dict[str, str] = {}
    for word in words:
        column, _, unit = word.partition("=")
        if not (column and unit):
            raise click.BadParameter(f"write COLUMN=UNIT, as in T=C, not {word!r}")
        if units.setdefault(column, unit) != unit:
            raise click.BadParameter(f"{column} is given two units")
    _bundle(ctx, option, units)


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """How to read a table. The command gets them as ``reading``, for ``read_measurements``."""
    for option in (
        click.option(
            "--unit",
            "units",
            multiple=True,
            metavar="COLUMN=UNIT...",
            expose_value=False,
            callback=_bundle_units,
            help="The unit of a column that states none, as in T=C P=kPa x=mol%.",
        ),
        click.option(
            "--sheet",
            metavar="NAME",
            expose_value=False,
            callback=_bundle,
            help="The one sheet of a workbook to read, by name or by number from 1.",
        ),
    ):
        command = option(command)
    return command


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """What a file of measurements may leave unsaid."""
    mixture = "The mixture, if a file names none; otherwise the one to keep."
    command = table_options(command)
    for option in (
        click.option("--P", "P", type=PRESSURE, help="The pressure, if a file gives none."),
        click.option("--T", "T", type=TEMPERATURE, help="The temperature, if a file gives none."),
        click.option("--components", multiple=True, metavar="A B [C]", help=mixture),
    ):
        command = option(command)
    return command
