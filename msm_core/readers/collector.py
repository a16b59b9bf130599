"""Gathers the nodes and edges of formats that declare them one by one."""

from array import array
from collections.abc import Callable, Mapping

import numpy as np

from msm_core.errors import InputError
from msm_core.limits import check_size
from msm_core.network import groups
from msm_core.network.raw_network import RawNetwork
from msm_core.network.report import ReadReport, counted, shown
from msm_core.network.text_column import TextColumn, strings, tidy
from msm_core.readers import limits
from msm_core.readers.errors import MissingEndpointError

PREVIEW_ROWS = 8
_CHECK_EVERY = 20_000


class _Columns:
    """Values by name for numbered rows, most of which may lack most names."""

    def __init__(self) -> None:
        self._cells: dict[str, tuple[array, array, dict[str, int]]] = {}

    def add(self, row: int, values: Mapping[str, str]) -> None:
        for name, value in values.items():
            if name not in self._cells:
                self._cells[name] = array("i"), array("i"), {"": 0}
                limits.check_cells(row + 1, len(self._cells))
            rows, codes, known = self._cells[name]
            rows.append(row)
            codes.append(known.setdefault(value, len(known)))

    def finish(self, count: int) -> dict[str, TextColumn]:
        limits.check_cells(count, len(self._cells))
        columns = {}
        for name, (rows, codes, known) in self._cells.items():
            dense = np.zeros(count, np.int32)
            dense[np.asarray(rows)] = codes
            column = TextColumn(strings([]), dense).respelled(strings(map(tidy, known)))
            if column.filled().any():
                columns[tidy(name) or "unnamed"] = column
        return columns


class Collector:
    """Nodes are known by the keys that the file's edges use.

    Gathering is slow, so once a file proves large, `forecast` is asked for a quick count of all
    its nodes and edges, to be held against the limits.
    """

    def __init__(self, report: ReadReport, forecast: Callable[[], list[int]] = list) -> None:
        self.report, self._forecast = report, forecast
        self.index: dict[str, int] = {}
        self.declared = array("i")
        self.sources, self.targets = array("i"), array("i")
        self._node_lines, self._edge_lines = array("i"), array("i")
        self._arcs = array("b")
        self._node_columns, self._edge_columns = _Columns(), _Columns()

    def _number(self, key: str) -> int:
        return self.index.setdefault(key, len(self.index))

    def _check_limits(self, count: int) -> None:
        if count == _CHECK_EVERY:
            check_size(*self._forecast())
        limits.check_nodes_so_far(max(len(self.index), len(self.declared)))
        limits.check_edges_so_far(len(self.sources))

    def node(self, key: str | None, values: Mapping[str, str], line: int) -> None:
        if not (key := tidy(key or "")):
            raise InputError(f"The node on line {line} has no id.")
        self._node_columns.add(len(self.declared), values)
        self.declared.append(self._number(key))
        self._node_lines.append(line)
        if not len(self.declared) % _CHECK_EVERY:
            self._check_limits(len(self.declared))

    def edge(
        self,
        source: str | None,
        target: str | None,
        values: Mapping[str, str],
        line: int,
        directed: bool | None = None,
    ) -> None:
        """`directed` is None for an edge that follows the file's default."""
        source, target = tidy(source or ""), tidy(target or "")
        if not (source and target):
            self._incomplete(source or target, "target" if source else "source", line)
            return
        if values:
            self._edge_columns.add(len(self.sources), values)
        self.sources.append(self._number(source))
        self.targets.append(self._number(target))
        self._edge_lines.append(line)
        self._arcs.append(-1 if directed is None else directed)
        if not len(self.sources) % _CHECK_EVERY:
            self._check_limits(len(self.sources))

    def _incomplete(self, node: str, lacking: str, line: int) -> None:
        if not self.report.options.keep_incomplete:
            raise missing_endpoint(line, lacking, 1)
        self.report.edge_file.skip("incomplete edge")
        if node:
            self._number(node)

    def redirect_edges(self, nodes: np.ndarray) -> None:
        """Leads the edges at key i to the declared node `nodes[i]`, and forgets the other keys."""
        kept, declared = np.unique(self.declared, return_inverse=True)
        keys = list(self.index)
        self.index = {keys[old]: new for new, old in enumerate(kept)}
        self.declared = array("i", declared)
        self.sources = array("i", np.searchsorted(kept, nodes[self.sources]))
        self.targets = array("i", np.searchsorted(kept, nodes[self.targets]))

    def raw(self, directed: bool, reason: str, all_declared: bool = False) -> RawNetwork:
        """`directed` is the file's default, and `reason` says where it stands."""
        ids = strings(self.index)
        flags = np.asarray(self._arcs)
        arcs = np.where(flags < 0, directed, flags > 0)
        if np.any(arcs != directed):
            reason = "the file marks single edges so"
        nodes, lines = TextColumn(ids, np.asarray(self.declared)), np.asarray(self._node_lines)
        node_columns = {
            name: groups.settle(name, column, nodes, lines, self.report)
            for name, column in self._node_columns.finish(len(self.declared)).items()
        }
        undeclared = np.flatnonzero(~nodes.used())
        if len(undeclared) and len(self.declared) and not all_declared:
            self.report.warnings.append(
                f"The edges name {counted(len(undeclared), 'node')} that the file does not "
                f"declare, such as {shown(ids[undeclared[0]].as_py())}; added without values."
            )
        ends = np.asarray(self.sources), np.asarray(self.targets)
        edge_columns = self._edge_columns.finish(len(flags))
        edge_lines = np.asarray(self._edge_lines)
        return RawNetwork(ids, *ends, arcs, reason, edge_columns, node_columns, edge_lines)


def missing_endpoint(line: int, lacking: str, count: int) -> MissingEndpointError:
    more = f", and {counted(count - 1, 'later row')} one endpoint only" if count > 1 else ""
    return MissingEndpointError(
        f"The edge on line {line} has no {lacking}{more}. Fill it in, or keep the node without "
        "an edge and go on (--keep-incomplete, keep_incomplete=True)."
    )


def use_labels(raw: RawNetwork, labels: list[str], report: ReadReport) -> None:
    """Makes the labels the ids if each node has its own, and a node column otherwise."""
    column = TextColumn.of(strings(map(tidy, labels)))
    filled = column.filled()
    if filled.all() and len(column.values) == len(labels):
        raw.ids = column.values
        report.notes.append("The nodes' labels are their ids.")
    elif filled.any():
        raw.node_columns = {"label": column, **raw.node_columns}
        report.notes.append("Labels are repeated or missing, so the nodes' numbers are their ids.")


def preview(raw: RawNetwork, report: ReadReport) -> None:
    """Shows the first edges of a format that has no rows of its own."""
    columns = [TextColumn(raw.ids, raw.sources), TextColumn(raw.ids, raw.targets)]
    columns += raw.edge_columns.values()
    rows = range(min(PREVIEW_ROWS, len(raw.sources)))
    report.edge_file.columns = [
        "source",
        "target",
        *(f"{name} (edge)" if name in ("source", "target") else name for name in raw.edge_columns),
    ]
    report.edge_file.preview = [[column.at(row)[:200] for column in columns] for row in rows]
