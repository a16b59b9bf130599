"""Why a result is no higher."""

from typing import Any

import numpy as np
import pandas as pd

from msm_core import Layers, Network
from msm_core.analysis.record import RunRecord
from msm_core.data.region import Region
from msm_core.exports import sentences
from msm_core.problems.groups import TINY
from msm_core.problems.numbers import SLACK
from msm_core.runtime.errors import listing
from msm_core.runtime.text import count, quoted
from msm_ui.session import problems

EVERY_SITE = "With every site open"
LEVEL = 0.03
"""Groups within this share of the worst-off one count as level with it."""


def group_table(run: RunRecord) -> pd.DataFrame:
    """The groups, worst first, with what makes each easy or hard to serve."""
    data = run.data
    facts = _layer_facts(data) if isinstance(data, Layers) else _group_facts(run)
    table = pd.DataFrame({"Value": run.result.values}).join(facts)
    return table.sort_values("Value", kind="stable")


def _layer_facts(layers: Layers) -> pd.DataFrame:
    edges = np.bincount(layers.layer, minlength=len(layers.names))
    return pd.DataFrame({"Edges": edges}, index=list(layers.names))


def _group_facts(run: RunRecord) -> pd.DataFrame:
    groups = run.groups
    assert groups is not None
    members = groups.membership().T.tocsr()[: len(groups.names)]
    facts: dict[str, Any] = {"Members": groups.sizes}
    if isinstance(run.data, Network):
        facts["Picks"] = (members[:, run.picks] > 0).sum(axis=1).astype(int)
        facts["Mean degree"] = members @ run.data.degrees / groups.sizes
    if measure := run.spec.declared.node_measure:
        values = problems.node_values(run.data, run.spec, run.result.selected)
        facts["Out of reach"] = (members @ (values == measure.unreached).astype(float)).astype(int)
    if isinstance(run.data, Region):
        words, reach = run.spec.declared.words, run.spec.values["within"]
        best = problems.node_values(run.data, run.spec, run.data.ids)
        best = np.minimum(best, words.cutoff) if words.cutoff else best <= reach * (1 + SLACK)
        facts[EVERY_SITE] = [words.value(words.meant(v)) for v in members @ best / groups.sizes]
        facts["No route"] = facts.pop("Out of reach")
    return pd.DataFrame(facts, index=list(groups.names))


def verdict(run: RunRecord) -> str:
    """Names the group that holds the result down."""
    result, words = run.result, run.spec.declared.words
    if len(result.values) == 1:
        return f"There is only one {words.group}, so none holds the result down."
    return (
        f"The {words.group} {quoted(result.bottleneck)} holds the result down, "
        f"at {words.value(result.objective)}."
    )


def reasons(run: RunRecord, table: pd.DataFrame) -> list[str]:
    """What stands out about that group in `group_table`, and what could help."""
    found = {"layers": _about_layer, "region": _about_places}.get(run.data.noun, _about_group)(
        run, table
    )
    found += _about_next_groups(run, table)
    result, element = run.result, run.spec.declared.words.element
    if len(result.selected) < len(table):
        found.append(
            f"With {count(len(result.selected), 'pick')} for {len(table)} "
            f"{run.spec.declared.words.group}s, not each can have one of its own."
        )
    if result.forced or result.barred:
        found.append(
            f"{len(result.forced):,} forced and {len(result.barred):,} barred {element}s narrow "
            "the choice. Run without them to see what they cost."
        )
    if result.eligible or result.quotas:
        found.append("Limits by column narrow the choice. Run without them to see what they cost.")
    if result.upper_bound is None:
        found.append("Better picks may exist: run the Automatic algorithm to find out.")
    elif (share := sentences.gap_share(result)) is not None and share <= LEVEL:
        basis = sentences.gap_basis(result)
        found.append(f"Other allowed picks help little or not at all ({basis}). More picks may.")
    else:
        found.append("A larger budget, or more search effort under Advanced, may improve it.")
    return found


def _about_next_groups(run: RunRecord, table: pd.DataFrame) -> list[str]:
    result, words = run.result, run.spec.declared.words
    others, worst = table["Value"].drop(result.bottleneck), words.shown(result.objective)
    level = others.index[abs(words.shown(others) - worst) <= LEVEL * worst]
    if len(level):
        return [f"About level with it, and so needing picks as well: {listing(level)}."]
    return [
        f"The next {words.group}, {quoted(name)}, is at {words.value(value)}."
        for name, value in others.head(1).items()
    ]


def _about_layer(run: RunRecord, table: pd.DataFrame) -> list[str]:
    edges = table.at[run.result.bottleneck, "Edges"]
    size = f"It has {count(edges, 'edge')}, against a median of {table['Edges'].median():,.0f}."
    full = " All are covered, so no budget can lift it." if run.result.objective >= edges else ""
    return [size + full]


def _about_places(run: RunRecord, table: pd.DataFrame) -> list[str]:
    row = table.loc[run.result.bottleneck]
    found = [f"It has {count(int(row['Members']), 'member')}."]
    found.append(f"With every site open, it would be at {row[EVERY_SITE]}.")
    if cut_off := int(row["No route"]):
        found.append(f"Members with no route to an open site: {cut_off:,}.")
    return found


def _about_group(run: RunRecord, table: pd.DataFrame) -> list[str]:
    row = table.loc[run.result.bottleneck]
    size, degree = int(row["Members"]), row["Mean degree"]
    found = [f"It has {count(size, 'member')}, and {row['Picks']:,.0f} of the picks among them."]
    usual = np.average(table["Mean degree"], weights=table["Members"])
    if degree < 0.8 * usual:
        found.append(f"Its members have few ties: {degree:.1f} on average, against {usual:.1f}.")
    if (measure := run.spec.declared.node_measure) and (cut_off := int(row["Out of reach"])):
        verb = "has" if cut_off == 1 else "have"
        found.append(f"Of its members, {cut_off:,} still {verb} {measure.lack}.")
    if size < TINY and len(table) > 1:
        found.append("It is tiny. On the Colors page you can merge small groups into one.")
    return found
