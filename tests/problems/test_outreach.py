"""The models of outreach, against their definitions summed over all worlds."""

from itertools import product

import networkx as nx
import numpy as np
import pytest

import msm_core as msm
from msm_core.problems.cascades import sample as sampling
from tests import oracles

ARCS = [("a", "b", 0.9), ("b", "c", 0.5), ("c", "a", 0.2), ("c", "d", 0.7), ("e", "d", 0.6)]
COLUMNS = {
    "group": "xxyyy",
    "shows": [0.5, 1, 0.2, 0.9, 0],
    "young": [10, 0, 3, 50, 7],
    "old": [1, 30, 4, 0, 9],
}
SETTINGS = [
    {"steps": 1},
    {"steps": 2, "attendance": "shows"},
    {"attendance": 0.6},
    {"model": "linear-threshold"},
    {"model": "linear-threshold", "steps": 2, "attendance": 0.7, "weight": "old"},
    {"weight": "young"},
    {"color": None, "populations": ["young", "old"]},
]


def graph_of(directed, **columns):
    graph = nx.DiGraph() if directed else nx.Graph()
    graph.add_weighted_edges_from(ARCS, "p")
    for name, values in (COLUMNS | columns).items():
        nx.set_node_attributes(graph, dict(zip("abcde", values, strict=True)), name)
    return graph


def worlds(graph, model):
    """Each set of live arcs, with its chance."""
    if model == "linear-threshold":
        choices = []
        for node in graph:
            arcs = list(graph.in_edges(node, data="p"))
            whole = max(1, sum(p for *_, p in arcs))
            heard = [([(tail, head)], p / whole) for tail, head, p in arcs]
            choices.append([*heard, ([], 1 - sum(p for _, p in heard))])
    else:
        choices = [[([(t, h)], p), ([], 1 - p)] for t, h, p in graph.edges(data="p")]
    for world in product(*choices):
        yield [arc for arcs, _ in world for arc in arcs], np.prod([p for _, p in world])


def twin(graph, picks, color="group", model=None, steps=9, attendance=1, **people):
    """Each group's value, and everyone's."""
    shows = {v: graph.nodes[v].get(attendance, attendance) for v in picks}
    chance = dict.fromkeys(graph, 0.0)
    for live, weight in worlds(graph.to_directed(), model):
        missed = dict.fromkeys(graph, 1.0)
        for pick in picks:
            near = {pick}
            for _ in range(steps):
                near |= {head for tail, head in live if tail in near}
            for node in near:
                missed[node] *= 1 - shows[pick]
        for node in graph:
            chance[node] += weight * (1 - missed[node])
    return oracles.weighted_means(graph, chance, color, **people)


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
@pytest.mark.parametrize("directed", [False, True])
def test_scores_and_samples_agree_with_the_definitions(monkeypatch, directed, settings):
    monkeypatch.setattr(sampling, "PER_COLOR", 60_000)
    graph = graph_of(directed)
    network = msm.Network.from_networkx(graph)
    problem = msm.FairInfluence(network, **{"color": "group"} | settings, probability="p")
    for picks in (["a"], ["b", "c"], ["d", "a", "e"]):
        values, total = twin(graph, picks, **settings)
        result, seen = msm.score(problem, picks), problem.start().extended(problem.locate(picks))
        assert result.values == pytest.approx(values, abs=0.004)
        assert result.total == pytest.approx(total, abs=0.004)
        assert seen.values == pytest.approx([values[c] for c in problem.colors], abs=0.015)
        assert problem.in_total(seen.tallies).item() == pytest.approx(total, abs=0.015)
        first = {color: steps[1] for color, steps in result.growth.items()}
        assert first == msm.evaluate(problem, picks[:1])


@pytest.mark.parametrize("settings", SETTINGS, ids=str)
def test_auto_finds_and_bounds_the_optimum(settings):
    graph = graph_of(True)
    network = msm.Network.from_networkx(graph)
    problem = msm.FairInfluence(network, **{"color": "group"} | settings, probability="p")
    truth = {node: min(twin(graph, [node], **settings)[0].values()) for node in graph}
    result = msm.solve(problem, 1, effort=0.05)
    assert truth[result.selected[0]] >= 0.97 * max(truth.values())
    assert max(truth.values()) <= result.certified_bound <= 1.1 * max(truth.values())


