"""A table with a row for every pair, in which a column says whether the two have a tie."""

import numpy as np

from msm_core.data.naming import LENGTHS, WEIGHTS, is_length, is_trip, words
from msm_core.data.pairs import is_two_sided, share_of_pairs
from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import UNSTATED, ReadReport, counted, shown
from msm_core.data.simple_graph import simple_edges
from msm_core.data.text_column import TextColumn, matching
from msm_core.data.values import NUMBER
from msm_core.readers.matrix_entries import is_symmetric
from msm_core.readers.tables import column_names
from msm_core.runtime.errors import InputError

_NO = r"(?i)-?0+([.,]0*)?(e[-+]?[0-9]+)?%?|false|no|n"
_YES = r"(?i)1([.,]0*)?|true|yes|y|x"
_UNKNOWN = r"(?i)|na|#?n/a|nan|null|none|<na>|[-.?]"
_ANY = f"{_NO}|{_YES}|{_UNKNOWN}|{NUMBER}%?"
_TIES = frozenset({"tie", "tied", "edge", "link", "linked", "connected", "adjacent", "exists"})
_OTHERS = LENGTHS | {"same", "diff", "layer", "wave", "round", "id", "type", "sign", "key"}
_OTHERS |= {"km", "meters", "metres", "miles", "dist", "transfers", "oneway", "reversed"}
# What a column's name says, the likeliest tie first: `tie`, `advice_tie`, `weight`, or nothing.
_TIE, _RELATION, _WEIGHT, _UNNAMED = range(4)


def find_tie_column(raw: RawNetwork, names: list[str], report: ReadReport) -> str | None:
    """The one of these edge columns whose zeros mean no tie, if there is one."""
    columns = raw.edge_columns
    if any(map(is_trip, names)) or (any(map(is_length, names)) and is_two_sided(raw)):
        # Among trips, 0 minutes or 0 transfers is a trip too.
        names = [name for name in names if _rank(name) <= _RELATION]
    names = sorted((name for name in names if _may_be_ties(name, columns[name])), key=_rank)
    zeros = {name: _count_zeros(raw, columns[name]) for name in names}
    names = [name for name in names if zeros[name] or _rank(name) < _UNNAMED]
    if not names or not zeros[names[0]]:
        return None
    name, rank, column = names[0], _rank(names[0]), columns[names[0]]
    # One zero among many values may be a count that starts at 0.
    coded, written = zeros[name] > 1 or _is_binary(column), matching(column.values, _NO).any()
    likely = rank == _RELATION or ((coded or rank == _WEIGHT) and _lists_pairs_once(raw))
    share = share_of_pairs(raw) if likely else 0
    if (rank == _TIE and coded and written) or share >= (0.7 if rank <= _RELATION else 0.9):
        rivals = "".join(f" Or give {other!r} the role 'tie'." for other in names[1:2])
        report.warnings.append(
            f"Column {name!r} was taken to say which pairs have a tie. If every row is an edge, "
            f"give it the role 'edge'.{rivals}"
        )
        return name
    if (rank < _UNNAMED or share >= 0.5) and written:
        report.warnings.append(
            f"Column {name!r} has a zero in {counted(zeros[name], 'row')}, read as edges all the "
            "same. If that means no tie, give the column the role 'tie'."
        )
    return None


def keep_ties(raw: RawNetwork, name: str, report: ReadReport) -> None:
    """Drops the rows without a tie. As in a matrix, ordered pairs that disagree are directed."""
    column, lines = raw.edge_columns[name], raw.lines
    assert lines is not None
    for row in np.flatnonzero(~matching(column.values, _ANY)[column.codes])[:1]:
        raise InputError(
            f"Column {name!r} has {shown(column.at(row))} on line {lines[row]}. A tie is a number, "
            "yes or no, or true or false."
        )
    no, unknown = (matching(column.values, each)[column.codes] for each in (_NO, _UNKNOWN))
    apart = raw.sources != raw.targets
    if len(gaps := lines[unknown & apart]) and no.any():
        report.warnings.append(
            f"Column {name!r} has a missing value in {counted(len(gaps), 'row')}, first on line "
            f"{gaps[0]}; read as no tie."
        )
    report.edge_file.skip("no-tie row", np.count_nonzero(no | unknown))
    ordered = len(_distinct(raw, directed=True)) > 1.1 * len(_distinct(raw, directed=False))
    raw.keep_edges(~(no | unknown))
    if ordered and raw.reason == UNSTATED:
        arcs = _distinct(raw, directed=True)
        raw.arcs = not is_symmetric(raw.sources[arcs], raw.targets[arcs], None)
        raw.reason = f"the ties in column {name!r} are {'not ' * raw.arcs}all mutual"
    if _is_binary(column):
        del raw.edge_columns[name]


def _rank(name: str) -> int:
    split = set(words(name)) - {"is", "has"}
    if len(split) == 1 and split <= _TIES:
        return _TIE
    if column_names.is_nomination(name) or split & _TIES:
        return _RELATION
    return _WEIGHT if split & WEIGHTS else _UNNAMED


def _may_be_ties(name: str, column: TextColumn) -> bool:
    other = column_names.is_time(name) or column_names.is_grouping(name)
    other = other or not _OTHERS.isdisjoint(words(name))
    return not other and bool(matching(column.values[:100], _ANY).all())


def _is_binary(column: TextColumn) -> bool:
    return bool(matching(column.values.filter(column.used()), f"{_NO}|{_YES}|{_UNKNOWN}").all())


def _count_zeros(raw: RawNetwork, column: TextColumn) -> int:
    """Beside nothing but ones or crosses, a blank counts too."""
    zeros = matching(column.values, _NO)
    if not zeros.any() and _is_binary(column):
        zeros = matching(column.values, _UNKNOWN)
    rows = zeros[column.codes]
    return 0 if rows.all() else int(np.count_nonzero(rows & (raw.sources != raw.targets)))


def _distinct(raw: RawNetwork, directed: bool) -> np.ndarray:
    return simple_edges(raw.sources, raw.targets, directed)


def _lists_pairs_once(raw: RawNetwork) -> bool:
    """As a table of pairs does, unlike a log. Fewer than six rows tell nothing."""
    once = len(_distinct(raw, directed=True)) == np.count_nonzero(raw.sources != raw.targets)
    return bool(once) and len(raw.sources) >= 6
