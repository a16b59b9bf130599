"""From a workspace to its file."""

import io
import zipfile
from collections.abc import Callable, Hashable
from typing import TypeVar

import numpy as np
import pandas as pd

from msm_core.analysis.record import RunRecord
from msm_core.constraints.limits import limits_of
from msm_core.data.dataset import Dataset
from msm_core.data.layers import Layers
from msm_core.data.network import Network
from msm_core.data.region import Region
from msm_core.data.released_numbers import corrections
from msm_core.problems.spec import ProblemSpec
from msm_core.runtime.limits import MAX_FILE_BYTES
from msm_core.workspace import regions, schema
from msm_core.workspace.documents import recast, to_json
from msm_core.workspace.model import Comparison, Workspace
from msm_core.workspace.parts import integer_bytes, pack_once, text_bytes
from msm_core.workspace.schema import Part

T = TypeVar("T")


def dumps(workspace: Workspace) -> bytes:
    """The workspace as one file. One that would be too large to open raises `InputError`.

    Networks, columns and results are packed once in their lives, so saving again after a new run
    or a changed setting costs little more than a copy of the bytes.
    """
    writer = _Writer()
    manifest = recast(
        workspace,
        schema.Manifest,
        format=schema.FORMAT,
        version=_version(workspace),
        network=writer.data(workspace.network),
        layers=None if workspace.layers is None else writer.data(workspace.layers),
        region=None if workspace.region is None else writer.data(workspace.region),
        runs=[writer.run(run) for run in workspace.runs],
        comparisons=[writer.comparison(each) for each in workspace.comparisons],
        graphs=list(writer.graphs),
        columns=list(writer.columns),
        data=list(writer.entries.values()),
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


class _Positions(dict[T, int]):
    """Numbers distinct keys in the order in which they are first asked for."""

    def __missing__(self, key: T) -> int:
        return self.setdefault(key, len(self))


class _Writer:
    """Collects the members and the manifest's lists, each distinct thing once."""

    def __init__(self) -> None:
        self.members: dict[str, bytes] = {}
        self.graphs: _Positions[schema.GraphEntry] = _Positions()
        self.columns: _Positions[schema.ColumnEntry] = _Positions()
        self.entries: dict[Dataset, schema.DataEntry] = {}

    def add(self, owner: object, role: Hashable, encode: Callable[[T], bytes], value: T) -> Part:
        """A member with the encoded value, which the immutable `owner` has in this role."""
        part, self.members[part.name] = pack_once(owner, role, lambda: encode(value))
        return part

    def data(self, data: Dataset) -> int:
        if data not in self.entries:
            self.entries[data] = self._data_entry(data)
        return list(self.entries).index(data)

    def _data_entry(self, data: Dataset) -> schema.DataEntry:
        if isinstance(data, Region):
            return schema.DataEntry(-1, region=self._region(data))
        assert isinstance(data, (Network, Layers))
        ends = (
            self.add(data, "ids", text_bytes, data.ids),
            self.add(data.sources, "numbers", integer_bytes, data.sources),
            self.add(data.targets, "numbers", integer_bytes, data.targets),
        )
        if isinstance(data, Layers):
            names = self.add(data, "names", text_bytes, data.names)
            codes = self.add(data, "layer", integer_bytes, data.layer)
            graph = schema.GraphEntry(*ends, layer=self.columns[schema.ColumnEntry(names, codes)])
            return schema.DataEntry(self.graphs[graph], report=data.report)
        return schema.DataEntry(
            self.graphs[schema.GraphEntry(*ends, directed=bool(data.directed))],
            {name: self._column(column) for name, column in data.node_columns.items()},
            {name: self._column(column) for name, column in data.edge_columns.items()},
            data.report,
            data.metadata,
            {name: self._column(column) for name, column in data.shortest.items()},
        )

    def _region(self, region: Region) -> schema.RegionEntry:
        arrays = regions.arrays_of(region).items()
        return schema.RegionEntry(
            places=self.data(region.places),
            sites=self.data(region.sites),
            distances=regions.KINDS[type(region.distances)],
            unit=region.unit,
            arrays={
                name: self.add(region, name, np.ndarray.tobytes, each) for name, each in arrays
            },
            outlines=None if region.outlines is None else self._column(region.outlines),
            report=region.report,
        )

    def _column(self, column: pd.Categorical) -> int:
        values = self.add(column, "values", text_bytes, column.categories)
        codes = self.add(column, "codes", integer_bytes, column.codes)
        return self.columns[schema.ColumnEntry(values, codes)]

    def run(self, run: RunRecord) -> schema.RunEntry:
        documents = {name: getattr(run, name) for name in ("result", "blind", "findings")}
        parts = {k: v and self.add(v, "json", to_json, v) for k, v in documents.items()}
        return recast(run, schema.RunEntry, data=self.data(run.data), problem=run.spec, **parts)

    def comparison(self, table: Comparison) -> schema.ComparisonEntry:
        data = None if table.data is None else self.data(table.data)
        rows = self.add(table, len(table.rows), to_json, table.rows)
        return recast(table, schema.ComparisonEntry, data=data, rows=rows)


def _version(workspace: Workspace) -> int:
    """The first that would not show a run or a comparison as something else than it is."""
    posed = [(table.data, table.settings.get("plan")) for table in workspace.comparisons]
    posed += [(r.data, {"problem": r.spec.stored(), **limits_of(r.result)}) for r in workspace.runs]
    if workspace.region or any(isinstance(data, Region) for data, _ in posed):
        return 4
    first = ProblemSpec("cover").stored().keys()
    version = 1
    for data, plan in posed:
        if not isinstance(plan, dict):
            continue
        problem = plan["problem"] if isinstance(plan.get("problem"), dict) else {}
        several = isinstance(problem.get("target"), list | tuple)
        if corrections(data, problem) or (several and not problem["target"]):
            return 3
        if several or problem.keys() - first or plan.get("eligible") or plan.get("quotas"):
            version = 2
    return version
