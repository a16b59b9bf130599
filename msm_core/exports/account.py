"""All that a reader who has only the picks needs to know about them, in plain words."""

from msm_core.analysis import advice
from msm_core.analysis.record import RunRecord
from msm_core.exports import sentences
from msm_core.exports.limits import phrases
from msm_core.problems.declarations import COLOR
from msm_core.result import OWN_PLAN
from msm_core.runtime.text import count, first_few, quoted

MOST_NAMED = 30
"""Of the forced nodes, and of the barred ones."""


def title(run: RunRecord) -> str:
    """What a report is called until its author names it."""
    words = run.spec.declared.words
    how = "to" if run.spec.populations else "by"
    fair = f", fair {how} {sentences.listed(run.spec.grouped_by) or words.group}"
    plan = f"A plan of {count(len(run.result.selected), words.pick)}"
    return plan + fair * (len(run.result.values) > 1)


def sections(run: RunRecord) -> dict[str, list[str]]:
    """Plain sentences under each heading. A heading with nothing to say is left out."""
    found = {
        "The question": _question(run),
        "The answer": [sentences.headline(run), *sentences.comparisons(run)],
        "Take care": _cautions(run),
        "How sure this is": _certificate(run),
        "Limits that applied": _limits(run),
        "Assumptions": _assumptions(run),
    }
    return {heading: lines for heading, lines in found.items() if lines}


def _question(run: RunRecord) -> list[str]:
    words, groups = run.spec.declared.words, len(run.result.values)
    columns = sentences.listed(list(map(quoted, run.spec.grouped_by)))
    source = columns and f"{' by' if run.spec.color else ':'} {columns}"
    fair = f"Picks are judged by the worst-off of {count(groups, words.group)}{source}."
    return [f"{words.question} {fair if groups > 1 else 'Everyone counts as one group.'}"]


def _cautions(run: RunRecord) -> list[str]:
    signs = (
        advice.wide_spread(run.data, run.spec, len(run.result.selected) or 1),
        advice.limiting_groups(run),
    )
    return [*(each.sentence for each in signs if each), *sentences.stop_note(run.result)]


def _certificate(run: RunRecord) -> list[str]:
    result, words = run.result, run.spec.declared.words
    if result.intervals is None:
        exact = "The values are computed exactly, for the data as it was given."
        return [sentences.bound(words, result), exact]
    low, high = map(words.value, result.intervals[result.bottleneck])
    return [
        sentences.bound(words, result),
        "The values are averages over simulations. The 95% interval of "
        f"{quoted(result.bottleneck)} runs from {low} to {high}. That covers the chance in the "
        "simulations, not an error in the assumptions. A single real campaign can reach more or "
        "fewer.",
    ]


def _limits(run: RunRecord) -> list[str]:
    result = run.result
    if result.algorithm == OWN_PLAN:
        return ["These picks were chosen by hand, and then scored."]
    lines = [f"The budget was {count(result.budget, run.spec.declared.words.pick)}."]
    for words, ids in (("Had to be picked", result.forced), ("Could not be picked", result.barred)):
        if ids:
            names = map(quoted, run.names.of(ids[:MOST_NAMED]))
            lines.append(f"{words}: {first_few(names, len(ids))}.")
    lines += [f"{each[0].upper()}{each[1:]}." for each in phrases(result.eligible, result.quotas)]
    if not result.forced and not result.barred:
        lines.append(f"No {run.spec.declared.words.element} was forced or barred.")
    if (gap := result.options.get("gap")) is not None:
        lines.append(f"The search was allowed to stop at a gap of {100 * gap:g}%.")
    if run.time_limit:
        lines.append(f"The search had {run.time_limit:g} seconds.")
    return lines


def _assumptions(run: RunRecord) -> list[str]:
    declared, values = run.spec.declared, run.named.values
    lines = [run.data.described(sentences.origin_name(run.origin))]
    for setting in declared.settings:
        if setting is not COLOR and (phrase := setting.phrase(values[setting.name])):
            meaning = setting.help.partition(". ")[0].removesuffix(".")
            lines.append(f"{phrase[0].upper()}{phrase[1:]}. {meaning}.")
    words = declared.words
    lines.append(f"{words.measure}: {words.meaning} “The total” means {words.total.lower()}.")
    return lines + run.result.notes
