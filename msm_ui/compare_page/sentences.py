"""A comparison in plain sentences, which the caller escapes."""

from collections import Counter

from msm_core.compare import tables
from msm_core.compare.plan import budgets_text
from msm_core.compare.rows import DONE
from msm_core.text import count
from msm_ui import problems
from msm_ui.compare_page.records import Record, Request

TIE = 0.001


def headline(record: Record) -> str:
    """Who does best, and how far the others are behind."""
    shares = tables.standing(record.means)
    if len(shares) < 2:
        answered = sum(row.status == DONE for row in record.rows)
        return f"{count(answered, 'solve')} with an answer, of {record.plan.size:,}."
    group = record.plan.problem.declared.words.group
    behind = 1 - shares / shares.iloc[0]
    best, rest = behind[behind < TIE], behind[behind >= TIE]
    names = [record.label(name) for name in best.index]
    if len(names) == 1:
        lead = f"{names[0]} serves the worst-off {group} best."
    else:
        leaders = f"{', '.join(names[:-1])} and {names[-1]}"
        leaders = leaders if len(names) <= 3 else f"{len(names)} algorithms"
        closely = f", to within {TIE:.1%}" if best.max() > 1e-9 else ""
        lead = f"{leaders} serve the worst-off {group} equally well{closely}."
    places = rest.iloc[[0, -1]] if len(rest) > 1 else rest
    gaps = [f"{record.label(name)} is {gap:.1%} behind" for name, gap in places.items()]
    return f"{lead} On average, {' and '.join(gaps)}." if gaps else lead


def settings(request: Request) -> str:
    """All that made the comparison, on one line."""
    plan, spec, parts = request.plan, request.plan.problem, [request.source]
    if family := plan.family:
        parts.append(f"{count(family.layers, 'layer')} on {count(family.nodes, 'node')}")
        parts.append(count(min(family.instances or plan.runs, plan.runs), "instance"))
    parts += spec.phrases()
    parts += [f"budgets {budgets_text(plan.budgets)}", count(plan.runs, "run")]
    parts.append(f"random seed {plan.seed}")
    parts += [f"time limit {plan.time_limit:g} s"] if plan.time_limit else []
    return " · ".join(parts)


def troubles(record: Record) -> list[str]:
    """One sentence for each way in which an algorithm gave no answer, or was stopped."""
    cases = Counter((row.algorithm, row.status, row.message) for row in record.rows if row.message)
    return [
        f"{record.label(name)} {'was cut short' if status == DONE else status} "
        f"in {count(number, 'solve')}. {message}"
        for (name, status, message), number in cases.items()
    ]


def differ(one: Request, other: Request) -> bool:
    """Whether the two would give different tables."""
    keys = [(r.plan, r.data and problems.key(r.data, r.plan.problem)) for r in (one, other)]
    return keys[0] != keys[1]
