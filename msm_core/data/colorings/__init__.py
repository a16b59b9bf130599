"""Ways to put nodes into groups. Each gives a node column for `Network.with_column`."""

from msm_core.data.colorings.columns import (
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
from msm_core.data.colorings.louvain import communities
from msm_core.data.colorings.ranges import binned, cut, is_numeric
