"""`msm inspect`: how a file is read, before anything is solved on it."""

from __future__ import annotations

import json
from typing import Annotated, Any

import typer

import msm_core as msm
from msm_core.cli.terminal import say
from msm_core.readers import FileReport, ReadOptions
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.limits import MAX_COLORS
from msm_core.runtime.text import first_few

_GROUPS_SHOWN = 12


def inspect(
    edges: Annotated[str, typer.Argument(help="The network file.", show_default=False)],
    nodes: Annotated[str | None, typer.Option(help="A table of the nodes' groups.")] = None,
    layer: Annotated[str | None, typer.Option(help="Read as layers, named by this column.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    *,
    reading: ReadOptions,
) -> None:
    """Show how a file is read: its size, its groups, and every guess and drop."""
    if layer is not None and nodes is not None:
        raise InputError("Layers take no node table: give --nodes or --layer, not both.")
    if layer is None:
        network = msm.read_network(edges, nodes, **reading.to_dict())
        summary, report = _network_summary(network), network.report
    else:
        layers = msm.read_layers(edges, layer, **reading.to_dict())
        summary, report = _layers_summary(layers), layers.report
    if as_json:
        print(json.dumps({**summary, "report": report and report.to_dict()}))
        return
    how = ["", *report.lines(), *_roles(report.edge_file)] if report else []
    for line in _lines(summary) + how:
        say(line)


def _network_summary(network: msm.Network) -> dict[str, Any]:
    return {
        "nodes": len(network.ids),
        "edges": len(network.sources),
        "directed": network.directed,
        "node_columns": {name: _sizes(column) for name, column in network.node_columns.items()},
        "edge_columns": list(network.edge_columns),
    }


def _layers_summary(layers: msm.Layers) -> dict[str, Any]:
    import pandas as pd

    sizes = _sizes(pd.Categorical.from_codes(layers.layer, list(layers.names)))
    nodes, edges = len(layers.ids), len(layers.sources)
    return {"nodes": nodes, "edges": edges, "directed": False, "layers": sizes}


def _sizes(column: Any) -> dict[str, Any]:
    counts = column.value_counts()
    counts = counts[counts > 0]
    return {"values": len(counts), "sizes": counts.to_dict() if len(counts) <= MAX_COLORS else None}


def _lines(summary: dict[str, Any]) -> list[str]:
    kind = "directed" if summary["directed"] else "undirected"
    lines = [f"{summary['nodes']:,} nodes, {summary['edges']:,} edges, {kind}"]
    if "layers" in summary:
        return [*lines, f"Edges by layer: {_groups(summary['layers'])}"]
    lines += [f"Nodes by {name}: {_groups(each)}" for name, each in summary["node_columns"].items()]
    if summary["edge_columns"]:
        lines.append(f"Edge columns: {', '.join(summary['edge_columns'])}")
    return lines


def _roles(file: FileReport) -> list[str]:
    columns: dict[str, list[str]] = {}
    for name, role in zip(file.columns, file.roles, strict=False):
        columns.setdefault(role, []).append(name)
    roles = "; ".join(f"{role} {listing(names)}" for role, names in columns.items())
    return [f"Roles, which --role COLUMN=ROLE changes: {roles}."] if roles else []


def _groups(column: dict[str, Any]) -> str:
    if not column["sizes"]:
        return f"{column['values']:,} different values"
    sizes = [f"{name} ({size:,})" for name, size in column["sizes"].items()]
    return first_few(sizes[:_GROUPS_SHOWN], len(sizes))
