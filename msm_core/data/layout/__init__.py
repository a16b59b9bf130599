"""Where to draw the nodes.

`layout` takes time n log n + m. Past `MOST_NODES` or `MOST_EDGES` that is too long to wait for a
picture, so a drawing takes an `excerpt` and lays out only the network `induced` on it.
"""

from msm_core.data.layout.excerpts import excerpt, induced
from msm_core.data.layout.placing import MOST_EDGES, MOST_NODES, layout
