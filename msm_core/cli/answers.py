"""A result as the terminal shows it."""

import json

import typer

from msm_core.cli.terminal import INTERRUPTED, say, say_table, tell
from msm_core.exports import sentences
from msm_core.problems.spec import ProblemSpec
from msm_core.result import OWN_PLAN, Result

_TITLES = {"blind": "Fairness-blind", "plan": "Your plan"}


def show(
    spec: ProblemSpec,
    result: Result,
    beside: dict[str, Result],
    as_json: bool,
    level: float | None = None,
) -> None:
    """Prints the answer, and its notes on standard error. A cancelled one then exits as such."""
    if as_json:
        print(json.dumps(result.to_dict() | {key: each.to_dict() for key, each in beside.items()}))
    else:
        if level is not None:
            say(f"Smallest budget found for a level of {level:g}: {result.budget}")
        _describe(spec, result, beside)
    for note in dict.fromkeys(result.notes + beside.get("plan", result).notes):
        tell(f"Note: {note}")
    if result.stopped:
        tell(f"Stopped early ({result.stopped}): this is the best found so far.")
    if result.stopped == "cancelled":
        raise typer.Exit(INTERRUPTED)


def figure(value: float) -> str:
    """A value with enough digits to tell close ones apart."""
    return f"{value:,.0f}" if value >= 1000 or value == int(value) else f"{value:.4g}"


def _describe(spec: ProblemSpec, result: Result, beside: dict[str, Result]) -> None:
    words = spec.declared.words
    heading = words.picks_heading.format(**spec.values)
    say(f"{heading} ({len(result.selected)}): {', '.join(result.selected) or 'none'}")
    say()
    columns = {"Before": _figures(result.before), "After": _figures(result.values)}
    if ends := result.intervals:
        columns["95% interval"] = [" to ".join(map(figure, each)) for each in ends.values()]
    columns |= {_TITLES[key]: _figures(each.values) for key, each in beside.items()}
    lines = zip(result.values, *columns.values(), strict=True)
    say_table([words.group.capitalize(), *columns], lines)
    say()
    before, worst = result.before[result.bottleneck], result.bottleneck
    say(f"Worst off: {worst}, from {figure(before)} to {figure(result.objective)}.")
    if result.upper_bound is not None:
        say(sentences.bound(words, result))
    if blind := beside.get("blind"):
        say(
            f"Against the fairness-blind picks, the worst-off value goes from "
            f"{figure(blind.objective)} to {figure(result.objective)}, and the total from "
            f"{figure(blind.total)} to {figure(result.total)}."
        )
    if plan := beside.get("plan"):
        say(f"Your plan leaves {plan.bottleneck} at {figure(plan.objective)}.")
    if result.algorithm != OWN_PLAN:
        say(f"{result.algorithm}: {result.evaluations:,} evaluations, {result.seconds:.2f} s.")


def _figures(values: dict[str, float]) -> list[str]:
    return [figure(value) for value in values.values()]
