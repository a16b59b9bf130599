"""Which column of a survey holds the respondents, and which columns the people that they name."""

import re
from contextlib import suppress

import numpy as np

from msm_core.data.naming import words
from msm_core.data.repeated_ids import counts_anew
from msm_core.data.report import ReadReport
from msm_core.data.text_column import TextColumn, matching, positions, strings
from msm_core.data.values import NUMBER
from msm_core.readers.edge_tables.endpoints import find_endpoints
from msm_core.readers.edge_tables.layout import Layout
from msm_core.readers.edge_tables.lists import Names
from msm_core.readers.tables import column_names
from msm_core.readers.tables.column_names import is_id_name, is_nomination, is_property, is_trait
from msm_core.readers.tables.sample_rows import counts_up, is_distinct
from msm_core.runtime.errors import InputError

_MOST_KEYS = 6
_MOST_COLUMNS = 500
_FLAGS = ({"0", "1"}, {"0"}, {"0.0", "1.0"})
_RESPONDENTS = {"id", "respondent", "record", "ego", "person", "participant", "student", "pupil"}
_NUMBERING = re.compile(r"[0-9]+|[a-j]|first|second|third|fourth|fifth")


def find_nominees(layout: Layout, whole: bool) -> tuple[int, list[int]] | None:
    """The respondents' column and the nominees', or None. `whole` says that the sample is all."""
    series = _series(layout) if layout.header else []
    if not layout.named or any(layout.named.target in each and len(each) > 2 for each in series):
        free = [i for i in [*layout.indexes, *layout.usable] if i not in layout.bookkeeping]
        keys = [i for i in free if _may_be_respondents(layout.names[i], layout.cells[i])]
        keys = [i for i in keys if not any(map(is_property, words(layout.names[i])))]
        keys.sort(key=lambda i: (not is_id_name(layout.names[i]), i in layout.indexes))
        keys = layout.chosen("source") or keys[:_MOST_KEYS]
        surveys = {key: found for key in keys if (found := _survey(key, series, layout, whole))}
        if surveys:
            key = max(surveys, key=lambda key: _matches(surveys[key], layout.names[key]))
            return key, sorted(i for answers in surveys[key] for i in answers.columns)
    with suppress(InputError):
        source, target = find_endpoints(layout, None, ReadReport())
        if _Answers(layout, [target], Names(strings(set(layout.cells[source])))).are_lists:
            return source, [target]
    return None


def _series(layout: Layout) -> list[list[int]]:
    """The columns, with those together whose names differ only in their numbering."""
    series: dict[tuple[str, ...], list[int]] = {}
    for i, name in enumerate(layout.names[:_MOST_COLUMNS]):
        taken = i in layout.indexes or i in layout.given or i in layout.bookkeeping
        if not (is_property(name) or is_trait(name) or taken):
            split = list(words(name)) or [name]
            numbers = [j for j, word in enumerate(split) if _NUMBERING.fullmatch(word)]
            if numbers and len(split) > 1:
                split[numbers[-1]] = "#"
            series.setdefault(tuple(split), []).append(i)
    # A column of 0 and 1 for each choice of a question names nobody.
    cells = ({cell for i in each for cell in layout.cells[i]} - {""} for each in series.values())
    return [each for each, own in zip(series.values(), cells, strict=True) if own not in _FLAGS]


def _may_be_respondents(name: str, cells: list[str]) -> bool:
    """They may repeat, as in each wave or village, if the name or the numbering fits."""
    named = is_id_name(name) and set(words(name)) <= _RESPONDENTS
    return is_distinct(cells) or named or (not name.startswith("column ") and counts_anew(cells))


