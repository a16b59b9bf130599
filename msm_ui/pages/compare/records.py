"""Comparisons as the workspace keeps them, and the job that fills one in."""

import math
import os
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from weakref import WeakKeyDictionary

import pandas as pd

from msm_core import InputError
from msm_core.compare import tables
from msm_core.compare.journal import fingerprint, table_csv
from msm_core.compare.plan import Plan
from msm_core.compare.rows import DONE, FAILED, TIMED_OUT, Row
from msm_core.compare.running import compare
from msm_core.data.dataset import Dataset
from msm_core.problems.spec import ProblemSpec
from msm_core.workspace import Comparison, Workspace
from msm_core.workspace.consistency import is_quota
from msm_core.workspace.documents import Damaged, from_json, to_json, typed
from msm_ui.session.jobs import Job

MOST_KEPT = 20
MOST_ROWS = 2000
_parsed: WeakKeyDictionary[Comparison, list[Row]] = WeakKeyDictionary()


@dataclass(frozen=True)
class Request:
    """What to compare, on what, and the name of that."""

    plan: Plan
    data: Dataset | None
    source: str


@dataclass(frozen=True)
class Record(Request):
    """A comparison's rows so far, checked and in the order of its plan."""

    rows: list[Row]

    @cached_property
    def means(self) -> pd.DataFrame:
        return tables.summary(self.plan, self.rows)

    @cached_property
    def spec(self) -> ProblemSpec:
        """With the words that suit the data."""
        return self.plan.problem.on(self.data) if self.data else self.plan.problem

    def label(self, algorithm: str) -> str:
        return self.plan.entries[algorithm].label

    def csv(self) -> bytes:
        """The file that `msm compare --output` writes."""
        mark = fingerprint(self.plan, self.data)
        return table_csv(
            replace(self.plan, problem=self.spec), self.rows, tables.colors_of(self.rows), mark
        )


def scheduler() -> str | None:
    """The Dask cluster's address. Only whoever starts the server can set it."""
    return os.environ.get("MSM_SCHEDULER", "").strip() or None


def keep(workspace: Workspace, request: Request, label: str) -> Comparison:
    """Adds a comparison that has no rows yet. The oldest give way."""
    settings = {"plan": from_json(to_json(request.plan), "plan"), "source": request.source}
    table = Comparison(id=workspace.next_id(), label=label, settings=settings, data=request.data)
    workspace.comparisons[:] = [*workspace.comparisons, table][-MOST_KEPT:]
    return table


def fill(table: Comparison, job: Job) -> None:
    """Makes the rows that the comparison lacks."""
    record = read(table)
    compare(
        record.plan,
        record.data,
        known=record.rows,
        on_row=lambda row: table.rows.append(asdict(row)),
        scheduler=scheduler(),
        progress=job.report,
        cancel=job.cancel,
    )


def read(table: Comparison) -> Record:
    """The comparison, or an `InputError`: one from an opened file can hold any JSON."""
    try:
        plan = checked(typed(table.settings.get("plan"), Plan, "its plan"))
        known = _parsed.get(table, [])
        rows = known + [_row(each) for each in table.rows[len(known) :]]
        _check_fit(plan, table.data, rows)
    except (Damaged, InputError) as error:
        raise InputError(f"This comparison cannot be shown: {error}") from None
    _parsed[table] = rows
    return Record(plan, table.data, str(table.settings.get("source")), tables.in_order(plan, rows))


def is_current(table: Comparison, workspace: Workspace) -> bool:
    """Whether the loaded data has its edges, and its values in the columns that it used."""
    if table.data is None or table.data is (data := workspace.data(table.data.noun)[0]):
        return True
    try:
        columns = read(table).plan.columns
        return data is not None and data.fingerprint(columns) == table.data.fingerprint(columns)
    except InputError:
        return False


def checked(plan: Plan) -> Plan:
    """As `Plan.checked`, within what a page can show."""
    if (plan := plan.checked()).size > MOST_ROWS:
        raise InputError(
            f"That makes {plan.size:,} solves, and this page takes {MOST_ROWS:,}. Choose fewer "
            "budgets, runs or algorithms, or use the command msm compare."
        )
    return plan


def _row(stored: object) -> Row:
    row = typed(stored, Row, "a row")
    figures = [row.objective, row.evaluations, row.seconds, *row.values.values()]
    figures += [each for each in (row.upper_bound, row.certified_bound) if each is not None]
    sound = row.values and all(each is not None and 0 <= each < math.inf for each in figures)
    if row.status not in (DONE, FAILED, TIMED_OUT) or (row.status == DONE and not sound):
        raise Damaged("a row lacks its figures")
    return row


def _check_fit(plan: Plan, data: Dataset | None, rows: list[Row]) -> None:
    if not (plan.family or plan.problem.fits(data)):
        raise Damaged("its network is missing")
    columns = [*data.node_columns, *data.people_columns] if data else []
    if not set(plan.columns) <= set(columns):
        raise Damaged("its colors are missing")
    if not all(map(is_quota, plan.limits["quotas"].values())):
        raise Damaged("a quota is not a range")
    if not {row.task for row in rows} <= set(plan.tasks()):
        raise Damaged("its rows are not those of its plan")
