"""What holds for every solver: constraints, seeds, progress, cancelling and refusals."""

import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import networkx as nx
import pytest

import msm_core as msm
from msm_core.runtime import memory, threads
from tests import oracles

PAIRS = [(kind, name) for kind in oracles.KINDS for name in msm.algorithms(kind)]
QUICK = {"udwani-mwu": {"rounds": 5, "guesses": 3}, "auto": {"effort": 0.1}}
KARATE = msm.Network.from_networkx(nx.karate_club_graph())


@pytest.mark.parametrize(("kind", "algorithm"), PAIRS)
def test_a_solver_spends_its_budget_within_the_lists_and_repeats_itself(kind, algorithm):
    problem, options = oracles.random_problem(kind, 3, nodes=16), QUICK.get(algorithm, {})
    favorites = msm.solve(problem, 3, algorithm, **options).selected
    forced = [node for node in oracles.candidates(problem) if node not in favorites][:2]
    fractions = []
    settings = {"seed": 5, "forced": forced, "barred": favorites, **options}
    result = msm.solve(problem, 5, algorithm, **settings, progress=lambda f, _: fractions.append(f))

    assert len(set(result.selected)) == 5 and result.selected[:2] == forced
    assert set(result.selected) <= set(oracles.candidates(problem)) - set(favorites)
    assert result.values == msm.evaluate(problem, result.selected)
    assert result.objective == min(result.values.values()) == result.values[result.bottleneck]
    assert {color: steps[2] for color, steps in result.growth.items()} == pytest.approx(
        msm.evaluate(problem, forced)
    )
    assert fractions == sorted(fractions) and fractions[0] >= 0 and fractions[-1] == 1
    again = msm.solve(oracles.random_problem(kind, 3, nodes=16), 5, algorithm, **settings)
    assert replace(again, seconds=0) == replace(result, seconds=0)
    assert msm.Result.from_dict(result.to_dict()) == result


@pytest.mark.parametrize(("kind", "algorithm"), PAIRS)
def test_a_solver_copes_with_more_picks_than_help(kind, algorithm):
    """Two picks serve everyone who can be served, and one color can never gain."""
    star = nx.star_graph(7)
    star.add_edge(8, 9)
    if kind == "cover":
        problem = msm.FairCover(oracles.layers_of([star, nx.empty_graph(10)]))
    elif kind == "functions":
        problem = msm.FairFunctions(star, {"a": lambda s: len(s & {0, 8}), "b": lambda s: 0})
    else:
        nx.set_node_attributes(star, {0: "hub", 8: "pair"}, "group")
        network = msm.Network.from_networkx(star)
        if kind == "centrality":
            problem = msm.FairCentrality(network, "group", "9")
        else:
            problem = oracles.roughly_scored(msm.FairInfluence(network, "group", 1, 2))
    result = msm.solve(problem, 6, algorithm, **QUICK.get(algorithm, {}))
    assert len(set(result.selected)) == 6
    if algorithm not in ("random", "degree", "greedy-total"):
        assert result.values == msm.evaluate(problem, oracles.candidates(problem))


@pytest.mark.parametrize("kind", ["centrality", "influence"])
def test_results_do_not_depend_on_threads(monkeypatch, kind):
    network = msm.Network.from_networkx(oracles.random_graph(0, 700, 4, directed=True, colors=4))
    build = msm.FairCentrality if kind == "centrality" else msm.FairInfluence

    def result_of(problem):
        return replace(msm.solve(problem, 6, effort=0.05), seconds=0)

    monkeypatch.setattr(threads, "_threads", 1)
    alone = result_of(build(network, "group"))
    monkeypatch.setattr(threads, "_threads", 3)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(result_of, [build(network, "group")] * 4)) == [alone] * 4


def test_a_budget_above_the_candidates_takes_them_all_and_says_so():
    result = msm.solve(msm.FairCentrality(KARATE, "club", target="0"), 100)
    assert len(result.selected) == 34 - 1 - 16 and result.objective == 1
    assert "so all 17 are taken" in result.notes[-1]


def test_warnings_name_a_small_budget_and_tiny_groups():
    notes = " ".join(msm.solve(oracles.random_problem("centrality", 0, colors=4), 2).notes)
    assert "below the number of groups, 4" in notes and "Tiny groups" in notes


def test_a_cancel_stops_the_papers_algorithms_and_leaves_the_problem_usable():
    problem, cancel = oracles.random_problem("influence", 0, nodes=40), threading.Event()
    with pytest.raises(msm.Cancelled):
        msm.solve(problem, 5, "lp-greedy", progress=lambda *_: cancel.set(), cancel=cancel)
    assert len(msm.solve(problem, 5, "lp-greedy").selected) == 5