class _Answers:
    """What the sample has in some columns, read as names. Each array has one item a name."""

    def __init__(self, layout: Layout, columns: list[int], ids: Names) -> None:
        heading = layout.names[columns[0]]
        self.columns, self._ids, self.asked = columns, ids, is_nomination(heading)
        self._plural = self.asked and heading.casefold().endswith("s")
        cells = TextColumn.of(strings(cell for i in columns for cell in layout.cells[i]))
        places, names = ids.in_column(cells)
        real = ~ids.are_codes(names.values)[names.codes]
        filled, count = len(places) == len(cells.codes), len(layout.cells[0])
        places, self.names, self.rows = places[real], names[real], places[real] % count
        # Unused slots come last in a row. A 0 before a name is rather a node of an edge list.
        self.full = filled and (
            real.all() or not np.isin(places - count, places)[places >= count].all()
        )
        self.known = ids.known(names.values)[self.names.codes]
        self.alike = ids.coded_alike(names.values)[self.names.codes]
        listed = np.bincount(places)[places] > 1
        alone = np.isin(self.names.codes, self.names.codes[~listed])
        fitting = (self.known | self.alike | alone | self._plural)[listed]
        # 1,5 is a weight, and "Paris, TX" one place even where Paris is another.
        decimal = matching(cells.values, f"({NUMBER})?").all() and not (
            self.asked or heading.lower() == "to"
        )
        least = 0.6 if matching(cells.values, ".*,.*").any() else 0.5
        self.are_lists = bool(listed.any() and not decimal and fitting.mean() >= least)

    def name_nodes(self, respondents: list[str], keyed: bool, whole: bool) -> bool:
        """Whether these are nominations. `keyed` says that the respondents' heading means ids."""
        names, several = self.names, len(self.columns) > 1 or self.are_lists
        owners = positions(names.values, strings(respondents))[names.codes]
        if not len(owners) or np.mean(owners == self.rows) >= 0.5:
            return False
        if self._ids.numeric:
            # One column `friends` may count them.
            plausible = (several or (self.asked and not self._plural)) and not self._are_ratings()
        else:
            plausible = several or self.asked or keyed
        # Those who are named may have no row, or none among the first.
        worded = self.asked and not (self._ids.numeric or matching(names.values, NUMBER).any())
        like = self.alike | (worded and (not whole or self.known.any() or self.are_lists))
        trusted = several and (self.asked or (keyed and not whole and not self.full))
        return plausible and (self.known | (trusted & like)).mean() >= 0.5

    def _are_ratings(self) -> bool:
        """Answers on a scale are numbers like the ids, but few, and they repeat within a row."""
        distinct = np.unique([self.rows, self.names.codes], axis=1).shape[1]
        few = self.names.used().sum() <= min(11, len(self._ids.ids) / 2)
        return distinct < 0.9 * len(self.rows) or (few and not self.asked)


def _survey(key: int, series: list[list[int]], layout: Layout, whole: bool) -> list[_Answers]:
    """The answers that name the ids of column `key`, unless the table is a list of edges."""
    cells, keyed = layout.cells[key], is_id_name(layout.names[key])
    ids = Names(strings(set(cells)))
    answers = (_Answers(layout, columns, ids) for columns in series if key not in columns)
    found = [each for each in answers if each.name_nodes(cells, keyed, whole)]
    if ids.numeric and any(each.asked for each in found):
        # Numbers that all give, or that alternate with the names, rather rate those names.
        found = [a for a in found if a.asked or not (a.full or np.any(np.diff(a.columns) > 1))]
    count, full = sum(len(each.columns) for each in found), all(each.full for each in found)
    if not (is_distinct(cells) or layout.chosen("source")):
        slots = any(len(each.columns) > 1 for each in found) and not (full and count == 2)
        return found if slots or any(each.are_lists for each in found) else []
    grouped = any(column_names.is_grouping(name) and not is_property(name) for name in layout.names)
    personal = count > 1 and any(map(column_names.is_personal, layout.names))
    traits = personal or (grouped and all(each.asked for each in found))
    if (keyed and traits) or any(each.are_lists for each in found):
        return found
    # One column of names makes an edge list. So do full ones, if the key may just name the edges.
    if counts_up(cells):
        edges = full and (count == 2 or not keyed)
    else:
        edges = full and count == 2 and not all(each.known.mean() >= 0.5 for each in found)
    return [] if count == 1 or edges else found


def _matches(survey: list[_Answers], heading: str) -> int:
    return sum(int(answers.known.sum()) + 1 for answers in survey) * (1 + is_id_name(heading))
