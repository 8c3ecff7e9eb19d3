"""Rebuilds the newest edition of the default set and docs/accuracy.md, from measurements."""

import functools
import logging
import multiprocessing
import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click

from rtpt_thermo._files import write_atomically
from rtpt_thermo.parameters._document import write_document
from rtpt_thermo.parameters._records import NEWEST_EDITION
from validation.default_set import figures, report
from validation.default_set.comparison import Comparison
from validation.default_set.records import OPEN_FAMILIES
from validation.default_set.remaining import families_of
from validation.default_set.selection import pair_of
from validation.default_set.study import FORMS, Study, evidence_of, judge, study, with_errors
from validation.scoring.models import chemsep_nrtl, dortmund, rtpt_model

ROOT = Path(__file__).parents[2]


def compare(folder: Path, studies: list[Study]) -> Comparison:
    """Judge the peers on the sets of these studies."""
    evidence, parameters = evidence_of(folder), studies[0].parameters
    by_rule = parameters.model_copy(update={"pairs": {}})
    ruled = [s for s in evidence.binaries if families_of(pair_of(s))[1] in OPEN_FAMILIES]
    return Comparison(
        evidence,
        studies,
        dortmund=judge(evidence, evidence.judged, lambda m: dortmund(m.CASs), parameters),
        chemsep=judge(evidence, evidence.binaries, lambda m: chemsep_nrtl(m.CASs), parameters),
        by_rule=judge(evidence, ruled, rtpt_model, by_rule),
    )


def publish(comparison: Comparison) -> None:
    """Write the set, the page and its pictures."""
    parameters = with_errors(comparison.evidence, comparison.studies[0])
    write_document(parameters, ROOT / "parameter_db" / f"{NEWEST_EDITION}.json", overwrite=True)
    write_atomically(ROOT / "docs" / "accuracy.md", report.page(comparison), overwrite=True)
    figures.draw(comparison, ROOT / "docs" / "images")


@click.command(help=__doc__)
@click.option(
    "--data",
    default="../shared/measured",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    show_default=True,
)
@click.option("--jobs", default=2, type=click.IntRange(1), help="Forms to fit at the same time.")
def main(data: Path, jobs: int) -> None:
    # One thread each keeps the sums of the linear algebra, and so the set, the same in every run.
    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1")
    show_progress = functools.partial(logging.basicConfig, level=logging.INFO, format="%(message)s")
    show_progress()
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), show_progress) as pool:
        studies = list(pool.map(functools.partial(study, data), FORMS))
    publish(compare(data, studies))


if __name__ == "__main__":
    main()
