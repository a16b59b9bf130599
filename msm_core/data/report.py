"""What the reader guessed and dropped."""

from dataclasses import asdict, dataclass, field
from typing import Any, SupportsInt

from msm_core.data.read_options import FORMATS, SEPARATORS, ReadOptions, RegionOptions
from msm_core.runtime.errors import listing

PREVIEW_ROWS = 8
UNSTATED = "the file does not say otherwise"


def counted(count: SupportsInt, noun: str) -> str:
    """As in `1 row` and `2,000 rows`."""
    return f"{int(count):,} {noun}{'' if count == 1 else 's'}"


def shown(text: str, most: int = 60) -> str:
    """A piece of the file, quoted and cut short, for a message."""
    return repr(text if len(text) <= most else text[:most] + "…")


@dataclass
class FileReport:
    """How one file, or one sheet, was read. A field that does not apply to its format is None.

    `preview` holds the first data rows under `columns`, and `roles` what each column of a table
    was taken for: a key of `ROLES`, or "id". `head` holds the first lines as they stand in the
    file. `skipped` counts the lines left out, by kind, such as "comment line". `decimal` is the
    decimal mark of its numbers, if they are text and have one.
    """

    name: str = ""
    format: str | None = None
    packing: str | None = None
    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    sheet: str | None = None
    sheets: list[str] = field(default_factory=list)
    columns: list[str] = field(default_factory=list)
    preview: list[list[str]] = field(default_factory=list)
    head: list[str] = field(default_factory=list)
    skipped: dict[str, int] = field(default_factory=dict)
    roles: list[str] = field(default_factory=list)
    decimal: str | None = None

    def skip(self, kind: str, count: SupportsInt = 1) -> None:
        if count:
            self.skipped[kind] = self.skipped.get(kind, 0) + int(count)

    def lines(self, role: str) -> list[str]:
        separator = self.separator if self.separator in SEPARATORS else repr(self.separator)
        facts = [
            FORMATS.get(self.format or "", self.format),
            self.packing and f"{self.packing} file",
            self.sheet and f"sheet {self.sheet!r}",
            self.encoding and f"encoding {self.encoding}",
            self.separator and f"separator {separator}",
            self.decimal and f"decimal {self.decimal}",
            {True: "header row", False: "no header row", None: None}[self.header],
        ]
        lines = [f"{role} {self.name!r}: {', '.join(filter(None, facts)) or 'a table'}."]
        if self.skipped:
            kinds = ", ".join(counted(count, kind) for kind, count in self.skipped.items())
            lines.append(f"Skipped in the {role.lower()}: {kinds}.")
        return lines


@dataclass
class ReadReport:
    """Every guess and drop of one reading.

    `options` are the overrides that were given. `warnings` are the guesses that the file could
    not settle, which a user should check; `notes` are the other changes. `without_value` counts,
    for each node column, the nodes that have no value in it. `direction_hint` says why a file that
    was read as undirected may be directed. `two_valued` has the edge columns in which the two
    directions of some pair disagree, each with an example. `left_out` has the ids of the rows that
    were taken for totals, labels or footnotes. `unsure_roles` says that the evidence for the ends
    of the edges is weak, so that the user should confirm them.
    """

    options: ReadOptions = field(default_factory=ReadOptions)
    edge_file: FileReport = field(default_factory=FileReport)
    node_file: FileReport | None = None
    source_column: str | None = None
    target_column: str | None = None
    layer_column: str | None = None
    id_column: str | None = None
    directed: bool = False
    direction_reason: str = UNSTATED
    loops: int = 0
    repeats: int = 0
    without_value: dict[str, int] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    direction_hint: str | None = None
    two_valued: dict[str, str] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)
    unsure_roles: bool = False

    def __post_init__(self) -> None:
        self.edge_lines: Any = None
        """The line of the file that each edge came from. It is no field, so it is not stored."""

    def repeats_with_other_values(self, column: str) -> list[str]:
        """The note, if any, that repeated edges disagree in this column."""
        return [note for note in self.notes if note.startswith(f"Column {column!r} has another ")]

    def doubt_roles(self, warning: str) -> None:
        """Warns that other columns may be the ends of the edges."""
        self.warnings.append(warning)
        self.unsure_roles = True

    def lines(self) -> list[str]:
        """The whole report as plain sentences, the warnings last.

        Example:
            >>> from io import BytesIO
            >>> from msm_core import read_network
            >>> read_network(BytesIO(b"from;to\\na;b\\nb;a")).report.lines()[-1]
            'Merged 1 repeated edge.'
        """
        lines = self.edge_file.lines("Network file")
        if self.source_column is not None:
            roles = zip(self.edge_file.columns, self.edge_file.roles, strict=False)
            ends = [name for name, role in roles if role in ("target", "nominee")]
            to = listing(ends) if ends else repr(self.target_column)
            lines.append(f"Edges run from column {self.source_column!r} to {to}.")
        if self.layer_column is not None:
            lines.append(f"Layers are in column {self.layer_column!r}.")
        lines.append(f"{'Directed' if self.directed else 'Undirected'}: {self.direction_reason}.")
        lines += filter(None, [self.direction_hint])
        if self.loops:
            lines.append(f"Dropped {counted(self.loops, 'self-loop')}.")
        if self.repeats:
            lines.append(f"Merged {counted(self.repeats, 'repeated edge')}.")
        if self.node_file:
            lines += self.node_file.lines("Node table")
            lines.append(f"Node ids are in column {self.id_column!r}.")
        if self.without_value:
            lines.append(f"Node columns: {listing(self.without_value, 20)}.")
        lines += [
            f"No value in column {name!r} for {counted(count, 'node')}: in no group by default."
            for name, count in self.without_value.items()
            if count
        ]
        return lines + self.notes + self.warnings

    def to_dict(self) -> dict[str, Any]:
        return {**asdict(self), "options": self.options.to_dict()}


@dataclass
class RegionReport(ReadReport):
    """`files` has each file by its role, and `used` the value that stood for each option."""

    options: RegionOptions = field(default_factory=RegionOptions)
    files: dict[str, FileReport] = field(default_factory=dict)
    used: dict[str, str] = field(default_factory=dict)

    def lines(self) -> list[str]:
        lines = [e for role, file in self.files.items() for e in file.lines(role.capitalize())]
        lines += [text.format(self.used[key]) for key, text in _USED.items() if key in self.used]
        return lines + self.notes + self.warnings


_USED = {
    "place_id": "The places' ids are in column {!r}.",
    "site_id": "The sites' ids are in column {!r}.",
    "outline_id": "The outlines have those of the places in column {!r}.",
    "place_column": "The trips have their places in {!r}.",
    "site_column": "The trips have their sites in {!r}.",
    "distance_column": "Their distances are in column {!r}.",
    "unit": "The unit of distance is {!r}.",
}
