"""Several graphs on one node set, the input of max-k-cover."""

from dataclasses import dataclass

import numpy as np

from msm_core.data.report import ReadReport


@dataclass(frozen=True, eq=False, repr=False)
class Layers:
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

    def __repr__(self) -> str:
        sizes = f"{len(self.ids):,} nodes, {len(self.sources):,} edges"
        return f"<Layers: {len(self.names)} layers, {sizes}>"
