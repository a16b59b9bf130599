"""Several graphs on one node set, the input of max-k-cover."""

from dataclasses import dataclass

import numpy as np

from msm_core.network.report import ReadReport


@dataclass(frozen=True, eq=False, repr=False)
class Layers:
    """Undirected simple graphs on the nodes `ids`.

    Edge j joins nodes `sources[j]` and `targets[j]` in the layer `names[layer[j]]` (all int32).
    """

    ids: tuple[str, ...]
    names: tuple[str, ...]
    sources: np.ndarray
    targets: np.ndarray
    layer: np.ndarray
    report: ReadReport | None = None

    def __repr__(self) -> str:
        sizes = f"{len(self.ids):,} nodes, {len(self.sources):,} edges"
        return f"<Layers: {len(self.names)} layers, {sizes}>"
