"""Fair centrality: its settings and its words."""

import math
from collections.abc import Mapping
from typing import Any

from msm_core.problems.declarations import COLOR, Kind, Level, NodeMeasure, Setting, Span, Words
from msm_core.result import Result
from msm_core.text import count, quoted

TARGET = Setting(
    name="target",
    label="Target",
    help="The node that every group should be close to, such as a clinic or a help desk. "
    "By default one of median degree.",
    metavar="ID",
    phrase=lambda node: f"target {quoted(node)}",
    names="node",
    suited=lambda network: network.median_degree_node(),
)


def _headline(result: Result, settings: Mapping[str, Any]) -> str:
    picks = count(len(result.selected), WORDS.pick)
    whose = "the worst-off group's" if len(result.values) > 1 else "everyone's"
    before, after = WORDS.value(min(result.before.values())), WORDS.value(result.objective)
    change = f"stays at {after}" if before == after else f"rises from {before} to {after}"
    return f"With {picks} to {quoted(settings['target'])}, {whose} closeness {change}."


WORDS = Words(
    question="Which nodes should get an edge to the target, to bring it close to every group?",
    pick="new edge",
    picks_heading="New edges to {target} from",
    measure="Closeness",
    meaning="A group's closeness is the mean of 1 / hops from its members to the target: 1 if all "
    "are linked to it, 0.5 if all are two hops away, 0 if none has a path.",
    total="Everyone's closeness",
    format=".3f",
    headline=_headline,
)
KIND = Kind(
    name="centrality",
    problem="FairCentrality",
    words=WORDS,
    level=Level("Closeness for every group", Span(0.001, 1.0, 0.01), 0.4),
    settings=(COLOR, TARGET),
    node_measure=NodeMeasure(
        method="distances",
        label="Hops to the target",
        text=lambda hops: "no path" if hops == math.inf else f"{hops:.0f}",
        unreached=math.inf,
        lack="no path to the target",
    ),
)
