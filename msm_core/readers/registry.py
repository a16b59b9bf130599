"""The readers of the formats and table shapes that `FORMATS` names, and the choice among them."""

from collections.abc import Iterable
from importlib import import_module
from typing import Protocol, TypeVar, cast

from msm_core.data.raw_network import RawNetwork
from msm_core.data.read_options import FILE_FORMATS, TABLE_SHAPES, ReadOptions
from msm_core.data.report import ReadReport
from msm_core.readers.files.text_file import TextFile
from msm_core.readers.files.unsupported import refuse_known_text
from msm_core.readers.tables.delimited import Table

Input = TypeVar("Input", TextFile, Table, contravariant=True)


class Reader(Protocol[Input]):
    """A module of `formats`, which takes a text, or of `shapes`, which takes a table."""

    def fits(self, source: Input, /) -> bool:
        """Judges by the start alone. It may refuse what it knows and cannot read."""

    def read(self, source: Input, report: ReadReport, /) -> RawNetwork:
        """Reads it all, and reports each guess. The user may ask for it where it does not fit."""


def _readers(package: str, names: Iterable[str]) -> dict[str, Reader]:
    return {
        name: cast(Reader, import_module(f"msm_core.readers.{package}.{name}")) for name in names
    }


FORMAT_READERS: dict[str, Reader[TextFile]] = _readers("formats", FILE_FORMATS)
SHAPE_READERS: dict[str, Reader[Table]] = _readers("shapes", TABLE_SHAPES)


def find_format(text: TextFile) -> str | None:
    """The first format that fits, or None for a table."""
    for name, reader in FORMAT_READERS.items():
        if reader.fits(text):
            return name
    refuse_known_text(text.opening, text.content.suffix)
    return None


def find_shape(table: Table, options: ReadOptions) -> str:
    """The last shape that fits, since later ones are more special, unless the user's roles tell."""
    roles = set(options.roles.values())
    if "nominee" in roles:
        return "nominations"
    if options.format in SHAPE_READERS:
        return options.format
    if options.target_column or "target" in roles:
        return "edges"
    names = list(SHAPE_READERS)
    if options.source_column or "source" in roles:
        names = ["nominations"]
    elif table.hints.layer:
        names = [name for name in names if name not in ("matrix", "contacts")]
    return next((name for name in reversed(names) if SHAPE_READERS[name].fits(table)), "edges")
