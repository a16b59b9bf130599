"""What each pick does, against scoring the selection without it."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import msm_core as msm
from msm_core import workspace
from msm_core.analysis.findings import findings
from msm_core.analysis.record import RunRecord
from msm_core.data.generators import cover_family
from msm_core.problems.spec import ProblemSpec
from msm_core.readers import samples
from msm_core.runtime.progress import Control

COUNTY = samples.load("county")


def solved(data, spec, budget, algorithm="greedy-minimum", **limits):
    problem = spec.build(data)
    result = msm.solve(problem, budget, algorithm, **limits)
    run = RunRecord(id="1", label="", spec=spec, result=result, data=data)
    return problem, replace(run, findings=findings(problem, run, Control()))


@pytest.mark.parametrize(
    ("data", "spec", "tolerance"),
    [
        (COUNTY, ProblemSpec("centrality", color=("region", "gender")), 1e-9),
        (cover_family("erdos-renyi", 4, 30, 0), ProblemSpec("cover"), 1e-9),
        (COUNTY, ProblemSpec("influence", color=("region",), samples=3000), 0.004),
    ],
    ids=["centrality", "cover", "influence"],
)
def test_leaving_a_pick_out_gives_what_scoring_the_rest_gives(data, spec, tolerance):
    problem, run = solved(data, spec, 5)
    found, result = run.findings, run.result
    for place, pick in enumerate(result.selected):
        rest = msm.score(problem, [each for each in result.selected if each != pick])
        assert found.objective_without[place] == pytest.approx(rest.objective, abs=tolerance)
        assert found.total_without[place] == pytest.approx(rest.total, abs=tolerance)
        lost = {g: (v - rest.values[g]) * run.sizes.get(g, 1) for g, v in result.values.items()}
        assert lost[found.reaches[place]] == pytest.approx(max(lost.values()))


def test_the_usual_picks_are_the_best_connected_that_keep_to_the_limits():
    ranked = [COUNTY.ids[v] for v in np.argsort(-COUNTY.degrees, kind="stable")]
    spec = ProblemSpec("influence", color=("region",), samples=20)
    _, run = solved(COUNTY, spec, 3, forced=[ranked[-1]], barred=[ranked[0]])
    assert run.findings.usual.selected == [ranked[-1], ranked[1], ranked[2]]


def test_a_pick_that_adds_nothing_reaches_nobody_and_findings_are_saved():
    network = msm.Network.from_networkx(nx.path_graph("abc")).with_column("side", "llr")
    spec = ProblemSpec("influence", color=("side",), probability=1.0, samples=2)
    _, run = solved(network, spec, 2)
    assert (run.findings.reaches, run.findings.objective_without) == (["", ""], [1, 1])
    work = workspace.Workspace(network=network, runs=[run])
    assert workspace.loads(workspace.dumps(work)).runs[0].findings == run.findings
    work.runs[0] = replace(run, findings=replace(run.findings, reaches=[]))
    with pytest.raises(msm.InputError, match="findings of run '1'"):
        workspace.loads(workspace.dumps(work))


@pytest.mark.parametrize("kind", ["centrality", "influence"])
def test_the_nodes_in_no_group_get_what_they_would_get_as_a_group(kind):
    regions = list(COUNTY.column("region"))
    gaps = COUNTY.with_column("region", [None if v % 3 else r for v, r in enumerate(regions)])
    whole = COUNTY.with_column("region", ["none" if v % 3 else r for v, r in enumerate(regions)])
    spec = ProblemSpec(kind, color=("region", "gender"))
    result = msm.score(spec.build(gaps), ["5", "50", "300"])
    run = RunRecord(id="1", label="", spec=spec, result=result, data=gaps)
    expected = msm.evaluate(spec.build(whole), result.selected)["region: none"]
    assert run.ungrouped_value(result) == pytest.approx(expected, rel=0.02)
