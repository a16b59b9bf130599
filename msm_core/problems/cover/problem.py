"""Fair max-k-cover: nodes that touch many edges in every layer."""

import numpy as np
from scipy.sparse import csr_array

from msm_core.data.layers import Layers
from msm_core.problems.arcs import bucket
from msm_core.problems.base import Problem
from msm_core.problems.coverage import Coverage, CoverageState
from msm_core.problems.instance import State
from msm_core.runtime.errors import InputError, listing
from msm_core.runtime.limits import check_colors
from msm_core.runtime.progress import Control


class FairCover(Problem):
    """Which nodes cover the most edges in the worst-covered layer?

    Each layer is a color, and its value is the number of its edges with a picked endpoint:
    f_c(S) = |{e in E_c : e has an end in S}|.

    Args:
        layers: Graphs on one set of nodes, from `read_layers`.

    >>> from io import BytesIO
    >>> layers = msm.read_layers(BytesIO(b"source,target,layer\\na,b,bus\\nb,c,bus\\nb,d,rail"))
    >>> msm.solve(msm.FairCover(layers), 1).values
    {'bus': 2.0, 'rail': 1.0}
    """

    kind = "cover"
    color_noun = "layer"
    whole_values = True

    def __init__(self, layers: Layers) -> None:
        super().__init__()
        if not isinstance(layers, Layers) or not layers.names:
            raise InputError("Max-k-cover needs at least one layer of edges; see read_layers.")
        check_colors(len(layers.names), "The layer column")
        self.ids, self.colors = layers.ids, layers.names
        self.scale = self.total_weights = np.ones(len(self.colors))
        ends = np.concatenate([layers.sources, layers.targets])
        self.degrees = np.bincount(ends, minlength=len(self.ids))
        self.pass_cost = float(len(ends))
        self._layers = layers
        edges = np.bincount(layers.layer, minlength=len(self.colors))
        if empty := [name for name, count in zip(self.colors, edges, strict=True) if not count]:
            self.notes = (f"A layer with no edges keeps the result at 0: {listing(empty)}.",)

    @property
    def nbytes(self) -> int:
        return super().nbytes + 30 * len(self._layers.layer)

    def _empty_state(self, control: Control) -> State:
        """The items are the pairs of nodes, each with a weight of one in its layers."""
        layers, size = self._layers, len(self.ids)
        low, high = np.sort([layers.sources, layers.targets], axis=0).astype(np.int64)
        pairs, pair = np.unique(low * size + high, return_inverse=True)
        shape = (len(pairs), len(self.colors))
        shares = csr_array((np.ones(len(pair)), (pair, layers.layer)), shape=shape)
        starts, order = bucket(np.column_stack(divmod(pairs, size)).ravel().astype(np.int32), size)
        sets = Coverage(
            starts,
            order // 2,
            shares.indptr.astype(np.int32),
            shares.indices.astype(np.int32),
            shares.data,
            children=np.zeros(1, np.int64),
        )
        return CoverageState(self, sets)
