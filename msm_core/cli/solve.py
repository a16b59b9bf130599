"""`msm solve`: one selection, and the questions that come after it."""

import atexit
import gc
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

import msm_core as msm
from msm_core.cli import inputs
from msm_core.cli.shared import GAP, algorithm_list, in_panel, problem_command
from msm_core.cli.terminal import tell, working
from msm_core.compare.entries import parse_options
from msm_core.exports.limits import ELIGIBLE_HELP, QUOTAS_HELP, from_flags
from msm_core.problems.registry import KINDS
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import ReadOptions
from msm_core.runtime.checks import whole_number
from msm_core.runtime.errors import InputError, file_errors
from msm_core.runtime.progress import Control
from msm_core.solvers import registry

app = typer.Typer(help="Find a fair selection.", no_args_is_help=True)
_question, _solver = in_panel("Question"), in_panel("Solver")


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Question:
    """The flags that every problem takes."""

    budget: Annotated[int | None, _question("How many nodes to pick.", "B")] = None
    level: Annotated[float | None, _question(
        "Find the smallest budget that brings every group to this.", "VALUE")] = None
    plan: Annotated[list[str] | None, _question(
        "A node of your own plan, to be scored. Repeatable.", "ID")] = None
    price_of_fairness: Annotated[bool, _question(
        "Set the fairness-blind selection beside it.", None, "--price-of-fairness")] = False
    substitutes: Annotated[bool, _question(
        "Find a stand-in for each pick.", None, "--substitutes")] = False
    tradeoff: Annotated[int | None, _question(
        "Trace this many points from the best total to these picks.", "POINTS")] = None
    sensitivity: Annotated[list[float] | None, _question(
        "For influence: try the picks at this probability too. Repeatable.", "P")] = None
    geojson: Annotated[Path | None, _question("Write the picks as GeoJSON.", "FILE")] = None
    nearest: Annotated[Path | None, _question(
        "For siting: write each place's nearest site as CSV, or as .geojson.", "FILE")] = None
    eligible: Annotated[list[str] | None, _question(ELIGIBLE_HELP, "COLUMN=VALUE")] = None
    quotas: Annotated[list[str] | None, _question(QUOTAS_HELP, "COLUMN=RANGE")] = None
    force: Annotated[list[str] | None, _question(
        "A node that must be picked. Repeatable.", "ID")] = None
    bar: Annotated[list[str] | None, _question(
        "A node that cannot be picked. Repeatable.", "ID")] = None
    names: Annotated[str | None, _question(
        "The node column of the names to print; '' for ids. By default a guess.", "COLUMN")] = None
    algorithm: Annotated[str, _solver("One of those listed below.", "NAME")] = "auto"
    option: Annotated[list[str] | None, _solver(
        "A setting of the algorithm, such as phi=5. Repeatable.", "NAME=VALUE")] = None
    gap: Annotated[float | None, _solver(GAP, "SHARE")] = None
    seed: Annotated[int, _solver("The same seed gives the same result.", "N")] = 0
    time_limit: Annotated[float | None, _solver("Stop after this long.", "SECONDS")] = None
    as_json: inputs.Json = False
# fmt: on

    def keywords(self, kind: str) -> dict[str, Any]:
        """Those that `solve` and `smallest_budget` share, or why this cannot be asked."""
        words = [*(self.option or ()), *[f"gap={self.gap}"] * (self.gap is not None)]
        options = parse_options(words, registry.find(self.algorithm, kind))
        if self.budget is not None and self.level is not None:
            raise InputError("--level finds a budget: give --budget or --level, not both.")
        if self.budget is None and self.level is None:
            if not self.plan:
                raise InputError("Give --budget, or --level to find one, or a --plan to score.")
            if self.force or self.bar:
                raise InputError("--force and --bar are for the solver: add --budget or --level.")
            if self.eligible or self.quotas:
                raise InputError("--eligible and --quotas need --budget or --level.")
        if self.sensitivity and "probability" not in ProblemSpec(kind).values:
            raise InputError(f"--sensitivity is for influence: {kind} has no probability.")
        if self.nearest and KINDS[kind].data != "region":
            raise InputError(f"--nearest is for siting: {kind} has no places.")
        if self.tradeoff is not None:
            whole_number(self.tradeoff, "number of points", 2)
        if self.level is not None and self.time_limit is not None:
            raise InputError("--level solves several times, and takes no --time-limit.")
        limits = {"forced": self.force or (), "barred": self.bar or ()}
        limits |= from_flags(self.eligible, self.quotas)
        return {"algorithm": self.algorithm, "seed": self.seed, **limits, **options}


