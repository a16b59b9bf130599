"""The cells under the endpoints as ids: which are missing, and which mean the same node."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from msm_core.data.node_values import PLACEHOLDERS
from msm_core.data.report import ReadReport, counted, shown
from msm_core.data.text_column import mask, matching, nonblank, positions, strings, whole_numbers
from msm_core.readers.edge_tables.rows import EdgeRows

# How R, SQL and pandas write a missing value. The later ones are ordinary words as well.
_MISSING = ["NA", "N/A", "<NA>", "NaN", "NULL", "\\N"]
_MAYBE_MISSING = ["n/a", "#N/A", "nan", "null", "None", "none", ".", "-", "?"]


def blank_missing(rows: EdgeRows, report: ReadReport) -> list[str]:
    """Empties the endpoints such as NA that are unlike the other ids, and gives their texts."""
    marked = positions(rows.ids, strings(_MISSING + _MAYBE_MISSING)) >= 0
    if report.options.na_is_id or not marked.any():
        return []
    used = rows.end().used() & nonblank(rows.ids)
    if not (marked := marked & used).any():
        return []
    found, others = rows.ids.filter(marked).to_pylist(), rows.ids.filter(used & ~marked)
    lines = rows.lines[marked[rows.ends].any(axis=0)]
    where = f"{shown(found[0])} is an endpoint in {counted(len(lines), 'row')}"
    where += f", first on line {lines[0]}, and was read as"
    if report.options.na_is_id is None and _belong(found, others):
        report.warnings.append(
            f"{where} a node. If it is a missing value, say so (--na-is-missing, na_is_id=False)."
        )
        return []
    (report.warnings if report.options.na_is_id is None else report.notes).append(
        f"{where} a missing value: the other node stays, without that edge. If it is an id, say so "
        "(--na-is-id, na_is_id=True)."
    )
    rows.set_ends(rows.end().blanked(marked))
    return found


def _belong(found: list[str], others: pa.Array) -> bool:
    """Whether these fit in with the other ids, as Namibia's NA does among ZA and BW."""
    if len(others) and matching(others, ".*[0-9@].*").all():
        return False
    alike = positions(pc.utf8_lower(others), strings(PLACEHOLDERS)) >= 0
    alike |= matching(others, "[A-Z]{2,4}")
    if {"nan", "null"}.issuperset(found):
        return bool(matching(others, r"\p{Ll}+").any()) or not len(others)
    return bool(alike.any()) or not set(found) <= set(_MISSING)


def tidy_ids(rows: EdgeRows, report: ReadReport) -> None:
    """Reads a column of `1.0, 2.0` as `1, 2`, unless the other column has those as other ids."""
    used = [rows.end(side).used() for side in (0, 1)]
    whole = whole_numbers(rows.ids, used[0] | used[1])
    for side in (0, 1):
        if whole is rows.ids and not (used[side] & used[1 - side]).any():
            whole = whole_numbers(rows.ids, used[side])
    if whole is not rows.ids:
        changed = np.flatnonzero(mask(pc.not_equal(whole, rows.ids)))[0]
        example = f"{shown(rows.ids[changed].as_py())} is {shown(whole[changed].as_py())}"
        report.notes.append(f"The ids are whole numbers written as decimals: {example}.")
        rows.set_ends(rows.end().respelled(whole))
    # Ids of dropped rows go, and a missing end gets the code -1.
    kept = rows.end().used() & nonblank(rows.ids)
    if not kept.all():
        codes = np.where(kept, np.cumsum(kept) - 1, -1).astype(np.int32)
        rows.ids, rows.ends = rows.ids.filter(kept), codes[rows.ends]
    _doubt_ids(rows.ids, report)
    _doubt_lists(rows.ids, report)


def _doubt_ids(ids: pa.Array, report: ReadReport) -> None:
    errors = strings(["#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!"])
    suspects = ids.filter(pc.or_(pc.is_in(ids, errors), pc.match_substring(ids, "E+")))
    for text in suspects[:100].to_pylist():
        if re.fullmatch(r"#.*[A!?]|[0-9][.,]?[0-9]*E\+[0-9]+", text):
            report.warnings.append(
                f"The id {shown(text)} looks like a spreadsheet's error or rounded number; "
                "different nodes may have become one."
            )
            return


def _doubt_lists(ids: pa.Array, report: ReadReport) -> None:
    """Lists of targets may start below the rows by which the shape was judged."""
    suspects = ids.filter(pc.match_substring_regex(ids, "[;|,]"))[:1000]
    if not len(suspects):
        return
    lists = pc.split_pattern_regex(suspects, r"\s*[;|,]\s*")
    unknown = positions(lists.flatten(), ids) < 0
    broken = pc.list_parent_indices(lists).to_numpy()[unknown]
    for i in np.setdiff1d(np.arange(len(suspects)), broken)[:1]:
        report.warnings.append(
            f"{shown(suspects[i].as_py())} was read as one node. If it lists several, set the "
            "format to nominations."
        )
