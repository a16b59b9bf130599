"""From a file, which anyone may have made, to a workspace."""

import io
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from msm_core.analysis.record import Findings, RunRecord
from msm_core.data.dataset import Dataset
from msm_core.data.layers import Layers
from msm_core.data.network import Network
from msm_core.data.region import Region
from msm_core.data.released_numbers import released_metadata
from msm_core.result import Result
from msm_core.runtime.errors import InputError
from msm_core.runtime.limits import MAX_EDGES, MAX_FILE_BYTES, MAX_NODES, check_size
from msm_core.workspace import consistency, regions, schema
from msm_core.workspace.documents import Damaged, from_json, recast, typed
from msm_core.workspace.model import Comparison, Workspace
from msm_core.workspace.parts import read_integers, read_member, read_part, read_texts

_NOT_A_WORKSPACE = (
    "This file is not a Fair Reach workspace. Choose a .fairreach file that the dashboard saved; "
    "a network file goes on the Network page."
)


def loads(content: bytes) -> Workspace:
    """The workspace in a file. A foreign, damaged, oversized or newer one raises `InputError`."""
    schema.check_limit(len(content), MAX_FILE_BYTES, "bytes")
    try:
        with _archive(content) as archive:
            workspace = _Reader(archive, _manifest(archive)).workspace()
        consistency.check_workspace(workspace)
    except Damaged as damage:
        message = f"The workspace is damaged: {damage}. Download it again, or open another copy."
        raise InputError(message) from None
    return workspace


def _archive(content: bytes) -> zipfile.ZipFile:
    if not content.startswith(b"PK"):
        raise InputError(_NOT_A_WORKSPACE)
    # ZipFile makes an object of every directory entry, so they are counted first. The factor
    # leaves room for chance matches inside the members.
    if content.count(b"PK\x01\x02") > 2 * schema.MAX_PARTS:
        raise Damaged(f"it has more than {schema.MAX_PARTS:,} parts")
    try:
        return zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError):
        raise Damaged("the file is incomplete or corrupted") from None


def _manifest(archive: zipfile.ZipFile) -> schema.Manifest:
    if schema.MANIFEST not in archive.namelist():
        raise InputError(_NOT_A_WORKSPACE)
    size = archive.getinfo(schema.MANIFEST).file_size
    schema.check_limit(size, schema.MAX_JSON_BYTES, "bytes of results and settings")
    document = from_json(read_member(archive, schema.MANIFEST, size + 1), schema.MANIFEST)
    if not isinstance(document, dict) or document.get("format") != schema.FORMAT:
        raise InputError(_NOT_A_WORKSPACE)
    version = typed(document.get("version"), int, "its version")
    if version > schema.VERSION:
        raise InputError(
            f"This workspace was saved by a newer Fair Reach, in format version {version}; this "
            f"one reads up to version {schema.VERSION}. Update Fair Reach to open it."
        )
    if version < 1:
        raise Damaged(f"there is no format version {version}")
    manifest = typed(document, schema.Manifest, "workspace")
    manifest.check_size(size)
    return manifest


def _at(items: Sequence[Any], position: int, noun: str | None = None) -> Any:
    """The item that the file refers to. With a `noun`, it must be data of that kind."""
    if not 0 <= position < len(items) or (noun and items[position].noun != noun):
        raise Damaged("it refers to a network or a column that it does not have")
    return items[position]


