"""Writes the sample networks: python sample_data/make.py"""

from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

from msm_core.network import generators
from msm_core.network.network import Network, build_network


def two_communities() -> Network:
    return generators.homophily(300, links=2, minority=0.12, homophily=0.98, seed=8)


def karate_club() -> Network:
    return replace(Network.from_networkx(nx.karate_club_graph()), edge_columns={})


def county() -> Network:
    rng = np.random.default_rng(1)
    sizes = {"city": 240, "suburbs": 130, "valley": 50, "hills": 30}
    network = _loosely_joined(sizes, links=[3, 2, 2, 2], bridges=8, rng=rng)
    older = np.repeat([0, 5, 10, 18], list(sizes.values()))
    ages = np.clip(rng.normal(38 + older, 14), 18, 90).astype(int)
    network = network.with_column("region", np.repeat(list(sizes), list(sizes.values())))
    network = network.with_column("gender", rng.choice(["woman", "man"], len(ages)))
    return network.with_column("age", map(str, ages))


def company() -> Network:
    rng = np.random.default_rng(13)
    sizes = {"head office": 150, "factory": 70, "night shift": 25}
    ties = _loosely_joined(sizes, links=[3, 2, 2], bridges=6, rng=rng)
    answered = rng.random(len(ties.sources)) < 0.5
    sources = np.r_[ties.sources, ties.targets[answered]]
    targets = np.r_[ties.targets, ties.sources[answered]]
    chances = pd.Categorical(rng.choice(["0.05", "0.1", "0.2", "0.3"], len(sources)))
    network = build_network(ties.ids, sources, targets, True, {}, {"probability": chances})
    return network.with_column("site", np.repeat(list(sizes), list(sizes.values())))


def _loosely_joined(
    sizes: dict[str, int], links: list[int], bridges: int, rng: np.random.Generator
) -> Network:
    """A Barabási–Albert graph for each group, and a few edges from each to the first."""
    sources, targets, start = [], [], 0
    for size, each in zip(sizes.values(), links, strict=True):
        part = generators.barabasi_albert(size, each, seed=int(rng.integers(1000)))
        sources.append(part.sources + start)
        targets.append(part.targets + start)
        if start:
            sources.append(rng.integers(next(iter(sizes.values())), size=bridges))
            targets.append(rng.integers(size, size=bridges) + start)
        start += size
    return build_network(map(str, range(start)), np.concatenate(sources), np.concatenate(targets))


def write(network: Network, folder: Path) -> None:
    ids = np.array(network.ids)
    edges = pd.DataFrame({"source": ids[network.sources], "target": ids[network.targets]})
    edges = edges.assign(
        **network.edge_columns, **({"type": "directed"} if network.directed else {})
    )
    nodes = pd.DataFrame({"id": ids, **network.node_columns})
    folder.mkdir(exist_ok=True)
    edges.to_csv(folder / "edges.csv", index=False, lineterminator="\n")
    nodes.to_csv(folder / "nodes.csv", index=False, lineterminator="\n")


if __name__ == "__main__":
    for make in (two_communities, karate_club, county, company):
        write(make(), Path(__file__).parent / make.__name__.replace("_", "-"))
