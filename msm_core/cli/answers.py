"""A result as the terminal shows it."""

import json
from dataclasses import dataclass

import typer

from msm_core.cli.terminal import INTERRUPTED, say, say_table, tell
from msm_core.exports import sentences
from msm_core.problems.spec import ProblemSpec
from msm_core.result import OWN_PLAN, Result


@dataclass(frozen=True)
class Answer:
    """A result, and what was asked for beside it."""

    spec: ProblemSpec
    result: Result
    blind: Result | None = None
    plan: Result | None = None
    level: float | None = None


def show(answer: Answer, as_json: bool) -> None:
    """Prints the answer, and its notes on standard error. A cancelled one then exits as such."""
    result = answer.result
    if as_json:
        beside = {"blind": answer.blind, "plan": answer.plan}
        extras = {name: each.to_dict() for name, each in beside.items() if each}
        print(json.dumps(result.to_dict() | extras))
    else:
        _describe(answer)
    for note in dict.fromkeys(result.notes + (answer.plan.notes if answer.plan else [])):
        tell(f"Note: {note}")
    if result.stopped:
        tell(f"Stopped early ({result.stopped}): this is the best found so far.")
    if result.stopped == "cancelled":
        raise typer.Exit(INTERRUPTED)


def figure(value: float) -> str:
    """A value with enough digits to tell close ones apart."""
    return f"{value:,.0f}" if value >= 1000 or value == int(value) else f"{value:.4g}"


def _describe(answer: Answer) -> None:
    result = answer.result
    if answer.level is not None:
        say(f"Smallest budget found for a level of {answer.level:g}: {result.budget}")
    heading = answer.spec.declared.words.picks_heading.format(**answer.spec.values)
    say(f"{heading} ({len(result.selected)}): {', '.join(result.selected) or 'none'}")
    say()
    _values(answer)
    say()
    before, worst = result.before[result.bottleneck], result.bottleneck
    say(f"Worst off: {worst}, from {figure(before)} to {figure(result.objective)}.")
    if result.upper_bound is not None:
        say(sentences.bound(answer.spec.declared.words, result))
    if blind := answer.blind:
        say(
            f"Against the fairness-blind picks, the worst-off value goes from "
            f"{figure(blind.objective)} to {figure(result.objective)}, and the total from "
            f"{figure(blind.total)} to {figure(result.total)}."
        )
    if plan := answer.plan:
        say(f"Your plan leaves {plan.bottleneck} at {figure(plan.objective)}.")
    if result.algorithm != OWN_PLAN:
        say(f"{result.algorithm}: {result.evaluations:,} evaluations, {result.seconds:.2f} s.")


def _values(answer: Answer) -> None:
    result = answer.result
    columns = {"Before": _figures(result.before), "After": _figures(result.values)}
    if result.intervals:
        columns["95% interval"] = [
            " to ".join(map(figure, ends)) for ends in result.intervals.values()
        ]
    for title, other in (("Fairness-blind", answer.blind), ("Your plan", answer.plan)):
        if other:
            columns[title] = _figures(other.values)
    group = answer.spec.declared.words.group.capitalize()
    say_table([group, *columns], zip(result.values, *columns.values(), strict=True))


def _figures(values: dict[str, float]) -> list[str]:
    return [figure(value) for value in values.values()]
