"""A run in plain sentences. All of it is plain text, which the caller escapes."""

import math
from collections.abc import Sequence

from msm_core.analysis.record import Origin, RunRecord
from msm_core.exports.limits import phrases
from msm_core.problems.declarations import Words
from msm_core.readers.samples import REGION, SAMPLES
from msm_core.result import CONFIDENCE, OWN_PLAN, TRADE_OFF, Result
from msm_core.runtime.errors import listing
from msm_core.runtime.text import count, quoted
from msm_core.solvers.registry import algorithms


def origin_name(origin: Origin) -> str:
    """What to call the data."""
    if origin.kind == "sample" and origin.name in SAMPLES:
        return origin.title or SAMPLES[origin.name].title
    if origin.kind == "sample" and origin.name == REGION:
        return origin.title or REGION.capitalize()
    return origin.title or origin.name or "Unnamed network"


def listed(names: Sequence[str]) -> str:
    """Such as "a, b and c"."""
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def method(result: Result) -> str:
    """The algorithm's label."""
    if own := {OWN_PLAN: "My own plan", TRADE_OFF: "Trade-off"}.get(result.algorithm):
        return own
    known = algorithms().get(result.algorithm)
    return result.algorithm if known is None else known.label


def label(words: Words, result: Result) -> str:
    """A run's name in a list."""
    return f"{count(len(result.selected), words.pick)}, {method(result)}"


def headline(run: RunRecord) -> str:
    """The answer in one sentence."""
    result, words = run.result, run.spec.declared.words
    sentence = run.named.headline(result).removesuffix(".")
    whose = f"in {quoted(result.bottleneck)}" if len(result.values) > 1 else ""
    if reached := people(run, result):
        noun = " people" * (run.data.people is not run.data)
        return f"{sentence}: {reached}{noun} {whose}".rstrip() + "."
    if words.cutoff is not None and (size := run.sizes.get(result.bottleneck)):
        noun = "people" if run.spec.weight or run.spec.populations else "places"
        return f"{sentence} ({size:,.0f} {noun} {whose}".rstrip() + ")."
    # If another group was worst off before, the sentence names that one, so it must name both.
    same = words.value(result.before[result.bottleneck]) == words.value(min(result.before.values()))
    return f"{sentence}." if same else f"{sentence} ({whose})."


def people(run: RunRecord, result: Result, group: str | None = None) -> str:
    """A group's share as "about 44 of 314", by default the worst-off's; else empty."""
    group = result.bottleneck if group is None else group
    if not run.spec.declared.words.shares or group not in run.sizes:
        return ""
    return out_of(run, result.values[group], run.sizes[group])


def out_of(run: RunRecord, share: float, size: int) -> str:
    """A share as a number of people, with "about" if it is an estimate."""
    if (number := round(share * size, 6)) >= 1:
        estimate = run.spec.declared.sampled and number < size
        return f"{'about ' if estimate else ''}{number:,.0f} of {size:,.0f}"
    return f"{'under 1' if number else 0} of {size:,.0f}"


def heads(number: float) -> float:
    """An expected number of people: whole from 10, and below that with a decimal or two."""
    if math.isnan(number):
        return number
    return float(round(number, 0 if number >= 10 else 1 if number >= 0.1 else 2))


def comparisons(run: RunRecord) -> list[str]:
    """What other ways to pick would give, and what the nodes in no group get."""
    words, result, lines = run.spec.declared.words, run.result, []
    if run.findings:
        lines.append(difference(words, result, run.findings.usual, words.usual_picks))
    if run.blind and len(result.values) > 1:
        lines.append(difference(words, result, run.blind, "picks that ignore fairness"))
    return [*lines, *other_probabilities(run), *ungrouped(run)]


def other_probabilities(run: RunRecord) -> list[str]:
    """A sentence on the picks at other probabilities, if they have been tried."""
    if not run.findings or not (tried := run.findings.doubts):
        return []
    say, worst = run.spec.declared.words.value, max(tried, key=lambda d: d.remade - d.kept)
    ends = " and ".join(
        f"{say(d.kept)} at {d.probability:g}" for d in dict.fromkeys([tried[0], tried[-1]])
    )
    rivals = "Picks made for each probability that was tried did no better"
    if worst.remade > worst.kept and say(worst.remade) != say(worst.kept):
        rivals = (
            f"Picks made for the right one gain most at {worst.probability:g}: "
            f"{say(worst.remade)} against {say(worst.kept)}"
        )
    return [f"If the probability is wrong, these picks give the worst-off group {ends}. {rivals}."]


def ungrouped(run: RunRecord) -> list[str]:
    """A sentence on the nodes in no group, if there are any."""
    if not run.ungrouped:
        return []
    words, value = run.spec.declared.words, run.ungrouped_value(run.result)
    amount = f", or {out_of(run, value, run.ungrouped)}" if words.shares else ""
    noun = "member" if run.spec.weight else run.data.people.metadata.item
    whom = f"the {count(run.ungrouped, noun)} with no {quoted(run.spec.color[0])}"
    return [f"{words.measure} among {whom}: {words.value(value)}{amount}."]


def gap_share(result: Result) -> float | None:
    """The certified gap, or the gap on the solver's sample if the result has no other."""
    return result.gap if result.certified_bound is None else result.certified_gap


