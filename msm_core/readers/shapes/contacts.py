"""A list of contacts without a header: a time, two ids, and perhaps the group of each."""

import re
from math import gcd

from msm_core.data.raw_network import RawNetwork
from msm_core.data.report import ReadReport
from msm_core.readers.edge_tables.assembly import assemble, checked_rows
from msm_core.readers.edge_tables.endpoints import overlap
from msm_core.readers.edge_tables.layout import find_layout
from msm_core.readers.tables.delimited import Table
from msm_core.runtime.errors import InputError

_CLOCK = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[./]\d\d?[./]\d{4}.*|.*\d:\d\d.*")
_EPOCH = re.compile(r"[12]\d{9}(\d{3}|\.\d+)?|\d{9}")


def fits(table: Table) -> bool:
    layout = find_layout(table)
    if layout.header or len(layout.names) < 3 or 0 in layout.indexes:
        return False
    times, first, second = layout.cells[:3]
    if all(map(_CLOCK.fullmatch, times)):
        return not any(map(_CLOCK.fullmatch, first + second))
    times = list(map(_digits, times))
    shared, astray = overlap(first, second), overlap(times, first + second)
    steps = [int(time) for time in times if re.fullmatch(r"[0-9]{1,18}", time)]
    rising = len(steps) == len(times) and steps == sorted(steps) and steps[0] < steps[-1]
    if all(map(_EPOCH.fullmatch, times)) and not any(map(_EPOCH.fullmatch, first)):
        return shared > 0 or (rising and steps[-1] < 1.02 * steps[0])
    # Other times rise in steps of a sensor's interval, or stand beside two columns of the same ids.
    rated = all(len(cell) == 1 for cell in second)
    if not rising or shared <= 2 * astray or (rated and len(set(steps)) < 3):
        return False
    return _interval(times) > max(4, _interval(first)) or (shared >= 0.2 and not (rated or astray))


def _digits(time: str) -> str:
    """A spreadsheet shows a long number with its thousands parted, or with an exponent."""
    if re.fullmatch(r"\d(\.\d+)?E\+\d\d", time):
        return f"{float(time):.0f}"
    return re.sub(r"\D", "", time) if re.fullmatch(r"\d{1,3}([,.\s]\d{3}){2,}", time) else time


def _interval(cells: list[str]) -> int:
    numbers = [int(cell) for cell in cells if re.fullmatch(r"[0-9]{1,18}", cell)]
    return gcd(*(number - numbers[0] for number in numbers))


def read(table: Table, report: ReadReport) -> RawNetwork:
    layout = find_layout(table, report)
    if len(layout.names) < 3:
        raise InputError("A contact list has three columns or more: a time and two ids.")
    if layout.header is None:
        grouped = len(layout.names) == 5 and overlap(layout.cells[3], layout.cells[4]) > 0
        groups = ["source group", "target group"] if grouped else []
        layout.names[: 3 + len(groups)] = ["time", "source", "target", *groups]
    if layout.header is None and not report.options.format:
        report.doubt_roles(
            "The first column was taken for times, and the next two for the ids. If that is "
            "wrong, set the source and target columns."
        )
    layout.assign({1: "source", 2: "target"}, report)
    report.source_column, report.target_column = table.file.columns[1:3]
    return assemble(checked_rows(table, layout, report), table, layout, report)
