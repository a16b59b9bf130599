"""Places, sites and travel tables, as planners' tools write them."""

import gzip
import io

import numpy as np
import pandas as pd
import pytest

import msm_core as msm
from msm_core.runtime import limits

PLACES = "id,people\n01,100\n02,50\n03,30\n"
SITES = "id,ward\nHall,x\nPark,y\n"
MINUTES = [[8, 0], [22.5, 12], [np.inf, 28]]
TRIPS = [
    (p, s, MINUTES[i][j])
    for i, p in enumerate(["01", "02", "03"])
    for j, s in enumerate(["Hall", "Park"])
]


def file(text, name="table.csv"):
    stream = io.BytesIO(text if isinstance(text, bytes) else text.encode())
    stream.name = name
    return stream


def read(places=PLACES, sites=SITES, travel=None, **overrides):
    given = {"places": places, "sites": sites, "travel": travel}
    files = {
        role: file(each, f"{role}.csv") if isinstance(each, str | bytes) else each
        for role, each in given.items()
    }
    return msm.read_region(**files, **overrides)


def table(region):
    problem = msm.FairSiting(region, within=1)
    return np.column_stack([problem.distances([site]) for site in region.ids]).tolist()


def long(header, row, none="", trips=TRIPS):
    lines = [
        row.format(p=p, s=s, t=none if t == np.inf else t, n=n + 1)
        for n, (p, s, t) in enumerate(trips)
        if t < np.inf or none is not None
    ]
    return "\n".join([header, *lines]) + "\n"


