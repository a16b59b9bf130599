"""A table or a map of places, of sites or of outlines."""

import numpy as np
import pandas as pd

from msm_core.data import node_values
from msm_core.data.decimals import settled
from msm_core.data.metadata import Metadata
from msm_core.data.network import Network
from msm_core.data.non_nodes import Candidates, non_nodes
from msm_core.data.report import RegionReport, counted, shown
from msm_core.data.text_column import TextColumn, matching, strings
from msm_core.data.totals import TOTAL
from msm_core.readers.regions.keys import Key, Likeness, keys_of
from msm_core.readers.regions.locations import Locations
from msm_core.readers.regions.sources import Source
from msm_core.runtime.errors import Hint, InputError, listing


class Points:
    """`key` starts as the likeliest column of ids, or as the rows' numbers if there is none."""

    def __init__(self, source: Source, item: str, report: RegionReport) -> None:
        self.source, self.item, self.report = source, item, report
        self.keys = keys_of(source, item, report)
        self.at: Locations | None = None
        numbers = TextColumn.of(strings(map(str, range(1, len(source.lines) + 1))))
        likely = (key for key in self.keys if key.likeness < Likeness.OTHER)
        self.key = next(likely, Key(Likeness.ROW_NUMBERS, -1, "", numbers))

    def located(self) -> np.ndarray:
        """A flag for each row with coordinates, but for totals, which may have their mean."""
        plain = ~matching(self.key.ids.values, TOTAL)[self.key.ids.codes]
        return plain if self.at is None else plain & ~np.isnan(self.at.degrees[:, 0])

    def rows(self, linked: np.ndarray) -> np.ndarray:
        """Those that are no totals or footnotes. `linked` rows have trips or coordinates."""
        source, key = self.source, self.key
        columns = list(map(source.cells, range(len(source.names)))) or [key.ids]
        table = Candidates(columns, source.names or [""], max(key.column, 0), linked, source.lines)
        rows = np.flatnonzero(~non_nodes(table, None, source.file, self.report))
        ids, hint = key.ids[rows], Hint(f"--{self.item}-id", f"{self.item}_id=")
        advice = "Mend that, or set another column of ids", hint, "."
        if len(blank := rows[~ids.filled()]):
            raise InputError(f"The {self.item} on {source.where(blank[0])} has no id. ", *advice)
        if len(again := np.flatnonzero(pd.Index(ids.codes).duplicated())):
            first, second = map(source.where, rows[ids.codes == ids.codes[again[0]]][:2])
            fault = f"The id {shown(ids.at(again[0]))} stands twice, on {first} and {second}. "
            raise InputError(fault, *advice)
        return rows

    def require_degrees(self, rows: np.ndarray) -> np.ndarray:
        source = self.source
        if self.at is None:
            raise InputError(
                "It has no coordinates, such as columns 'lon' and 'lat'. Give a table of travel "
                "times or a map, or name the columns",
                Hint("--x-column and --y-column", "x_column= and y_column="),
                ".",
            )
        if len(missing := rows[np.isnan(self.at.degrees[rows, 0])]):
            cells = [source.cells(source.names.index(n)).at(missing[0]) for n in self.at.axes]
            seen = f" It has {listing(cells)}, which is no place on the map." if any(cells) else ""
            raise InputError(
                f"Coordinates are missing for {counted(len(missing), self.item)}, first for "
                f"{shown(self.key.ids.at(missing[0]))} on {source.where(missing[0])}.{seen}"
            )
        return self.at.degrees[rows]

    def table(self, rows: np.ndarray) -> Network:
        """The ids and the other columns, under the rules for a network's node table."""
        report, source, key = self.report, self.source, self.key
        own = {n: source.cells(i)[rows] for i, n in enumerate(source.names) if i != key.column}
        blank = tuple(name for name, column in own.items() if not column.filled().any())
        # The marks in degrees are decimal, whatever those of the counts are.
        thousands = dict.fromkeys(own.keys() & set(self.at.axes if self.at else ()), "")
        free = [(name, each) for name, each in own.items() if name not in (*blank, *thousands)]
        marks = settled(free, source.text_cells, source.file, report)
        for (name, _), (column, signs) in zip(free, marks, strict=True):
            own[name] = node_values.fold(name, column, report, node_values.is_plain(column))
            thousands |= {} if signs is None else {name: signs}
        columns = {k: node_values.sorted_groups(v) for k, v in own.items() if k not in blank}
        if key.name:
            report.used[f"{self.item}_id"] = key.name
        ids = key.ids.values.take(key.ids.codes[rows]).to_pylist()
        return without_edges(ids, columns, Metadata(blank, thousands, item=self.item))


def without_edges(
    ids: list[str], columns: dict[str, pd.Categorical], metadata: Metadata
) -> Network:
    none = np.empty(0, np.int32)
    return Network(tuple(ids), none, none, False, columns, metadata=metadata)
