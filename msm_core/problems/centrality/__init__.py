"""Fair centrality: its settings and its words."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from msm_core.problems.declarations import (
    COLOR,
    POPULATIONS,
    WEIGHT,
    Distance,
    Kind,
    Level,
    NodeMeasure,
    Setting,
    Span,
    Words,
    unit_of,
)
from msm_core.result import Result
from msm_core.runtime.errors import listing
from msm_core.runtime.text import count, quoted


def _targets(target: str | tuple[str, ...]) -> str:
    return quoted(target) if isinstance(target, str) else count(len(target), "target")


def _open_sites(nodes: str | tuple[str, ...]) -> str:
    if isinstance(nodes, str):
        return f"open site {quoted(nodes)}"
    return f"open sites {listing(nodes, 5)}"


TARGET = Setting(
    name="target",
    label="Target",
    help="The node that every group should be close to, such as a clinic or a help desk. "
    "With several, the nearest counts. By default new edges lead to a node of median degree, "
    "and new sites have none beside them.",
    metavar="ID",
    phrase=lambda nodes: (
        f"targets {listing(nodes, 5)}" if isinstance(nodes, tuple) else f"target {quoted(nodes)}"
    ),
    names="node",
    some=True,
    suited=lambda network: network.median_degree_node(),
)
OPEN_SITE = replace(
    TARGET,
    label="Open site",
    help="A site that is there already, such as today's clinic. There need not be any.",
    phrase=lambda nodes: _open_sites(nodes) if nodes else "no open site",
    suited=None,
)
"""What the target is when the picks are new sites."""
LENGTH = Setting(
    name="length",
    label="Length of an edge",
    help="The edge column that distances add up, such as minutes. By default they count hops.",
    metavar="COLUMN",
    phrase=lambda name: f"lengths from {quoted(name)}" if name else "",
    names="edge column",
    unset="One hop",
)
LINK_LENGTH = Setting(
    name="link_length",
    label="Length of a new edge",
    help="The length of the edge that joins a pick to a target. With 0, a pick is a new site, "
    "which needs a reach.",
    metavar="LENGTH",
    phrase=lambda link: {0: "picks as new sites", 1: ""}.get(link, f"new edges of length {link:g}"),
    default=1.0,
    number=Span(0.0, 1e9, step=1.0),
    unit_from=LENGTH.name,
)
WITHIN = Setting(
    name="within",
    label="Reach",
    help="A node counts if it is at most this far from a target, and else not at all.",
    metavar="DISTANCE",
    phrase=lambda within: "" if within is None else f"a reach of {within:g}",
    number=Span(0.0, 1e9),
    unit_from=LENGTH.name,
    unset="None: nearer is better",
)


def _headline(result: Result, settings: Mapping[str, Any]) -> str:
    words = _adapted(KIND, settings).words
    picks = count(len(result.selected), words.pick)
    if settings["link_length"]:
        picks += f" to {_targets(settings['target'])}"
    elif isinstance(sites := settings["target"], str):
        picks += f" beside {quoted(sites)}"
    elif sites:
        picks += f" beside the {len(sites):,} open ones"
    return f"With {picks}, {words.change(result, from_nothing=not settings['target'])}."


def _adapted(kind: Kind, settings: Mapping[str, Any]) -> Kind:
    words, level, measure = kind.words, kind.level, kind.node_measure
    assert measure is not None
    if isinstance(settings["target"], tuple):
        words = replace(words, picks_heading="New edges to a target from")
    unit = quoted(settings["length"]) if settings["length"] else "hops"
    if settings["length"] or settings["link_length"] != 1 or isinstance(settings["target"], tuple):
        meaning = (
            f"A group's closeness is the mean of 1 / distance, in {unit}, from its members to the "
            "nearest target: 0.1 if all are 10 away, 0 if none has a path."
        )
        words = replace(words, meaning=meaning, format=".4f" if settings["length"] else ".3f")
        measure = replace(measure, label="Distance", text=_distance, lack="no path to a target")
    if (within := settings["within"]) is not None:
        plain, remark = unit_of(settings["length"] or ("hop" if within == 1 else "hops"))
        reach = f"{within:g} {plain}".rstrip() + remark
        words = replace(
            words,
            measure=f"Share within {reach}",
            meaning="The share of a group's members whose distance to "
            f"{'a target' if settings['link_length'] else 'the nearest site'}, "
            f"in {unit}, is at most {within:g}.",
            total="Share of everyone within reach",
            format=".1%",
        )
        level = Level("Percent of every group within reach", Span(0.1, 100.0, 1.0), 80.0)
    if not settings["link_length"]:
        question = "Where should new sites go, to bring every group within reach of one?"
        words = replace(words, question=question, pick="new site", picks_heading="New sites")
        kind = kind.with_setting(OPEN_SITE)
        measure = replace(measure, lack="no path to a site", needs_picks=not settings["target"])
    distance = Distance(column=settings["length"], reach=within, new_edge=settings["link_length"])
    kind = replace(kind, distance=distance, counts_targets=within is not None)
    return replace(kind, words=words, level=level, node_measure=measure)


def _distance(distance: float) -> str:
    return "no path" if distance == math.inf else f"{round(distance, 2):,g}"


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
    settings=(COLOR, TARGET, LENGTH, LINK_LENGTH, WITHIN, POPULATIONS, WEIGHT),
    panel="Distance",
    adapted=_adapted,
    graded=True,
    warm_ups=({}, {"link_length": 0.5}),
    node_measure=NodeMeasure(
        method="distances",
        label="Hops to the target",
        text=_distance,
        unreached=math.inf,
        lack="no path to the target",
    ),
)
