"""What `msm solve` works out after its answer: as JSON types, and as tables of those."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from msm_core.analysis.curve import curve_to
from msm_core.analysis.findings import at_probabilities, mean_distances
from msm_core.analysis.record import RunRecord
from msm_core.analysis.stand_ins import substitutes
from msm_core.analysis.wrong_probability import sensitivity
from msm_core.problems.base import Problem
from msm_core.runtime.progress import Control

Table = tuple[list[str], list[list[Any]]]


def answers(
    problem: Problem,
    run: RunRecord,
    control: Control,
    stand_ins: bool,
    points: int | None,
    probabilities: list[float] | None,
) -> dict[str, Any]:
    result, found = run.result, dict[str, Any]()
    heed: dict[str, Any] = {"progress": control.progress, "cancel": control.cancel}
    if distances := mean_distances(problem, run):
        found["mean_distances"] = distances
    if stand_ins:
        each = substitutes(problem, result, **heed)
        found["substitutes"] = {pick: other._asdict() for pick, other in each.items()}
    if points and result.selected:
        found["tradeoff"] = [each.to_dict() for each in curve_to(problem, result, points, control)]
    if probabilities:
        tried = at_probabilities(sensitivity(problem, result, probabilities, **heed))
        found["sensitivity"] = list(map(asdict, tried))
    return found


def tables(run: RunRecord, found: dict[str, Any]) -> Iterator[Table]:
    """The heads and the rows of a table for each of the `answers`."""

    shown = run.spec.declared.words.shown

    def called(*ids: str | None) -> str:
        return ", ".join(run.names.of([each for each in ids if each is not None])) or "nobody"

    if distances := found.get("mean_distances"):
        rows = [[group, *means] for group, means in distances.items()]
        yield ["Group", "Mean distance before", "After"], rows
    if others := found.get("substitutes"):
        rows = [
            [called(v), called(e["stand_in"]), shown(e["objective"])] for v, e in others.items()
        ]
        yield ["Pick", "Stand-in", "Worst off with it"], rows
    if curve := found.get("tradeoff"):
        rows = [[shown(e["total"]), shown(e["objective"]), called(*e["selected"])] for e in curve]
        yield ["Total", "Worst off", "Picks"], rows
    if tried := found.get("sensitivity"):
        yield ["Probability", "These picks", "Picks made for it"], [[*e.values()] for e in tried]
