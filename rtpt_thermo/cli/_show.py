"""``rtpt show``: the parameters of a mixture and where they come from, or what each set covers."""

import dataclasses
import textwrap
from collections.abc import Iterator
from typing import Any

import click
from click.core import ParameterSource

from rtpt_thermo.cli._options import json_option, parameters_option
from rtpt_thermo.cli._output import print_json
from rtpt_thermo.parameters._error_modes import standard_errors_of
from rtpt_thermo.parameters._fields import Cited
from rtpt_thermo.parameters._library import in_full
from rtpt_thermo.parameters._mixture import Mixture
from rtpt_thermo.parameters._provenance import provenance_of
from rtpt_thermo.parameters._records import Fitted, Pair
from rtpt_thermo.parameters._sets import load_set, set_names
from rtpt_thermo.parameters._uncertainty import pair_modes

_WIDTH = 100
_MOST_SOURCES, _MOST_NAMES = 4, 60
_ERRORS = {
    "bubble_pressure_percent": "bubble pressure {:.3g} %",
    "vapor_mole_fraction": "y {:.2g}",
    "HE_J_mol": "H^E {:.4g} J/mol",
    "LLE_mole_fraction": "LLE composition {:.2g}",
    "ln_gamma_inf": "ln γ∞ {:.2g}",
    "ln_gamma": "ln γ {:.2g}",
    "XA": "X^A {:.2g}",
    "VE_cm3_mol": "V^E {:.2g} cm³/mol",
    "density_kg_m3": "density {:.2g} kg/m³",
    "compressibility_percent": "compressibility {:.2g} %",
}
_UNCERTAIN = {
    "ln_gamma_inf_ij": "ln γ∞ of i {:.2g}",
    "ln_gamma_inf_ji": "ln γ∞ of j {:.2g}",
    "GE_RT": "equimolar G^E/RT {:.2g}",
    "HE_J_mol": "equimolar H^E {:.3g} J/mol",
}
_Entry = dict[str, Any]


@click.command("show")
@click.argument("components", nargs=-1, metavar="[COMPONENT]...")
@click.option("--all-sources", is_flag=True, help=f"List more than {_MOST_SOURCES} for a record.")
@parameters_option
@json_option
@click.pass_context
def command(
    context: click.Context,
    components: tuple[str, ...],
    all_sources: bool,
    parameters: str,
    as_json: bool,
) -> None:
    """Show parameters with their sources, ranges and errors.

    With no component, list the parameter sets and what they cover.
    """
    if components:
        document = _mixture_document(Mixture(components, parameters), parameters)
        lines = _mixture_lines(document, all_sources)
    else:
        chosen = context.get_parameter_source("parameters") is not ParameterSource.DEFAULT
        document = {"sets": list(map(_coverage, [parameters] if chosen else set_names()))}
        lines = (line for entry in document["sets"] for line in _coverage_lines(entry))
    if as_json:
        print_json(document)
    else:
        click.echo("\n".join(lines).strip())


def _mixture_document(mixture: Mixture, parameters: str) -> _Entry:
    mapped = [
        ((i,), "tpt1_association", compound.tpt1_association)
        for i, compound in enumerate(mixture.compounds)
        if compound.tpt1_association
    ]
    records = sorted(mixture.cited_records + mapped, key=lambda found: (len(found[0]), found[0]))
    return {
        "parameters": parameters,
        "contact_value": mixture.contact_value,
        "combinatorial_exponent": mixture.combinatorial_exponent,
        "components": [
            {"name": c.name, "CAS": c.CAS, "family": c.family} for c in mixture.compounds
        ],
        "records": [_record_entry(mixture, *found) for found in records],
        "volume_records": [_record_entry(mixture, *found) for found in mixture.cited_volumes],
    }


def _record_entry(mixture: Mixture, members: tuple[int, ...], kind: str, record: Cited) -> _Entry:
    provenance = provenance_of(tuple(mixture.names[i] for i in members), kind, record)
    values = record.model_dump(exclude=set(Fitted.model_fields), exclude_none=True)
    for key in ("error_modes", "shift", "standard_errors_ln_Pa"):
        if key in values and not values[key]:
            del values[key]
    if isinstance(record, Pair) and record.error_modes:
        values["standard_errors"] = standard_errors_of(pair_modes(record))
    return dataclasses.asdict(provenance) | {"values": values}


def _wrapped(text: str, depth: int) -> list[str]:
    indent = "  " * depth
    return textwrap.wrap(
        text,
        _WIDTH,
        initial_indent=indent,
        subsequent_indent=indent + "  ",
        break_long_words=False,
        break_on_hyphens=False,
    )


