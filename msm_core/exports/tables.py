"""A run as CSV and JSON."""

import csv
import json
import re
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from msm_core.analysis.record import RunRecord
from msm_core.data.naming import free_name
from msm_core.data.region import Region
from msm_core.exports.sentences import heads
from msm_core.runtime.errors import InputError

FEWER, REACHED, REACHED_BEFORE = "fewer reached without it", "members reached", "reached before"
DISTANCES = "mean distance before", "mean distance after"
WITHOUT, WITH_STAND_IN = "worst-off without it", "worst-off with the stand-in"
SO_FAR = "worst-off with picks so far"
COUNTS = FEWER, REACHED, REACHED_BEFORE, "members", *DISTANCES
"""The columns that hold people or distances. Other fractions are values of groups."""
MEANINGS = {
    "mainly reaches": "The group that loses most without this pick, counted over all of it.",
    FEWER: "How many fewer are reached if this pick drops out and none takes its place.",
    WITHOUT: "The worst value of any group if this pick drops out.",
    "stand-in": "Who best takes this pick's place within the limits, while the others stay.",
    WITH_STAND_IN: "The worst value of any group if the stand-in takes this pick's place.",
    SO_FAR: "The worst value of any group with this pick and all before it, but no later one.",
    "fairness-blind": "The group's value with picks that raise only the total.",
    "best-connected": "The group's value with the best-connected nodes as picks.",
    "most populous": "The group's value with the sites that have the most people next to them.",
    **dict.fromkeys(DISTANCES, "The mean is over the members who have a path."),
}

# A spreadsheet runs a cell that starts with one of these signs, unless it is a plain number.
_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")


def csv_bytes(table: pd.DataFrame) -> bytes:
    """The table as UTF-8 CSV that a spreadsheet opens as it stands.

    Text is quoted. Text that would run as a formula gets the apostrophe by which spreadsheets
    mark text, as in '=1+1; all else is unchanged. The byte-order mark tells Excel the encoding.
    """
    safe = table.astype(object).map(_as_text).set_axis(map(_as_text, table.columns), axis=1)
    text = safe.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\r\n")
    return text.encode("utf-8-sig")


def _as_text(cell: Any) -> Any:
    if isinstance(cell, str) and _FORMULA.match(cell) and not _NEGATIVE_NUMBER.fullmatch(cell):
        return "'" + cell
    return cell


def picks_table(run: RunRecord, brief: bool = False) -> pd.DataFrame:
    """A row for each pick: who it is and what it does. Unless `brief`, with all that is known."""
    data, result, nodes, found = run.data, run.result, run.picks, run.findings
    own, shown = data.node_columns, run.spec.declared.words.shown
    columns: dict[str, Any] = {"pick": range(1, len(nodes) + 1), "id": result.selected}
    if run.names.column:
        columns["name"] = run.names.at(nodes)
    groups = len(columns)
    if result.forced:
        columns["forced"] = np.where(np.isin(result.selected, result.forced), "yes", "no")
    if found and len(result.values) > 1:
        columns["mainly reaches"] = found.reaches
    if found and run.spec.declared.words.shares:
        lost = (result.total - np.array(found.total_without)) * _everyone(run)
        columns[FEWER] = list(map(heads, lost))
    if found:
        columns[WITHOUT] = shown(np.array(found.objective_without))
    if found and found.stand_ins:
        called = iter(run.names.of([each for each in found.stand_ins if each is not None]))
        columns["stand-in"] = [each and next(called) for each in found.stand_ins]
        if run.names.column and not brief:
            columns["stand-in's id"] = found.stand_ins
        columns[WITH_STAND_IN] = shown(np.array(found.objective_with))
    if not brief:
        if run.solved.target is not None:
            columns["new edge to"] = run.names.of([run.solved.target])[0]
        if not isinstance(data, Region):
            columns["degree"] = data.degrees[nodes]
        columns[SO_FAR] = shown(np.min(list(result.growth.values()), axis=0)[1:])
    table = pd.DataFrame(columns)
    first = [name for name in (*run.spec.color, *(result.quotas if brief else ())) if name in own]
    rest = [] if brief else [name for name in own if name != run.names.column]
    for place, name in enumerate(dict.fromkeys([*first, *rest]), start=groups):
        place = place if name in first else table.shape[1]
        table.insert(place, free_name(name, table.columns), own[name][nodes])
    return table


