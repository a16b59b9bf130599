"""The experiments of Spaeh and Miyauchi (2025), and what to compare when nothing is chosen.

The paper's text gives every setting but the budgets, which are our choice.
"""

from dataclasses import dataclass, replace

from msm_core.compare.plan import Family, Plan
from msm_core.problems.spec import ProblemSpec
from msm_core.runtime.errors import InputError

TIME_LIMIT = 600.0
"""The paper leaves out an algorithm that takes over ten minutes a run."""
_COMMON = ("lp-greedy", "saturate", "greedy-minimum", "greedy-round-robin")


@dataclass(frozen=True)
class Preset:
    title: str
    description: str
    plan: Plan


def default_plan(kind: str) -> Plan:
    """A quick comparison of the paper's method, its rivals and the fairness-blind picks."""
    algorithms = ("lp-greedy", "saturate", "greedy-minimum", "greedy-total", "degree")
    return Plan(
        problem=ProblemSpec(kind=kind), algorithms=algorithms, budgets=(5, 10, 15, 20), runs=3
    )


def _experiment(
    problem: ProblemSpec, algorithms: tuple[str, ...], budgets: range, family: Family | None = None
) -> Plan:
    plan = Plan(problem=problem, algorithms=algorithms, budgets=tuple(budgets), family=family)
    return replace(plan, runs=5 if family else 3, time_limit=TIME_LIMIT)


def _cover(family: str, graphs: str) -> Preset:
    plan = _experiment(
        ProblemSpec(kind="cover"), (*_COMMON, "udwani-mwu"), range(5, 26, 5), Family(name=family)
    )
    return Preset(f"Cover: {graphs}", "Five random instances, each 20 graphs on 64 nodes.", plan)


def _ablation(option: str, title: str, values: tuple[int, ...]) -> Preset:
    algorithms = (*(f"lp-greedy:{option}={value}" for value in values), "saturate")
    family = Family(name="erdos-renyi", instances=1)
    return Preset(
        f"Ablation: {title}",
        f"LP Greedy with varying {title}, beside Saturate: five runs on one Erdős–Rényi instance.",
        _experiment(ProblemSpec(kind="cover"), algorithms, range(10, 11), family),
    )


PRESETS = {
    "kronecker": _cover("kronecker", "Kronecker"),
    "erdos-renyi": _cover("erdos-renyi", "Erdős–Rényi"),
    "barabasi-albert": _cover("barabasi-albert", "Barabási–Albert"),
    "erdos-renyi-varying": _cover("erdos-renyi-varying", "Erdős–Rényi, varying p"),
    "barabasi-albert-varying": _cover("barabasi-albert-varying", "Barabási–Albert, varying d"),
    "amazon": Preset(
        "Centrality: the Amazon settings",
        "The paper's algorithms and a target of median degree, on your network. "
        "The paper's Amazon networks are not included.",
        _experiment(ProblemSpec(kind="centrality"), (*_COMMON, "udwani-mwu"), range(10, 51, 10)),
    ),
    "antelope-valley": Preset(
        "Influence: the Antelope Valley settings",
        "The paper's algorithms, p = 0.1 and 1,000 samples, on your network. "
        "The paper's Antelope Valley networks are not included.",
        _experiment(
            ProblemSpec(kind="influence", probability=0.1, samples=1000),
            (*_COMMON, "frank-wolfe"),
            range(10, 51, 10),
        ),
    ),
    "ablation-repetitions": _ablation("repetitions", "repetitions", (1, 2, 5, 10, 20, 50, 100)),
    "ablation-phi": _ablation("phi", "φ", (1, 2, 5, 10, 15, 25, 50, 100)),
}


def presets(kind: str) -> dict[str, Preset]:
    """Those of one kind of problem."""
    return {name: each for name, each in PRESETS.items() if each.plan.problem.kind == kind}


def starting_plan(kind: str, preset: str | None) -> Plan:
    """The plan of a preset, or the default one."""
    if preset is None:
        return default_plan(kind)
    if preset not in presets(kind):
        raise InputError(
            f"{kind} has no preset {preset!r}. Choose from {', '.join(presets(kind))}."
        )
    return PRESETS[preset].plan