def _form(entry: _Entry) -> str:
    exponent = entry["combinatorial_exponent"]
    return f"{entry['contact_value']} contact value, combinatorial exponent {exponent:.4g}"


def _mixture_lines(document: _Entry, all_sources: bool) -> Iterator[str]:
    yield f"{document['parameters']}: {_form(document)}"
    components = iter(document["components"])
    volumes = {record["components"]: record for record in document["volume_records"]}
    for record in document["records"]:
        if record["record"] == "pair":
            yield "\n{} (i) + {} (j)".format(*record["components"])
        elif record["record"] == "association":  # a component's first record
            name, CAS, family = next(components).values()
            yield f"\n{name} ({CAS})" + (f", {family}" if family else "")
        yield from _record_lines(record, all_sources)
        if record["record"] in ("volume", "pair") and record["components"] in volumes:
            yield from _record_lines(volumes[record["components"]], all_sources)


def _record_lines(record: _Entry, all_sources: bool) -> Iterator[str]:
    span = ", {:g}-{:g} K".format(*record["T_range"]) if record["T_range"] else ""
    yield f"  {record['record']}: {record['origin']}{span}"
    # A pair's terms are zero unless they are given.
    values = {k: v for k, v in record["values"].items() if v or len(record["components"]) == 1}
    standard_errors = values.pop("standard_errors", {})
    values.pop("error_modes", None)
    width = max(map(len, values), default=0)
    for key, value in values.items():
        ends = record["intervals"].get(key)
        interval = "  (95 % interval {:.6g} to {:.6g})".format(*ends) if ends else ""
        yield from _wrapped(f"{key:{width}}  {_value(value)}{interval}", 2)
    for key in record["intervals"]:
        if key not in values:
            yield "    95 % interval of {}: {:.6g} to {:.6g}".format(key, *record["intervals"][key])
    for key, data in (("fitted_errors", "fitted"), ("left_out_errors", "left-out")):
        if record[key]:
            errors = ", ".join(_ERRORS[name].format(error) for name, error in record[key].items())
            yield from _wrapped(f"mean errors on {data} data: {errors}", 2)
    if standard_errors:
        errors = ", ".join(
            _UNCERTAIN[name].format(error) for name, error in standard_errors.items()
        )
        yield from _wrapped(f"standard errors at 320 K: {errors}", 2)
    for key in ("note", "doubt"):
        if record[key]:
            yield from _wrapped(f"{key}: {record[key]}", 2)
    sources = record["sources"]
    shown = sources if all_sources else sources[:_MOST_SOURCES]
    for source in shown:
        yield from _wrapped(f"source: {source}", 2)
    if len(shown) < len(sources):
        yield f"    and {len(sources) - len(shown)} more (--all-sources lists them)"


def _value(value: object) -> str:
    if isinstance(value, dict):
        return ", ".join(f"{key} {_value(part)}" for key, part in value.items())
    if isinstance(value, tuple):
        return ", ".join(map(_value, value))
    return f"{value:.8g}"


def _coverage(parameters: str) -> _Entry:
    records = in_full(load_set(parameters))
    names = {CAS: component.name or CAS for CAS, component in records.components.items()}
    bonding = {names[CAS]: c.association for CAS, c in records.components.items() if c.association}
    return {
        "name": parameters,
        "description": records.description,
        "contact_value": records.contact_value,
        "combinatorial_exponent": records.combinatorial_exponent,
        "associating": [name for name, record in bonding.items() if record.has_sites],
        "inert": [name for name, record in bonding.items() if not record.has_sites],
        "fitted_pairs": [
            [names.get(CAS, CAS) for CAS in key.split()]
            for key, pair in records.pairs.items()
            if pair.origin == "fitted"
        ],
        "families": list(records.families),
        "predicts": records.library is not None,
    }


def _coverage_lines(entry: _Entry) -> Iterator[str]:
    yield f"\n{entry['name']}: {_form(entry)}"
    yield from _wrapped(entry["description"], 1)
    for key, label in (
        ("associating", "with bonding sites"),
        ("inert", "inert"),
        ("families", "other compounds, by family"),
    ):
        names = entry[key]
        listed = (
            f"{len(names)} (--json lists them)" if len(names) > _MOST_NAMES else ", ".join(names)
        )
        if key == "families" and entry["predicts"]:
            yield "  other compounds: predicted from their structure"
        else:
            yield from _wrapped(f"{label}: {listed or 'none'}", 1)
    yield f"  fitted pairs: {len(entry['fitted_pairs'])}; any other is estimated"
