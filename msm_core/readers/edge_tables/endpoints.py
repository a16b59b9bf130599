"""Which two columns of a table of edges are the endpoints."""

from itertools import combinations

from msm_core.data.repeated_ids import is_place
from msm_core.data.report import ReadReport
from msm_core.data.values import is_number
from msm_core.readers.edge_tables.layout import MOST_CANDIDATES, Layout
from msm_core.readers.refusals import one_column
from msm_core.readers.tables import column_names
from msm_core.readers.tables.sample_rows import counts_up
from msm_core.runtime.errors import InputError, listing


def find_endpoints(layout: Layout, layer: str | None, report: ReadReport) -> tuple[int, int]:
    """As the user says, or else the header, or else the content. The `layer` column is neither."""
    source, target = layout.chosen("source"), layout.chosen("target", "nominee")
    taken = layout.given.keys() - {*source, *target}
    if source and target:
        return source[0], target[0]
    if (named := layout.named) and taken.isdisjoint(named[:2]):
        guess = [named.source, named.target]
    else:
        free = [i for i in layout.usable if not layout.is_called(i, layer)]
        free = [i for i in free if i not in layout.bookkeeping]
        guess = _by_content(free, layout, report) if len(free) > 1 or not taken else []
    spare = [i for i in guess if i not in layout.given]
    if not spare:
        raise InputError("An edge needs two columns. Set the source and target columns.")
    return (source or spare)[0], (target or spare[::-1])[0]


def overlap(first: list[str], second: list[str]) -> float:
    """The share of the values in either column that are in both."""
    a, b = set(first) - {""}, set(second) - {""}
    return len(a & b) / max(len(a | b), 1)


def _by_content(usable: list[int], layout: Layout, report: ReadReport) -> list[int]:
    """The first two columns, unless two others share their values and these do not."""
    if len(usable) < 2:
        raise one_column()
    names, columns = layout.names, layout.cells
    likely = [i for i in usable if not column_names.is_property(names[i])]
    lead = names[likely[0]] if len(likely) > 2 else ""
    if column_names.is_time(lead) or (
        is_place(lead) and overlap(*(columns[i] for i in likely[1:3]))
    ):
        del likely[0]
    likely = (likely if len(likely) >= 2 else usable)[:MOST_CANDIDATES]

    def shared(a: int, b: int) -> float:
        return overlap(columns[a], columns[b])

    chosen = likely[:2]
    if not shared(*chosen):
        numeric = {i for i in likely[2:] if all(map(is_number, filter(None, columns[i])))}
        pairs = [(a, b) for a, b in combinations(likely, 2) if shared(a, b) >= 0.2]
        pairs = [pair for pair in pairs if not numeric & set(pair) or shared(*pair) >= 0.5]
        chosen = list(pairs[0]) if pairs and pairs[0][0] in likely[:2] else chosen
    asked = [i for i in likely[1:] if column_names.is_nomination(names[i]) and shared(likely[0], i)]
    if len(asked) == 1 and chosen[0] == likely[0] and not column_names.is_role(names[chosen[1]]):
        chosen[1] = asked[0]
    others = [i for i in likely if i not in chosen]
    # Under a header, any other column that shares values with the two may be an end instead.
    rivals = layout.header and any(shared(i, end) >= 0.2 for i in others for end in chosen)
    numbered = len(columns[0]) > 3 and counts_up(columns[chosen[0]])
    doubtful = others and (chosen != likely[:2] or not shared(*chosen) or numbered or rivals)
    if doubtful or any(column_names.is_property(names[i]) for i in chosen):
        instead = f" Other candidates: {listing(names[i] for i in others)}." if others else ""
        report.doubt_roles(
            f"No column is named as an endpoint; {names[chosen[0]]!r} and {names[chosen[1]]!r} "
            f"were taken.{instead} If that is wrong, set the source and target columns."
        )
    return chosen
