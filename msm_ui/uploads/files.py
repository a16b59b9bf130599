"""The uploaded files, kept for the session so that they can be read again in another way."""

from dataclasses import dataclass, field
from typing import IO, Any

from msm_core.errors import InputError
from msm_core.network.colorings import suggested_colors
from msm_core.network.network import Network
from msm_core.readers import read_network
from msm_core.record import Origin
from msm_core.workspace import Workspace
from msm_ui.caching import graph_key

_ENDS = ("source", "target", "nominee")
# After a change of one of these overrides, the columns may have other names.
_RENAMING = ("format", "encoding", "separator", "header", "skip_rows", "comments", "sheet")


@dataclass(eq=False)
class Upload:
    """Files by role, "edges" or "nodes", and how their last reading went."""

    beside: Network
    """The workspace's network. Once another takes its place, the files are forgotten."""
    number: int = 0
    files: dict[str, IO[bytes]] = field(default_factory=dict)
    overrides: dict[str, Any] = field(default_factory=dict)
    unread: bool = False
    refusal: InputError | None = None
    loaded: dict[str, IO[bytes]] = field(default_factory=dict)
    """The files of the last reading that worked."""
    table_is_older: bool = False
    """Whether the node table was first used with another network file."""

    def set_file(self, role: str, file: IO[bytes] | None) -> None:
        """Takes or removes a file, and drops the overrides that were about the one before."""
        self.files.pop(role, None)
        if file is not None:
            self.files[role] = file
        others = self.files.keys() - {role}
        self.overrides = {name: v for name, v in self.overrides.items() if _role(name) in others}
        kept_table = "nodes" in self.files and self.files["nodes"] is self.loaded.get("nodes")
        self.table_is_older = role == "edges" and kept_table
        self.unread, self.refusal = "edges" in self.files, None

    def override(self, name: str, value: Any) -> None:
        """Replaces one of the reader's guesses; None leaves it to the reader again."""
        self.overrides.pop(name, None)
        if name.removeprefix("node_") in _RENAMING:
            self.overrides.pop("id_column" if _role(name) == "nodes" else "roles", None)
        if value not in (None, "", [], {}):
            self.overrides[name] = value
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

    def read(self) -> Network | None:
        """The network in the files, or None with the reason in `refusal`."""
        for file in self.files.values():
            file.seek(0)
        try:
            return read_network(self.files["edges"], self.files.get("nodes"), **self.overrides)
        except InputError as error:
            # The traceback would keep the half-read file in memory.
            self.refusal, self.unread = error.with_traceback(None), False
            error.__context__ = None
            return None

    def load(self, network: Network, work: Workspace) -> None:
        """Puts the network in the workspace. What was set for the same file's nodes is kept."""
        old, made, colors = work.network, work.origin.made_columns, work.colors
        nodes = self.files.get("nodes")
        node_file = None if nodes is None else nodes.name
        work.set_network(network, Origin("file", self.files["edges"].name, node_file))
        if self.files["edges"] is self.loaded.get("edges") and network.ids == old.ids:
            for name, value in work.settings.items():  # The pages keep their choices of nodes.
                if name.endswith(".graph") and value == graph_key(old):
                    work.settings[name] = graph_key(network)
            for name in made:
                if name not in network.node_columns:
                    work.set_column(name, old.column(name))
            if nodes is self.loaded.get("nodes"):
                work.colors = tuple(name for name in colors if name in work.network.node_columns)
        work.colors = work.colors or suggested_colors(work.network)
        self.beside, self.loaded = work.network, dict(self.files)
        self.refusal, self.unread = None, False


def _role(override: str) -> str:
    about_nodes = override.startswith("node_") or override in ("id_column", "missing_values")
    return "nodes" if about_nodes else "edges"
