"""The numbers that stored workspaces and comparisons had, before a file settled its decimal mark.

The first two releases judged each column of counts or lengths alone, and took the first of
parallel edges.
"""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from msm_core.data.dataset import Dataset
from msm_core.data.metadata import Metadata
from msm_core.data.naming import spelling
from msm_core.data.network import Network
from msm_core.data.text_column import matching
from msm_core.data.values import TWO_WAYS, category_texts

_GROUPED = "|".join(rf"[1-9]\d{{0,2}}(?:[{s}]\d{{3}})+" for s in (",", ".", r"'’\s\p{Z}"))


def released_metadata(
    node_columns: Mapping[str, pd.Categorical], edge_columns: Mapping[str, pd.Categorical]
) -> Metadata:
    """For a stored network that has none."""
    nodes, edges = (
        {
            name: signs
            for name, column in columns.items()
            if (signs := _thousands(column)) is not None
        }
        for columns in (node_columns, edge_columns)
    )
    return Metadata(node_thousands=nodes, edge_thousands=edges)


def _thousands(column: pd.Categorical) -> str | None:
    """None if they make no difference."""
    values = category_texts(column)
    if not matching(values, TWO_WAYS).any():
        return None
    grouped, lengths = matching(values, _GROUPED), pc.utf8_length(values).to_numpy()
    if not (grouped | ((lengths <= 3) & np.array(pc.utf8_is_decimal(values), bool))).all():
        return ""
    points = pc.max(pc.count_substring(values.filter(grouped), ".")).as_py()
    return ",." if points != 1 or (lengths == 3).any() else ""


def corrections(network: Dataset | None, settings: Mapping[str, object]) -> list[object]:
    """How a problem's counts and lengths differ from what those releases made of the same texts."""
    if not isinstance(network, Network):
        return []
    counts = [settings.get("weight"), *_listed(settings.get("populations"))]
    found: list[object] = []
    for owner, given in [*(("node", name) for name in counts), ("edge", settings.get("length"))]:
        columns = network.node_columns if owner == "node" else network.edge_columns
        if given is None or (name := spelling(str(given), columns)) not in columns:
            continue
        if (then := _thousands(columns[name])) is not None:
            values = category_texts(columns[name])
            now = network.thousands(owner, name, insist=False)
            two_ways = values.filter(matching(values, TWO_WAYS))
            signs = (sign for sign in ",." if matching(two_ways, f".*[{sign}].*").any())
            if any((sign in now) != (sign in then) for sign in signs):
                found.append([owner, name, now])
        if owner == "edge" and (least := network.shortest.get(name)) is not None:
            found.append([least.categories.tolist(), least.codes.tolist()])
    return found


def _listed(value: object) -> Iterable[object]:
    return value if isinstance(value, list | tuple) else [value]
