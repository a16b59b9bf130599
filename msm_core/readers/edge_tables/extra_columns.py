"""Columns of an edge list that hold more than one value of an edge."""

import re
from dataclasses import replace

import numpy as np
import pyarrow.compute as pc

from msm_core.data import node_values
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.data.text_column import TextColumn, mask, strings, tidy
from msm_core.readers.edge_tables.layout import Layout
from msm_core.readers.file_limits import check_cells
from msm_core.readers.tables import column_names

_ENTRY = re.compile(
    r"""['"]([^'"]{1,200})['"]: *+(?:np\.\w+\()?"""
    r"""(?:'([^']*+)'|"([^"]*+)"|([\[({][^])}]*+.|[^,})]*+))"""
)


def expand_records(records: TextColumn) -> dict[str, TextColumn]:
    """A column for each key of NetworkX's `{'weight': 2}`. The text is matched, never run."""
    values: dict[str, list[str]] = {}
    for i, record in enumerate(records.values.to_pylist()):
        for name, single, double, bare in _ENTRY.findall(record):
            if name not in values:
                check_cells(len(records.codes), len(values) + 1)
                values[name] = [""] * len(records.values)
            values[name][i] = tidy(single or double or ("" if bare == "None" else bare))
    return {name: records.respelled(strings(column)) for name, column in values.items()}


def take_node_columns(raw: RawNetwork, layout: Layout, report: ReadReport) -> None:
    """Turns edge columns into node columns: pairs for the two ends, then those of the source."""
    if not layout.having("nominee"):
        _take_pairs(raw, layout, report)
    assert raw.lines is not None
    named = raw.sources >= 0
    owners = TextColumn(raw.ids, raw.sources[named])
    for name in (layout.names[i] for i in layout.having("node")):
        if column := raw.edge_columns.pop(name, None):
            values = node_values.settle(name, column[named], owners, raw.lines[named], report)
            raw.node_columns[name] = values


def _take_pairs(raw: RawNetwork, layout: Layout, report: ReadReport) -> None:
    """Makes one node column of two such as `source_age, target_age`."""
    kept = {layout.names[i] for i in layout.chosen("edge", "tie")}
    free = [name for name in layout.names if name in raw.edge_columns and name not in kept]
    if not (pairs := _pairs([name for name in free if not name.startswith("column ")], layout)):
        return
    nodes = np.concatenate([raw.sources, raw.targets])
    named = nodes >= 0
    for name, first, second in pairs:
        column = TextColumn.stacked([raw.edge_columns[first], raw.edge_columns[second]])[named]
        if _describes_edges(name, column, nodes[named], len(raw.ids), report):
            report.warnings.append(
                f"Columns {first!r} and {second!r} give some nodes several values, so they stay "
                "columns of the edges."
            )
            continue
        assert raw.lines is not None
        lines = np.tile(raw.lines, 2)[named]
        owners = TextColumn(raw.ids, nodes[named])
        raw.node_columns[name] = node_values.settle(name, column, owners, lines, report)
        del raw.edge_columns[first], raw.edge_columns[second]
        layout.set_role("node", first, second)
        report.notes.append(f"Columns {first!r} and {second!r} give the node column {name!r}.")


def _pairs(names: list[str], layout: Layout) -> list[tuple[str, str, str]]:
    """The name of each node column, with the edge columns for its source and its target."""
    pairs: dict[str, tuple[str, str, str]] = {}
    free = names[:200]
    for sides in column_names.side_words(layout.names[layout.source], layout.names[layout.target]):
        stems = [{name: column_names.without_words(name, side) for name in free} for side in sides]
        partners = {stem.casefold(): name for name, stem in stems[1].items() if stem}
        for name, stem in stems[0].items():
            partner = partners.get(stem.casefold()) if stem and stem not in pairs else None
            if stem and partner and partner != name and {name, partner} <= set(free):
                pairs[stem] = stem, name, partner
                free = [other for other in free if other not in (name, partner)]
    return list(pairs.values())


def _describes_edges(
    name: str, column: TextColumn, nodes: np.ndarray, count: int, report: ReadReport
) -> bool:
    """`from_date, to_date` vary within a node by nature; a stray gender is a mistake."""
    column = node_values.fold(name, column, replace(report, notes=[]))
    _, conflicts = node_values.by_node(column, nodes, count)
    if not len(conflicts):
        return False
    torn = len(np.unique(nodes[conflicts]))
    repeated = np.count_nonzero(np.bincount(nodes) > 1)
    digits = mask(pc.match_substring_regex(column.values, "[0-9]"))[column.codes].mean() > 0.5
    return bool(column_names.is_label(name) or torn > max(0 if digits else 1, repeated // 3))