@pytest.mark.parametrize("after", [0.16, 0.4, 0.55, 0.7])
@pytest.mark.parametrize("algorithm", ["auto", "exact"])
def test_a_cancel_returns_the_best_so_far(algorithm, after):
    problem, cancel = oracles.random_problem("cover", 0, nodes=60, colors=12), threading.Event()
    share = after if algorithm == "auto" else 0.15 + (after - 0.15) / 3
    result = msm.solve(
        problem, 12, algorithm, cancel=cancel, progress=lambda f, _: f > share and cancel.set()
    )
    assert result.stopped == "cancelled" and len(set(result.selected)) == 12
    assert result.upper_bound >= msm.solve(problem, 12, "saturate").objective


def test_an_early_cancel_is_no_worse_than_greedy_minimum():
    problem, cancel = oracles.random_problem("cover", 0, nodes=60, colors=12), threading.Event()
    result = msm.solve(
        problem, 12, cancel=cancel, progress=lambda _, words: "Bound" in words and cancel.set()
    )
    assert result.stopped == "cancelled"
    assert result.objective >= msm.solve(problem, 12, "greedy-minimum").objective


def test_a_time_limit_returns_the_best_so_far():
    problem = oracles.random_problem("cover", 0, nodes=60, colors=12)
    result = msm.solve(problem, 12, "exact", time_limit=1e-6)
    assert (result.stopped, result.optimal, len(result.selected)) == ("time limit", False, 12)


def centrality(**settings):
    return msm.FairCentrality(KARATE, **{"color": "club", "target": "0", **settings})


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: centrality(target="nobody"), "Unknown target 'nobody'"),
        (lambda: centrality(color="age"), "no column 'age'"),
        (lambda: msm.FairInfluence(KARATE, probability=1.5), "from 0 to 1"),
        (lambda: msm.FairInfluence(KARATE, probability=-0.1), "from 0 to 1"),
        (lambda: msm.FairInfluence(KARATE, probability=float("nan")), "from 0 to 1"),
        (lambda: msm.FairInfluence(KARATE, probability="chance"), "no column 'chance'"),
        (lambda: msm.FairInfluence(KARATE, probability="weight"), "Column 'weight' has"),
        (lambda: msm.FairInfluence(KARATE, samples=0), "number of samples"),
        (lambda: msm.FairInfluence(KARATE, samples=10**9), "Set samples to 10,000,000"),
        (lambda: msm.FairInfluence(nx.karate_club_graph()), "from_networkx"),
        (lambda: msm.FairCentrality("edges.csv"), "read_network"),
        (lambda: msm.FairCover(KARATE), "read_layers"),
        (lambda: msm.solve(KARATE, 2), "FairCentrality"),
        (lambda: msm.solve(centrality(), 0), "budget"),
        (lambda: msm.solve(centrality(), 2.5), "budget"),
        (lambda: msm.solve(centrality(), 2, "magic"), "Unknown algorithm 'magic'"),
        (lambda: msm.solve(centrality(), 2, "frank-wolfe"), "does not fit centrality"),
        (lambda: msm.solve(centrality(), 2, "saturate", phi=3), "no option 'phi'"),
        (lambda: msm.solve(centrality(), 2, "lp-greedy", phi=0), "phi must be"),
        (lambda: msm.solve(centrality(), 2, time_limit=0), "time limit"),
        (lambda: msm.solve(centrality(), 1, forced=["9", "33"]), "2 nodes are forced"),
        (lambda: msm.solve(centrality(), 2, forced=["9"], barred=["9"]), "both forced and barred"),
        (lambda: msm.solve(centrality(), 2, forced=["1"]), "already links to the target"),
        (lambda: msm.evaluate(centrality(), ["007"]), "Unknown node '007'"),
        (lambda: msm.solve(msm.FairFunctions("ab", {"f": lambda s: 3 - len(s)}), 1), "monotone"),
        (lambda: msm.solve(msm.FairFunctions("ab", {"f": lambda s: "1"}), 1), "finite number"),
    ],
)
def test_bad_input_is_refused_with_its_cause(attempt, cause):
    with pytest.raises(msm.InputError, match=cause):
        attempt()


def test_samples_that_would_not_fit_are_refused_with_a_number_that_does(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 10**8)
    with pytest.raises(msm.InputError, match="Set samples to") as refusal:
        msm.solve(msm.FairInfluence(KARATE, samples=5_000_000), 2, "greedy-total")
    fitting = int(str(refusal.value).split("Set samples to ")[1].split()[0].replace(",", ""))
    result = msm.solve(msm.FairInfluence(KARATE, samples=fitting), 2, "greedy-total")
    assert sorted(result.selected) == ["0", "33"]


def test_notes_on_cover_speak_of_layers():
    edges = nx.empty_graph(8)
    edges.add_edge(0, 1)
    notes = " ".join(msm.solve(msm.FairCover(oracles.layers_of([edges] * 4)), 3).notes)
    assert "below the number of layers, 4" in notes and "nothing to any layer" in notes
    assert "color" not in notes and "group" not in notes
