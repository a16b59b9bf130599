"""Places, sites and streets from map files."""

import io
import json
import sqlite3
import struct
import zipfile
from contextlib import closing
from itertools import pairwise

import geopandas as gpd
import networkx as nx
import numpy as np
import pandas as pd
import pyproj
import pytest
from shapely import LineString, Point, box

import msm_core as msm
from msm_core.readers.regions import maps
from tests.readers.test_regions import file, table

SPHERE = pyproj.Geod(a=6_371_009, f=0)
SQUARES = gpd.GeoDataFrame(
    {"id": ["007", "008"], "people": [5, 7]},
    geometry=[box(x, 6_672_000, x + 250, 6_672_250) for x in (385_000, 386_000)],
    crs=3067,
)


def metres(a, b):
    return SPHERE.inv(*a, *b)[2]


def saved(frame, kind, folder, without=""):
    frame.to_file(path := folder / f"areas.{kind}")
    if kind != "shp":
        return path
    with zipfile.ZipFile(folder / "areas.zip", "w") as archive:
        for part in folder.glob("areas.*"):
            if part.suffix not in (".zip", without):
                archive.write(part, f"data/{part.name}")
    return folder / "areas.zip"


@pytest.mark.parametrize("kind", ["geojson", "gpkg", "shp", "frame"])
def test_a_polygon_stands_at_its_centroid_in_its_own_projection(kind, tmp_path):
    region = msm.read_region(SQUARES if kind == "frame" else saved(SQUARES, kind, tmp_path))
    back = pyproj.Transformer.from_crs(3067, 4326, always_xy=True).transform
    middles = [back(x, 6_672_125) for x in (385_125, 386_125)]
    assert region.place_ids == ("007", "008") and "people" in region.people_columns
    assert table(region)[0] == pytest.approx([0, metres(*middles)])
    assert np.allclose(region.rings[0][0][:-1].mean(axis=0), middles[0], atol=1e-6)


def test_a_missing_projection_is_asked_for(tmp_path):
    wanted = table(msm.read_region(SQUARES))
    plain = json.loads(SQUARES.to_json(drop_id=True))
    plain.pop("crs")
    sources = [
        saved(SQUARES, "shp", tmp_path, without=".prj"),
        file(json.dumps(plain)),
        file("id,x,y\n007,385125,6672125\n008,386125,6672125\n"),
    ]
    for source in sources:
        with pytest.raises(msm.InputError, match="projection"):
            msm.read_region(source)
        assert np.allclose(table(msm.read_region(source, crs="EPSG:3067")), wanted)


@pytest.mark.parametrize(
    "text",
    [
        'x,y\n"385,125","6,672,125"\n"386,125","6,672,125"',
        "x;y\n385.125;6.672.125\n386.125;6.672.125",
    ],
)
def test_projected_coordinates_may_have_their_thousands_parted(text):
    region = msm.read_region(file(text), crs=SQUARES.crs)
    assert np.allclose(table(region), table(msm.read_region(SQUARES)))


def test_coordinates_outside_the_area_of_their_projection_are_refused():
    with pytest.raises(msm.InputError, match="where that projection is not used"):
        msm.read_region(file("x,y\n6672125,385125\n6672125,386125"), crs=3067)


def test_a_geopackage_keeps_the_numbers_of_its_features(tmp_path):
    path = saved(SQUARES.drop(columns="id").assign(fid=[3, 7]), "gpkg", tmp_path)
    region = msm.read_region(path, travel=file("InputID,TargetID,Distance\n7,S,4\n3,S,9"))
    assert region.place_ids == ("3", "7") and table(region) == [[9], [4]]


