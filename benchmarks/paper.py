"""The tables of docs/paper.md: `python -m benchmarks.paper DATA`.

It runs the presets of `msm compare` at fewer budgets. Rows are kept in a CSV file for each
experiment, so an interrupted run resumes.
"""

import argparse
import sys
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from benchmarks.networks import stored
from benchmarks.saturate import saturate
from benchmarks.tables import show
from msm_core import InputError, Network
from msm_core.compare.journal import Journal, fingerprint
from msm_core.compare.plan import Plan
from msm_core.compare.presets import PRESETS
from msm_core.compare.running import compare
from msm_core.compare.tables import summary
from msm_core.data.generators import COVER_FAMILIES

ATTRIBUTES = ("ethnicity", "age", "gender", "region", "status")
OURS = "lp-greedy"


@dataclass(frozen=True)
class Laboratory:
    data: Path
    output: Path
    workers: int | None

    def means(self, name: str, plan: Plan, network: Network | None = None) -> pd.DataFrame:
        """The summary of an experiment, with its name in the column `instance`."""
        print(name, file=sys.stderr)
        colors = plan.problem.build(plan.instance(network, 1)).colors
        journal = Journal(self.output / f"{name}.csv", plan, colors, fingerprint(plan, network))
        rows = compare(
            plan, network, known=journal.rows, on_row=journal.append, workers=self.workers
        )
        for row in rows:
            if row.message:
                print(f"  {row.algorithm}, budget {row.budget}: {row.message}", file=sys.stderr)
        return summary(plan, rows).assign(instance=name)


def cover(lab: Laboratory) -> None:
    plans = {name: replace(PRESETS[name].plan, budgets=(5, 10, 20)) for name in COVER_FAMILIES}
    means = pd.concat(lab.means(name, plan) for name, plan in plans.items())
    _objectives("Cover", means, 1)
    textbook = (_textbook(name, plan) for name, plan in plans.items())
    _against_ours("Cover", pd.concat([means, *textbook]))


def centrality(lab: Laboratory) -> None:
    plan = _colored(PRESETS["amazon"].plan, "category")
    plan = replace(plan, budgets=(10, 20), runs=1, time_limit=120.0)
    if not (names := sorted(folder.name for folder in lab.data.glob("amazon-*"))):
        raise InputError(f"{lab.data} has no folder named amazon-*.")
    means = pd.concat(lab.means(name, plan, stored(lab.data, name)) for name in names)
    _objectives("Centrality", means[means["budget"] == 20], 4)
    _against_ours("Centrality", means)


def influence(lab: Laboratory) -> None:
    plan = replace(PRESETS["antelope-valley"].plan, budgets=(10, 25, 50), runs=3)
    network = stored(lab.data, "antelope-0", directed=True)
    means = pd.concat(lab.means(name, _colored(plan, name), network) for name in ATTRIBUTES)
    _objectives("Influence", means, 4)
    _against_ours("Influence", means)


def ablation(lab: Laboratory) -> None:
    """With more runs than the paper's five, whose noise is as large as the effects."""
    for name in ("ablation-repetitions", "ablation-phi"):
        means = lab.means(name, replace(PRESETS[name].plan, runs=20))
        lines = [
            ["Mean", *(f"{value:.1f}" for value in means["objective"])],
            ["SD", *(f"{value:.1f}" for value in means["objective_sd"])],
        ]
        settings = [each.rpartition("=")[2] for each in means["algorithm"]]
        show("Ablation", [name.removeprefix("ablation-"), *settings], lines)


def _textbook(name: str, plan: Plan) -> pd.DataFrame:
    """The means of the textbook Saturate on a family. It is plain Python, and so is not timed."""
    problems = [plan.problem.build(plan.instance(None, run + 1)) for run in range(plan.runs)]
    rows = [(budget, *saturate(each, budget)) for each in problems for budget in plan.budgets]
    table = pd.DataFrame(rows, columns=["budget", "objective", "evaluations"])
    means = table.groupby("budget", as_index=False).mean()
    return means.assign(instance=name, algorithm="saturate, textbook")


def _colored(plan: Plan, column: str) -> Plan:
    return replace(plan, problem=plan.problem.changed(color=(column,)))


def _grid(means: pd.DataFrame, measure: str) -> pd.DataFrame:
    """A line for each instance and budget, and a column for each algorithm."""
    grid = means.pivot_table(measure, ["instance", "budget"], "algorithm", sort=False)
    return grid.reindex(columns=means["algorithm"].unique())


def _objectives(title: str, means: pd.DataFrame, digits: int) -> None:
    """Mean objectives, with the highest of each line in bold."""

    def cell(value: float, best: float) -> str:
        text = "–" if pd.isna(value) else f"{value:.{digits}f}"
        return f"**{text}**" if value >= best * (1 - 1e-9) else text

    grid = _grid(means, "objective")
    lines = [
        [instance, str(budget), *(cell(value, line.max()) for value in line)]
        for (instance, budget), line in grid.iterrows()
    ]
    show(title, ["Instance", "B", *grid.columns], lines)


def _against_ours(title: str, means: pd.DataFrame) -> None:
    """LP Greedy against each rival, over the instances and budgets at which both answered."""
    objective, evaluations, seconds = (
        _grid(means, measure) for measure in ("objective", "evaluations", "seconds")
    )
    lines, fewer = [], {}
    for rival in objective.columns.drop(OURS):
        both = objective[[OURS, rival]].dropna().index
        lead = (objective[OURS] - objective[rival])[both]
        work = (evaluations[rival] / evaluations[OURS])[both]
        fewer[rival] = f"{(work > 1).sum()} of {len(work)}"
        record = (lead > 1e-9).sum(), (lead.abs() <= 1e-9).sum(), (lead < -1e-9).sum()
        lines.append(
            [
                rival,
                " / ".join(map(str, record)),
                f"{(objective[rival] / objective[OURS])[both].median():.3f}",
                f"{_times(work.median())} ({_times(work.min())} to {_times(work.max())})",
                _times((seconds[rival] / seconds[OURS])[both].median()),
            ]
        )
    heads = ["LP Greedy wins / ties / loses", "Objective", "Evaluations", "CPU time"]
    show(f"{title}: LP Greedy against each rival", ["Rival", *heads], lines)
    show("Settings in which LP Greedy needs fewer evaluations", list(fewer), [list(fewer.values())])


def _times(ratio: float) -> str:
    if pd.isna(ratio):
        return "–"
    return f"{ratio:,.0f}×" if ratio >= 10 else f"{ratio:.2g}×"


EXPERIMENTS = {each.__name__: each for each in (cover, centrality, influence, ablation)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder that holds amazon-* and antelope-0")
    parser.add_argument("--only", nargs="+", choices=EXPERIMENTS, default=EXPERIMENTS)
    parser.add_argument("--output", type=Path, default=Path("build/paper"), help="for the rows")
    parser.add_argument("--workers", type=int, help="solves at once; default: one a core")
    given = parser.parse_args()
    given.output.mkdir(parents=True, exist_ok=True)
    lab = Laboratory(given.data, given.output, given.workers)
    try:
        for name in given.only:
            EXPERIMENTS[name](lab)
    except InputError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