def _everyone(run: RunRecord) -> float:
    """How many people the total is a share of."""
    return 1 / run.groups.total_weights.max() if run.groups else len(run.data.ids)


def values_table(run: RunRecord) -> pd.DataFrame:
    """A row for each group, and one for the nodes in none: its value, and that of other picks."""
    result, sizes, words = run.result, dict(run.sizes), run.spec.declared.words
    columns = {"before": result.before, "after": dict(result.values)}
    for end, name in enumerate(("95% low", "95% high") if result.intervals else ()):
        columns[name] = {group: ends[end] for group, ends in (result.intervals or {}).items()}
    others = {"fairness-blind": run.blind, words.usual: run.findings and run.findings.usual}
    picks = {"after": result} | {name: each for name, each in others.items() if each}
    columns |= {name: dict(each.values) for name, each in picks.items()}
    if run.ungrouped:
        sizes[nobody := ungrouped_name(run)] = run.ungrouped
        for name, each in picks.items():
            columns[name][nobody] = run.ungrouped_value(each)
    table = words.shown(pd.DataFrame(columns, index=list(columns["after"])))
    if sizes:
        table["members"] = pd.Series(sizes)
    if sizes and words.shares:
        if run.targets or run.spec.values.get("existing"):
            table[REACHED_BEFORE] = (table["before"] * table["members"]).map(heads)
        table[REACHED] = (table["after"] * table["members"]).map(heads)
    if distances := run.findings and run.findings.distances:
        means = pd.DataFrame.from_dict(distances, "index", float, list(DISTANCES))
        table = table.join(means.round(2))
    return table.rename_axis(words.group).reset_index()


def ungrouped_name(run: RunRecord) -> str:
    """What stands for the nodes that have no value in the first column of the groups."""
    return free_name(f"(no {run.spec.color[0]})", run.result.values)


def rounded(table: pd.DataFrame) -> pd.DataFrame:
    """With four significant digits, but for whole numbers. Text stays as it is."""

    def short(number: float) -> float:
        return round(number, 0) if abs(number) >= 1000 else float(f"{number:.4g}")

    return table.apply(lambda column: column.map(short) if column.dtype == float else column)


def picks_csv(run: RunRecord) -> bytes:
    return csv_bytes(rounded(picks_table(run)))


def picks_geojson(run: RunRecord) -> bytes:
    """The picks as points with their columns (RFC 7946)."""
    if (degrees := run.data.coordinates()) is None:
        raise InputError("GeoJSON needs columns with the latitude and the longitude.")
    table = rounded(picks_table(run))
    if "worst-off value" not in table:  # Programs read this name from `msm solve --geojson`.
        table["worst-off value"] = table[SO_FAR]
    return geojson(table, points(degrees[run.picks]))


def points(degrees: np.ndarray) -> list[dict[str, Any] | None]:
    rows = degrees.tolist()
    return [None if np.isnan(at).any() else {"type": "Point", "coordinates": at} for at in rows]


def geojson(table: pd.DataFrame, shapes: list[Any]) -> bytes:
    rows = zip(shapes, json.loads(table.to_json(orient="records")), strict=True)
    features = [{"type": "Feature", "geometry": shape, "properties": row} for shape, row in rows]
    document = {"type": "FeatureCollection", "features": features}
    return json.dumps(document, ensure_ascii=False).encode()


def values_csv(run: RunRecord) -> bytes:
    return csv_bytes(rounded(values_table(run)))


def result_json(run: RunRecord) -> bytes:
    """The result's fields, as `msm solve --json` prints them, and the settings of its problem."""
    document = {
        **run.result.to_dict(),
        "problem": run.solved.to_dict(),
        "blind": run.blind and run.blind.to_dict(),
        "findings": run.findings and asdict(run.findings),
    }
    return json.dumps(document, indent=2, ensure_ascii=False).encode()