R5PY = long("from_id,to_id,travel_time", "{p},{s},{t}")
WIDE = "area,Hall,Park\n01,8,0\n02,22.5,12\n03,,28\n"
WIDER = "id,people,lon,lat,Hall,Park,Total\n01,1,4,5,8,0,8\n02,1,4,5,22.5,12,9\n03,1,4,5,,28,9\n"
SHAPES = {
    "r5py": R5PY,
    "r5r": long("from_id,to_id,travel_time_p25,travel_time_p50", "{p},{s},1,{t}", None),
    "QGIS": long("InputID,TargetID,Distance", "{p},{s},{t}", "NULL"),
    "QNEAT3": long(
        "origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost",
        "{p},{s},1,2,3,{t}",
        "NULL",
    ),
    "ArcGIS": long(
        "ObjectID,Name,OriginID,DestinationID,DestinationRank,Total_Miles,Total_TravelTime",
        "{n},{p} - {s},1,1,1,3,{t}",
        "<Null>",
    ),
    "from the sites": long("from,to,minutes", "{s},{p},{t}", "Inf"),
    "no telling names": long("clinic,cost,tract,demand", "{s},{t},{p},7", "NaN"),
    "R's row numbers": long('"","a","b","value"', '"{n}","{p}","{s}",{t}', "NA"),
    "a time of departure": long("from_id,to_id,departure_time,min", "{p},{s},08:00,{t}"),
    "no header": long("", "{p},{s},{t}").lstrip(),
    "a title and semicolons": "Trips\n\n" + R5PY.replace(",", ";").replace(".", ","),
    "spaces, and a row of commas": R5PY.replace(",", " , ") + ",,\n",
    "spaces": R5PY.replace(",", ", "),
    "a short row": R5PY.replace("Hall,\n", "Hall\n"),
    "joined files": R5PY + R5PY,
    "gzip": gzip.compress(R5PY.encode()),
    "wide": WIDE,
    "OSRM in R": '"","Hall","Park"\n"01",8,0\n"02",22.5,12\n"03",NA,28\n',
    "wide, with row numbers": ",id,Hall,Park\n0,01,8,0\n1,02,22.5,12\n2,03,,28\n",
    "wide, with names": "Park,name,id,Hall\n0,Ash,01,8\n12,Elm,02,22.5\n28,Oak,03,\n",
    "wide, with more": WIDER + "Grand Total,3,,,30,40,70\n",
    "parts of a trip": long("from,to,walk_time,total_time", "{p},{s},1,{t}"),
    "a merge in pandas": long("id_x,id_y,minutes", "{p},{s},{t}"),
    "wide, by site": "site,01,02,03\nHall,8,22.5,inf\nPark,0,12,28\n",
    "a long frame": pd.DataFrame(TRIPS, columns=["from_id", "to_id", "t"]).iloc[[3, 1, 0, 2, 5]],
    "a wide frame": pd.DataFrame(MINUTES, ["01", "02", "03"], ["Hall", "Park"]),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_table(shape):
    region = read(travel=SHAPES[shape])
    assert (region.place_ids, region.ids) == (("01", "02", "03"), ("Hall", "Park"))
    assert table(region) == MINUTES


@pytest.mark.parametrize(
    "travel",
    [
        R5PY,
        WIDE,
        WIDER,
    ],
    ids=["long", "wide", "wider"],
)
def test_without_a_table_of_sites_they_are_the_destinations(travel):
    region = read(sites=None, travel=travel)
    assert region.ids == ("Hall", "Park") and table(region) == MINUTES


def test_among_places_the_origin_is_the_place_and_nothing_is_chained_or_reversed():
    travel = "to_id,from_id,minutes\n02,01,5\n03,02,5\n"
    inf = np.inf
    assert table(read(sites=None, travel=travel)) == [[inf, 5, inf], [inf, inf, 5], [inf] * 3]
    turned = read(sites=None, travel=travel, place_column="to_id")
    assert table(turned) == [[inf] * 3, [5, inf, inf], [inf, 5, inf]]


def test_place_1_and_site_1_are_different_things():
    travel = "from,to,minutes\n1,1,4\n1,2,5\n1,3,6\n2,3,7\n"
    region = read("id,n\n1,1\n2,1\n3,1\n", "id\n1\n2\n", travel)
    assert table(region) == [[4, np.inf], [5, np.inf], [6, 7]]


def test_the_columns_of_ids_are_those_that_the_trips_use():
    places = "OBJECTID,tract,people\n1,01,100\n2,02,50\n3,03,30\n"
    travel = "demand,a,b,km\n" + "".join(
        f"{n},{s},{p},{t}\n" for n, (p, s, t) in zip([100, 100, 50, 50, 30, 30], TRIPS, strict=True)
    )
    region = read(places.replace("tract", "tract_code"), "OBJECTID,name\n1,Hall\n2,Park\n", travel)
    assert table(region) == MINUTES and not region.report.warnings
    assert "The places' ids are in column 'tract_code'." in region.report.lines()


def test_guesses_that_could_be_wrong_are_warned_of_and_can_be_overridden():
    travel = long("from_id,to_id,duration,distance", "{p},{s},{t},1")
    region = read(travel=travel)
    assert "not from 'distance'" in msm.solve(msm.FairSiting(region), 1).notes[0]
    other = read(travel=travel, distance_column="distance", unit="km")
    assert table(other) == [[1, 1]] * 3 and other.unit == "km" and not other.report.warnings


NUMBERED = "id,pop\n1,10\n2,20\n", "id,name\n1,Hall\n2,Park\n"
FOUR = "\n1,1,5\n1,2,30\n2,1,6\n2,2,7\n"
AS_WRITTEN, TURNED = [[5, 30], [6, 7]], [[5, 6], [30, 7]]


@pytest.mark.parametrize(
    ("travel", "wanted", "warned"),
    [
        ("from,to,km" + FOUR, AS_WRITTEN, False),
        ("school_id,tract_id,km" + FOUR, TURNED, False),
        ("site,place,km" + FOUR, TURNED, False),
        ("a,b,km" + FOUR, AS_WRITTEN, True),
        ("place,1,2\n1,5,30\n2,6,7\n", AS_WRITTEN, False),
        ("site,1,2\n1,5,30\n2,6,7\n", TURNED, False),
        (
            "IN_FID,NEAR_FID,NEAR_DIST,NEAR_RANK\n1,1,5,1\n1,2,30,2\n2,2,7,2\n2,1,6,1\n",
            AS_WRITTEN,
            False,
        ),
    ],
)
def test_where_the_ids_fit_both_ways_the_names_decide_or_there_is_a_warning(travel, wanted, warned):
    region = read(*NUMBERED, travel)
    assert table(region) == wanted and bool(region.report.warnings) == warned


def test_a_choice_among_columns_of_ids_is_warned_of():
    places, travel = "fid,id\n1,2\n2,1\n", "from,to,km\n1,S,4\n2,S,5\n"
    region = read(places, None, travel)
    assert (
        table(region) == [[5], [4]] and "by column 'id', not by 'fid'" in region.report.warnings[0]
    )
    assert table(read(places, None, travel, place_id="fid")) == [[4], [5]]


@pytest.mark.parametrize(
    ("places", "ends", "warned"),
    [
        ("fid,TAZ,pop\n1,3,1\n2,1,2\n3,2,3\n", "from_id,to_id", True),
        ("fid,TAZ,pop\n1,3,1\n2,1,2\n3,2,3\n", "TAZ,school", False),
        (",GEOID20\n0,3\n1,1\n2,2\n", "from_id,to_id", False),
        ("id,zone_id\n0,3\n1,1\n2,2\n", "from_id,to_id", False),
        ("id,OBJECTID\n1,3\n2,1\n3,2\n", "IN_FID,NEAR_FID", False),
        ("zone,district_id\n3,1\n1,2\n2,2\n", "Var1,Var2", False),
    ],
)
def test_numbered_zones_are_told_from_the_numbers_of_their_rows(places, ends, warned):
    region = read(
        places,
        "name\nOak School\n",
        f"{ends},km\n" + "".join(f"{n},Oak School,{n}0\n" for n in (1, 2, 3)),
    )
    assert table(region) == [[30], [10], [20]] and bool(region.report.warnings) == warned


def test_a_bare_matrix_is_numbered_on_both_sides():
    times = [[2, 5, 9], [0, 7, 4], [1, 12, 3]]
    assert table(read("id\n0\n1\n2\n", None, pd.DataFrame(times))) == times


def test_a_table_with_no_trip_from_a_place_to_itself_is_warned_of():
    region = read("id\na\nb\n", None, "from,to,km\na,b,5\nb,a,5\n")
    assert "no trip from a place to itself" in region.report.warnings[0]


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("travel_time", "minutes"),
        ("dist_km", "km"),
        ("Total_Meters", "metres"),
        ("cost", "cost"),
        ("min_distance", "min_distance"),
        ("travel_time_hr", "hours"),
    ],
)
def test_the_unit_comes_from_the_name_of_the_column(name, unit):
    assert read(travel=R5PY.replace("travel_time", name)).unit == unit