def gap(result: Result) -> str:
    """How much better any picks can be."""
    return at_most(gap_share(result))


def at_most(share: float | None) -> str:
    """A gap as a figure that is rounded up and so stays true."""
    if share is None or not math.isfinite(share):
        return "Unknown"
    return f"At most {_percent(share)}" if share else "0%"


def gap_basis(result: Result) -> str:
    """How sure the `gap` is, to stand beside it; empty if it is unknown."""
    if gap(result) == "Unknown":
        return ""
    return basis(result.confidence < 1, result.certified_bound is not None)


def basis(sampled: bool, certified: bool) -> str:
    """How sure a bound is. On sampled values, only a certified one covers sampling error."""
    if not sampled:
        return "proven"
    return f"with {CONFIDENCE:.0%} confidence" if certified else "on the solver's sample only"


def _percent(share: float) -> str:
    return f"{math.ceil(share * 1000) / 10:,.1f}%"


def bound(words: Words, result: Result) -> str:
    """How much better any selection could be, and how sure that is."""
    if result.upper_bound is None:
        if result.stopped:
            return "The run stopped before it had a bound on the best possible."
        return "Only the Automatic and Exact algorithms say how far this is from the best possible."
    size = result.budget
    rivals = f"single {words.pick}" if size == 1 else count(size, words.pick)
    if limits := [name for name in ("forced", "barred") if getattr(result, name)]:
        rivals += f" that {'keeps' if size == 1 else 'keep'} to the {' and '.join(limits)}"
        rivals += f" {words.element}s"
    if result.eligible or result.quotas:
        rivals += " and the other limits" if limits else " within these limits"
    most = result.upper_bound if result.certified_bound is None else result.certified_bound
    whom, top = f"the worst-off {words.group}", rounded_up(words, most)
    top = f"{'above' if words.cutoff is None else 'below'} {top}"
    if (share := gap_share(result)) is None:
        claim = f"get {whom} {top}"
    elif share:
        claim = f"do more than {_percent(share)} better for {whom}, or get it {top}"
    else:
        claim = f"do better for {whom}"
    if result.certified_bound is None:
        return (
            f"On the solver's sampled cascades, no {rivals} can {claim}. "
            "This bound is for that sample only, and leaves out sampling error."
        )
    basis = "Proven:" if result.confidence == 1 else f"With {result.confidence:.0%} confidence,"
    return f"{basis} no {rivals} can {claim}."


def rounded_up(words: Words, value: float) -> str:
    """The value as it is shown, but never below itself. So a distance is rounded down."""
    scale = 10 ** (int(words.format[-2]) + 2 * words.shares)
    if words.cutoff is None:
        return words.value(math.ceil(value * scale) / scale)
    return words.value(words.meant(math.floor(words.shown(min(value, 1)) * scale) / scale))


def ceiling(quotas: object, group: str, value: str) -> str:
    """Why no budget reaches a level: the most that this group gets."""
    most = "the most picks allowed" if quotas else "everything allowed picked"
    return f"With {most}, {group} stays at {value}."


def stop_note(result: Result) -> list[str]:
    """A sentence on an early stop, if there was one."""
    cause = "on request" if result.stopped == "cancelled" else "at its time limit"
    sentence = f"These are the best picks found until the search stopped {cause}."
    return [sentence] if result.stopped else []


def settings(run: RunRecord) -> str:
    """All that made the run, on one line."""
    result, parts = run.result, [origin_name(run.origin), *run.named.phrases()]
    if result.algorithm == OWN_PLAN:
        return " · ".join([*parts, "my own plan"])
    parts += [f"budget {result.budget:,}", _solver(result), f"random seed {result.seed}"]
    for name, ids in {"forced": result.forced, "barred": result.barred}.items():
        parts += [f"{name} {listing(run.names.of(ids[:6]), 5)}"] if ids else []
    parts += phrases(result.eligible, result.quotas)
    parts += [f"time limit {run.time_limit:g} s"] if run.time_limit else []
    return " · ".join(parts)


def _solver(result: Result) -> str:
    known = algorithms().get(result.algorithm)
    changed = [
        f"{option.label} {100 * value:g}%" if option.share and value else f"{option.label} {value}"
        for option in (known.options if known else ())
        if (value := result.options.get(option.name, option.default)) != option.default
    ]
    return method(result) + (f" ({', '.join(changed)})" if changed else "")


def difference(words: Words, ours: Result, theirs: Result, name: str) -> str:
    """What `ours` gives the worst-off group and the total, against the picks called `name`."""
    worst = _change(words, ours.objective, theirs.objective)
    total = _change(words, ours.total, theirs.total)
    whom, all_ = f"the worst-off {words.group}", "the total"
    if words.cutoff is not None:
        whom, all_ = f"{whom}'s mean distance", "everyone's"
    return f"Compared with {name}, {whom} {worst}, and {all_} {total}."


def _change(words: Words, ours: float, theirs: float) -> str:
    if words.value(ours) == words.value(theirs):
        return f"stays at {words.value(ours)}"
    return f"{words.verb(theirs, ours)} from {words.value(theirs)} to {words.value(ours)}"
