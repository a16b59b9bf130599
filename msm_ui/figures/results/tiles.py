"""A run's main figures."""

from typing import NamedTuple

from msm_core import Result
from msm_core.analysis.record import RunRecord
from msm_core.exports import sentences
from msm_core.runtime.text import quoted, shorten


class Tile(NamedTuple):
    """A figure. All of it is plain text."""

    label: str
    value: str
    detail: str
    meaning: str


def tiles(run: RunRecord) -> list[Tile]:
    """The worst-off value under other picks, and the gap."""
    words, result = run.spec.declared.words, run.result

    def worst(label: str, picks: Result, meaning: str) -> Tile:
        """It always speaks of the group that the headline is about."""
        ours, theirs = (quoted(shorten(each.bottleneck, 24)) for each in (result, picks))
        detail = f"for {ours if len(result.values) > 1 else 'everyone'}"
        if picks.bottleneck != result.bottleneck:
            detail = f"for {theirs}; {ours} gets {words.value(picks.values[result.bottleneck])}"
        return Tile(label, words.value(picks.objective), detail, meaning)

    lowest, shown = f"The value of the worst-off {words.group}", []
    if run.findings:
        meaning = f"{lowest}, if you pick as many of {words.usual_picks}."
        shown.append(worst(f"With the {words.usual}", run.findings.usual, meaning))
    if run.blind and len(result.values) > 1:
        meaning = f"{lowest}, with picks that only aim at the best total."
        shown.append(worst("If fairness is ignored", run.blind, meaning))
    meaning = "How much better the best allowed picks could be, as a share of this result."
    gap = sentences.gap(result), sentences.gap_basis(result)
    return [*shown, Tile("Gap to the best possible", *gap, meaning)]
