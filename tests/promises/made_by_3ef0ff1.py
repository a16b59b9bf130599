"""What the second release was asked to store, with the settings that it added. `make.py` ran it."""

from pathlib import Path

from dashboard import press, visit
from msm_ui.compare_page import records
from msm_ui.jobs import Job
from msm_ui.solve_page import work as jobs
from msm_ui.solve_page.request import Request

import msm_core as msm
from msm_core.problems.spec import ProblemSpec
from msm_core.workspace.model import Origin, Workspace

FILES = "edges.csv --nodes nodes.csv"
SMALL = "--algorithm saturate --algorithm greedy-minimum --budgets 3,4 --runs 1"
COMPARISONS = {
    "sites": f"centrality {FILES} --populations children --populations seniors --target n03 "
    f"--target n17 --length minutes --link-length 0 --within 6 {SMALL}",
    "sites-no-target": f"centrality {FILES} --color side --link-length 0 --within 1 {SMALL}",
    "limits": f"centrality {FILES} --color side --weight people --link-length 0.5 --gap 0.1 "
    f"--eligible leader=yes --quotas ward=:2 --quotas side=east=1: {SMALL}",
    "outreach": f"influence {FILES} --color side --model linear-threshold --probability p "
    f"--steps 2 --attendance turnout --weight people --gap 0.3 {SMALL}",
}
LIMITS = {"eligible": {"leader": ["yes"]}, "quotas": {"ward": [None, 2], "side": {"east": [1, 3]}}}
SETTINGS = {
    "centrality": [
        # The page fills in a target where none is chosen, and stores it with the run.
        {"link_length": 0.0, "within": 1.0, "budget": 2},
        {"target": "n05", "weight": "column:people", "link_length": 0.5, "within": None}
        | {"algorithm": "saturate", "forced": ["n10"], "barred": ["n00"], "budget": 3},
        {"target": "n03", "more_targets": ["n17"], "populations": ["children", "seniors"]}
        | {"length": "column:minutes", "link_length": 0.0, "within": 6.0, **LIMITS}
        | {"algorithm": "auto", "auto.gap": 0.05},
    ],
    "influence": [
        {"populations": ["children", "seniors"], "probability": 0.2, "attendance": 0.8}
        | {"budget": 2, "auto.gap": 0.2},
        {"populations": [], "weight": "column:people", "model": "linear-threshold", "steps": 2}
        | {"spreading": "column:p", "attendance.way": "column:turnout", "budget": 3, **LIMITS},
    ],
    "cover": [{"budget": 3, "auto.gap": 0.1}],
}
NO_TARGET = ProblemSpec("centrality", color=("side",), link_length=0.0, within=1.0)


def write_network():
    """A ring of 24 places with chords."""
    nodes = [
        f"n{v:02},Place {v},{'west' if v < 15 else 'east'},{'abc'[v // 8]},"
        f"{'no' if v % 3 == 2 else 'yes'},{10 + v * 7 % 13},{v * 5 % 9},{1 + v * 3 % 7},"
        f"0.{5 + v % 5},52.{10 + v % 6},4.{10 + v // 6}"
        for v in range(24)
    ]
    pairs = [(v, (v + 1) % 24) for v in range(24)] + [(v, v * 5 % 11 + 12) for v in range(10)]
    edges = [
        f"n{u:02},n{v:02},0.{1 + at % 3},{2 + at * 3 % 5}.5,{('rail', 'road', 'bus')[at % 3]}"
        for at, (u, v) in enumerate(pairs)
    ]
    header = "id,name,side,ward,leader,people,children,seniors,turnout,lat,lon"
    Path("nodes.csv").write_text("\n".join([header, *nodes, ""]))
    Path("edges.csv").write_text("\n".join(["source,target,p,minutes,kind", *edges, ""]))


def workspace():
    """Made by the pages' buttons, or by the jobs behind them where no target is to be named."""
    work = Workspace(
        network=msm.read_network("edges.csv", "nodes.csv"),
        origin=Origin("file", "edges.csv", "nodes.csv", name_column="name"),
        colors=("side",),
        layers=msm.read_layers("edges.csv", "kind"),
        layers_origin=Origin("file", "edges.csv"),
    )
    job = Job("", None)
    request = Request(work.network, work.origin, NO_TARGET, {"budget": 2, "time_limit": None})
    jobs.solve(work, request, job)
    plan = records.Plan(problem=NO_TARGET, algorithms=("auto", "saturate"), budgets=(2,))
    request = records.Request(plan, work.network, "edges.csv")
    records.fill(records.keep(work, request, "Centrality, edges.csv"), job)

    for kind, runs in SETTINGS.items():
        for settings in runs:
            work.settings |= {f"{kind}.{name}": value for name, value in settings.items()}
            press(visit(work, kind), "Run")
    jobs.trace_curve(work, work.runs[2], job)
    jobs.try_probabilities(work, work.runs[4], job)
    compared = {"kind": "centrality", "algorithms": ["auto", "saturate"], "budgets": "2, 3"}
    compared |= {"runs": 1, "varied": "auto:gap", "values": "0.01, 0.2", **LIMITS}
    work.settings |= {f"compare.{name}": value for name, value in compared.items()}
    press(visit(work, "compare"), "Run")
    return work
