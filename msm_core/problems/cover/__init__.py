"""Fair max-k-cover: its words. It has no settings."""

from collections.abc import Mapping
from typing import Any

from msm_core.problems.declarations import Kind, Level, Span, Words
from msm_core.result import Result
from msm_core.runtime.limits import MAX_EDGES
from msm_core.runtime.text import count


def _headline(result: Result, settings: Mapping[str, Any]) -> str:
    picks, edges = count(len(result.selected), WORDS.pick), count(round(result.objective), "edge")
    return f"With {picks}, every layer has at least {edges} covered."


WORDS = Words(
    question="Which nodes touch the most edges in every one of several graphs?",
    pick="node",
    picks_heading="Nodes",
    group="layer",
    measure="Edges covered",
    meaning="The number of a layer's edges that touch a picked node.",
    total="Edges covered in all layers",
    format=",.0f",
    headline=_headline,
)
KIND = Kind(
    name="cover",
    problem="FairCover",
    data="layers",
    words=WORDS,
    level=Level("Edges to cover in every layer", Span(1, MAX_EDGES, 1), 20),
)
