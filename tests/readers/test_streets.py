"""Parallel and one-way streets, the ends of a line's hops, and tables of all pairs."""

import math
import random

import networkx as nx
import pytest

import msm_core as msm
from tests.readers.helpers import delimited, edges_of, read, said


def distances(network, length, target):
    problem = msm.FairCentrality(network, target=target, length=length, link_length=0, within=1)
    return dict(zip(network.ids, problem.distances().tolist(), strict=True))


def random_streets(seed):
    """Each has its ends, its length, its time and whether it is one-way. Many are parallel."""
    rng = random.Random(seed)
    ends = [(0, 1), *(rng.sample(range(9), 2) for _ in range(20))]
    return [
        (f"n{a}", f"n{b}", rng.randint(1, 99), rng.randint(1, 99), rng.random() < 0.4)
        for a, b in ends
    ]


TABLES = {
    "OSMnx": lambda streets: [
        ["u", "v", "length", "time", "oneway"],
        *streets,
        *([b, a, *rest] for a, b, *rest in streets if not rest[-1]),
    ],
    "a row a street": lambda streets: [
        ["from", "to", "length", "time", "One_Way"],
        *(
            [b, a, d, t, "-1"] if one and d % 2 else [a, b, d, t, "yes" * one]
            for a, b, d, t, one in streets
        ),
    ],
    "Geofabrik": lambda streets: [
        ["from", "to", "length", "time", "oneway"],
        *(
            [b, a, d, t, "T"] if one and d % 2 else [a, b, d, t, "BF"[one]]
            for a, b, d, t, one in streets
        ),
    ],
    "pgRouting": lambda streets: [
        ["source", "target", "length", "time", "cost", "reverse_cost"],
        *(
            [b, a, d, t, -1, t] if one and d % 2 else [a, b, d, t, t, -t if one else t]
            for a, b, d, t, one in streets
        ),
    ],
}


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("seed", range(3))
def test_distances_are_those_of_the_streets(table, seed):
    streets, graph = random_streets(seed), nx.MultiDiGraph()
    for a, b, length, time, one_way in streets:
        graph.add_edges_from([(a, b), (b, a)][: 2 - one_way], length=length, time=time)
    network = read(delimited(TABLES[table](streets)))
    for column in ("length", "time"):
        wanted = nx.shortest_path_length(graph, target="n1", weight=column)
        assert distances(network, column, "n1") == dict.fromkeys(graph, math.inf) | wanted


def test_each_direction_keeps_its_own_cost():
    for table in (
        "source,target,cost,reverse_cost\na,b,5,9\nb,c,1,-1",
        "u,v,cost,oneway\na,b,5,no\nb,a,9,no\nb,c,1,yes",
    ):
        assert distances(read(table), "cost", "a") == {"a": 0, "b": 9, "c": math.inf}


def test_streets_that_all_run_both_ways_stay_undirected():
    assert edges_of(read("u,v,oneway\na,b,False\nb,c,False\n")) == ["a-b", "b-c"]
    assert edges_of(read("source,target,cost,reverse_cost\na,b,2,2.0\n")) == ["a-b"]
    assert edges_of(read("u,v,oneway\na,b,True\n", directed=False)) == ["a-b"]
    with pytest.raises(msm.InputError, match="'oneway' has 'north' on line 3"):
        read("u,v,oneway\na,b,yes\nb,c,north\n")


def test_of_parallel_edges_a_chance_is_the_first_and_a_length_the_shortest():
    network = read("from,to,w\na,b,0.5\na,b,0.25\n")
    assert (network.probabilities("w").tolist(), distances(network, "w", "a")["b"]) == ([0.5], 0.25)
    both_ways = read("from,to,km\na,b,5\nb,a,3\na,b,3\nb,a,5\n")
    stated = read("# Undirected graph\nfrom,to,km\na,b,5\nb,a,3\n")
    assert distances(both_ways, "km", "a") == distances(stated, "km", "a") == {"a": 0, "b": 3}
    with pytest.raises(msm.InputError, match="'far' for the edge"):
        distances(read("from,to,km\na,b,5\na,b,far\n"), "km", "a")


@pytest.mark.parametrize(
    "header",
    [
        "route_id,trip_id,from_stop_id,to_stop_id",
        "from_route_id,to_route_id,from_stop_id,to_stop_id",
        "start_time,end_time,Start Station ID,End Station ID",
        "from_x,to_x,origin_zone,destination_zone",
        "from_stop_name,to_stop_name,stop_id_from,stop_id_to",
    ],
)
def test_two_columns_that_differ_in_their_side_are_the_ends(header):
    network = read(f"{header}\nx,y,1,2\ny,z,2,3\n")
    assert edges_of(network) == ["1-2", "2-3"] and not network.report.unsure_roles


def trips(header, *minutes):
    pairs = [(place, site) for place in ("T1", "T2", "T3") for site in ("S1", "S2")]
    return "\n".join([header, *(f"{a},{b},{m}" for (a, b), m in zip(pairs, minutes, strict=True))])


@pytest.mark.parametrize("gap", ["", "NULL", "Inf", "NA"])
def test_a_gap_in_a_table_of_pairs_is_no_route(gap):
    network = read(trips("from,to,minutes", 0, 5, gap, 4, 9, 0), directed=True)
    assert distances(network, "minutes", "S1") == {
        "S1": 0,
        "S2": math.inf,
        "T1": 0,
        "T2": math.inf,
        "T3": 9,
    }


def test_trips_are_not_chained_unless_that_is_asked_for():
    table = trips("from,to,travel_time", 4, 5, 22, 4, 12, 9)
    assert "would chain several trips" in said(read(table))
    with pytest.raises(msm.InputError, match=r"22 between 'S1' and 'T2'.* takes 13.*--directed"):
        distances(read(table), "travel_time", "S1")
    assert distances(read(table, directed=True), "travel_time", "S1")["T2"] == 22
    assert distances(read(table, format="edges"), "travel_time", "S1")["T2"] == 13


def test_a_matrix_with_inf_has_no_edge_there_and_may_have_a_length_of_zero():
    network = read(",a,b,c\na,0,0,Inf\nb,4,0,Inf\nc,Inf,Inf,0\n")
    assert edges_of(network) == ["a>b", "b>a"]
    assert distances(network, "weight", "b") == {"a": 0, "b": 0, "c": math.inf}


def test_a_matrix_of_places_by_sites_is_refused():
    with pytest.raises(msm.InputError, match="matrix that is not square"):
        read("area,S1,S2\nT1,8,25\nT2,22,12\nT3,43,28\n")
