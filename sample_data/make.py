"""Writes the sample networks: python sample_data/make.py"""

from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
from scipy.sparse.csgraph import shortest_path

from msm_core.data import generators
from msm_core.data.network import Network, build_network
from msm_core.exports.tables import geojson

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


def write_lakeside(folder: Path) -> None:
    """Hexagons around a lake, which walks must go around. Seniors live on its far shore."""
    rng, (row, column) = np.random.default_rng(5), np.divmod(np.arange(26 * 22), 26)
    at = (column + row % 2 / 2 - 12.7 + 1j * (row - 10.5) * 0.75**0.5) * 240
    lake, rim = at - (450 + 150j), 1 + 0.08 * np.sin(3 * np.angle(at))
    dry = np.hypot(lake.real / 650, (lake.imag - lake.real / 3) / 1000) > 1
    at = at[dry & (np.hypot(at.real / 2900, at.imag / 2150) < rim)]

    def people(most: float, *centers: complex, radius: float = 900) -> np.ndarray:
        density = sum(np.exp(-((abs(at - each) / radius) ** 2)) for each in centers)
        return rng.poisson(most * (density + 0.04))

    def degrees(points: np.ndarray) -> dict[str, np.ndarray]:
        lon, lat = points.real / 111_195 / np.cos(np.radians(40)) - 40, points.imag / 111_195 + 40
        return {"lon": lon.round(5), "lat": lat.round(5)}

    places = pd.DataFrame({"id": [f"H{i + 1:03}" for i in range(len(at))], **degrees(at)})
    places["children"] = people(45, -1500 + 900j, -900 - 1200j)
    places["adults"] = people(210, -1200, -700 - 900j, radius=1100)
    places["seniors"] = people(26, 2000 + 300j, 1500 - 1100j, -1200, radius=700)
    steps = np.where(abs(at[:, None] - at) < 250, 240 / 75, 0)
    homes = rng.choice(len(at), 48, replace=False)
    streets = "Alder Birch Cedar Elm Fir Hazel Larch Maple Oak Pine Rowan Willow".split()  # noqa: SIM905
    names = [f"{a} {b}" for a in streets for b in ("Hall", "School", "Library", "Market")]
    sites = pd.DataFrame({"id": [f"S{i + 1:02}" for i in range(48)], "name": names})
    sites = sites.assign(**degrees(at[homes]), shore=np.where(at[homes].real > 450, "east", "west"))
    sites["open"] = np.where(np.argsort(np.argsort(abs(at[homes] + 1100 + 300j))) < 2, "yes", "no")
    minutes = shortest_path(steps)[:, homes] + rng.uniform(1, 3, (len(at), 48))
    trips = pd.DataFrame(minutes.round(1), places["id"].rename("place"), sites["id"]).reset_index()
    corners = at[:, None] + 240 / 3**0.5 * np.exp(1j * np.pi * (np.arange(7) % 6 + 0.5) / 3)
    rings = np.stack(list(degrees(corners).values()), axis=2).tolist()
    folder.mkdir(exist_ok=True)
    for name, table in {"places": places, "sites": sites, "minutes": trips}.items():
        table.to_csv(folder / f"{name}.csv", index=False, lineterminator="\n")
    shapes = [{"type": "Polygon", "coordinates": [ring]} for ring in rings]
    (folder / "outlines.geojson").write_bytes(geojson(places[["id"]], shapes))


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
    write_lakeside(Path(__file__).parent / "lakeside")
