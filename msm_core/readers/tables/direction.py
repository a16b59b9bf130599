"""What an edge list says about the direction of its edges."""

import re

import numpy as np
import pyarrow.compute as pc

from msm_core.errors import InputError
from msm_core.readers.draft import Draft
from msm_core.readers.errors import shown
from msm_core.readers.report import ReadReport
from msm_core.readers.tables.names import words
from msm_core.readers.tables.table import Table
from msm_core.readers.texts import mask, strings

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b(?!-)")
_STATED = re.compile(
    r"(?i)[#%/\s]*(?:(?:graph[ _]?)?(?:type|direction|graph|network)\s*[:=]\s*)?"
    r"(?:(?:this is )?an? |(?:un)?weighted,? )*(?P<un>un|non-?)?directed"
    r"(?:\s*[:=]?\s*(?P<flag>true|false|yes|no|1|0)\b|\s*$|\s*[,;:(]"
    r"|(?: [\w-]+){0,2} (?:multi)?(?:graph|network|edge|link|arc))"
)
_TYPES = {"directed": True, "undirected": False, "mutual": False}
_FLAGS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def from_comments(draft: Draft, table: Table, report: ReadReport) -> None:
    """SNAP's `# Directed graph` and KONECT's `% asym`, above the first edge."""
    first = draft.lines[0] if draft.lines is not None and len(draft.lines) else 0
    rows = sorted(table.remarks + [row for row in table.sample if row.tagged])
    for row in (row for row in rows if row.line < first):
        text = " ".join(row.cells)[:300]
        if konect := _KONECT.match(text):
            draft.arcs = konect[1] == "asym"
            if konect[1] == "bip":
                draft.split_sides(report)
        elif stated := _STATED.match(text):
            draft.arcs = bool(stated["un"]) != _FLAGS[(stated["flag"] or "yes").lower()]
        else:
            continue
        draft.reason = f"the comment on line {row.line} says so"
        return


def from_column(draft: Draft, layer: str | None, report: ReadReport) -> None:
    """Gephi's column Type, or a column `directed` of true and false."""
    for name, column in draft.edge_columns.items():
        if len(column.values) > 1000 or (layer and name.casefold() == layer.casefold()):
            continue
        meanings = _TYPES | _FLAGS if words(name) in (("directed",), ("is", "directed")) else _TYPES
        values = pc.utf8_lower(column.values)
        known = mask(pc.is_in(values, strings(meanings)))[column.codes]
        arcs = np.array([meanings.get(value, draft.arcs) for value in values.to_pylist()], bool)
        strange = np.flatnonzero(column.filled() & ~known)
        if not len(strange) and known.any():
            draft.arcs, draft.reason = arcs[column.codes], f"column {name!r} says so"
            del draft.edge_columns[name]
            return
        torn = words(name) == ("type",) and arcs[column.codes][known].any()
        if torn and report.options.directed is None and draft.lines is not None:
            raise InputError(
                f"Column {name!r} gives the direction of some edges, but on line "
                f"{draft.lines[strange[0]]} it has {shown(column.at(strange[0]))}. Write Directed "
                "or Undirected there, or set the direction yourself."
            )
