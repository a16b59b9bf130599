"""Fair influence: its settings and its words."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from msm_core.problems.declarations import (
    COLOR,
    MOST_SEED,
    POPULATIONS,
    WEIGHT,
    Chooser,
    Kind,
    Level,
    NodeMeasure,
    Setting,
    Span,
    Words,
)
from msm_core.result import Result
from msm_core.runtime.text import count, quoted

WEIGHTED_CASCADE = "weighted-cascade"
INDEPENDENT_CASCADE = "independent-cascade"
MAX_SAMPLES = 10_000_000


def _spreading(probability: float | str) -> str:
    if probability == WEIGHTED_CASCADE:
        return "weighted cascade"
    if isinstance(probability, str):
        return f"probabilities from {quoted(probability)}"
    return f"probability {probability:g}"


PROBABILITY = Setting(
    name="probability",
    label="Probability",
    help="A node that is reached gets one chance to pass the message along each of its edges. "
    "That chance is one number, 1 / the receiver's number of incoming edges (weighted cascade), "
    "or a column of the edge list.",
    metavar="P",
    phrase=_spreading,
    default=0.1,
    number=Span(0.0, 1.0, step=0.01),
    choices={WEIGHTED_CASCADE: "Weighted cascade"},
    names="edge column",
    chooser=Chooser("spreading", "Spreading", "One probability"),
)
MODEL = Setting(
    name="model",
    label="Model",
    help="In an independent cascade each edge passes the message on by itself, and under linear "
    "thresholds a node is won once the probabilities from its reached neighbors add up to enough.",
    metavar="NAME",
    phrase=lambda model: "" if model == INDEPENDENT_CASCADE else model.replace("-", " "),
    default=INDEPENDENT_CASCADE,
    choices={INDEPENDENT_CASCADE: "Independent cascade", "linear-threshold": "Linear threshold"},
)
STEPS = Setting(
    name="steps",
    label="Most steps",
    help="The most rounds of passing on, where 1 reaches only the seeds' neighbors.",
    metavar="N",
    phrase=lambda steps: f"at most {count(steps, 'step')}" if steps else "",
    number=Span(1, 1_000_000),
    unset="No limit",
)


def _attending(attendance: float | str) -> str:
    if isinstance(attendance, str):
        return f"attendance from {quoted(attendance)}"
    return "" if attendance == 1 else f"attendance {attendance:g}"


ATTENDANCE = Setting(
    name="attendance",
    label="Attendance",
    help="The chance that a pick turns up and becomes a seed, as one number or a node column. "
    "One that does not can still be reached by others.",
    metavar="P",
    phrase=_attending,
    default=1.0,
    number=Span(0.0, 1.0, step=0.05),
    names="node column",
)
SAMPLES = Setting(
    name="samples",
    label="Sampled cascades",
    help="How many cascades the solver learns from. By default the number suits the network and "
    "its groups. The paper uses 1,000.",
    metavar="N",
    phrase=lambda samples: count(samples, "sample") if samples else "",
    number=Span(1, MAX_SAMPLES),
    unset="Automatic",
    advanced=True,
)
SAMPLE_SEED = Setting(
    name="sample_seed",
    label="Cascade seed",
    help="Fixes the random cascades.",
    metavar="N",
    phrase=lambda seed: f"cascade seed {seed}" if seed else "",
    default=0,
    number=Span(0, MOST_SEED),
    advanced=True,
    keyword="seed",
)


def _headline(result: Result, settings: Mapping[str, Any]) -> str:
    whom = "even the worst-off group" if result.objective else "the worst-off group"
    return (
        f"With {count(len(result.selected), WORDS.pick)}, the message reaches "
        f"{WORDS.value(result.objective)} of {whom if len(result.values) > 1 else 'everyone'}."
    )


def _adapted(kind: Kind, settings: Mapping[str, Any]) -> Kind:
    if settings["model"] == INDEPENDENT_CASCADE:
        return kind
    return kind.with_setting(replace(PROBABILITY, help="It is the weight of each edge."))


WORDS = Words(
    question="Which seeds spread a message to the largest share of every group?",
    pick="seed",
    picks_heading="Seeds",
    measure="Share reached",
    meaning="The share of a group's members that a cascade from the seeds reaches on average, "
    "seeds included. It is measured on fresh cascades that the solver has not seen.",
    total="Share of everyone reached",
    format=".1%",
    headline=_headline,
)
KIND = Kind(
    name="influence",
    problem="FairInfluence",
    words=WORDS,
    settings=(
        *(COLOR, PROBABILITY, MODEL, STEPS, ATTENDANCE),
        *(POPULATIONS, WEIGHT, SAMPLES, SAMPLE_SEED),
    ),
    panel="Spreading",
    adapted=_adapted,
    level=Level("Percent of every group to reach", Span(0.1, 100.0, 1.0), 20.0),
    node_measure=NodeMeasure(
        method="activation",
        label="Chance of being reached",
        text=WORDS.value,
        unreached=0.0,
        lack="no cascade reach them",
        needs_picks=True,
    ),
    sampled=True,
    budget=25,
    warm_ups=({}, {"samples": 20}),
)
