"""A comparison in plain sentences, which the caller escapes."""

from collections import defaultdict

from msm_core.analysis.record import named
from msm_core.compare import tables
from msm_core.compare.plan import budgets_text
from msm_core.compare.rows import DONE
from msm_core.exports.sentences import listed
from msm_core.runtime.text import count, quoted
from msm_ui.controls import limit_controls, node_controls
from msm_ui.pages.compare.records import Record, Request
from msm_ui.session import problems

TIE = {False: 0.001, True: 0.01}
"""A smaller lead is a tie: for exact values, and for those that are estimated from samples."""


def headline(record: Record) -> str:
    """Who does best at which budgets."""
    leaders, group = _leaders(record), record.plan.problem.declared.words.group
    if not leaders:
        answered = sum(row.status == DONE for row in record.rows)
        return f"{count(answered, 'solve')} with an answer, of {record.plan.size:,}."
    wins = [(names[0], _at(record, b)) for names, b in leaders.items() if len(names) == 1]
    tied = sorted(each for names, budgets in leaders.items() if len(names) > 1 for each in budgets)
    if not wins:
        return f"No algorithm alone serves the worst-off {group} best {_at(record, tied, 'any')}."
    first, *rest = wins
    parts = [f"{first[0]} serves the worst-off {group} best {first[1]}", *map(" ".join, rest)]
    return "; ".join(parts) + (f". It is a tie {_at(record, tied)}." if tied else ".")


def ties(record: Record) -> str:
    """Who shares the lead where; empty if nobody does."""
    found = [(names, budgets) for names, budgets in _leaders(record).items() if len(names) > 1]
    parts = [f"{listed(names)} {_at(record, budgets)}" for names, budgets in found]
    return f"Tied for best: {'; '.join(parts)}." if parts else ""


def tie_rule(record: Record) -> str:
    least = 100 * TIE[record.plan.problem.declared.sampled]
    return f"A lead is a tie if it is at most {least:g}%, or within the noise between the runs."


def _leaders(record: Record) -> dict[tuple[str, ...], list[int]]:
    """The budgets at which each set of algorithms leads."""
    tie, budgets = TIE[record.plan.problem.declared.sampled], defaultdict(list)
    zero = record.spec.declared.words.meant(0)
    for budget, names in tables.standing(record.rows, tie, zero).items():
        budgets[tuple(record.label(n) for n in record.plan.algorithms if n in names)].append(budget)
    return budgets


def _at(record: Record, budgets: list[int], every: str = "every") -> str:
    if len(budgets) == 1:
        return f"at budget {budgets[0]}"
    if len(budgets) == len(record.plan.budgets):
        return f"at {every} budget tried"
    return f"at budgets {listed(budgets_text(budgets).split(', '))}"


def settings(request: Request) -> str:
    """All that made the comparison, on one line."""
    plan, spec, parts = request.plan, request.plan.problem, [request.source]
    if family := plan.family:
        parts.append(f"{count(family.layers, 'layer')} on {count(family.nodes, 'node')}")
        parts.append(count(min(family.instances or plan.runs, plan.runs), "instance"))
    spec = named(spec, node_controls.names(request.data)) if request.data else spec
    parts += [*spec.phrases(), *filter(None, [limit_controls.summary(**plan.limits)])]
    parts += [f"budgets {budgets_text(plan.budgets)}", count(plan.runs, "run")]
    parts.append(f"random seed {plan.seed}")
    parts += [f"time limit {plan.time_limit:g} s"] if plan.time_limit else []
    return " · ".join(parts)


def other_data(record: Record) -> str:
    """For a comparison that was not made on the data that is loaded."""
    assert record.data is not None
    return (
        f"This comparison was made on earlier data: {quoted(record.source)}, with "
        f"{record.data.size()}. It does not hold for what is loaded now."
    )


def differ(one: Request, other: Request) -> bool:
    """Whether the two would give different tables."""
    keys = [(r.plan, r.data and problems.key(r.data, r.plan.problem)) for r in (one, other)]
    return keys[0] != keys[1]
