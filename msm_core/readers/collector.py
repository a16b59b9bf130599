"""Gathers the nodes and edges of formats that declare them one by one."""

from array import array
from collections.abc import Callable, Mapping

import numpy as np

from msm_core.data import node_values
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import UNSTATED, ReadReport, counted, shown
from msm_core.data.text_column import TextColumn, strings, tidy
from msm_core.data.values import MARKED
from msm_core.readers.file_limits import check_cells, check_size_so_far
from msm_core.readers.refusals import refuse_incomplete
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import check_size

_CHECK_EVERY = 20_000


class _Columns:
    """Values by name for numbered rows, most of which may lack most names."""

    def __init__(self) -> None:
        self._cells: dict[str, tuple[array, array, dict[str, int]]] = {}

    def add(self, row: int, values: Mapping[str, str]) -> None:
        for name, value in values.items():
            if name not in self._cells:
                self._cells[name] = array("i"), array("i"), {"": 0}
                check_cells(row + 1, len(self._cells))
            rows, codes, known = self._cells[name]
            rows.append(row)
            codes.append(known.setdefault(value, len(known)))

    def finish(self, count: int) -> dict[str, TextColumn]:
        check_cells(count, len(self._cells))
        columns = {}
        for name, (rows, codes, known) in self._cells.items():
            dense = np.zeros(count, np.int32)
            dense[np.asarray(rows)] = codes
            column = TextColumn(strings([]), dense).respelled(strings(map(tidy, known)))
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
        self._texts: set[str] = set()
        self.declared = array("i")
        self.sources, self.targets = array("i"), array("i")
        self._node_lines, self._edge_lines = array("i"), array("i")
        self._arcs = array("b")
        self._node_columns, self._edge_columns = _Columns(), _Columns()

    def _number(self, key: str) -> int:
        return self.index.setdefault(key, len(self.index))

    def text(self, value: str) -> str:
        """For a value that the file declares as text. Others are typed numbers, if they are any."""
        if MARKED.fullmatch(value):
            self._texts.add(tidy(value))
        return value

    def _check_limits(self, count: int) -> None:
        if count == _CHECK_EVERY:
            check_size(*self._forecast())
        check_size_so_far(max(len(self.index), len(self.declared)), len(self.sources))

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
            refuse_incomplete(self.report, line, "target" if source else "source")
            self.report.edge_file.skip("incomplete edge")
            if source or target:
                self._number(source or target)
            return
        if values:
            self._edge_columns.add(len(self.sources), values)
        self.sources.append(self._number(source))
        self.targets.append(self._number(target))
        self._edge_lines.append(line)
        self._arcs.append(-1 if directed is None else directed)
        if not len(self.sources) % _CHECK_EVERY:
            self._check_limits(len(self.sources))

    def redirect_edges(self, nodes: np.ndarray) -> None:
        """Leads the edges at key i to the declared node `nodes[i]`, and forgets the other keys."""
        kept, declared = np.unique(self.declared, return_inverse=True)
        keys = list(self.index)
        self.index = {keys[old]: new for new, old in enumerate(kept)}
        self.declared = array("i", declared)
        self.sources = array("i", np.searchsorted(kept, nodes[self.sources]))
        self.targets = array("i", np.searchsorted(kept, nodes[self.targets]))

    def finish(
        self, directed: bool | None = None, reason: str = "", all_declared: bool = False
    ) -> RawNetwork:
        """`directed` is the file's default, if it has one, and `reason` says where it stands."""
        if directed is None:
            directed, reason = False, UNSTATED
        ids = strings(self.index)
        flags = np.asarray(self._arcs)
        arcs = np.where(flags < 0, directed, flags > 0)
        if np.any(arcs != directed):
            reason = "the file marks single edges so"
        nodes, lines = TextColumn(ids, np.asarray(self.declared)), np.asarray(self._node_lines)
        node_columns = {
            name: node_values.settle(name, column, nodes, lines, self.report)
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
        raw = RawNetwork(ids, *ends, arcs, reason, edge_columns, node_columns, edge_lines)
        raw.drop_blank_columns()
        raw.text_cells = lambda: strings(self._texts)
        return raw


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