def test_outlines_join_a_table_by_its_ids_and_locate_it():
    places = pd.DataFrame({"id": ["008", "007"], "people": [7, 5]})
    region = msm.read_region(places, outlines=SQUARES)
    assert np.array_equal(region.place_points, msm.read_region(SQUARES).place_points[::-1])
    numbered = SQUARES.drop(columns="id").assign(OBJECTID=[1, 2], zone=[2, 1])
    doubt = msm.read_region(places.assign(id=[1, 2]), outlines=numbered, outline_id="zone")
    assert np.array_equal(doubt.place_points, region.place_points)
    assert (
        "not by 'OBJECTID'"
        in msm.read_region(places.assign(id=[1, 2]), outlines=numbered).report.warnings[0]
    )
    with pytest.raises(msm.InputError, match="No column has the ids of the places"):
        msm.read_region(places.assign(id=["x", "y"]), outlines=SQUARES)


def test_a_layer_is_chosen_by_its_name(tmp_path):
    SQUARES.to_file(path := tmp_path / "city.gpkg", layer="places")
    SQUARES[:1].to_file(path, layer="schools")
    with pytest.raises(msm.InputError, match=r"'places', 'schools'. Say which has the sites"):
        msm.read_region(path, path)
    assert msm.read_region(path, path, site_layer="schools").size() == "2 places and 1 site"


def test_a_feature_without_a_shape_is_named(tmp_path):
    gap = SQUARES.set_geometry([SQUARES.geometry[0], None], crs=3067)
    with pytest.raises(msm.InputError, match="missing for 1 place, first for '008' on feature 2"):
        msm.read_region(saved(gap, "geojson", tmp_path))


def test_nothing_is_read_but_the_given_bytes(tmp_path):
    other = saved(SQUARES, "gpkg", tmp_path)
    layer = f'<OGRVRTLayer name="areas"><SrcDataSource>{other}</SrcDataSource></OGRVRTLayer>'
    pointer = f"<OGRVRTDataSource>{layer}</OGRVRTDataSource>"
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for suffix in ("shp", "shx"):
            archive.writestr(f"areas.{suffix}", pointer)
    linked = json.loads(SQUARES.to_json()) | {"crs": {"properties": {"href": str(other)}}}
    for source, cause in [
        (file(pointer, "areas.vrt"), "no rows"),
        (packed, "no shapefile"),
        (file(json.dumps(linked)), "no known code"),
    ]:
        with pytest.raises(msm.InputError, match=cause):
            msm.read_region(source)
    with closing(sqlite3.connect(other)) as base:
        base.execute("CREATE VIRTUAL TABLE words USING fts5(text)")
    with pytest.raises(msm.InputError, match="virtual table"):
        msm.read_region(other)


