"""What every format is read into."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.report import UNSTATED, ReadReport
from msm_core.data.text_column import TextColumn, strings
from msm_core.runtime.limits import check_size

TextCells = Callable[[], pa.Array] | None
"""Gives the cells that look like numbers and came as text. None if no number came typed."""


@dataclass
class RawNetwork:
    """A network in the order of its file, with loops and repeats still in it.

    `ids` are tidy and distinct. `arcs` says, for all edges or for each, whether the file calls it
    directed. `mirrored` edges stand for both directions even when the user asks for arcs. `blanks`
    are the endpoints, such as NA, that were taken for missing values. `blank_columns` were
    left out because they have no value. `Metadata` describes the last fields.
    """

    ids: pa.Array
    sources: np.ndarray
    targets: np.ndarray
    arcs: bool | np.ndarray = False
    reason: str = UNSTATED
    edge_columns: dict[str, TextColumn] = field(default_factory=dict)
    node_columns: dict[str, TextColumn] = field(default_factory=dict)
    lines: np.ndarray | None = None
    mirrored: bool = False
    blanks: list[str] = field(default_factory=list)
    blank_columns: list[str] = field(default_factory=list)
    text_cells: TextCells = lambda: strings([])
    node_thousands: dict[str, str] = field(default_factory=dict)
    edge_thousands: dict[str, str] = field(default_factory=dict)
    pairs: str | None = None

    def add_nodes(self, ids: pa.Array) -> None:
        check_size(nodes=len(self.ids) + len(ids))
        self.ids = pa.concat_arrays([self.ids, ids])
        for name, column in self.node_columns.items():
            self.node_columns[name] = column.padded(len(ids))

    def rename_node_column(self, old: str, new: str) -> None:
        self.node_columns[new] = self.node_columns.pop(old)
        if old in self.node_thousands:
            self.node_thousands[new] = self.node_thousands.pop(old)

    def drop_blank_columns(self) -> None:
        for columns in (self.edge_columns, self.node_columns):
            for name in [name for name, column in columns.items() if not column.filled().any()]:
                self.blank_columns.append(name)
                del columns[name]

    def keep_edges(self, kept: np.ndarray) -> None:
        """Drops the edges that are not marked. Their nodes stay."""
        if kept.all():
            return
        self.sources, self.targets = self.sources[kept], self.targets[kept]
        self.edge_columns = {name: column[kept] for name, column in self.edge_columns.items()}
        self.arcs = self.arcs[kept] if isinstance(self.arcs, np.ndarray) else self.arcs
        self.lines = None if self.lines is None else self.lines[kept]

    def complete_numbering(self, first: int, count: int) -> None:
        """Adds those of the numbered nodes that no line of the file names."""
        absent = np.arange(first + count) >= first
        absent[self.ids.cast(pa.int64()).to_numpy()] = False
        self.add_nodes(pa.array(np.flatnonzero(absent)).cast(pa.string()))

    def split_sides(self, left: pa.Array, right: pa.Array, report: ReadReport) -> None:
        """Makes the network bipartite: its sources count in `left`, and its targets in `right`."""
        sides = TextColumn(strings(["left", "right"]), np.repeat([0, 1], [len(left), len(right)]))
        names = sides.values.take(sides.codes)
        self.ids = pc.binary_join_element_wise(names, pa.concat_arrays([left, right]), ":")
        self.targets = self.targets + len(left)
        self.node_columns = {"side": sides}
        report.notes.append(
            "The file is bipartite: its two sides stay apart, with ids such as 'left:1' and "
            "'right:1'."
        )


def numbered_ids(count: int, first: int = 1) -> pa.Array:
    return pa.array(np.arange(first, first + count)).cast(pa.string())
