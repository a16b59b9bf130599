"""From a workspace to its file."""

import io
import zipfile
from typing import Generic, TypeVar

import pandas as pd

from msm_core.limits import MAX_FILE_BYTES
from msm_core.network.layers import Layers
from msm_core.network.network import Network
from msm_core.record import RunRecord
from msm_core.result import Result
from msm_core.workspace import schema
from msm_core.workspace.documents import to_json
from msm_core.workspace.model import Comparison, Workspace
from msm_core.workspace.parts import Packed, integer_bytes, pack_once, text_bytes
from msm_core.workspace.schema import Part

T = TypeVar("T")


def dumps(workspace: Workspace) -> bytes:
    """The workspace as one file. One that would be too large to open raises `InputError`.

    Networks, columns and results are packed once in their lives, so saving again after a new run
    or a changed setting costs little more than a copy of the bytes.
    """
    writer = _Writer()
    manifest = schema.Manifest(
        format=schema.FORMAT,
        version=schema.VERSION,
        network=writer.data(workspace.network),
        origin=workspace.origin,
        colors=workspace.colors,
        layers=None if workspace.layers is None else writer.data(workspace.layers),
        layers_origin=workspace.layers_origin,
        settings=workspace.settings,
        runs=[writer.run(run) for run in workspace.runs],
        comparisons=[writer.comparison(each) for each in workspace.comparisons],
        graphs=list(writer.graphs),
        columns=list(writer.columns),
        data=writer.data_entries,
    )
    text = to_json(manifest)
    manifest.check_size(len(text))
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        # A ZipInfo has a fixed date, so the same work always gives the same bytes.
        archive.writestr(zipfile.ZipInfo(schema.MANIFEST), text, zipfile.ZIP_DEFLATED)
        for name, content in writer.members.items():
            archive.writestr(zipfile.ZipInfo(name), content)
    schema.check_limit(file.tell(), MAX_FILE_BYTES, "bytes")
    return file.getvalue()


class _Positions(dict[T, int], Generic[T]):
    """Numbers distinct keys in the order in which they are first asked for."""

    def __missing__(self, key: T) -> int:
        return self.setdefault(key, len(self))


class _Writer:
    """Collects the members and the manifest's lists, each distinct thing once."""

    def __init__(self) -> None:
        self.members: dict[str, bytes] = {}
        self.graphs: _Positions[schema.GraphEntry] = _Positions()
        self.columns: _Positions[schema.ColumnEntry] = _Positions()
        self.data_entries: list[schema.DataEntry] = []
        self._data: _Positions[Network | Layers] = _Positions()

    def add(self, packed: Packed) -> Part:
        self.members[packed.part.name] = packed.content
        return packed.part

    def data(self, data: Network | Layers) -> int:
        if data not in self._data:
            self.data_entries.append(self._data_entry(data))
        return self._data[data]

    def _data_entry(self, data: Network | Layers) -> schema.DataEntry:
        ends = (
            self.add(pack_once(data, "ids", lambda: text_bytes(data.ids))),
            self.add(pack_once(data.sources, "numbers", lambda: integer_bytes(data.sources))),
            self.add(pack_once(data.targets, "numbers", lambda: integer_bytes(data.targets))),
        )
        if isinstance(data, Layers):
            names = self.add(pack_once(data, "names", lambda: text_bytes(data.names)))
            codes = self.add(pack_once(data, "layer", lambda: integer_bytes(data.layer)))
            graph = schema.GraphEntry(*ends, layer=self.columns[schema.ColumnEntry(names, codes)])
            return schema.DataEntry(self.graphs[graph], report=data.report)
        return schema.DataEntry(
            self.graphs[schema.GraphEntry(*ends, directed=bool(data.directed))],
            {name: self._column(column) for name, column in data.node_columns.items()},
            {name: self._column(column) for name, column in data.edge_columns.items()},
            data.report,
        )

    def _column(self, column: pd.Categorical) -> int:
        values = pack_once(column, "values", lambda: text_bytes(column.categories.tolist()))
        codes = pack_once(column, "codes", lambda: integer_bytes(column.codes))
        return self.columns[schema.ColumnEntry(self.add(values), self.add(codes))]

    def _result(self, result: Result) -> Part:
        return self.add(pack_once(result, "json", lambda: to_json(result)))

    def run(self, run: RunRecord) -> schema.RunEntry:
        return schema.RunEntry(
            id=run.id,
            label=run.label,
            data=self.data(run.data),
            origin=run.origin,
            problem=run.spec,
            result=self._result(run.result),
            blind=None if run.blind is None else self._result(run.blind),
            time_limit=run.time_limit,
            details=run.details,
        )

    def comparison(self, table: Comparison) -> schema.ComparisonEntry:
        return schema.ComparisonEntry(
            id=table.id,
            label=table.label,
            data=None if table.data is None else self.data(table.data),
            settings=table.settings,
            rows=self.add(pack_once(table, len(table.rows), lambda: to_json(table.rows))),
        )
