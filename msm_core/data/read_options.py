"""What the user can say about a file when the reader's guess is wrong."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from typing import Any, Self

from msm_core.runtime.errors import InputError, listing

# The registry. Each key is a value of the option `format`, and the name of the file that reads it.
TABLE_SHAPES = {
    "edges": "Edge list",
    "contacts": "Contact list",
    "nominations": "Nominations",
    "cytoscape": "Cytoscape edge table",
    "neo4j": "Neo4j export",
    "matrix": "Adjacency matrix",
}
FILE_FORMATS = {
    "graphml": "GraphML",
    "gml": "GML",
    "gexf": "GEXF",
    "pajek": "Pajek",
    "mtx": "Matrix Market",
    "json": "Node-link JSON",
    "metis": "METIS",
    "sif": "Cytoscape SIF",
}
FORMATS = TABLE_SHAPES | FILE_FORMATS
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "spaces": " "}
DECIMALS = {"point": ".", "comma": ","}
# What a column of a table of edges can be.
ROLES = {
    "source": "Source",
    "target": "Target",
    "nominee": "Nominees",
    "tie": "Tie (0 is none)",
    "edge": "Edge value",
    "node": "Node value",
    "skip": "Left out",
}
_KINDS: dict[str, tuple[Any, str]] = {
    "str": (str, "text"),
    "bool": (bool, "True or False"),
    "int": (int, "a whole number"),
}


@dataclass(frozen=True)
class ReadOptions:
    """Overrides of the reader's guesses; None leaves a choice to the reader.

    A column is given by its name, or by its position counted from 1, as in "2". A separator is
    a key of `SEPARATORS` or one character. `skip_rows` counts physical lines at the top.
    `roles` gives columns a key of `ROLES`, as a mapping or as texts such as "friend=nominee".
    `decimal` is a key of `DECIMALS`, or its mark. `keep_rows` has the ids of rows that are nodes,
    although they look like totals, labels or footnotes.
    """

    format: str | None = None
    directed: bool | None = None
    encoding: str | None = None
    separator: str | None = None
    header: bool | None = None
    skip_rows: int | None = None
    comments: bool | None = None
    sheet: str | None = None
    source_column: str | None = None
    target_column: str | None = None
    node_encoding: str | None = None
    node_separator: str | None = None
    node_header: bool | None = None
    node_skip_rows: int | None = None
    node_sheet: str | None = None
    id_column: str | None = None
    missing_values: tuple[str, ...] = ()
    keep_incomplete: bool = False
    roles: dict[str, str] = field(default_factory=dict, hash=False)
    na_is_id: bool | None = None
    decimal: str | None = None
    keep_rows: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        for each in fields(self):
            name, value = each.name, getattr(self, each.name)
            if name in ("missing_values", "keep_rows"):
                values = [value] if isinstance(value, str | int | float) else value or ()
                value = tuple(map(str, values))
            elif name == "roles":
                value = _roles(value or {})
            elif name == "decimal" and value is not None:
                value = _decimal(value)
            elif (name == "crs" and value is not None) or (
                name.endswith(("_column", "_id")) and type(value) is int
            ):
                value = str(value)
            elif value is not None:
                _check(name, value, str(each.type).split()[0])
            object.__setattr__(self, name, value)

    @classmethod
    def names(cls) -> list[str]:
        return [each.name for each in fields(cls)]

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """Options from their names, refusing a name that is none."""
        names = cls.names()
        if unknown := [name for name in values if name not in names]:
            raise InputError(
                f"Unknown read option {listing(unknown)}. Options: {listing(names, len(names))}."
            )
        return cls(**values)

    def to_dict(self) -> dict[str, Any]:
        """The options that differ from the defaults, as keywords of `read_network`."""
        defaults = asdict(type(self)())
        return {name: value for name, value in asdict(self).items() if value != defaults[name]}


@dataclass(frozen=True)
class RegionOptions(ReadOptions):
    """The overrides of `read_region`. Those for text and numbers hold for all of its files."""

    place_id: str | None = None
    site_id: str | None = None
    outline_id: str | None = None
    place_column: str | None = None
    site_column: str | None = None
    distance_column: str | None = None
    unit: str | None = None
    x_column: str | None = None
    y_column: str | None = None
    crs: str | None = None
    place_layer: str | None = None
    site_layer: str | None = None
    travel_layer: str | None = None
    street_layer: str | None = None
    outline_layer: str | None = None

    @classmethod
    def names(cls) -> list[str]:
        own = super().names()[len(ReadOptions.names()) :]
        return [*own, "encoding", "separator", "decimal", "missing_values", "keep_rows"]


def _decimal(given: Any) -> str:
    for name, mark in DECIMALS.items():
        if str(given).lower() in (name, mark):
            return name
    raise InputError(f"The decimal mark is 'point' or 'comma', not {given!r}.")


def _roles(given: Any) -> dict[str, str]:
    if not isinstance(given, Mapping):
        texts = given if isinstance(given, list | tuple) else [given]
        given = dict(str(text).rpartition("=")[::2] for text in texts)
    for column, role in given.items():
        if column == "" or str(role) not in ROLES:
            raise InputError(
                f"Cannot give the column {column!r} the role {role!r}. Write COLUMN=ROLE, with one "
                f"of the roles {listing(ROLES)}."
            )
    return {str(column): role for column, role in given.items()}


def _check(name: str, value: Any, kind: str) -> None:
    wanted, words = _KINDS[kind]
    if type(value) is not wanted:
        raise InputError(f"The read option {name} must be {words}, not {value!r}.")
    if kind == "int" and value < 0:
        raise InputError(f"The read option {name} cannot be negative.")
    if name == "format" and value not in FORMATS:
        raise InputError(f"Unknown format {value!r}. Formats: {listing(FORMATS, len(FORMATS))}.")
    if name.endswith("separator"):
        separator_character(value)


def separator_character(separator: str) -> str:
    """The character for a separator's name; a space stands for any run of spaces and tabs."""
    character = {**SEPARATORS, "space": " ", "\\t": "\t"}.get(separator.lower(), separator)
    if len(character) != 1 or not character.isascii() or character in '"\r\n\0':
        raise InputError(
            f"The separator {separator!r} is neither one ASCII character nor one of "
            f"{listing(SEPARATORS)}."
        )
    return character