def test_a_later_seed_gives_a_reached_node_more_rounds():
    problem = msm.FairInfluence(msm.Network.from_networkx(nx.path_graph(9)), probability=1, steps=2)
    assert np.multiply(msm.score(problem, [0, 2, 3]).growth["all"], 9) == pytest.approx(
        [0, 3, 5, 6]
    )


def test_a_group_that_no_attending_pick_reaches_in_time_is_seen():
    graph = graph_of(True, group="xxxyx", shows=[1, 0, 0, 0, 0])
    problem = msm.FairInfluence(
        msm.Network.from_networkx(graph), "group", steps=2, attendance="shows"
    )
    result = msm.solve(problem, 2)
    assert result.certified_bound == 0 and "No allowed pick reaches 'y'" in " ".join(result.notes)


def test_threshold_weights_above_one_are_scaled_with_a_note():
    network = msm.Network.from_networkx(graph_of(True))
    notes = msm.FairInfluence(network, None, "p", model="linear-threshold").notes
    assert "At 1 node the weights" in notes[0]
    assert not msm.FairInfluence(network, None, "weighted-cascade", model="linear-threshold").notes


def influence(settings, **columns):
    return msm.FairInfluence(msm.Network.from_networkx(graph_of(True, **columns)), **settings)


@pytest.mark.parametrize(
    ("settings", "column", "cause"),
    [
        ({"weight": "n"}, [1, -2, 1, 1, 1], "Column 'n' has '-2' for node 'b'"),
        ({"weight": "n"}, [1, 1, "many", 1, 1], "Column 'n' has 'many' for node 'c'"),
        ({"weight": "n"}, [1, 1, 1, "inf", 1], "Column 'n' has 'inf' for node 'd'"),
        ({"weight": "n"}, [0] * 5, "Column 'n' gives no group any people"),
        ({"populations": ["old", "n"]}, ["5%"] * 5, "Column 'n' has '5%' for node 'a'"),
        ({"attendance": "n"}, [1, 1, 1, 1, 80], "Column 'n' has '80' for node 'e'.*80%"),
        ({"attendance": 80}, [1] * 5, "attendance must be a number from 0 to 1"),
        ({"populations": ["n"], "color": "group"}, [1] * 5, "Leave out the color"),
        ({"weight": "size"}, [1] * 5, "no column 'size'"),
        ({"steps": 0}, [1] * 5, "number of steps"),
        ({"model": "voter"}, [1] * 5, "Unknown model 'voter'"),
    ],
)
def test_bad_values_are_refused_with_their_column_and_node(settings, column, cause):
    with pytest.raises(msm.InputError, match=cause):
        influence(settings, n=column)


def test_blank_cells_and_empty_groups_are_reported():
    problem = influence(
        {"color": "group", "weight": "n", "attendance": "m"},
        n=[None, 0, 6, 7, 8],
        m=["80%", 1, 1, None, 1],
    )
    notes = " ".join(problem.notes)
    assert "no value in 'n' (1) stand for nobody: 'a'" in notes
    assert "no value in 'm' (1) are taken never to attend: 'd'" in notes
    assert "no people are left out: 'x'" in notes and problem.colors == ("y",)


@pytest.mark.parametrize(
    ("column", "first"),
    [
        (["1,200", 800, 0, 0, 0], 0.6),
        (["1 200", 800, 0, 0, 0], 0.6),
        (["1,200", "0,8", 0, 0, 0], 0.6),
        (["1,200.6", "800.4", 0, 0, 0], 0.6),
        (["1.200,6", "800,4", 0, 0, 0], 0.6),
        (["1\u00a0200,6", "800,4", 0, 0, 0], 0.6),
        ([1.125, 4.5, 0, 0, 0], 0.2),
    ],
)
def test_counts_are_read_with_or_without_thousands_marks(column, first):
    problem = influence({"weight": "n", "probability": 0}, n=column)
    assert msm.score(problem, ["a"]).objective == pytest.approx(first)


@pytest.mark.parametrize("column", [["1.200", 800, 0, 0, 0], ["1.200", "2.500", 35, 8, 0]])
def test_a_point_that_may_mark_thousands_is_refused_with_both_readings(column):
    with pytest.raises(msm.InputError, match=r"can be 1\.2 or 1200\. Give the column as numbers"):
        influence({"weight": "n"}, n=column)