def solve(
    kind: str,
    files: Any,
    settings: dict[str, Any],
    question: Question,
    reading: ReadOptions,
) -> None:
    spec, keywords = ProblemSpec(kind, **settings), question.keywords(kind)
    gc.set_threshold(100_000)  # Importing and compiling make many objects, and little garbage.
    atexit.register(gc.freeze)
    from msm_core.engine.search.compiling import compiling_swaps

    with compiling_swaps(spec.declared.graded):
        _answer(spec, files.load(spec, reading), question, keywords)


for _kind in KINDS.values():
    _command = problem_command(solve, _kind, files=inputs.FILES[_kind.data], question=Question)
    app.command(_kind.name, help=_kind.words.question, epilog=algorithm_list(_kind.name))(_command)


def _answer(spec: ProblemSpec, data: Any, question: Question, keywords: dict[str, Any]) -> None:
    from msm_core.analysis.record import Origin, RunRecord
    from msm_core.cli import next_questions
    from msm_core.cli.answers import show
    from msm_core.exports import places
    from msm_core.exports.sentences import ceiling
    from msm_core.exports.tables import picks_geojson
    from msm_core.solving import fully_scored

    if question.names and data.noun != "layers":
        data.column(question.names)
    origin = Origin(name_column=question.names)
    problem, beside, words = spec.build(data), {}, spec.on(data).declared.words
    with working() as (progress, cancel):
        if question.plan:
            beside["plan"] = msm.score(problem, question.plan)
        keywords = keywords | {"progress": progress, "cancel": cancel}
        if question.level is not None:
            if words.shares and question.level > 1:
                raise InputError("--level is a share from 0 to 1, such as 0.8 for 80%.")
            found = msm.smallest_budget(problem, words.meant(question.level), **keywords)
            if found.result is None:
                most = f"{words.shown(found.ceiling):.6g}"
                why = ceiling(keywords["quotas"], found.bottleneck, most)
                tell(f"No budget reaches {question.level:g}. {why}")
                raise typer.Exit(1)
            result = found.result
        elif question.budget is not None:
            result = msm.solve(problem, question.budget, time_limit=question.time_limit, **keywords)
        else:
            result = beside.pop("plan")
        if beside or question.price_of_fairness or question.tradeoff:
            result = fully_scored(problem, result)
        if question.price_of_fairness and result.selected and not cancel.is_set():
            price = msm.price_of_fairness(problem, result, progress=progress, cancel=cancel)
            beside = {"blind": price.blind, **beside}
        run = RunRecord(id="", label="", spec=spec, result=result, data=data, origin=origin)
        asked = question.substitutes, question.tradeoff, question.sensitivity
        control, more = Control(progress, cancel), {}
        if not cancel.is_set():
            more = next_questions.answers(problem, run, control, *asked)
    show(run, beside, question.as_json, question.level, more)
    as_map = question.nearest and question.nearest.suffix.lower().endswith("json")
    writers = picks_geojson, places.places_geojson if as_map else places.places_csv
    for path, content in zip((question.geojson, question.nearest), writers, strict=True):
        if path is not None:
            with file_errors(path, "written"):
                path.write_bytes(content(run))
