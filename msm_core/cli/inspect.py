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
    data: msm.Network | msm.Layers
    if layer is None:
        data = msm.read_network(edges, nodes, **reading.to_dict())
    else:
        data = msm.read_layers(edges, layer, **reading.to_dict())
    summary = _summary(data)
    if as_json:
        print(json.dumps({**summary, "report": data.report and data.report.to_dict()}))
        return
    how = ["", *data.report.lines(), *_roles(data.report.edge_file)] if data.report else []
    for line in _lines(summary) + how:
        say(line)


def _summary(data: msm.Network | msm.Layers) -> dict[str, Any]:
    import pandas as pd

    def sizes(column: pd.Categorical) -> dict[str, Any]:
        counts = column.value_counts()
        counts = counts[counts > 0]
        groups = counts.to_dict() if len(counts) <= MAX_COLORS else None
        return {"values": len(counts), "sizes": groups}

    summary: dict[str, Any] = {"nodes": len(data.ids), "edges": len(data.sources)}
    if isinstance(data, msm.Layers):
        layers = sizes(pd.Categorical.from_codes(data.layer, list(data.names)))
        return {**summary, "directed": False, "layers": layers}
    return {
        **summary,
        "directed": data.directed,
        "node_columns": {name: sizes(column) for name, column in data.node_columns.items()},
        "edge_columns": list(data.edge_columns),
    }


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
    rest = len(sizes) - _GROUPS_SHOWN
    return ", ".join(sizes[:_GROUPS_SHOWN]) + (f" and {rest} more" if rest > 0 else "")
