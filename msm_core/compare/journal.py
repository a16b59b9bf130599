"""The CSV file that a comparison writes as it goes, and resumes from."""

import csv
import io
import json
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any

from msm_core.compare.plan import Plan
from msm_core.compare.rows import DONE, FAILED, TIMED_OUT, Row
from msm_core.compare.tables import CERTIFIED, VALUE_PREFIX, tidy
from msm_core.data.dataset import Dataset
from msm_core.data.fingerprints import digest
from msm_core.data.network import Network
from msm_core.data.released_numbers import corrections
from msm_core.exports.tables import csv_bytes
from msm_core.runtime.errors import InputError, file_errors

_MARK = re.compile("c-[0-9a-f]{16}")
_ALWAYS_HASHED = ("algorithms", "budgets", "runs", "seed", "time_limit", "family")
_BOUNDS = ("upper_bound", *CERTIFIED)


def as_begun(path: Path, plan: Plan, data: Dataset | None) -> tuple[Plan, str]:
    """The plan and the fingerprint with which this file goes on.

    In a file from 3ef0ff1, new sites with no target had a node of median degree as an open site.
    Such a file keeps that site, since its rows could not be compared with new ones otherwise.
    """
    if isinstance(data, Network) and plan.problem.stored()["target"] == () and path.is_file():
        mark = fingerprint(plan, data, target=None)
        with file_errors(path, "read"):
            if mark.encode() in path.read_bytes():
                begun = plan.problem.changed(target=data.median_degree_node())
                return replace(plan, problem=begun), mark
    return plan, fingerprint(plan, data)


def fingerprint(plan: Plan, data: Dataset | None, **stored: Any) -> str:
    """Stands for the settings and for all of the data that a row can depend on."""
    settings = _settings(plan) | {"problem": plan.problem.stored() | stored}
    if data is None or plan.family is not None:
        return "c-" + digest([settings], [])[:16]
    texts, arrays = data.content(plan.columns, plan.problem.named("edge column"))
    # Rows that were made with other numbers must not be resumed.
    return "c-" + digest([settings, *texts, *corrections(data, plan.problem.values)], arrays)[:16]


def _settings(plan: Plan) -> dict[str, Any]:
    """What the fingerprint hashes. A later setting at its default is left out, so files resume."""
    defaults = {each.name: each.default for each in fields(plan)}
    return {k: v for k, v in asdict(plan).items() if k in _ALWAYS_HASHED or v != defaults[k]}


def table_csv(plan: Plan, rows: Iterable[Row], colors: Sequence[str], mark: str) -> bytes:
    """The tidy table. Each line ends in the fingerprint `mark`, so a whole line can be told."""
    # With blanks for what is missing, a column's whole numbers are not written as 12.0.
    return csv_bytes(tidy(plan, rows, colors).fillna("").assign(comparison=mark))


class Journal:
    """A comparison's file. `rows` starts as those of an earlier attempt, but for failed ones."""

    def __init__(self, path: Path, plan: Plan, colors: Sequence[str], mark: str) -> None:
        self._name, self._path = str(path), path.resolve()
        self._plan, self._colors, self._mark = plan, colors, mark
        self._header = self._csv([])
        with file_errors(self._name, "read"):
            self.rows = [row for row in self._read() if row.status != FAILED]
        self.rewrite()

    def append(self, row: Row) -> None:
        """Puts the row on disk."""
        self.rows.append(row)
        with file_errors(self._name, "written"):
            _write(self._path, "ab", self._csv([row])[len(self._header) :])

    def rewrite(self) -> None:
        """Puts the file in the plan's order. An interruption leaves the old file or the new."""
        draft = self._path.with_name(f".{self._path.name}.{os.getpid()}.part")
        with file_errors(self._name, "written"):
            try:
                _write(draft, "wb", self._csv(self.rows))
                draft.replace(self._path)
            finally:
                draft.unlink(missing_ok=True)

    def _csv(self, rows: Iterable[Row]) -> bytes:
        return table_csv(self._plan, rows, self._colors, self._mark)

    def _first_header(self) -> bytes:
        """The header as the first release wrote it."""
        return self._header.replace("".join(f',"{name}"' for name in CERTIFIED).encode(), b"")

    def _read(self) -> list[Row]:
        if not self._path.exists():
            return []
        if not self._path.is_file():
            raise InputError(f"{self._name} is not a file. Name a CSV file for the table.")
        content = self._path.read_bytes()
        if self._header.startswith(content) or self._first_header().startswith(content):
            return []
        [wanted], records = _records(self._header), _records(content)
        names = records[0] if records else []
        if names not in (wanted, *_records(self._first_header())):
            raise self._refusal("is not the table of this comparison")
        lines = [line for line in records[1:] if line]
        if lines and not (len(lines[-1]) == len(names) and _MARK.fullmatch(lines[-1][-1])):
            lines.pop()  # It was cut short.
        if any(_MARK.fullmatch(line[-1]) and line[-1] != self._mark for line in lines):
            raise self._refusal("was made with other settings or another network")
        try:
            rows = [self._row(dict(zip(names, line, strict=True))) for line in lines]
        except ValueError:
            raise self._refusal("has a damaged row") from None
        if not {row.task for row in rows} <= set(self._plan.tasks()):
            raise self._refusal("has a row that this comparison does not make")
        return list({row.task: row for row in rows}.values())

    def _row(self, cells: dict[str, str]) -> Row:
        texts: dict[str, Any] = {name: cells[name] for name in ("algorithm", "status", "message")}
        selected = json.loads(cells["selected"])
        row = Row(budget=int(cells["budget"]), run=int(cells["run"]), selected=selected, **texts)
        if row.status in (TIMED_OUT, FAILED):
            return row
        if row.status != DONE or not isinstance(row.selected, list):
            raise ValueError(row)
        figures: dict[str, Any] = {name: float(cells[name]) for name in _BOUNDS if cells.get(name)}
        figures |= {name: float(cells[name]) for name in ("objective", "total", "seconds")}
        values = {color: float(cells[VALUE_PREFIX + color]) for color in self._colors}
        return replace(row, evaluations=int(cells["evaluations"]), values=values, **figures)

    def _refusal(self, cause: str) -> InputError:
        return InputError(
            f"{self._name} {cause}, and is left as it is. Name another file, or delete this one."
        )


def _records(content: bytes) -> list[list[str]]:
    text = content.decode("utf-8-sig", errors="replace")
    csv.field_size_limit(max(csv.field_size_limit(), len(text)))
    try:
        return list(csv.reader(io.StringIO(text, newline="")))
    except csv.Error:
        return []


def _write(path: Path, mode: str, content: bytes) -> None:
    with path.open(mode) as file:
        file.write(content)
        file.flush()
        os.fsync(file.fileno())
