"""What `msm solve` works out after its answer: as JSON types, and as tables of those."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

from msm_core.analysis.curve import curve_to
from msm_core.analysis.stand_ins import substitutes
from msm_core.analysis.wrong_probability import sensitivity
from msm_core.errors import InputError
from msm_core.exports.tables import picks_geojson
from msm_core.findings import doubts, mean_distances
from msm_core.problems.base import Problem
from msm_core.progress import Control
from msm_core.record import RunRecord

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
        tried = doubts(sensitivity(problem, result, probabilities, **heed))
        found["sensitivity"] = list(map(asdict, tried))
    return found


def tables(run: RunRecord, found: dict[str, Any]) -> list[Table]:
    """The heads and the rows of a table for each of the `answers`."""

    def called(*ids: str | None) -> str:
        return ", ".join(run.names.of([each for each in ids if each is not None])) or "nobody"

    made = [
        (
            ["Group", "Mean distance before", "After"],
            [[group, *means] for group, means in found.get("mean_distances", {}).items()],
        ),
        (
            ["Pick", "Stand-in", "Worst off with it"],
            [
                [called(pick), called(each["stand_in"]), each["objective"]]
                for pick, each in found.get("substitutes", {}).items()
            ],
        ),
        (
            ["Total", "Worst off", "Picks"],
            [
                [e["total"], e["objective"], called(*e["selected"])]
                for e in found.get("tradeoff", ())
            ],
        ),
        (
            ["Probability", "These picks", "Picks made for it"],
            [list(each.values()) for each in found.get("sensitivity", ())],
        ),
    ]
    return [table for table in made if table[1]]


def write_geojson(run: RunRecord, path: Path) -> None:
    content = picks_geojson(run)
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}.") from error
