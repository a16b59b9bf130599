"""A small workspace that uses every part of the format. stored/version-1.fairreach holds it."""

from dataclasses import replace

import numpy as np
import pandas as pd

from msm_core import Layers, Result
from msm_core.analysis.record import Origin, RunRecord
from msm_core.data.network import build_network
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import FileReport, ReadOptions, ReadReport
from msm_core.workspace import Comparison, Workspace

IDS = ("007", "=1+1", "<b>x</b>", "NA", 'Zoë, "Z"\n李')


def result(selected, growth, **more):
    values = {group: steps[-1] for group, steps in growth.items()}
    worst = min(values, key=values.get)
    settings = {"intervals": None, "algorithm": "auto", "total": 0.75, **more}
    return Result(
        selected=selected,
        values=values,
        objective=values[worst],
        bottleneck=worst,
        growth=growth,
        budget=len(selected),
        **settings,
    )


def example():
    report = ReadReport(
        ReadOptions(separator="semicolon", missing_values=("?",)),
        FileReport("edges.csv", "edges", columns=["a", "b"], skipped={"comment line": 2}),
        loops=1,
    )
    groups = {"group": pd.Categorical(["$5 & up", "![a](b)", "$5 & up", None, "![a](b)"])}
    chances = {"p": pd.Categorical(["0.5", "0.25", "1", "0.5"])}
    network = build_network(IDS, [0, 1, 2, 3], [1, 2, 3, 4], True, groups, chances)
    network = replace(network, report=report)
    ends = np.array([[0, 1, 0], [1, 2, 1], [0, 0, 1]], np.int32)
    layers = Layers(("a", "b", "c"), ("rail", "road"), *ends)
    origin = Origin("file", "edges.csv", "nodes.csv")
    growth = {"![a](b)": [0.0, 0.5], "$5 & up": [0.25, 0.625]}
    centrality = RunRecord(
        id="1",
        label="Edges",
        spec=ProblemSpec(kind="centrality", color=("group",), target="007"),
        result=result(["<b>x</b>"], growth, upper_bound=0.5, gap=0.0, optimal=True, barred=["NA"]),
        blind=result(["=1+1"], growth, algorithm="greedy-total"),
        data=network,
        origin=origin,
        time_limit=30.0,
        details={"level": 0.5},
    )
    intervals = {"![a](b)": [0.4, 0.6], "$5 & up": [0.6, 0.65]}
    influence = RunRecord(
        id="2",
        label="Seeds",
        spec=ProblemSpec(
            kind="influence", color=("group",), probability="p", samples=100, sample_seed=3
        ),
        result=result(
            ["=1+1"],
            growth,
            intervals=intervals,
            sample_objective=0.51,
            evaluations=12,
            seconds=0.5,
            seed=4,
            options={"effort": 2.0},
            forced=["=1+1"],
            stopped="cancelled",
            notes=["A note."],
        ),
        data=network,
        origin=origin,
    )
    cover = RunRecord(
        id="3",
        label="Cover",
        spec=ProblemSpec(kind="cover"),
        result=result(["b"], {"rail": [0.0, 2.0], "road": [0.0, 1.0]}),
        data=layers,
    )
    rows = [{"algorithm": "auto", "objective": 0.5, "selected": ["NA"], "error": None}]
    workspace = Workspace(
        network=network,
        origin=origin,
        colors=("group", "side"),
        layers=layers,
        layers_origin=Origin("generated", "two layers"),
        settings={"budget": 3, "forced": ["NA"]},
        runs=[centrality, influence, cover],
        comparisons=[
            Comparison(id="4", label="All", settings={"runs": 2}, rows=rows, data=network)
        ],
    )
    workspace.set_column("side", ["l", "l", "r", "r", "r"])
    return workspace
