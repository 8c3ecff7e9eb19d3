"""``python -m validation.uncertainty``: the coverage of the 90 % intervals, as a Markdown table."""

import sys
from collections.abc import Sequence
from pathlib import Path

import click

from rtpt_thermo.parameters._uncertainty import CALIBRATION
from validation.default_set.data import fold_of
from validation.default_set.report import CLASSES, COLUMNS, PROPERTIES, class_of, markdown
from validation.uncertainty.coverage import SCATTER, Coverage, Sample, calibrated
from validation.uncertainty.points import Points, left_out_points

_SCHEMES = ("paper", "pair", "compound")
_HELD, _LEAST_CONTRAST = (0.80, 0.95), 2.0
_WIDTHS = {"VLE": "{:.1%}", "HE": "{:.0f} J/mol", "gamma_inf": "{:.2f}"}


@click.command()
@click.argument("work", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--fit", is_flag=True, help="First find the calibration, and print it.")
def main(work: Path, fit: bool) -> None:
    """WORK is the folder of `python -m validation.default_set`.

    Half of the papers calibrate and the other half judge. The exit status is 1 if the bubble
    pressures miss a target.
    """
    sets, calibration = left_out_points(work), CALIBRATION
    fitted, judged = ([s for s in sets if fold_of(s.paper, folds=2) == k] for k in range(2))
    if fit:
        calibration = calibrated(
            [_sample(fitted, kind, scheme) for kind in SCATTER for scheme in _SCHEMES]
        )
        click.echo(f"{calibration!r}\n")
    groups = {
        (kind, COLUMNS[scheme]): _sample(judged, kind, scheme)  # type: ignore[index]
        for kind in SCATTER
        for scheme in _SCHEMES
    }
    for name in CLASSES:
        own = [s for s in judged if class_of(work, s.pair) == name]
        groups["VLE", f"{name}, seen or never seen"] = _sample(own, "VLE", "paper", "pair")
    groups = dict(sorted(groups.items(), key=lambda item: list(SCATTER).index(item[0][0])))
    found = {key: sample.coverage(calibration) for key, sample in groups.items()}
    header = ["", "left out", "pairs", "held", "median half-width", "error, widest over narrowest"]
    click.echo(markdown(header, (_cells(*key, each) for key, each in found.items())))
    pressures = [each for (kind, _), each in found.items() if kind == "VLE"]
    overall = _sample(judged, "VLE", *_SCHEMES).coverage(calibration).widest_over_narrowest
    click.echo(f"\nOf all bubble pressures, the widest third has {overall:.1f} times the error.")
    met = all(_HELD[0] <= each.held <= _HELD[1] for each in pressures)
    sys.exit(0 if met and overall >= _LEAST_CONTRAST else 1)


def _sample(sets: Sequence[Points], kind: str, *schemes: str) -> Sample:
    return Sample([s for s in sets if s.kind == kind and s.scheme in schemes])


def _cells(kind: str, name: str, found: Coverage) -> list[str]:
    width, held = _WIDTHS[kind].format(found.half_width), f"{found.held:.0%}"
    figures = str(found.pairs), held, width, f"{found.widest_over_narrowest:.1f}"
    return [PROPERTIES[kind], name, *(figure.replace("%", " %") for figure in figures)]


if __name__ == "__main__":
    main()
