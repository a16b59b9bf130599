"""The network type."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any, ClassVar, TypeAlias

import numpy as np
import pandas as pd

from msm_core.data import coordinates, decimals
from msm_core.data.dataset import Columns, Content
from msm_core.data.fingerprints import graph_key, part_key
from msm_core.data.metadata import Metadata, refuse_blank
from msm_core.data.naming import WEIGHTS, spelling, words
from msm_core.data.networkx_graphs import raw_network
from msm_core.data.node_values import by_node, sorted_groups
from msm_core.data.objects import as_text
from msm_core.data.report import ReadReport
from msm_core.data.simple_graph import network_fields, simple_edges
from msm_core.data.values import category_texts, column_numbers, parse_numbers
from msm_core.runtime.errors import Hint, InputError, listing
from msm_core.runtime.limits import check_size
from msm_core.runtime.text import count, quoted

if TYPE_CHECKING:
    import networkx as nx
    from numpy.typing import ArrayLike

ById: TypeAlias = Mapping[Any, Any] | pd.Series


class Graph:
    """What a network and a set of layers have in common."""

    ids: tuple[str, ...]
    sources: np.ndarray
    targets: np.ndarray
    directed = False

    @cached_property
    def degrees(self) -> np.ndarray:
        """Edges at each node, incoming and outgoing together."""
        return np.bincount(np.concatenate([self.sources, self.targets]), minlength=len(self.ids))

    def size(self) -> str:
        return f"{count(len(self.ids), 'node')} and {count(len(self.sources), 'edge')}"

    def described(self, name: str) -> str:
        way = "in its direction only" if self.directed else "both ways"
        return (
            f"The network is {quoted(name)}, with {self.size()}. Each edge works {way}, and a tie "
            "that is not in the data does not count."
        )


@dataclass(frozen=True, eq=False, repr=False)
class Network(Graph):
    """An immutable simple graph whose nodes carry the user's own ids.

    `read_network` and `Network.from_networkx` make one. It has no loops or repeats, and an
    undirected edge stands once.

    Args:
        ids: The id of each node.
        sources: For each edge, the position in `ids` of the node at its start (int32).
        targets: The same for its end.
        directed: Whether edges have a direction.
        node_columns: By name, a text for each node, with code -1 where it is missing.
        edge_columns: The same for the edges.
        report: How the file was read, if the network came from one.
        metadata: What the reader knows about the columns. It is for this package's own use.
        shortest: For the edge columns in which parallel edges differ, the least of their values.

    Example:
        >>> import networkx as nx
        >>> network = Network.from_networkx(nx.path_graph("abc"))
        >>> network.ids, network.sources.tolist(), network.targets.tolist()
        (('a', 'b', 'c'), [0, 1], [1, 2])
    """

    ids: tuple[str, ...]
    sources: np.ndarray
    targets: np.ndarray
    directed: bool = False
    node_columns: Columns = field(default_factory=dict)
    edge_columns: Columns = field(default_factory=dict)
    report: ReadReport | None = None
    metadata: Metadata = field(default_factory=Metadata)
    shortest: Columns = field(default_factory=dict)
    noun: ClassVar[str] = "network"

    def __repr__(self) -> str:
        kind = "directed" if self.directed else "undirected"
        return f"<Network: {len(self.ids):,} nodes, {len(self.sources):,} edges, {kind}>"

    @property
    def people(self) -> Network:
        return self

    @property
    def people_columns(self) -> Columns:
        return self.node_columns

    def group_names(self, columns: Sequence[str]) -> list[str]:
        return [
            f"{column}: {value}" if len(columns) > 1 else str(value)
            for column in columns
            for value in self.column(column).categories
        ]

    def coordinates(self) -> np.ndarray | None:
        return coordinates.degrees(self)

    def as_network(self, labelled: bool = False) -> Network:
        return self

    def content(self, columns: Iterable[str] = (), edge_columns: Iterable[str] = ()) -> Content:
        spelled = (spelling(name, self.edge_columns) for name in edge_columns)
        used = [self.column(name) for name in columns]
        used += [self.edge_columns[name] for name in spelled if name in self.edge_columns]
        texts: list[object] = [self.ids, self.directed, *(list(each.categories) for each in used)]
        return texts, [self.sources, self.targets, *(each.codes for each in used)]

    def fingerprint(self, columns: Iterable[str] = ()) -> tuple[str, ...]:
        def content(role: str, name: str, column: pd.Categorical) -> Content:
            signs = self.thousands("node" if role == "node" else "edge", name, insist=False)
            texts = list(map(str, column.categories))
            return [(role, name), texts, (signs, self.metadata.pairs)], [column.codes]

        nodes = {name: self.column(name) for name in columns}
        roles = {"edge": self.edge_columns, "node": nodes, "shortest": self.shortest}
        return graph_key(self), *(
            part_key(self, (role, name), partial(content, role, name, column))
            for role, named in roles.items()
            for name, column in named.items()
        )

    def median_degree_node(self) -> str:
        """The paper's choice of a target."""
        return self.ids[np.argsort(self.degrees, kind="stable")[len(self.ids) // 2]]

    def column(self, name: str) -> pd.Categorical:
        """A node column, named in any case, or an error that lists the ones there are."""
        return self.node_columns[self._found(name, self.node_columns, f"{self.metadata.item}s")]

    def _found(self, name: str, columns: Columns, owners: str) -> str:
        if (name := spelling(name, columns)) not in columns:
            refuse_blank(name, self.metadata.blank)
            raise InputError(f"The {owners} have no column {name!r}. Columns: {listing(columns)}.")
        return name

    def positions(self, ids: Iterable[Any]) -> np.ndarray:
        """Where these nodes stand in `ids`. 7 is the id "7"; unknown ids are refused."""
        given, known = list(ids), pd.Index(self.ids)
        names = as_text(given)
        found = known.get_indexer([str(each) for each in given])
        found = np.where(found < 0, known.get_indexer(names.values)[names.codes], found)
        if len(unknown := np.flatnonzero(found < 0)):
            raise InputError(
                f"The network has no node {listing(given[i] for i in unknown)}. "
                f"Its ids are case-sensitive text, such as {listing(self.ids[:3])}."
            )
        return found

    def with_column(self, name: str, values: Iterable[str | None] | ById) -> Network:
        """A copy with this node column added or replaced.

        Args:
            name: The column's name.
            values: A text, or None, for each node in the order of `ids`. A mapping or a Series
                goes by id instead, never by position, and a node that it lacks has no value.

        Example:
            >>> import networkx as nx
            >>> network = Network.from_networkx(nx.path_graph("abc"))
            >>> list(network.with_column("side", {"c": "right", "a": "left"}).column("side"))
            ['left', nan, 'right']
        """
        if isinstance(values, Mapping | pd.Series):
            column = self._by_id(name, values)
            given = values.values() if isinstance(values, Mapping) else values
        else:
            column = pd.Categorical(values if isinstance(values, pd.Categorical) else list(values))
            given = column.categories
        if len(column) != len(self.ids):
            raise InputError(f"Column {name!r} has {len(column)} values for {len(self.ids)} nodes.")
        thousands = {k: v for k, v in self.metadata.node_thousands.items() if k != name}
        if not any(isinstance(value, str) for value in given):
            thousands[name] = ""
        metadata = replace(self.metadata, node_thousands=thousands)
        return replace(self, node_columns={**self.node_columns, name: column}, metadata=metadata)

    def _by_id(self, name: str, values: ById) -> pd.Categorical:
        try:
            nodes = self.positions(values.keys())
        except InputError as error:
            advice = "Leave out other ids, or give a list to go by position."
            raise InputError(f"Column {name!r} is given by id. {error} {advice}") from None
        texts = as_text(values if isinstance(values, pd.Series) else values.values())
        column, conflicts = by_node(texts, nodes, len(self.ids))
        if len(conflicts):
            node = self.ids[nodes[conflicts[0]]]
            raise InputError(f"Column {name!r} gives node {node!r} two different values.")
        return sorted_groups(column)

    def edge_column(self, name: str) -> pd.Categorical:
        """An edge column, named in any case, unless reading lost the values of one direction."""
        name = self._found(name, self.edge_columns, "edges")
        if self.report and (example := self.report.two_valued.get(name)):
            raise InputError(
                f"Column {name!r} has {example}, but an undirected edge has one value. Read the "
                "network as directed",
                Hint("--directed", "directed=True"),
                ", or give each pair one value.",
            )
        return self.edge_columns[name]

    def thousands(self, owner: str, name: str, insist: bool = True) -> str:
        """The signs that part thousands in a "node" or "edge" column.

        If they cannot be told, that is an error, or without `insist` the answer is `UNSETTLED`.
        """
        columns, known = self.node_columns, self.metadata.node_thousands
        if owner == "edge":
            columns, known = self.edge_columns, self.metadata.edge_thousands
        name = self._found(name, columns, f"{owner}s")
        texts = category_texts(columns[name])
        signs = known[name] if name in known else decimals.column_thousands(texts)
        if insist and signs == decimals.UNSETTLED:
            decimals.refuse_unsettled(name, texts, from_file=name in known and bool(self.report))
        return signs

    def probabilities(self, name: str) -> np.ndarray:
        """An edge column, named in any case, as numbers in [0, 1]."""
        numbers = column_numbers(column := self.edge_column(name))
        rule = "A probability is a number from 0 to 1, or a percentage such as 5%."
        self.check_edges(name, (numbers >= 0) & (numbers <= 1), rule, column)
        return numbers

    def check_edges(self, name: str, good: np.ndarray, rule: str, column: pd.Categorical) -> None:
        """Refuses the file's first edge whose value in the column is not `good`, by the `rule`."""
        if len(faulty := np.flatnonzero(~good)):
            lines = self.report.edge_lines if self.report else None
            edge = faulty[0 if lines is None else lines[faulty].argmin()]
            value = "no value" if column.codes[edge] < 0 else repr(column[edge])
            ends = f"{self.ids[self.sources[edge]]!r} to {self.ids[self.targets[edge]]!r}"
            raise InputError(
                f"Column {spelling(name, self.edge_columns)!r} has {value} for the edge from {ends}"
                f"{'' if lines is None else f' on line {lines[edge]}'}. {rule}"
            )

    @cached_property
    def has_weights(self) -> bool:
        """Whether an edge column is named like a weight and holds numbers other than 1."""
        for name, column in self.edge_columns.items():
            if not WEIGHTS.isdisjoint(words(name)):
                numbers = parse_numbers(map(str, column.categories[:1000]))
                if np.any(~np.isnan(numbers) & (numbers != 1)):
                    return True
        return False

    @classmethod
    def from_networkx(cls, graph: nx.Graph) -> Network:
        """Takes a NetworkX graph under the rules for files: ids and attribute values become text.

        Self-loops are dropped and parallel edges merged. None and NaN are missing values.

        Args:
            graph: A graph of any NetworkX class. No two of its nodes may have the same text.

        Example:
            >>> import networkx as nx
            >>> Network.from_networkx(nx.MultiDiGraph([(1, 2), (1, 2), (2, 1), (2, 2)]))
            <Network: 2 nodes, 2 edges, directed>
        """
        report = ReadReport()
        return cls(**network_fields(raw_network(graph, report), report))

    def to_networkx(self) -> nx.Graph:
        """A NetworkX graph. Ids and attribute values are text, and a missing value is absent.

        Example:
            >>> import networkx as nx
            >>> network = Network.from_networkx(nx.Graph([(1, 2, {"weight": 0.5})]))
            >>> list(network.to_networkx().edges(data=True))
            [('1', '2', {'weight': '0.5'})]
        """
        import networkx as nx

        graph = nx.DiGraph() if self.directed else nx.Graph()
        graph.add_nodes_from(zip(self.ids, _records(self.node_columns, len(self.ids)), strict=True))
        ids = np.array(self.ids, dtype=object)
        records = _records(self.edge_columns, len(self.sources))
        graph.add_edges_from(zip(ids[self.sources], ids[self.targets], records, strict=True))
        return graph


def _records(columns: Columns, size: int) -> list[dict[str, str]]:
    records: list[dict[str, str]] = [{} for _ in range(size)]
    for name, column in columns.items():
        values = column.categories.tolist()
        for record, code in zip(records, column.codes.tolist(), strict=True):
            if code >= 0:
                record[name] = values[code]
    return records


def build_network(
    ids: Iterable[str],
    sources: ArrayLike,
    targets: ArrayLike,
    directed: bool = False,
    node_columns: Columns | None = None,
    edge_columns: Columns | None = None,
) -> Network:
    """A network from pairs of node indices, without its loops and repeats.

    Nodes keep their order. Edges are sorted, an undirected one with its lower index first, so the
    order in which they came leaves no trace. Of repeated edges, the first gives the values.
    """
    ids = tuple(ids)
    tails, heads = np.asarray(sources, np.int32), np.asarray(targets, np.int32)
    check_size(len(ids), len(tails))
    if not directed:
        tails, heads = np.minimum(tails, heads), np.maximum(tails, heads)
    kept = simple_edges(tails, heads, directed=True)
    columns = {name: column[kept] for name, column in (edge_columns or {}).items()}
    return Network(ids, tails[kept], heads[kept], directed, dict(node_columns or {}), columns)
