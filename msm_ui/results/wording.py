"""A run in plain sentences. All of it is plain text, which the caller escapes."""

import math
from dataclasses import dataclass

from msm_core.errors import listing
from msm_core.problems.spec import WEIGHTED_CASCADE
from msm_core.readers.samples import SAMPLES
from msm_core.record import Origin, RunRecord
from msm_core.result import Result
from msm_core.solvers.registry import algorithms
from msm_ui.text import count, shorten

OWN_PLAN = "own-plan"


@dataclass(frozen=True)
class Terms:
    """What one kind of problem calls things."""

    pick: str
    group: str
    measure: str
    meaning: str
    total: str
    format: str
    """Of a value, for Python and Plotly alike."""

    def value(self, number: float) -> str:
        return format(number, self.format)


TERMS = {
    "centrality": Terms(
        "new edge",
        "group",
        "Closeness",
        "A group's closeness is the mean of 1 / hops from its members to the target: 1 if all are "
        "linked to it, 0.5 if all are two hops away, 0 if none has a path.",
        "Everyone's closeness",
        ".3f",
    ),
    "influence": Terms(
        "seed",
        "group",
        "Share reached",
        "The share of a group's members that a cascade from the seeds reaches on average, seeds "
        "included. It is measured on fresh cascades that the solver has not seen.",
        "Share of everyone reached",
        ".1%",
    ),
    "cover": Terms(
        "node",
        "layer",
        "Edges covered",
        "The number of a layer's edges that touch a picked node.",
        "Edges covered in all layers",
        ",.0f",
    ),
}


def quoted(name: object) -> str:
    return f"“{shorten(str(name), 60)}”"


def origin_name(origin: Origin) -> str:
    """What to call a network or a set of layers."""
    if origin.kind == "sample" and origin.name in SAMPLES:
        return SAMPLES[origin.name].title
    return origin.name or "Unnamed network"


def method(result: Result) -> str:
    """The algorithm's label."""
    if result.algorithm == OWN_PLAN:
        return "My own plan"
    known = algorithms().get(result.algorithm)
    return result.algorithm if known is None else known.label


def label(kind: str, result: Result) -> str:
    """A run's name in a list."""
    return f"{count(len(result.selected), TERMS[kind].pick)}, {method(result)}"


def headline(run: RunRecord) -> str:
    """The answer in one sentence."""
    result, terms = run.result, TERMS[run.spec.kind]
    picks, after = count(len(result.selected), terms.pick), terms.value(result.objective)
    several = len(result.values) > 1
    if run.spec.kind == "centrality":
        whose = "the worst-off group's" if several else "everyone's"
        before = terms.value(min(result.before.values()))
        change = f"stays at {after}" if before == after else f"rises from {before} to {after}"
        return f"With {picks} to {quoted(run.target)}, {whose} closeness {change}."
    if run.spec.kind == "influence":
        whom = "even the worst-off group" if several and result.objective else "the worst-off group"
        return f"With {picks}, the message reaches {after} of {whom if several else 'everyone'}."
    return (
        f"With {picks}, every layer has at least {count(round(result.objective), 'edge')} covered."
    )


def gap(result: Result) -> str:
    """The gap as a figure. It is rounded up, so that the claim stays true."""
    if result.optimal:
        return "0%"
    if result.gap is None or not math.isfinite(result.gap):
        return "Unknown"
    return f"{math.ceil(result.gap * 1000) / 10:,.1f}%"


def bound(run: RunRecord) -> str:
    """How much better any selection could be."""
    result, terms = run.result, TERMS[run.spec.kind]
    if result.upper_bound is None:
        if result.stopped:
            return "The run stopped before it had a bound on the best possible."
        return "Only the Automatic and Exact algorithms say how far this is from the best possible."
    size = result.budget
    rivals = f"single {terms.pick}" if size == 1 else count(size, terms.pick)
    if result.forced or result.barred:
        rivals += f" that {'keeps' if size == 1 else 'keep'} to the forced and barred nodes"
    if result.optimal:
        claim = f"no {rivals} can do better"
    elif gap(result) == "Unknown":
        claim = f"no {rivals} can get above {terms.value(result.upper_bound)}"
    else:
        claim = f"no {rivals} can do more than {gap(result)} better"
    if result.sample_objective is None:
        return f"Proven: {claim} for the worst-off {terms.group}."
    reached, most = terms.value(result.sample_objective), terms.value(result.upper_bound)
    return (
        f"On the solver's sampled cascades, {claim}: "
        f"there these picks reach {reached}, and the bound is {most}."
    )


def notes(run: RunRecord) -> list[str]:
    """What to keep in mind when reading the result."""
    if run.result.stopped is None:
        return run.result.notes
    cause = "was cancelled" if run.result.stopped == "cancelled" else "reached its time limit"
    return [f"The run {cause}. These are the best picks it had found.", *run.result.notes]


def settings(run: RunRecord) -> str:
    """All that made the run, on one line."""
    spec, result = run.spec, run.result
    parts = [origin_name(run.origin)]
    if spec.kind != "cover":
        parts.append(
            f"groups by {' and '.join(map(quoted, spec.color))}" if spec.color else "one group"
        )
    if spec.kind == "centrality":
        parts.append(f"target {quoted(run.target)}")
    if spec.kind == "influence":
        parts.append(_spreading(spec.probability))
        parts += [count(spec.samples, "sample")] if spec.samples else []
        parts += [f"cascade seed {spec.sample_seed}"] if spec.sample_seed else []
    if result.algorithm == OWN_PLAN:
        return " · ".join([*parts, "my own plan"])
    parts += [f"budget {result.budget:,}", _solver(result), f"random seed {result.seed}"]
    parts += [f"forced {listing(result.forced, 5)}"] if result.forced else []
    parts += [f"barred {listing(result.barred, 5)}"] if result.barred else []
    parts += [f"time limit {run.time_limit:g} s"] if run.time_limit else []
    return " · ".join(parts)


def _spreading(probability: float | str) -> str:
    if probability == WEIGHTED_CASCADE:
        return "weighted cascade"
    if isinstance(probability, str):
        return f"probabilities from {quoted(probability)}"
    return f"probability {probability:g}"


def _solver(result: Result) -> str:
    known = algorithms().get(result.algorithm)
    changed = [
        f"{option.label} {result.options[option.name]}"
        for option in (known.options if known else ())
        if result.options.get(option.name, option.default) != option.default
    ]
    return method(result) + (f" ({', '.join(changed)})" if changed else "")


def difference(kind: str, ours: Result, theirs: Result, name: str) -> str:
    """What `ours` gives the worst-off group and the total, against the picks called `name`."""
    terms = TERMS[kind]
    worst = _change(terms, ours.objective, theirs.objective)
    total = _change(terms, ours.total, theirs.total)
    return f"Compared with {name}, the worst-off {terms.group} {worst}, and the total {total}."


def _change(terms: Terms, ours: float, theirs: float) -> str:
    if terms.value(ours) == terms.value(theirs):
        return f"stays at {terms.value(ours)}"
    verb = "rises" if ours > theirs else "falls"
    return f"{verb} from {terms.value(theirs)} to {terms.value(ours)}"
