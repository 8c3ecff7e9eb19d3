"""Copies the selection in ``validation/data`` out of the full folder of measurements.

Run ``python -m validation.data.select [ARCHIVE]``. Sets are chosen by mixture and temperature
alone, never by how well a model does on them, and their rows are copied unchanged.
"""

import csv
import io
from pathlib import Path

import click

from rtpt_thermo._files import write_atomically
from validation.scoring.errors import DATA, FILE_NAMES

MOST_POINTS = 1900
HOTTEST = 450.0  # K; a set that goes higher nears the critical point of a component
_ALCOHOLS = (
    *("methanol", "ethanol", "1-propanol", "2-propanol", "1-butanol", "2-butanol"),
    *("isobutanol", "tert-butanol", "1-pentanol", "1-hexanol"),
)
MIXTURES = [
    *({alcohol, "cyclohexane"} for alcohol in _ALCOHOLS),
    {"methanol", "hexane"},
    *({"water", other} for other in ("ethanol", "2-propanol", "1-butanol")),
    *({"water", alkane} for alkane in ("hexane", "cyclohexane")),
    {"water", "ethanol", "cyclohexane"},
]


def selected_rows(path: Path) -> list[dict[str, str]]:
    """The rows of the chosen sets in one file."""
    with path.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    too_hot = {row["set_id"] for row in rows if float(row["T_K"]) > HOTTEST}
    return [
        row
        for row in rows
        if row["set_id"] not in too_hot
        and {name for key, name in row.items() if key.startswith("name") and name} in MIXTURES
    ]


@click.command(help=__doc__)
@click.argument(
    "archive",
    default="../shared/measured/archive",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
)
def main(archive: Path) -> None:
    selection = {name: selected_rows(archive / name) for name in FILE_NAMES}
    if sum(map(len, selection.values())) > MOST_POINTS:
        raise click.ClickException(f"the selection has more than {MOST_POINTS} points")
    for name, rows in selection.items():
        text = io.StringIO()
        writer = csv.DictWriter(text, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
        write_atomically(DATA / name, text.getvalue(), overwrite=True)
        click.echo(f"{name}: {len(rows)} points in {len({row['set_id'] for row in rows})} sets")


if __name__ == "__main__":
    main()
