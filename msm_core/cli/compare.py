"""`msm compare`: its flags."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any

import typer

from msm_core.cli import inputs
from msm_core.cli.shared import GAP, algorithm_list, in_panel, problem_command
from msm_core.compare.plan import Family, Plan, parse_budgets
from msm_core.compare.presets import presets, starting_plan
from msm_core.exports.limits import ELIGIBLE_HELP, QUOTAS_HELP, from_flags
from msm_core.problems.registry import KINDS
from msm_core.readers import ReadOptions
from msm_core.runtime.errors import InputError

app = typer.Typer(help="Compare algorithms over budgets and runs.", no_args_is_help=True)
_what, _where, _generated = in_panel("Comparison"), in_panel("Running"), inputs.in_problem


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Experiment:
    """The flags that every problem takes."""

    preset: Annotated[str | None, _what(
        "An experiment of the paper, listed below. Other flags override it.", "NAME")] = None
    algorithm: Annotated[list[str] | None, _what(
        "Listed below; with options, as in lp-greedy:phi=5,repetitions=10. Repeatable.",
        "NAME")] = None
    budgets: Annotated[str | None, _what(
        "As in 5,10,20, or 10-50:10 for steps of 10. Default: 5,10,15,20.", "LIST")] = None
    runs: Annotated[int | None, _what("Runs, each with the next seed. Default: 3.", "N")] = None
    seed: Annotated[int, _what("The first run's seed.", "N")] = 0
    gap: Annotated[float | None, _what(f"{GAP} Adds auto if it is not listed.", "SHARE")] = None
    eligible: Annotated[list[str] | None, _what(ELIGIBLE_HELP, "COLUMN=VALUE")] = None
    quotas: Annotated[list[str] | None, _what(QUOTAS_HELP, "COLUMN=RANGE")] = None
    time_limit: Annotated[float | None, _what("For each solve.", "SECONDS")] = None
    output: Annotated[Path | None, _where(
        "A CSV file that gets each row as it finishes. If it exists, resume.", "FILE")] = None
    workers: Annotated[int | None, _where("Solves at once. Default: one a core.", "N")] = None
    scheduler: Annotated[str | None, _where("Run on this Dask cluster.", "ADDRESS")] = None
    as_json: inputs.Json = False
# fmt: on

    def plan(self, kind: str, settings: dict[str, Any]) -> Plan:
        """The preset's plan or the default one, with the flags that were given."""
        plan = starting_plan(kind, self.preset)
        return _given(
            plan,
            problem=plan.problem.changed(**settings),
            algorithms=self._with_gap(tuple(self.algorithm or plan.algorithms)),
            budgets=None if self.budgets is None else parse_budgets(self.budgets),
            runs=self.runs,
            seed=self.seed,
            time_limit=self.time_limit,
            **from_flags(self.eligible, self.quotas),
        ).checked()

    def _with_gap(self, entries: tuple[str, ...]) -> tuple[str, ...]:
        if self.gap is None:
            return entries
        autos = [each for each in entries if each.partition(":")[0].strip() == "auto"] or ["auto"]
        changed = [f"{each}{',' if ':' in each else ':'}gap={self.gap}" for each in autos]
        return (*changed, *(each for each in entries if each not in autos))


@dataclass(frozen=True)
class LayersOrFamily:
    edges: Annotated[
        str | None, typer.Argument(metavar="[EDGES]", help="Edges with a layer column.")
    ] = None
    layer: inputs.Layer = "layer"
    family: Annotated[
        str | None, _generated("In place of EDGES: the graphs of one of the presets.", "NAME")
    ] = None
    family_layers: Annotated[int | None, _generated("Graphs each. Default: 20.", "N")] = None
    family_nodes: Annotated[int | None, _generated("Nodes a graph. Default: 64.", "N")] = None
    instances: Annotated[int | None, _generated("How many. Default: one a run.", "N")] = None

    def applied_to(self, plan: Plan, reading: ReadOptions) -> tuple[Plan, Any]:
        """The plan with its family, or without one and with the layers of the file."""
        given = {"name": self.family, "layers": self.family_layers, "nodes": self.family_nodes}
        given |= {"instances": self.instances}
        if self.edges is not None:
            if any(value is not None for value in given.values()):
                raise InputError("Give EDGES or the flags of a generated family, not both.")
            file = inputs.LayersFile(self.edges, self.layer)
            return replace(plan, family=None), file.load(plan.problem, reading)
        if not (plan.family or self.family):
            raise InputError("Give EDGES, a --family of generated instances, or a --preset.")
        return replace(plan, family=_given(plan.family or Family(name=""), **given)).checked(), None


def _given(settings: Any, **flags: Any) -> Any:
    return replace(settings, **{name: value for name, value in flags.items() if value is not None})


def _epilog(kind: str) -> str:
    lines = [f"[cyan]{name}[/cyan]: {each.description}" for name, each in presets(kind).items()]
    return "\n".join([*(lines and ["[bold]Presets[/bold]", *lines, ""]), algorithm_list(kind)])


def compare(
    kind: str,
    files: inputs.NetworkFiles | inputs.RegionFiles | LayersOrFamily,
    settings: dict[str, Any],
    question: Experiment,
    reading: ReadOptions,
) -> None:
    from msm_core.cli.comparison_report import run_and_show

    plan = question.plan(kind, settings)
    if isinstance(files, LayersOrFamily):
        plan, data = files.applied_to(plan, reading)
    else:
        data = files.load(plan.problem, reading)
    where = question.output, question.workers, question.scheduler
    run_and_show(plan, data, *where, question.as_json)


for _kind in KINDS.values():
    _files = (inputs.FILES | {"layers": LayersOrFamily})[_kind.data]
    _command = problem_command(compare, _kind, files=_files, question=Experiment)
    _help = f"Compare algorithms: {_kind.words.question}"
    app.command(_kind.name, help=_help, epilog=_epilog(_kind.name))(_command)
