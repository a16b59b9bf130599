"""`msm solve`: one selection, and the questions that come after it."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any

import typer

import msm_core as msm
from msm_core.cli import inputs
from msm_core.cli.shared import algorithm_list, with_flags, with_read_flags, with_settings
from msm_core.cli.terminal import tell, working
from msm_core.compare.entries import parse_options
from msm_core.errors import InputError
from msm_core.problems.declarations import Kind
from msm_core.problems.registry import KINDS
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import ReadOptions
from msm_core.solvers import registry

if TYPE_CHECKING:
    from msm_core.problems.base import Problem
    from msm_core.result import Result

app = typer.Typer(help="Find a fair selection.", no_args_is_help=True)


def _question(*names: str, help: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, help=help, metavar=metavar, rich_help_panel="Question")


def _solver(help: str, metavar: str) -> Any:
    return typer.Option(help=help, metavar=metavar, rich_help_panel="Solver")


# fmt: off
@dataclass(frozen=True, kw_only=True)
class Question:
    """The flags that every problem takes."""

    budget: Annotated[int | None, _question(metavar="B", help="How many nodes to pick.")] = None
    level: Annotated[float | None, _question(
        metavar="VALUE", help="Find the smallest budget that brings every group to this.")] = None
    plan: Annotated[list[str] | None, _question(
        metavar="ID", help="A node of your own plan, to be scored. Repeatable.")] = None
    price_of_fairness: Annotated[bool, _question(
        "--price-of-fairness", help="Set the fairness-blind selection beside it.")] = False
    force: Annotated[list[str] | None, _question(
        metavar="ID", help="A node that must be picked. Repeatable.")] = None
    bar: Annotated[list[str] | None, _question(
        metavar="ID", help="A node that cannot be picked. Repeatable.")] = None
    algorithm: Annotated[str, _solver("One of those listed below.", "NAME")] = "auto"
    option: Annotated[list[str] | None, _solver(
        "A setting of the algorithm, such as phi=5. Repeatable.", "NAME=VALUE")] = None
    seed: Annotated[int, _solver("The same seed gives the same result.", "N")] = 0
    time_limit: Annotated[float | None, _solver("Stop after this long.", "SECONDS")] = None
    as_json: inputs.Json = False
# fmt: on

    def check(self, kind: str) -> None:
        """Refuses what cannot be asked, before a large file is read."""
        self.options(kind)
        if self.budget is not None and self.level is not None:
            raise InputError("--level finds a budget: give --budget or --level, not both.")
        if self.budget is None and self.level is None:
            if not self.plan:
                raise InputError("Give --budget, or --level to find one, or a --plan to score.")
            if self.force or self.bar:
                raise InputError("--force and --bar are for the solver: add --budget or --level.")
        if self.level is not None and self.time_limit is not None:
            raise InputError("--level solves several times, and takes no --time-limit.")

    def options(self, kind: str) -> dict[str, Any]:
        return parse_options(self.option or (), registry.find(self.algorithm, kind))


def _add_command(kind: Kind) -> None:
    def on_network(
        edges: inputs.Edges,
        nodes: inputs.Nodes = None,
        *,
        settings: dict[str, Any],
        question: Question,
        reading: ReadOptions,
    ) -> None:
        question.check(kind.name)
        spec = ProblemSpec(kind.name, **settings)
        _answer(spec, inputs.load_network(edges, nodes, spec, reading), question)

    def on_layers(
        edges: Annotated[str, typer.Argument(metavar="EDGES", help="Edges with a layer column.")],
        layer: inputs.Layer = "layer",
        *,
        settings: dict[str, Any],
        question: Question,
        reading: ReadOptions,
    ) -> None:
        question.check(kind.name)
        spec = ProblemSpec(kind.name, **settings)
        _answer(spec, inputs.load_layers(edges, layer, reading), question)

    command = with_settings(kind)(on_layers if kind.layered else on_network)
    app.command(kind.name, help=kind.words.question, epilog=algorithm_list(kind.name))(
        with_read_flags(with_flags("question", Question)(command))
    )


for _kind in KINDS.values():
    _add_command(_kind)


def _answer(spec: ProblemSpec, data: Any, question: Question) -> None:
    from msm_core.cli.answers import Answer, show

    problem = spec.build(data)
    with working() as (progress, cancel):
        control: dict[str, Any] = {"progress": progress, "cancel": cancel}
        plan = msm.score(problem, question.plan) if question.plan else None
        if plan and question.budget is None and question.level is None:
            result, plan = plan, None
        else:
            result = _solve(problem, question, control)
        blind = None
        if question.price_of_fairness and result.selected and not cancel.is_set():
            blind = msm.price_of_fairness(problem, result, **control).blind
    show(Answer(spec.suited_to(data), result, blind, plan, question.level), question.as_json)


def _solve(problem: "Problem", question: Question, control: dict[str, Any]) -> "Result":
    algorithm, seed = question.algorithm, question.seed
    settings = question.options(problem.kind) | control
    settings |= {"forced": question.force or (), "barred": question.bar or ()}
    if question.level is None:
        settings["time_limit"] = question.time_limit
        return msm.solve(problem, question.budget or 0, algorithm, seed, **settings)
    found = msm.smallest_budget(problem, question.level, algorithm, seed, **settings)
    if found.result is None:
        tell(
            f"No budget reaches {found.level:g}. With every allowed node picked, "
            f"{found.bottleneck} is at {found.ceiling:.6g}."
        )
        raise typer.Exit(1)
    return found.result
