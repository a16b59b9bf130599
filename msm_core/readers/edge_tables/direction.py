"""What an edge list says about the direction of its edges."""

import re

import numpy as np
import pyarrow.compute as pc

from msm_core.data.naming import words
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport, shown
from msm_core.data.text_column import mask, strings
from msm_core.data.values import BOOLEANS, EDGE_TYPES
from msm_core.readers.tables.delimited import Table
from msm_core.runtime.errors import InputError

_KONECT = re.compile(r"%\s*(sym|asym|bip)\b(?!-)")
_STATED = re.compile(
    r"(?i)[#%/\s]*(?:(?:graph[ _]?)?(?:type|direction|graph|network)\s*[:=]\s*)?"
    r"(?:(?:this is )?an? |(?:un)?weighted,? )*(?P<un>un|non-?)?directed"
    r"(?:\s*[:=]?\s*(?P<flag>true|false|yes|no|1|0)\b|\s*$|\s*[,;:(]"
    r"|(?: [\w-]+){0,2} (?:multi)?(?:graph|network|edge|link|arc))"
)


def from_comments(raw: RawNetwork, table: Table, report: ReadReport) -> None:
    """SNAP's `# Directed graph` and KONECT's `% asym`, above the first edge."""
    first = raw.lines[0] if raw.lines is not None and len(raw.lines) else 0
    rows = sorted(table.remarks + [row for row in table.sample if row.tagged])
    for row in (row for row in rows if row.line < first):
        text = " ".join(row.cells)[:300]
        if konect := _KONECT.match(text):
            raw.arcs = konect[1] == "asym"
            if konect[1] == "bip":
                left, raw.sources = np.unique(raw.sources, return_inverse=True)
                right, raw.targets = np.unique(raw.targets, return_inverse=True)
                raw.split_sides(raw.ids.take(left), raw.ids.take(right), report)
        elif stated := _STATED.match(text):
            raw.arcs = bool(stated["un"]) != BOOLEANS[(stated["flag"] or "yes").lower()]
        else:
            continue
        raw.reason = f"the comment on line {row.line} says so"
        return


def from_column(raw: RawNetwork, layer: str | None, report: ReadReport) -> None:
    """Gephi's column Type, or a column `directed` of true and false."""
    for name, column in raw.edge_columns.items():
        if len(column.values) > 1000 or (layer and name.casefold() == layer.casefold()):
            continue
        meanings = (
            EDGE_TYPES | BOOLEANS
            if words(name) in (("directed",), ("is", "directed"))
            else EDGE_TYPES
        )
        values = pc.utf8_lower(column.values)
        known = mask(pc.is_in(values, strings(meanings)))[column.codes]
        arcs = np.array([meanings.get(value, raw.arcs) for value in values.to_pylist()], bool)
        strange = np.flatnonzero(column.filled() & ~known)
        if not len(strange) and known.any():
            raw.arcs, raw.reason = arcs[column.codes], f"column {name!r} says so"
            del raw.edge_columns[name]
            return
        torn = words(name) == ("type",) and arcs[column.codes][known].any()
        if torn and report.options.directed is None and raw.lines is not None:
            raise InputError(
                f"Column {name!r} gives the direction of some edges, but on line "
                f"{raw.lines[strange[0]]} it has {shown(column.at(strange[0]))}. Write Directed "
                "or Undirected there, or set the direction yourself."
            )
