"""The stage that makes every liquid's record, still without association: ``pure.json``."""

import json
from collections.abc import Sequence
from concurrent.futures import Executor
from pathlib import Path

from rtpt_thermo import ParameterError
from rtpt_thermo._chemsep import chemsep_compounds
from rtpt_thermo._files import write_atomically
from rtpt_thermo._identity._abbreviations import _ABBREVIATIONS
from rtpt_thermo._identity._compounds import search
from rtpt_thermo.parameters._document import read_document, write_document
from rtpt_thermo.parameters._records import FORMAT_VERSION, Component, ParameterSet
from rtpt_thermo.parameters._sets import load_set
from rtpt_thermo.prediction._pure_liquid import pure_liquid
from rtpt_thermo.prediction._pure_tables import Series
from validation.default_set.data import FOLDERS, saved
from validation.default_set.pure_data import PureData, read_pure_data


def pure_data(work: Path, folders: Sequence[Path] = FOLDERS) -> PureData:
    """The pure liquids' measurements, which are read once and kept in ``work``."""
    return saved(work / "pure_data.pickle", lambda: read_pure_data(folders))


def abbreviated() -> list[str]:
    """The CAS numbers of the compounds that are common enough to have an abbreviation."""
    return [entry.CASs for name in _ABBREVIATIONS if (entry := search(name))]


def record_or_reason(
    CAS: str, pressures: Sequence[Series], densities: Sequence[Series]
) -> Component | str:
    """A liquid's record, or why it has none. The first 45 keep their names and virial inputs."""
    first = load_set("default-1").components.get(CAS, Component())
    try:
        record = pure_liquid(CAS, pressures=pressures, densities=densities, virial=first.virial)
    except ParameterError as error:
        return str(error)
    kept = {"name": first.name or record.name, "pc_saft": first.pc_saft, "esd": first.esd}
    return record.model_copy(update=kept)


def pure_liquids(
    work: Path, executor: Executor | None = None, folders: Sequence[Path] = FOLDERS
) -> ParameterSet:
    """Records of the common liquids and those in the data; ``pure_refused.json`` has the rest."""
    path = work / "pure.json"
    if path.exists():
        return read_document(path)
    data = pure_data(work, folders)
    first = load_set("default-1")
    CASs = sorted({*data.compounds, *chemsep_compounds(), *first.components, *abbreviated()})
    found = (executor.map if executor else map)(
        record_or_reason,
        CASs,
        [data.pressures.get(CAS, ()) for CAS in CASs],
        [data.densities.get(CAS, ()) for CAS in CASs],
    )
    results = dict(zip(CASs, found, strict=True))
    refused = {CAS: result for CAS, result in results.items() if isinstance(result, str)}
    write_atomically(work / "pure_refused.json", json.dumps(refused, indent=1), overwrite=True)
    records = ParameterSet(
        format_version=FORMAT_VERSION,
        base=None,
        contact_value=first.contact_value,
        combinatorial_exponent=first.combinatorial_exponent,
        components={CAS: r for CAS, r in results.items() if isinstance(r, Component)},
    )
    write_document(records, path, overwrite=True)
    return records
