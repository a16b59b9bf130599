"""Visitors' work, kept in the server's memory under keys that cannot be guessed."""

from __future__ import annotations

import secrets
import threading
import time
from collections import OrderedDict
from copy import deepcopy
from dataclasses import dataclass, field, replace

import numpy as np

from msm_core.analysis.record import Origin
from msm_core.data.dataset import Dataset
from msm_core.data.region import Region
from msm_core.readers import samples
from msm_core.workspace import Workspace
from msm_ui.session.files import Upload
from msm_ui.session.jobs import Job

MOST_VISITORS = 100
MOST_BYTES = 2 * 10**9
IDLE_SECONDS = 24 * 3600


def first_workspace() -> Workspace:
    """What a first visit starts with."""
    name = samples.DEFAULT
    colors = (samples.SAMPLES[name].color,)
    return Workspace(network=samples.load(name), origin=Origin("sample", name), colors=colors)


def copied(work: Workspace) -> Workspace:
    """A copy that later changes leave alone. It shares the data, which never changes."""
    tables = [replace(table, rows=list(table.rows)) for table in work.comparisons]
    settings = deepcopy(dict(work.settings))
    return replace(work, settings=settings, runs=list(work.runs), comparisons=tables)


@dataclass(frozen=True)
class Change:
    """A change to the data or its groups, with all that it takes to undo it."""

    page: str
    words: str
    """What was done."""
    lost: list[str]
    """The choices that did not fit the new data, in words."""
    before: Workspace
    after: Workspace
    uploads: dict[str, Upload]
    """As they were before."""
    corrected: bool
    """Whether it loaded a corrected form of the same data."""


@dataclass(eq=False)
class Visitor:
    """The work in one browser tab."""

    workspace: Workspace = field(default_factory=first_workspace)
    jobs: dict[str, Job] = field(default_factory=dict)
    """The latest job of each page."""
    uploads: dict[str, Upload] = field(default_factory=dict)
    """The files of each kind of data, by its noun."""
    change: Change | None = None
    """The latest one."""
    key: str = field(default_factory=lambda: secrets.token_urlsafe(32))
    session: str = ""
    """The Streamlit session that has it open."""
    seen: float = 0.0

    def fork(self) -> Visitor:
        """A copy to work on apart, under a key of its own."""
        return Visitor(copied(self.workspace), uploads=self.loaded_uploads(), change=self.change)

    def loaded_uploads(self) -> dict[str, Upload]:
        return {name: upload.as_loaded() for name, upload in self.uploads.items()}

    @property
    def untouched(self) -> bool:
        """Whether it holds only a sample, so that little is lost with it."""
        work = self.workspace
        own_data = work.origin.kind != "sample" or work.origin.made_columns
        own_files = "file" in (work.layers_origin.kind, work.region_origin.kind)
        return not (own_data or own_files or work.runs or work.comparisons or self.jobs)


class Store:
    """Past its bounds it forgets untouched visitors first, then those seen longest ago."""

    def __init__(
        self, most: int = MOST_VISITORS, nbytes: int = MOST_BYTES, idle: float = IDLE_SECONDS
    ) -> None:
        self._most, self._nbytes, self._idle = most, nbytes, idle
        self._visitors: OrderedDict[str, Visitor] = OrderedDict()
        self._lock = threading.Lock()

    def find(self, key: str) -> Visitor | None:
        with self._lock:
            self._expire()
            return self._visitors.get(key)

    def keep(self, visitor: Visitor) -> None:
        """Stores the visitor, or notes that they are still here."""
        with self._lock:
            self._visitors.pop(visitor.key, None)
            self._expire()
            others = sorted(self._visitors.values(), key=lambda other: not other.untouched)
            while others and (
                len(others) >= self._most or _bytes_held([visitor, *others]) > self._nbytes
            ):
                del self._visitors[others.pop(0).key]
            visitor.seen = time.monotonic()
            self._visitors[visitor.key] = visitor

    def _expire(self) -> None:
        for key, visitor in list(self._visitors.items()):
            if time.monotonic() - visitor.seen > self._idle:
                del self._visitors[key]


def _bytes_held(visitors: list[Visitor]) -> int:
    """An estimate, in which data that several runs or visitors share counts once."""
    works = [visitor.workspace for visitor in visitors]
    runs = {run for work in works for run in work.runs}
    tables = [table for work in works for table in work.comparisons]
    held = {run.data for run in runs} | {table.data for table in tables}
    changes = [visitor.change for visitor in visitors if visitor.change]
    works += [change.before for change in changes]
    held |= {data for work in works for data in (work.network, work.layers, work.region)}
    parts = {key: size for data in held if data for key, size in _parts(data).items()}
    uploads = [upload for each in visitors for upload in each.uploads.values()]
    uploads += [upload for each in changes for upload in each.uploads.values()]
    files = (
        file.content for each in uploads for file in (*each.files.values(), *each.loaded.values())
    )
    parts |= {id(content): len(content) for content in files if isinstance(content, bytes)}
    numbers = sum(2 * len(run.result.values) * (len(run.result.selected) + 1) for run in runs)
    return sum(parts.values()) + 32 * numbers + 4000 * sum(len(table.rows) for table in tables)


def _parts(data: Dataset) -> dict[int, int]:
    """The bytes of each part, by its identity: a recolored network shares most of them."""
    if isinstance(data, Region):  # Its `content` is a copy.
        held = [*vars(data.distances).values(), data.place_points, data.site_points]
        parts = {id(each): each.nbytes for each in held if isinstance(each, np.ndarray)}
        outlines = () if data.outlines is None else data.outlines.categories
        parts[id(data.outlines)] = 2 * sum(map(len, outlines))
    else:
        parts = {id(array): 3 * array.nbytes // 2 for array in data.content()[1]}
    parts[id(data.ids)] = 70 * len(data.ids)
    for columns in (data.node_columns, data.people_columns, data.edge_columns):
        parts |= {id(each): 4 * len(each) + 30 * len(each.categories) for each in columns.values()}
    return parts


STORE = Store()