class _Reader:
    """Builds each column, graph and network once, for all that refer to it."""

    def __init__(self, archive: zipfile.ZipFile, manifest: schema.Manifest) -> None:
        self.archive, self.manifest = archive, manifest
        self.columns = [self._column(entry) for entry in manifest.columns]
        self.graphs = [self._graph(entry) for entry in manifest.graphs]
        self.data: list[Dataset] = []
        for entry in manifest.data:
            self.data.append(self._region(entry.region) if entry.region else self._data(entry))

    def workspace(self) -> Workspace:
        manifest = self.manifest
        return recast(
            manifest,
            Workspace,
            network=_at(self.data, manifest.network, Network.noun),
            layers=self._current(manifest.layers, Layers.noun),
            region=self._current(manifest.region, Region.noun),
            runs=[self._run(entry) for entry in manifest.runs],
            comparisons=[self._comparison(entry) for entry in manifest.comparisons],
        )

    def _current(self, position: int | None, noun: str) -> Dataset | None:
        return None if position is None else _at(self.data, position, noun)

    def _region(self, entry: schema.RegionEntry) -> Region:
        tables = (
            _at(self.data, entry.places, Network.noun),
            _at(self.data, entry.sites, Network.noun),
        )
        contents = {name: read_part(self.archive, part) for name, part in entry.arrays.items()}
        outlines = None if entry.outlines is None else _at(self.columns, entry.outlines)
        return regions.region_of(entry, contents, tables, outlines)

    def _column(self, entry: schema.ColumnEntry) -> pd.Categorical:
        values = read_texts(self.archive, entry.values, MAX_EDGES)
        codes = read_integers(self.archive, entry.codes, range(-1, len(values)))
        return pd.Categorical.from_codes(codes, pd.Index(values, dtype=str))

    def _graph(self, entry: schema.GraphEntry) -> Dataset:
        check_size(edges=max(entry.sources.size, entry.targets.size) // 4)
        ids = read_texts(self.archive, entry.ids, MAX_NODES)
        sources = read_integers(self.archive, entry.sources, range(len(ids)))
        targets = read_integers(self.archive, entry.targets, range(len(ids)))
        graph = Network(ids, sources, targets, entry.directed)
        layer = None if entry.layer is None else _at(self.columns, entry.layer)
        consistency.check_graph(graph, layer)
        if layer is None:
            return graph
        return Layers(ids, tuple(layer.categories), sources, targets, layer.codes.astype("i4"))

    def _data(self, entry: schema.DataEntry) -> Dataset:
        graph = _at(self.graphs, entry.graph)
        if isinstance(graph, Layers):
            return replace(graph, report=entry.report)
        nodes = self._named_columns(entry.node_columns, len(graph.ids))
        edges = self._named_columns(entry.edge_columns, len(graph.sources))
        return replace(
            graph,
            node_columns=nodes,
            edge_columns=edges,
            report=entry.report,
            metadata=entry.metadata or released_metadata(nodes, edges),
            shortest=self._named_columns(entry.shortest, len(graph.sources)),
        )

    def _named_columns(self, positions: dict[str, int], length: int) -> dict[str, pd.Categorical]:
        columns = {name: _at(self.columns, at) for name, at in positions.items()}
        if any(len(column) != length for column in columns.values()):
            raise Damaged("a column is longer or shorter than its network")
        return columns

    def _document(self, part: schema.Part | None, kind: Any, where: str) -> Any:
        return part and typed(from_json(read_part(self.archive, part), where), kind, where)

    def _run(self, entry: schema.RunEntry) -> RunRecord:
        kinds = {"result": Result, "blind": Result, "findings": Findings}
        parts = {k: self._document(getattr(entry, k), kind, k) for k, kind in kinds.items()}
        data = _at(self.data, entry.data, entry.problem.declared.data)
        spec = entry.problem.changed(**self._open_site(entry.problem.values, data))
        return recast(entry, RunRecord, data=data, spec=spec, **parts)

    def _comparison(self, entry: schema.ComparisonEntry) -> Comparison:
        rows = self._document(entry.rows, list[dict[str, Any]], "a comparison's table")
        data = None if entry.data is None else _at(self.data, entry.data)
        plan = entry.settings.get("plan")
        if isinstance(plan, dict) and isinstance(problem := plan.get("problem"), dict):
            problem |= self._open_site(problem, data)
        return recast(entry, Comparison, data=data, rows=rows)

    def _open_site(self, problem: dict[str, Any], data: object) -> dict[str, str]:
        """Before version 3, new sites with no target had a node of median degree as an open site.
        That node is now named, so that the stored values keep their meaning."""
        unnamed = problem.get("link_length") == 0 and problem.get("target") is None
        if unnamed and self.manifest.version < 3 and isinstance(data, Network) and data.ids:
            return {"target": data.median_degree_node()}
        return {}
