"""Writes the sample networks: python sample_data/make.py"""

from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd

from msm_core.data import generators
from msm_core.data.network import Network, build_network

_FIRST = "Ada Ben Cleo Dev Esi Femi Gus Hana Ivo Jun Kofi Lena Mina Noor Omar Pia Ravi Sana Tom Uma"
_LAST = """Abara Bell Costa Diaz Eze Fox Gill Haddad Ito Jain Kamau Lund Mehta Novak Okoro Park
Quinn Rao Silva Tran Usman Vega Ward Xu Young"""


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


def villages() -> Network:
    rng = np.random.default_rng(3)
    names = ["Ashby", "Brook", "Croft", "Dale", "Elm", "Ford", "Glen", "Heath"]
    sizes = dict(zip(names, [110, 90, 70, 60, 50, 45, 40, 35], strict=True))
    network = _loosely_joined(sizes, links=[3, 3, 2, 2, 2, 2, 2, 2], bridges=3, rng=rng)
    village, degrees = np.repeat(names, list(sizes.values())), network.degrees
    herding = np.repeat([0.05, 0.05, 0.1, 0.1, 0.3, 0.4, 0.6, 0.7], list(sizes.values()))
    herders = rng.random(len(village)) < herding
    columns = {
        "village": village,
        "community": np.where(herders, "herders", "farmers"),
        "leader": np.where(rng.random(len(village)) < 0.08 + degrees / 40, "yes", "no"),
        "household": 1 + rng.poisson(np.where(herders, 5, 3)),
    }
    people = [f"{first} {last}" for first in _FIRST.split() for last in _LAST.split()]
    columns = {"name": rng.permutation(people)[: len(village)], **columns}
    for name, values in columns.items():
        network = network.with_column(name, map(str, values))
    return network


def town() -> Network:
    """Blocks on a bent grid, in km. A river between two columns has three bridges."""
    rng, (rows, width) = np.random.default_rng(5), (14, 20)
    cells = np.arange(rows * width).reshape(rows, width)
    row, column = np.divmod(cells.ravel(), width)
    east, north = 0.25 * (
        np.array([column + (column > 11), row]) + rng.normal(0, 0.18, (2, cells.size))
    )
    sources, targets = np.append(cells[:, :-1], cells[:-1]), np.append(cells[:, 1:], cells[1:])
    crossing = (column[sources] == 11) & (column[targets] == 12)
    kept = np.where(crossing, np.isin(row[sources], [2, 7, 12]), rng.random(len(sources)) < 0.9)
    sources, targets = sources[kept], targets[kept]
    minutes = 12 * np.hypot(east[sources] - east[targets], north[sources] - north[targets])
    lengths = {"minutes": pd.Categorical(minutes.round(1).astype(str))}
    network = build_network(map(str, cells.flat), sources, targets, False, {}, lengths)
    clinics = {66: "South clinic", 173: "River clinic"}

    def around(x: float, y: float, most: int) -> np.ndarray:
        return rng.poisson(3 + most * np.exp(-((east - x) ** 2 + (north - y) ** 2)))

    columns = {
        "name": [clinics.get(cell, f"Block {cell}") for cell in cells.flat],
        "kind": ["clinic" if cell in clinics else "block" for cell in cells.flat],
        "district": np.where(column > 11, "east", np.where(row > 6, "north", "south")),
        "children": around(4.4, 0.6, 70),
        "adults": around(2, 1.4, 160) + 20,
        "seniors": around(0.5, 2.9, 60),
        "lat": (north / 111.2 + 10).round(5),
        "lon": (east / 109.5 - 30).round(5),
    }
    for name, values in columns.items():
        network = network.with_column(name, map(str, values))
    return network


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
    for make in (two_communities, karate_club, county, company, villages, town):
        write(make(), Path(__file__).parent / make.__name__.replace("_", "-"))
