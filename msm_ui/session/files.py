"""A visitor's uploaded files, kept so that one can be replaced or read again in another way."""

from __future__ import annotations

import io
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from msm_core import InputError, Network
from msm_core.analysis.record import Origin
from msm_core.data.dataset import Dataset
from msm_core.readers import FileReport, ReadReport
from msm_ui.session import rebuilding

Data = TypeVar("Data", bound=Dataset)
_ENDS = ("source", "target", "nominee")
# After a change of one of these overrides, the columns may have other names.
_RENAMING = ("format", "encoding", "separator", "header", "skip_rows", "comments", "sheet")
# These say what the data means, and hold however the file is laid out.
_MEANING = ("directed", "keep_incomplete", "na_is_id", "missing_values", "keep_rows")
_OF_BOTH_FILES = {"missing_values", "decimal", "keep_rows"}
_ENCODINGS = {"encoding", "node_encoding"}


@dataclass(frozen=True)
class File:
    name: str
    content: bytes | Network
    """A workspace file holds no uploads. There it is the network that was read from this file."""


@dataclass(eq=False)
class Upload:
    """Files by role, "edges" or "nodes", and how their last reading went."""

    files: dict[str, File] = field(default_factory=dict)
    overrides: dict[str, Any] = field(default_factory=dict)
    inherited: frozenset[str] = frozenset()
    """The overrides that a new file took from the one before it. They may not fit."""
    unread: bool = False
    refusal: InputError | None = None
    confirming: bool = False
    """Whether the user has yet to confirm the ends of the edges, which takes several changes."""
    loaded: dict[str, File] = field(default_factory=dict)
    """The files of the last reading that worked."""
    layouts: dict[str, tuple[list[str], dict[str, Any]]] = field(default_factory=dict)
    """By role, the columns and the overrides of the last file that could be read."""

    @classmethod
    def of(cls, data: Dataset | None, origin: Origin) -> Upload:
        """For data whose files are not at hand, as after opening a workspace."""
        upload = cls()
        if origin.kind == "file" and data is not None and (report := data.report):
            upload.overrides = report.options.to_dict()
            for name, value in rebuilding.NODE_OVERRIDES.items() if origin.rebuilt else ():
                if upload.overrides.get(name) == value:
                    del upload.overrides[name]
            if isinstance(data, Network):
                data = rebuilding.without(data, origin.made_columns)
                names = {"edges": origin.name, "nodes": origin.node_file}
                upload.files = {role: File(name, data) for role, name in names.items() if name}
                upload.loaded = dict(upload.files)
            upload._note_layouts(report, upload.files or ["edges"])
        return upload

    def as_loaded(self) -> Upload:
        """A copy without what has been changed since the last reading that worked."""
        overrides = {name: v for role in self.loaded for name, v in self.layouts[role][1].items()}
        return type(self)(dict(self.loaded), overrides, loaded=self.loaded, layouts=self.layouts)

    def has(self, role: str) -> bool:
        """Whether the file itself is at hand, so that it can be read in another way."""
        file = self.files.get(role) or self.files.get("edges")  # A workbook can hold both tables.
        return file is not None and isinstance(file.content, bytes)

    def set_file(self, role: str, file: File | None) -> None:
        """Takes or removes a file. A new one starts with the overrides of the one before."""
        stale = set(self._own(role, self.overrides))
        self.files.pop(role, None)
        taken = {}
        if file is not None:
            self.files[role] = file
            stale |= set(self._own(role, self.overrides))
            taken = self._own(role, self.layouts.get(role, ([], {}))[1])
        self.overrides = {k: v for k, v in self.overrides.items() if k not in stale} | taken
        self.inherited = (self.inherited - stale) | frozenset(taken)
        self.unread, self.refusal, self.confirming = "edges" in self.files, None, False

    def override(self, name: str, value: Any) -> None:
        """Replaces one of the reader's guesses; None leaves it to the reader again."""
        self.overrides.pop(name, None)
        if name.removeprefix("node_") in _RENAMING:
            self.overrides.pop("id_column" if _of_nodes(name) else "roles", None)
        if value not in (None, "", [], {}):
            self.overrides[name] = value
        self.inherited -= {name}
        self.unread = True

    def set_role(self, column: str, role: str, roles: dict[str, str]) -> None:
        """Gives a column of the network file a role. `roles` has the present ones."""
        given, old = dict(self.overrides.get("roles", {})), roles[column]
        if role in _ENDS or old in _ENDS:
            # The other ends stay where they are, which a new guess would not promise.
            given |= {name: held for name, held in roles.items() if held in _ENDS}
        replaced = {"target": ("target", "nominee"), "source": ("source",), "tie": ("tie",)}
        swap = {old, role} == {"source", "target"}
        for name in (name for name, held in roles.items() if held in replaced.get(role, ())):
            given[name] = old if swap else "edge"
        self.override("roles", given | {column: role})

    def confirm(self, file: FileReport) -> None:
        """Makes the reader's guess at the ends of the edges the user's own choice."""
        self.confirming = False
        if file.format == "contacts":
            self.override("format", file.format)
        else:
            ends = {
                n: role for n, role in zip(file.columns, file.roles, strict=False) if role in _ENDS
            }
            self.override("roles", self.overrides.get("roles", {}) | ends)

    def read(self, reader: Callable[..., Data], old: Data | None) -> Data | None:
        """The data in the files, or None with the reason in `refusal`.

        An inherited override is given up if the new data has no node of the `old`. One about the
        layout is also given up if it does not lead to the columns that it was set for.
        """
        data = self._attempt(reader)
        report = getattr(self.refusal or data, "report", None) or ReadReport()
        unfit = set(self.inherited)
        if data is None or (old is not None and not set(old.ids).isdisjoint(data.ids)):
            unfit -= set(_MEANING)
            for role, (columns, _) in self.layouts.items():
                if set(columns) <= set(self._columns(role, report)):
                    unfit -= self._own(role, self.overrides).keys()
        for role, file in self.files.items():
            if self.inherited & _ENCODINGS and _is_utf8(
                file.content
            ):  # Another encoding would garble it, and not fail.
                own = self._own(role, self.overrides)
                unfit |= {n for n in self.inherited & _ENCODINGS if own.get(n, "utf-8") != "utf-8"}
        if unfit & self.overrides.keys():
            self.overrides = {name: v for name, v in self.overrides.items() if name not in unfit}
            data = self._attempt(reader)
        last = getattr(self.refusal or data, "report", None)
        self.confirming |= bool(last and last.unsure_roles and self.has("edges"))
        self.unread = data is not None  # Until `accept`, in case the page is interrupted.
        return data

    def accept(self, report: ReadReport | None) -> list[str]:
        """Notes that the reading is in use, and names the overrides that were given up for it."""
        lost = sorted(self.inherited - self.overrides.keys())
        self._note_layouts(report or ReadReport(), filter(self.has, self.files))
        self.loaded, self.inherited, self.unread = dict(self.files), frozenset(), False
        words = (name.replace("_", " ").replace("directed", "direction") for name in lost)
        return [f"How the earlier file was read: {', '.join(words)}"] if lost else []

    def _attempt(self, reader: Callable[..., Data]) -> Data | None:
        overrides = dict(self.overrides)
        for role in (role for role in self.files if not self.has(role)):
            for name in self._own(role, overrides).keys() - _OF_BOTH_FILES:
                del overrides[name]
            overrides |= rebuilding.NODE_OVERRIDES if role == "nodes" else {}
        try:
            streams = [_opened(role, file) for role, file in sorted(self.files.items())]
            data, self.refusal = reader(*streams, **overrides), None
        except InputError as error:
            self._refuse(error)
            return None
        for role, file in self.files.items():
            if isinstance(file.content, Network) and isinstance(data, Network):
                data = cast(Data, rebuilding.restored(data, file.content, role))
        return data

    def _refuse(self, error: InputError) -> None:
        """The traceback would keep the half-read file in memory."""
        self.refusal, error.__context__ = error.with_traceback(None), None

    def _note_layouts(self, report: ReadReport, roles: Iterable[str]) -> None:
        self.layouts = self.layouts | {
            role: (self._columns(role, report), self._own(role, self.overrides)) for role in roles
        }

    def _own(self, role: str, overrides: dict[str, Any]) -> dict[str, Any]:
        """The overrides that are about this file."""
        two = "nodes" in self.files
        return {k: v for k, v in overrides.items() if (two and _of_nodes(k)) == (role == "nodes")}

    def _columns(self, role: str, report: ReadReport) -> list[str]:
        nodes = report.node_file.columns if report.node_file else []
        if role == "nodes":
            return nodes
        return report.edge_file.columns + ([] if "nodes" in self.files else nodes)


def _opened(role: str, file: File) -> io.BytesIO:
    rebuild = rebuilding.edge_file if role == "edges" else rebuilding.node_table
    stream = io.BytesIO(file.content if isinstance(file.content, bytes) else rebuild(file.content))
    stream.name = file.name
    return stream


def _is_utf8(content: bytes | Network) -> bool:
    """Whether it has letters beyond ASCII, all of them valid UTF-8."""
    if not isinstance(content, bytes) or content.isascii():
        return False
    return "\ufffd" not in content.decode("utf-8", "replace")


def _of_nodes(override: str) -> bool:
    return override.startswith("node_") or override == "id_column"
