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
    """The worst-off group under these picks and under others, and the gap."""
    words, result = run.spec.declared.words, run.result

    def worst(label: str, picks: Result, meaning: str) -> Tile:
        whom = quoted(shorten(picks.bottleneck, 24)) if len(result.values) > 1 else "everyone"
        before = picks.before[picks.bottleneck]
        detail = sentences.people(run, picks) or f"from {words.value(before)}" * bool(before)
        return Tile(label, words.value(picks.objective), whom + (detail and f": {detail}"), meaning)

    lowest = f"The lowest value of any {words.group}"
    shown = [worst(f"Worst-off {words.group}", result, f"{lowest}. {words.meaning}")]
    if run.findings:
        meaning = f"{lowest}, if you pick as many of the nodes with the most edges."
        shown.append(worst("With the best-connected", run.findings.usual, meaning))
    if run.blind and len(result.values) > 1:
        meaning = f"{lowest}, with picks that only raise the total."
        shown.append(worst("If fairness is ignored", run.blind, meaning))
    meaning = "How much better the best allowed picks could be, as a share of this result."
    gap = sentences.gap(result), sentences.gap_basis(result)
    return [*shown, Tile("Gap to the best possible", *gap, meaning)]