def test_a_stand_in_for_no_route_is_pointed_out_and_can_be_marked():
    travel = R5PY.replace("Hall,\n", "Hall,9999\n").replace("Park,28", "Park,9999")
    assert "'9999' counts as a distance" in read(travel=travel).report.warnings[0]
    marked = read(travel=travel, missing_values=["9999"])
    assert table(marked)[2] == [np.inf] * 2
    assert (
        "No route to any site: 30 of 180 people."
        in msm.FairSiting(marked, weight="people", within=99).notes
    )


def test_a_row_of_totals_is_no_place():
    region = read(PLACES + "Total,180\n", travel=R5PY)
    assert region.place_ids == ("01", "02", "03") and "as totals" in region.report.warnings[0]
    assert read(AT + "Total,24.9,60.15\n", None).place_ids == ("a", "b")


def test_thousands_follow_the_decimal_mark():
    travel = "from;to;metres\n01;Hall;1.250\n02;Hall;800\n03;Hall;12,5\n"
    assert [row[0] for row in table(read(travel=travel))] == [1250, 800, 12.5]
    unsure = "from\tto\tmetres\n01\tHall\t1,250\n02\tHall\t2,375\n"
    with pytest.raises(msm.InputError, match=r"can be 1.25 or 1250"):
        read(travel=unsure)
    assert table(read(travel=unsure, decimal="comma"))[0][0] == 1.25


