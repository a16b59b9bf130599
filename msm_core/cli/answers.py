"""A result as the terminal shows it."""

import json
from typing import Any

import typer

from msm_core.analysis.record import RunRecord
from msm_core.cli import next_questions
from msm_core.cli.terminal import INTERRUPTED, say, say_table, tell
from msm_core.exports import sentences
from msm_core.exports.limits import phrases
from msm_core.result import OWN_PLAN, Result

_TITLES = {"blind": "Fairness-blind", "plan": "Your plan"}


def show(
    run: RunRecord,
    beside: dict[str, Result],
    as_json: bool,
    level: float | None = None,
    more: dict[str, Any] | None = None,
) -> None:
    """Prints the answer, and its notes on standard error. A cancelled one then exits as such."""
    result, more = run.result, more or {}
    if as_json:
        others = {key: each.to_dict() for key, each in beside.items()}
        own = result.to_dict()
        print(json.dumps(own | others | {key: more[key] for key in more if key not in own}))
    else:
        if level is not None:
            say(f"Smallest budget found for a level of {level:g}: {result.budget}")
        _describe(run, beside)
        for heads, rows in next_questions.tables(run, more):
            say()
            say_table(heads, [[_cell(each) for each in row] for row in rows])
    for note in dict.fromkeys(result.notes + beside.get("plan", result).notes):
        tell(f"Note: {note}")
    if result.stopped:
        tell(f"Stopped early ({result.stopped}): this is the best found so far.")
    if result.stopped == "cancelled":
        raise typer.Exit(INTERRUPTED)


def figure(value: float) -> str:
    """A value with enough digits to tell close ones apart."""
    return f"{value:,.0f}" if value >= 1000 or value == int(value) else f"{value:.4g}"


def _cell(content: str | float | None) -> str:
    return (
        content if isinstance(content, str) else "no path" if content is None else figure(content)
    )


def _describe(run: RunRecord, beside: dict[str, Result]) -> None:
    words, result = run.spec.declared.words, run.result

    def seen(value: float) -> str:
        return figure(words.shown(value))

    def figures(values: dict[str, float]) -> list[str]:
        return list(map(seen, values.values()))

    heading = words.picks_heading.format(**run.named.values)
    say(f"{heading} ({len(result.selected)}): {', '.join(run.names.at(run.picks)) or 'none'}")
    say()
    columns = {"Before": figures(result.before), "After": figures(result.values)}
    if ends := result.intervals:
        columns["95% interval"] = [" to ".join(map(figure, each)) for each in ends.values()]
    if words.shares:
        columns["Reached"] = [sentences.people(run, result, group) for group in result.values]
    columns |= {_TITLES[key]: figures(each.values) for key, each in beside.items()}
    lines = zip(result.values, *columns.values(), strict=True)
    if words.cutoff is not None:
        say(f"{words.measure}, in which no trip counts as more than {words.value(0)}:")
    say_table([words.group.capitalize(), *columns], lines)
    say()
    before, worst = result.before[result.bottleneck], result.bottleneck
    say(f"Worst off: {worst}, from {seen(before)} to {seen(result.objective)}.")
    for line in sentences.ungrouped(run):
        say(line)
    if limits := phrases(result.eligible, result.quotas):
        say(f"Limits: {'; '.join(limits)}.")
    if result.upper_bound is not None:
        say(sentences.bound(words, result))
    if blind := beside.get("blind"):
        say(
            f"Against the fairness-blind picks, the worst-off value goes from "
            f"{seen(blind.objective)} to {seen(result.objective)}, and the total from "
            f"{seen(blind.total)} to {seen(result.total)}."
        )
    if plan := beside.get("plan"):
        say(f"Your plan leaves {plan.bottleneck} at {seen(plan.objective)}.")
    if result.algorithm != OWN_PLAN:
        say(f"{result.algorithm}: {result.evaluations:,} evaluations, {result.seconds:.2f} s.")
