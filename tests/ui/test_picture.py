"""The picture of a result, its steps, and the limits and groups that stand above it."""

import base64

import numpy as np
import pytest
from scipy.optimize import linprog
from scipy.spatial.distance import pdist

import msm_core as msm
from msm_core.analysis.lp_steps import lp_steps
from msm_core.data import generators
from msm_core.readers import samples
from msm_core.runtime.progress import Control
from msm_ui.figures.drawing import labels
from msm_ui.figures.drawing.figure import MOST_MARKERS, network_figure
from tests.ui.pages import Page, own_work, plain


def unpacked(text):
    return np.frombuffer(base64.b64decode(text), "f4")


def traces(page):
    return {each.get("name"): each for each in page.chart("drawing")["data"]}


def test_one_switch_shows_the_blind_picks_and_nodes_are_shaded_by_their_chance():
    page = Page("influence")
    page.run()
    [run] = page.work.runs
    assert run.blind.selected != run.result.selected
    problem = run.spec.build(run.data)
    for blind, result in ((False, run.result), (True, run.blind)):
        page.set("Ignore fairness", blind)
        drawn = traces(page)
        assert drawn["Seeds"]["customdata"] == run.data.positions(result.selected).tolist()
        assert drawn["Seeds"]["text"] == list("12345")
        assert page.app.dataframe[0].value["id"].tolist() == result.selected
        assert sorted(page.chart("values")["data"][0]["x"]) == sorted(result.values.values())
        nodes = drawn[max(run.sizes, key=run.sizes.get)]
        opacity = unpacked(nodes["marker"]["opacity"]["bdata"])
        chance = problem.activation(result.selected)[nodes["customdata"]]
        assert np.corrcoef(opacity, np.minimum(chance, 0.3))[0, 1] > 0.8


def test_each_step_of_lp_greedy_solves_the_papers_lp_and_holds_the_pick():
    problem = msm.FairCentrality(samples.load("county"), "region", "100")
    result = msm.solve(problem, 4, "lp-greedy", seed=3, forced=["7"])
    steps, picks = lp_steps(problem, result, Control()), problem.locate(result.selected)
    assert sorted(steps) == [1, 2, 3]
    for made, step in steps.items():
        state = problem.start().extended(picks[:made])
        gains = problem.by_color(state.gains(problem.candidates))
        payoff = (3 * gains + result.options["phi"] * state.values).T
        colors, size = payoff.shape
        rows, total = np.c_[-payoff, np.ones(colors)], [[1] * size + [0]]
        best = -linprog([0] * size + [-1], rows, np.zeros(colors), total, [1]).fun
        x = [step.chances.get(problem.ids[v], 0) for v in problem.candidates]
        assert (payoff @ x).min() == pytest.approx(best)
        assert (list(step.weights.values()) @ payoff).max() == pytest.approx(best)
        assert result.selected[made] in step.chances


@pytest.mark.parametrize("algorithm", ["lp-greedy", "lp-greedy-mwu"])
def test_the_slider_shows_lp_greedys_step_on_request(algorithm):
    page = Page("centrality")
    page.set("Algorithm", algorithm)
    page.run()
    [run] = page.work.runs
    page.set("Picks shown", 2)
    assert traces(page)["New edges"]["customdata"] == run.picks[:2].tolist()
    assert "The LP's candidates" not in traces(page)
    page.press("Show the LP at each step")
    assert run.picks[2] in traces(page)["The LP's candidates"]["customdata"]
    assert f"This run drew “{run.result.selected[2]}”" in page.text
    labels = page.chart("values")["layout"]["yaxis2"]["ticktext"]
    assert sum(float(each.split("weight ")[1]) for each in labels) == pytest.approx(1, abs=0.011)


def test_limits_that_clash_say_so_before_a_run_and_a_chip_removes_one():
    work = own_work(samples.load("villages"), ("community",))
    work.settings |= {"influence.budget": 7, "influence.quotas": {"village": [1, 2]}}
    work.settings["influence.eligible"] = {"leader": ["yes"]}
    page = Page("influence", work)
    assert "cannot be met. 8 villages need a pick each, and the budget is 7." in page.text
    [chip] = (label for label in page.buttons() if plain(label).startswith("1 to 2 picks"))
    page.press(chip)
    assert "cannot be met" not in page.text and work.settings["influence.quotas"] == {}
    assert work.settings["influence.eligible"] == {"leader": ["yes"]}


def test_count_columns_are_guessed_and_names_and_coordinates_are_no_groups():
    page = Page("network")
    page.upload("Network file", "lines.csv", "source,target\na,b\nb,c\n")
    nodes = "id,name,kind,lat,lon,pop_old,pop_young,pop_total\n"
    nodes += "a,Mill,x,1,2,1,9,10\nb,Quay,x,1,3,5,0,5\nc,Zoo,y,2,2,7,2,9\n"
    page.upload("Node table", "stops.csv", nodes)
    page.switch("centrality")
    assert page.control("Groups").value == ["pop_old (people)", "pop_young (people)"]
    assert not {"name", "lat", "lon"} & set(page.control("Groups").options)
    page.switch("colors")
    assert "Groups by pop_old and pop_young" in page.text
    assert "The smallest is “pop_young”, with 11 people." in page.text
    page.set("Groups come from", ["kind"])
    assert "Groups by kind" in page.text
    page.switch("influence")
    assert page.control("Groups").value == ["kind"]


def test_a_large_drawing_has_every_node_once_as_a_dot_and_once_to_click():
    network = generators.barabasi_albert(MOST_MARKERS + 1, 1)
    figure = network_figure(network).figure
    edges, nodes = figure.data
    places = np.column_stack([nodes.x, nodes.y])
    ends = np.column_stack([network.sources, network.targets])
    assert np.array_equal(unpacked(edges.meta["lines"]), places[ends].ravel())
    assert np.array_equal(unpacked(nodes.meta["dots"]).reshape(-1, 4)[:, :2], places)
    assert list(nodes.customdata) == list(range(len(network.ids)))


def test_numbers_of_picks_on_one_spot_are_moved_apart_and_others_stay():
    positions = np.array([[0, 0], [600, 360], *[[300, 180]] * 40], float)
    moved = labels.parted(positions, [0, *range(3, 42)], [2], 430)
    assert pdist(moved).min() >= labels.DISC and np.array_equal(moved[:3], positions[:3])
    assert abs(moved[3:] - positions[3:]).max() < 5 * labels.DISC