def test_one_workbook_can_hold_all_tables():
    book = io.BytesIO()
    with pd.ExcelWriter(book) as writer:
        for name, text in {"Places": PLACES, "Sites": SITES, "Times": R5PY}.items():
            kinds = dict.fromkeys(["id", "from_id"], str)
            pd.read_csv(file(text), dtype=kinds).to_excel(writer, sheet_name=name, index=False)
    with pytest.raises(
        msm.InputError, match=r"'Places', 'Sites', 'Times'. Say which has the travel"
    ):
        msm.read_region(book, book, book)
    assert table(msm.read_region(book, book, book, travel_layer="times")) == MINUTES


AT = "id,lon,lat\na,24.9,60.1\nb,24.9,60.2\n"
REFUSALS = {
    "unknown place": ({"travel": R5PY + "1,Hall,3\n"}, r"'travel.csv'.*1 place.*'1' on line 8"),
    "unknown site": ({"travel": WIDE.replace("Park", "park")}, "'park' in the header"),
    "no rank for a site": (
        {
            "places": NUMBERED[0],
            "sites": NUMBERED[1],
            "travel": "area,clinic,km,rank\n1,3,5,1\n1,1,9,2\n2,2,4,1\n",
        },
        "1 site that the sites lack, first '3'",
    ),
    "no row number for a place": (
        {
            "places": "fid,id,pop\n1,3,1\n2,2,2\n3,5,3\n",
            "travel": "from,to,km\n1,Hall,5\n2,Hall,7\n3,Hall,1\n",
        },
        "1 place that the places lack, first '1'",
    ),
    "two columns of ids": (
        {"places": "id,TAZ\n1,2\n2,1\n", "travel": "from,to,km\n1,Hall,5\n2,Hall,7\n"},
        "'places.csv'. Columns 'id' and 'TAZ' both have the ids",
    ),
    "no index for a place": (
        {"places": "id\n0\n1\n", "travel": ",id,Hall\n0,1,5\n1,9,7\n"},
        "1 place that the places lack, first '9'",
    ),
    "lost zeros": (
        {"places": "fid,id\n1,02\n2,01\n", "travel": "from,to,km\n1,Hall,5\n2,Hall,7\n"},
        "leading zeros count",
    ),
    "no OriginID for a Name": (
        {
            "places": "OBJECTID,GEOID\n1,06002\n2,06001\n",
            "sites": "OBJECTID,name\n1,X\n",
            "travel": "Name,OriginID,DestinationID,Total_Minutes\n6001 - X,1,1,5\n6002 - X,2,1,7\n",
        },
        "first '6001' on line 2",
    ),
    "a clock": (
        {"travel": "area,Hall,Park\n01,0:05,0:07\n"},
        "'0:05' on line 2 is no plain number",
    ),
    "the largest float": ({"travel": R5PY.replace(",12", ",1.8e308")}, "on line 5 is no plain"),
    "one row swapped": ({"places": AT + "c,60.2,24.9\n"}, "on line 4 are swapped"),
    "no such axes": ({"places": AT, "x_column": "e", "y_column": "n"}, "No table has both"),
    "no site": ({"travel": R5PY + "01,,3\n"}, "on line 8 has no site"),
    "negative": ({"travel": R5PY.replace(",12", ",-1")}, "'-1' on line 5 is negative"),
    "text": ({"travel": WIDE.replace("28", "far")}, "'far' on line 4 is no plain number"),
    "twice": ({"travel": R5PY + "02,Park,13\n"}, "'12' on line 5 and '13' on line 8"),
    "twice, once blank": ({"travel": R5PY + "02,Park,\n"}, "'02' to 'Park' is listed twice"),
    "which column": ({"travel": long("from,to,a,b", "{p},{s},{t},2")}, "'a', 'b' has the travel"),
    "no such column": ({"travel": R5PY, "place_id": "x"}, "'places.csv'. There is no column 'x'"),
    "no trips": ({"travel": "from,to,km\n01,Hall,\n"}, "No trip"),
    "one column": ({"travel": "from\n01\n"}, "one column only"),
    "id twice": ({"places": PLACES + "02,1\n", "travel": R5PY}, "twice, on line 3 and line 5"),
    "no id": ({"places": PLACES + ",1\n", "travel": R5PY}, "place on line 5 has no id"),
    "no header": ({"places": "a,24.9,60.1\nb,24.9,60.2\n"}, "no header"),
    "no coordinates": ({}, "'places.csv'. It has no coordinates"),
    "a blank": ({"places": AT + "c,,60\n", "sites": None}, "missing for 1 place.*'c' on line 4"),
    "0, 0": ({"places": AT + "c,0,0\n", "sites": None}, "'c' on line 4. It has '0', '0'"),
    "swapped": ({"places": "id,lon,lat\na,37.7,-122.4\n"}, "on line 2 are swapped"),
    "swapped sites": ({"places": AT, "sites": AT.replace("lon,lat", "lat,lon")}, "are swapped"),
    "no projection": ({"places": "id,x,y\na,385000,6672000\n"}, "no known projection"),
    "a small plane": ({"places": "id,x,y\na,1,2\nb,3.5,4\n"}, "no known projection"),
    "unknown option": ({"directed": True}, "Unknown read option 'directed'"),
}


