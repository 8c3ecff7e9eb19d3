"""Prints the validation table, and exits with status 1 if any error is above its limit."""

import json
import math
import sys
from collections.abc import Callable, Iterable
from pathlib import Path

import click

from rtpt_thermo import InputError
from rtpt_thermo._files import write_atomically
from rtpt_thermo.cli._output import print_table
from validation.default_set import classics, landmarks
from validation.four_patch import checks as four_patch
from validation.published import (
    association_refit,
    check_values,
    deuterated,
    dissertation,
    killian2022,
    quaternary_volumes,
    tpt1_mapping,
)
from validation.scoring.check import Row

# To add a section, write a function that yields rows from what is in the repository.
SECTIONS: dict[str, Callable[[], Iterable[Row]]] = {
    "check values": check_values.rows,
    "dissertation": dissertation.rows,
    "association refit": association_refit.rows,
    "TPT-1 mapping": tpt1_mapping.rows,
    "four-patch": four_patch.rows,
    "deuterated solvents": deuterated.rows,
    "quaternary volumes": quaternary_volumes.rows,
    "killian2022": killian2022.rows,
    "default": landmarks.rows,
}
LIMITS = Path(__file__).parent / "limits.json"
_MARGIN = 1.02  # a stored limit over its figure: room for other versions of the dependencies


@click.command(help=__doc__)
@click.option(
    "--data",
    is_flag=False,
    flag_value="../shared/measured",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Also score a fuller folder of measurements, and check the classic mixtures if a folder "
    "named wide is beside it. Alone, it means ../shared/measured.",
)
@click.option("--only", type=click.Choice(list(SECTIONS)), multiple=True, help="Run this section.")
@click.option("--accept", is_flag=True, help="Store the present errors on measurements as limits.")
def main(data: Path | None, only: tuple[str, ...], accept: bool) -> None:
    try:
        fuller = list(killian2022.rows(data)) if data else []
        folders = [data, wide] if data and (wide := data.with_name("wide")).is_dir() else []
        classic = {"default, --data": classics.rows("default", folders)} if folders else {}
    except InputError as error:
        raise click.UsageError(str(error)) from error
    sections = {name: list(SECTIONS[name]()) for name in only or SECTIONS} | classic
    stored = json.loads(LIMITS.read_text(encoding="utf-8"))
    if accept:
        stored |= {name: _new_limits(rows) for name, rows in sections.items()}
        stored = {name: limits for name, limits in stored.items() if limits}
        text = json.dumps(stored, indent=1, ensure_ascii=False, allow_nan=False)
        write_atomically(LIMITS, text + "\n", overwrite=True)

    lines, failures = [], 0
    for name, rows in sections.items():
        limits = stored.get(name, {})
        for row in rows:
            limit = limits.get(row.check, math.nan) if row.limit is None else row.limit
            passed = row.error <= limit  # so a row without a limit, or without a figure, fails
            failures += not passed
            verdict = "ok" if passed else "FAILED"
            lines.append([name, row.check, f"{row.error:.3g}", f"{limit:.3g}", verdict, row.beside])
        for check in limits.keys() - {row.check for row in rows}:
            failures += 1
            lines.append([name, check, "missing", f"{limits[check]:.3g}", "FAILED", ""])
    checks = len(lines)
    lines += [["killian2022, --data", r.check, f"{r.error:.3g}", "", "", r.beside] for r in fuller]
    print_table(("section", "check", "error", "limit", "", "beside"), lines)
    click.echo(f"{checks - failures} of {checks} checks passed")
    sys.exit(1 if failures else 0)


def _new_limits(rows: list[Row]) -> dict[str, float]:
    return {row.check: float(f"{_MARGIN * row.error:.3g}") for row in rows if row.limit is None}


if __name__ == "__main__":
    main()
