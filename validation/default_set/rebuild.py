"""The stages that make the default set, in their order."""

import logging
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from pathlib import Path
from typing import NamedTuple

from rtpt_thermo._files import write_atomically
from validation.default_set import data, left_out, records, report
from validation.default_set.association import fit_strengths
from validation.default_set.binaries import fit_binaries
from validation.default_set.gases.records import gas_records
from validation.default_set.network.stage import train_network
from validation.default_set.peers import peer_errors
from validation.default_set.pure_liquids import pure_liquids
from validation.default_set.volumes.stage import fit_volumes, with_compressibilities

ROOT = Path(__file__).parents[2]
_log = logging.getLogger(__name__)


class _Run(NamedTuple):
    work: Path
    executor: Executor | None
    folders: Sequence[Path]


def _write_set(run: _Run) -> None:
    gases = gas_records(run.work, run.executor)
    components = with_compressibilities(run.work, records.liquids(run.work)) | gases.components
    pairs = records.replaced(records.liquid_pairs(run.work, run.executor), gases.pairs)
    records.write_set(run.work, ROOT / "parameter_db", components, pairs)


def _write_report(run: _Run) -> None:
    for path, text in (
        (Path(__file__).with_name("unused_sets.csv"), report.unused_sets(run.work)),
        (ROOT / "docs" / "accuracy.md", report.page(*run)),
    ):
        write_atomically(path, text, overwrite=True)


STAGES: dict[str, Callable[[_Run], object]] = {
    "data": lambda run: data.load(run.work, run.folders),
    "pure liquids": lambda run: pure_liquids(*run),
    "peers": lambda run: peer_errors(run.work, run.executor),
    "association": lambda run: fit_strengths(run.work, run.executor),
    "network": lambda run: train_network(run.work, run.executor),
    "binaries": lambda run: fit_binaries(run.work, run.executor),
    "ternaries": lambda run: left_out.ternary_errors(run.work, run.executor),
    "left out": lambda run: left_out.binary_errors(run.work, run.executor),
    "volumes": lambda run: fit_volumes(*run),
    "set": _write_set,
    "report": _write_report,
}


def rebuild(
    work: Path,
    executor: Executor | None = None,
    folders: Sequence[Path] = data.FOLDERS,
    until: str = "report",
) -> None:
    """Run the stages up to ``until``. The executor's workers must be able to reach ``work``."""
    for name, stage in STAGES.items():
        _log.info("stage: %s", name)
        stage(_Run(work, executor, folders))
        if name == until:
            return