@pytest.mark.parametrize("kind", ["geojson", "gpkg", "shp"])
def test_a_file_that_is_cut_short_is_refused_by_its_name(kind, tmp_path):
    whole = saved(SQUARES, kind, tmp_path).read_bytes()
    with pytest.raises(msm.InputError, match="Cannot read 'half'") as refusal:
        msm.read_region(file(whole[: len(whole) // 2], "half"))
    assert "tmp" not in str(refusal.value)


def test_without_the_extra_a_map_gets_the_command(tmp_path, monkeypatch):
    monkeypatch.setattr(maps, "find_spec", lambda name: None)
    with pytest.raises(msm.InputError, match=r'pip install ".\[maps\]"'):
        msm.read_region(saved(SQUARES, "geojson", tmp_path))


@pytest.mark.parametrize("seed", range(6))
def test_walks_are_those_of_networkx(seed):
    rng, graph = np.random.default_rng(seed), nx.Graph()
    corners = [tuple(each) for each in rng.random((25, 2)) / 50 + [24.9, 60.1]]
    lines = [
        [corners[a], *map(tuple, corners[a] + rng.random((rng.integers(3), 2)) / 999), corners[b]]
        for a, b in rng.integers(25, size=(30, 2))
    ]
    for line in lines:
        graph.add_weighted_edges_from((a, b, metres(a, b)) for a, b in pairwise(line))
    vertices = max(nx.connected_components(graph), key=len)
    places = rng.random((6, 2)) / 50 + [24.9, 60.1]
    sites = places if seed % 2 else rng.random((4, 2)) / 50 + [24.9, 60.1]
    nearest = {tuple(p): min(vertices, key=lambda v: metres(p, v)) for p in [*places, *sites]}

    def walk(a, b):
        along = nx.dijkstra_path_length(graph, nearest[a], nearest[b])
        return 0 if a == b else metres(a, nearest[a]) + along + metres(b, nearest[b])

    frames = [pd.DataFrame(each, columns=["lon", "lat"]) for each in (places, sites)]
    streets = gpd.GeoDataFrame(geometry=[*map(LineString, lines), Point(0, 0)], crs=4326)
    region = msm.read_region(frames[0], None if seed % 2 else frames[1], streets=streets)
    wanted = np.array([[walk(tuple(p), tuple(s)) for s in sites] for p in places])
    assert np.allclose(table(region), wanted)
    result = msm.solve(problem := msm.FairSiting(region), 1)
    assert problem.cutoff == pytest.approx(wanted.max())
    assert (1 - result.objective) * problem.cutoff == pytest.approx(wanted.mean(axis=0).min())
    longest = max(metres(p, nearest[tuple(p)]) for p in places)
    assert f"It walks {longest:,.0f} metres" in " ".join(region.report.lines())


def test_streets_of_another_region_are_refused():
    streets = gpd.GeoDataFrame(geometry=[LineString([(60.1, 24.9), (60.2, 24.9)])], crs=4326)
    with pytest.raises(msm.InputError, match=r"km from the places. Longitude and latitude are swa"):
        msm.read_region(SQUARES, streets=streets)


def pbf(points, ways):
    """The few fields of OpenStreetMap's protocol buffers that nodes and tagged ways need."""

    def varint(n):
        return bytes([n]) if n < 128 else bytes([n % 128 + 128]) + varint(n // 128)

    def field(number, value):
        if isinstance(value, int):
            return varint(number * 8) + varint(value)
        return varint(number * 8 + 2) + varint(len(value)) + value

    def signed(n):
        return 2 * n if n >= 0 else -2 * n - 1

    def blob(kind, content):
        body = field(1, content)
        head = field(1, kind) + field(3, len(body))
        return struct.pack(">I", len(head)) + head + body

    texts = ["", *{text for _, tags in ways for pair in tags.items() for text in pair}]
    nodes = lines = b""
    for n, (lon, lat) in enumerate(points, 1):
        at = field(8, signed(round(lat * 1e7))) + field(9, signed(round(lon * 1e7)))
        nodes += field(1, field(1, signed(n)) + at)
    for n, (refs, tags) in enumerate(ways, 1):
        keys, values = (bytes(map(texts.index, each)) for each in (tags, tags.values()))
        steps = b"".join(varint(signed(b - a)) for a, b in pairwise([0, *refs]))
        lines += field(3, field(1, n) + field(2, keys) + field(3, values) + field(8, steps))
    strings = field(1, b"".join(field(1, text.encode()) for text in texts))
    header = blob(b"OSMHeader", field(4, b"OsmSchema-V0.6"))
    return header + b"".join(blob(b"OSMData", strings + field(2, e)) for e in (nodes, lines))


@pytest.mark.parametrize(
    ("tags", "walkable"),
    [
        ({"highway": "footway", "oneway": "yes"}, True),
        ({"highway": "motorway"}, False),
        ({"highway": "primary", "foot": "no"}, False),
        ({"railway": "rail"}, False),
    ],
)
def test_openstreetmap_gives_the_ways_that_one_may_walk(tags, walkable):
    a, b, c = points = [(24.9, 60.1), (24.91, 60.1), (24.905, 60.11)]
    streets = file(pbf(points, [([2, 1], tags), ([1, 3, 2], {"highway": "residential"})]))
    region = msm.read_region(pd.DataFrame([a, b], columns=["lon", "lat"]), streets=streets)
    way = metres(a, b) if walkable else metres(a, c) + metres(c, b)
    assert np.allclose(table(region), [[0, way], [way, 0]])
