"""Fair siting: its settings and its words."""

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
from msm_core.runtime.text import count, quoted

WITHIN = Setting(
    name="within",
    label="Reach",
    help="People count if their nearest open site is at most this far. Without a reach, the aim is "
    "the lowest mean distance.",
    metavar="DISTANCE",
    phrase=lambda within: "" if within is None else f"a reach of {within:g}",
    number=Span(0.0, 1e9),
    unset="None: nearer is better",
)
CUTOFF = Setting(
    name="cutoff",
    label="Longest distance that counts",
    help="In the mean distance, a longer trip or no route counts as this much. By default it is "
    "the largest distance there is.",
    metavar="DISTANCE",
    phrase=lambda cutoff: "" if cutoff is None else f"a cutoff of {cutoff:g}",
    number=Span(0.001, 1e9),
    unset="The largest",
    advanced=True,
)
EXISTING = Setting(
    name="existing",
    label="Open already",
    help="The column of the sites that is above 0, or says yes, where a site is open. Open sites "
    "serve people and cost no budget.",
    metavar="COLUMN",
    phrase=lambda name: f"open sites from {quoted(name)}" if name else "no open site",
    names="node column",
    unset="None",
)


def _facts(settings: Mapping[str, Any], region: Any) -> dict[str, Any]:
    needed = settings["within"] is None and settings["cutoff"] is None
    return {"unit": region.unit} | ({"largest": region.distances.largest or 1} if needed else {})


def _headline(result: Result, settings: Mapping[str, Any]) -> str:
    words = _adapted(KIND, settings).words
    change = words.change(result, from_nothing=not any(result.before.values()))
    return f"With {count(len(result.selected), words.pick)}, {change}."


def _adapted(kind: Kind, settings: Mapping[str, Any]) -> Kind:
    """The unit and the default cutoff are known once the settings are `on` a region."""
    words, level, unit = kind.words, kind.level, settings.get("unit", "")
    plain, other = unit_of(unit)
    if (within := settings["within"]) is not None:
        reach = f"{within:,g} {plain}".rstrip() + other
        words = replace(
            words,
            measure=f"Share within {reach}",
            meaning=f"The share of a group's people whose nearest open site is within {reach}.",
            total="Share of everyone within reach",
            format=".1%",
        )
        level = Level("Percent of every group within reach", Span(0.1, 100.0, 1.0), 80.0)
    elif cutoff := settings["cutoff"] or settings.get("largest"):
        digits = 0 if cutoff >= 2000 else 2 if cutoff >= 10 else 3
        words = replace(words, cutoff=cutoff, unit=plain, format=f",.{digits}f")
        meaning = f"{words.meaning} A longer trip, or no route, counts as {words.value(0)}."
        words = replace(words, measure=words.measure + other, meaning=meaning)
        step = 10.0 ** (1 - digits)
        label = f"Mean distance for every group{f' ({plain})' if plain else other}"
        level = Level(label, Span(0.0, float(cutoff), step), round(cutoff / 10, digits))
    assert kind.node_measure is not None
    measure = replace(kind.node_measure, needs_picks=not settings["existing"])
    distance = Distance(column=unit or None, reach=within)
    return replace(kind, words=words, level=level, node_measure=measure, distance=distance)


WORDS = Words(
    question="Where should new sites go, to bring every group near one?",
    pick="new site",
    picks_heading="New sites",
    measure="Mean distance",
    meaning="How far a group's people are from their nearest open site, on average.",
    total="Everyone's mean distance",
    format=".3f",
    headline=_headline,
    element="site",
    usual="most populous",
    usual_picks="the sites with the most people next to them",
)
KIND = Kind(
    name="siting",
    problem="FairSiting",
    data="region",
    words=WORDS,
    level=Level("Mean distance for every group", Span(0.0, 1e9, 1.0), 10.0),
    settings=(
        COLOR,
        WITHIN,
        EXISTING,
        CUTOFF,
        POPULATIONS,
        WEIGHT,
    ),
    adapted=_adapted,
    facts=_facts,
    graded=True,
    budget=10,
    warm_ups=({}, {"within": 600.0}),
    node_measure=NodeMeasure(
        method="distances",
        label="Distance",
        text=lambda distance: "no route" if distance == math.inf else f"{round(distance, 2):,g}",
        unreached=math.inf,
        lack="no route to an open site",
    ),
)
