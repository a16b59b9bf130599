"""A run as CSV and JSON."""

import csv
import json
import re
from typing import Any

import numpy as np
import pandas as pd

from msm_core.network.naming import free_name
from msm_core.network.network import Network
from msm_core.record import RunRecord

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


def picks_table(run: RunRecord) -> pd.DataFrame:
    """A row for each pick: its groups, its degree, and the worst-off value once it is made."""
    data, result = run.data, run.result
    nodes = run.picks
    degrees = np.bincount(np.concatenate([data.sources, data.targets]), minlength=len(data.ids))
    table = pd.DataFrame({"pick": range(1, len(nodes) + 1), "id": result.selected})
    if run.target is not None:
        table["new edge to"] = run.target
    table["degree"] = degrees[nodes]
    if result.forced:
        table["forced"] = np.where(table["id"].isin(result.forced), "yes", "no")
    table["worst-off value"] = np.min(list(result.growth.values()), axis=0)[1:]
    if isinstance(data, Network):
        for place, name in enumerate(run.spec.color, start=2):
            table.insert(place, free_name(name, table.columns), data.column(name)[nodes])
    return table


def values_table(run: RunRecord) -> pd.DataFrame:
    """A row for each group: its value before and after, and under the fairness-blind picks."""
    result = run.result
    columns = {"before": result.before, "after": result.values}
    if result.intervals:
        columns["95% low"] = {group: low for group, (low, _) in result.intervals.items()}
        columns["95% high"] = {group: high for group, (_, high) in result.intervals.items()}
    if run.blind:
        columns["fairness-blind"] = run.blind.values
    return pd.DataFrame(columns, index=list(result.values)).rename_axis("group").reset_index()


def picks_csv(run: RunRecord) -> bytes:
    return csv_bytes(picks_table(run))


def values_csv(run: RunRecord) -> bytes:
    return csv_bytes(values_table(run))


def result_json(run: RunRecord) -> bytes:
    """The result's fields, as `msm solve --json` prints them, and the settings of its problem."""
    document = {
        **run.result.to_dict(),
        "problem": run.solved.to_dict(),
        "blind": run.blind and run.blind.to_dict(),
    }
    return json.dumps(document, indent=2, ensure_ascii=False).encode()
