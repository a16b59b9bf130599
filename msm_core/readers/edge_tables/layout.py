"""Where a table of edges starts, and the role of each of its columns."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from msm_core.data.report import ReadReport
from msm_core.data.values import are_moments, is_number
from msm_core.readers.edge_tables.header import find_edge_header
from msm_core.readers.tables import column_names
from msm_core.readers.tables.delimited import Table
from msm_core.readers.tables.sample_rows import Row, counts_up, likely_data
from msm_core.runtime.errors import InputError, listing

MOST_CANDIDATES = 12
_ENDS = ("source", "target", "nominee")


@dataclass
class Layout:
    """Edges stand from line `start` on. `cells` has each column's part of the sample.

    `indexes` are the columns of row numbers, and `given` the roles that the user set. A shape
    makes its guess and calls `assign`, which fills `roles`.
    """

    header: Row | None
    start: int
    names: list[str]
    cells: list[list[str]]
    indexes: list[int]
    given: dict[int, str]
    roles: list[str]

    def having(self, *roles: str) -> list[int]:
        return [i for i, role in enumerate(self.roles) if role in roles]

    def chosen(self, *roles: str) -> list[int]:
        """The columns to which the user gave one of these roles."""
        return sorted(i for i, role in self.given.items() if role in roles)

    def is_called(self, column: int, name: str | None) -> bool:
        return (name or "").casefold() in (self.names[column].casefold(), str(column + 1))

    @property
    def usable(self) -> list[int]:
        """The columns that have values, are no row numbers, and may be endpoints for the user."""
        free = (i for i in range(len(self.names)) if self.given.get(i, "source") in _ENDS)
        return [i for i in free if any(self.cells[i]) and i not in self.indexes]

    @cached_property
    def bookkeeping(self) -> set[int]:
        """The columns of times and of a survey tool's own fields, if two others are left."""
        found = {i for i, name in enumerate(self.names) if column_names.is_bookkeeping(name)}
        found |= {i for i, cells in enumerate(self.cells) if are_moments(cells)}
        left = [i for i in set(self.usable) - found if not column_names.is_property(self.names[i])]
        return found if len(left) > 1 else set()

    @cached_property
    def named(self) -> column_names.Endpoints | None:
        """The columns that the header names as the ends. A `start` that holds times is none."""
        cells = enumerate(self.header.cells if self.header else [])
        return column_names.endpoint_columns(["" if i in self.bookkeeping else c for i, c in cells])

    @property
    def source(self) -> int:
        return self.having("source")[0]

    @property
    def target(self) -> int:
        """A table that has both ends in one column has no other for the target."""
        return [*self.having("target", "nominee"), self.source][0]

    def set_role(self, role: str, *names: str) -> None:
        """For a role that only all the rows can tell."""
        self.roles[:] = [
            role if n in names else r for n, r in zip(self.names, self.roles, strict=True)
        ]

    def assign(self, guessed: Mapping[int, str], report: ReadReport) -> None:
        """The user's roles go before the guessed ones. Other columns are values of the edges."""
        roles = dict.fromkeys(self.indexes, "skip") | dict(guessed) | self.given
        self.roles[:] = [roles.get(i, "edge") for i in range(len(self.names))]
        if not self.having("source"):
            raise InputError("No column is left in which the edges start. Set the source column.")
        if self.source != self.target:
            report.source_column = self.names[self.source]
            report.target_column = self.names[self.target]
        if numbers := [self.names[i] for i in self.indexes if self.roles[i] == "skip"]:
            report.notes.append(f"Left out as row numbers: {listing(numbers)}.")


def find_layout(table: Table, report: ReadReport | None = None) -> Layout:
    """Without a report, the user's roles and the doubts about the header are left aside."""
    report = report or ReadReport()
    header, rows = find_edge_header(table, report)
    if not rows:
        raise table.without_rows("The file has a header but no edges.")
    names, body = table.name_columns(header, rows), likely_data(rows)
    cells = [[row.cell(i) for row in body] for i in range(len(names))]
    report.edge_file.roles = roles = ["edge"] * len(names)
    given = _given_roles(names, report)
    return Layout(header, rows[0].line, names, cells, _indexes(header, cells), given, roles)


def _given_roles(names: list[str], report: ReadReport) -> dict[int, str]:
    options = report.options
    ends = [(options.source_column, "source"), (options.target_column, "target")]
    given: dict[int, str] = {}
    for name, role in [*ends, *options.roles.items()]:
        if (
            name is not None
            and given.setdefault(column_names.find_column(name, names), role) != role
        ):
            raise InputError(f"Column {name!r} has two roles; give them to different columns.")
    for role in ("source", "target", "tie"):
        if len(columns := [names[i] for i in given if given[i] == role]) > 1:
            raise InputError(
                f"Only one column can be the {role}, not {listing(columns)}. Columns in which a "
                "row names several others have the role 'nominee'."
            )
    return given


def _indexes(header: Row | None, columns: list[list[str]]) -> list[int]:
    """The leading columns that only number the rows."""
    found: list[int] = []
    for i, cells in enumerate(columns):
        if sum(map(any, columns[i + 1 : i + MOST_CANDIDATES])) < 2:
            break
        if header is None:
            texts = not any(is_number(cell) for rest in columns[i + 1 : i + 3] for cell in rest)
            index = len(cells) > 1 and counts_up(cells) and texts
        else:
            name = header.cell(i)
            numbering = counts_up(cells) or len(set(cells)) == 1
            others = [cell for cell in header.cells[i + 1 :] if not column_names.is_property(cell)]
            numbered = column_names.is_index_name(name) and numbering
            index = (column_names.is_unnamed(name) or numbered) and len(others) >= 2
        if any(cells) and not index:
            break
        found += [i] * any(cells)
    return found
