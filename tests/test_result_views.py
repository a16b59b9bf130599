"""A result as a data frame and in a notebook."""

import pickle
from dataclasses import replace

import networkx as nx
import pandas as pd

import msm_core as msm

SIDES = {"a": "west", "b": "west", "c": "<i>east</i>", "d": "<i>east</i>"}
NETWORK = msm.Network.from_networkx(nx.path_graph("abcde")).with_column("id", {"d": "D4"})


def scored():
    return msm.score(msm.FairCentrality(NETWORK, pd.Series(SIDES, name="side"), "a"), ["e", "d"])


def test_the_frame_has_the_picks_in_order_with_their_columns():
    frame = scored().to_frame()
    assert frame.index.tolist() == [1, 2]
    assert frame.fillna("").to_dict("list") == {
        "id": ["e", "d"],
        "id 2": ["", "D4"],
        "side": ["", "<i>east</i>"],
        # c and d are two hops from a; then d is one.
        "objective": [0.5, 0.75],
    }
    assert replace(scored(), seconds=1).to_frame().equals(frame)


def test_the_columns_are_neither_compared_nor_stored():
    result = scored()
    stored = msm.Result.from_dict(result.to_dict())
    assert stored == result and pickle.dumps(stored).count(b"D4") == 0
    assert b"D4" not in pickle.dumps(result) and "D4" not in f"{result} {result.to_dict()}"
    for copy in (stored, pickle.loads(pickle.dumps(result))):
        assert list(copy.to_frame()) == ["id", "objective"]
        assert copy.to_frame(NETWORK).loc[2, "id 2"] == "D4"


def test_problems_without_node_columns_and_plans_without_picks():
    problem = msm.FairFunctions("xy", {"size": len})
    assert msm.solve(problem, 2).to_frame()["objective"].tolist() == [1, 2]
    assert msm.score(msm.FairCentrality(NETWORK), []).to_frame().empty


def test_a_notebook_shows_the_worst_off_first_and_names_as_text():
    html = scored()._repr_html_()
    assert "<i>" not in html
    assert "<tr><td>&lt;i&gt;east&lt;/i&gt;</td><td>0.4167</td><td>0.75</td></tr>" in html
    assert html.index("<td>&lt;i") < html.index("<td>west")