@pytest.mark.parametrize("fault", REFUSALS)
def test_a_refusal_names_the_file_the_row_and_the_cause(fault):
    given, message = REFUSALS[fault]
    with pytest.raises(msm.InputError, match=message):
        read(**given)


def test_coordinates_give_metres_on_the_sphere():
    region = read("name,Longitude,Latitude\na,10,0\nb,100,0\nc,-179,0\nd,179,0\ne,5,90\n", None)
    degrees = np.array(table(region)) / 6_371_009 * 180 / np.pi
    assert region.unit == "metres" and region.ids == tuple("abcde")
    assert msm.FairSiting(region).cutoff == pytest.approx(np.max(table(region)))
    assert np.allclose(degrees[[0, 0, 2, 0, 1], [0, 1, 3, 4, 4]], [0, 90, 2, 90, 90])


def test_coordinates_follow_their_override_and_a_stray_point_is_named():
    places = "id,lon,lat,e,n\na,1,50,-87.6,41.8\nb,1,50,-87.7,41.9\nc,1,50,87.6,41.8\n"
    region = read(places, None, x_column="E", y_column="N", crs=4326)
    assert region.place_points[:, 0].tolist() == [-87.6, -87.7, 87.6]
    assert "87.6 and latitude 41.8 on line 4" in region.report.warnings[0]


def test_rows_without_ids_are_numbered():
    assert read("people,lat,lon\n5,60.1,24.9\n7,60.2,24.9\n", None).place_ids == ("1", "2")


def test_with_a_table_false_coordinates_only_cost_the_map():
    region = read("id,lon,lat\n01,37,-122\n02,37,-122\n03,37,-122\n", travel=R5PY)
    assert table(region) == MINUTES and region.place_points is None
    assert "on no map" in region.report.warnings[0]


def test_too_many_pairs_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAIRS", 3)
    with pytest.raises(msm.InputError, match="the limit is 3 pairs"):
        read(travel=R5PY)
    region = read(AT, None)
    with pytest.raises(msm.InputError, match=r"4 pairs.*the limit is 3. Set a shorter reach"):
        msm.FairSiting(region)
    assert msm.solve(msm.FairSiting(region, within=100), 1).objective == 0.5
