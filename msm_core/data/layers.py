"""Several graphs on one node set, the input of max-k-cover."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np
import pandas as pd

from msm_core.data.dataset import Columns, Content
from msm_core.data.fingerprints import graph_key
from msm_core.data.network import Graph, Network, build_network
from msm_core.data.report import ReadReport
from msm_core.runtime.errors import InputError


@dataclass(frozen=True, eq=False, repr=False)
class Layers(Graph):
    """Undirected simple graphs on one node set, as `read_layers` gives them.

    Args:
        ids: The id of each node.
        names: The name of each layer.
        sources: For each edge, the position in `ids` of one end (int32).
        targets: The same for its other end.
        layer: For each edge, the position in `names` of its layer (int32).
        report: How the file was read, if the layers came from one.

    Example:
        >>> from io import BytesIO
        >>> from msm_core import read_layers
        >>> layers = read_layers(BytesIO(b"from,to,layer\\na,b,rail\\nb,c,road\\na,c,road"))
        >>> layers
        <Layers: 2 layers, 3 nodes, 3 edges>
        >>> [layers.names[i] for i in layers.layer]
        ['rail', 'road', 'road']
    """

    ids: tuple[str, ...]
    names: tuple[str, ...]
    sources: np.ndarray
    targets: np.ndarray
    layer: np.ndarray
    report: ReadReport | None = None
    noun: ClassVar[str] = "layers"
    node_columns: ClassVar[Columns] = {}
    people_columns = edge_columns = node_columns
    people = None

    def __repr__(self) -> str:
        sizes = f"{len(self.ids):,} nodes, {len(self.sources):,} edges"
        return f"<Layers: {len(self.names)} layers, {sizes}>"

    def column(self, name: str) -> pd.Categorical:
        raise InputError(f"Layers have no node columns, and so no {name!r}.")

    def group_names(self, columns: Sequence[str]) -> list[str]:
        return list(self.names)

    def coordinates(self) -> None:
        return None

    def as_network(self, labelled: bool = False) -> Network:
        """All layers in one. If `labelled`, the edge column "layers" lists those with the edge."""
        if not labelled:
            return self._union
        ends = np.sort([self.sources, self.targets], axis=0)
        names: dict[tuple[int, int], list[str]] = {}
        for tail, head, layer in zip(*ends.tolist(), self.layer.tolist(), strict=True):
            names.setdefault((tail, head), []).append(self.names[layer])
        column = pd.Categorical(["; ".join(each) for each in names.values()])
        tails, heads = np.reshape(list(names), (-1, 2)).T
        return build_network(self.ids, tails, heads, edge_columns={"layers": column})

    @cached_property
    def _union(self) -> Network:
        return build_network(self.ids, self.sources, self.targets)

    def content(self, columns: Iterable[str] = (), edge_columns: Iterable[str] = ()) -> Content:
        return [self.ids, self.names], [self.sources, self.targets, self.layer]

    def fingerprint(self, columns: Iterable[str] = ()) -> tuple[str, ...]:
        return (graph_key(self),)
