"""Ways to put nodes into groups. Each gives a node column for `Network.with_column`."""

from msm_core.network.colorings.columns import (
    edited,
    group_sizes,
    intersection,
    mark_missing,
    merge,
    missing_as_group,
    random_groups,
    small_groups,
    suggested_colors,
)
from msm_core.network.colorings.louvain import communities
from msm_core.network.colorings.ranges import binned, cut, is_numeric
