"""Which node columns are the coordinates."""

import pytest

from msm_core.data import coordinates
from tests.readers.helpers import read


def mapped(**columns):
    rows = [
        ",".join([node, *(str(each[i]) for each in columns.values())])
        for i, node in enumerate("ab")
    ]
    return read("from,to\na,b\n", "\n".join([",".join(["id", *columns]), *rows]))


LON, LAT, OTHER = [4.9, 4.8], [52.3, 52.4], [12, 3]


@pytest.mark.parametrize(
    "columns",
    [
        {"long_stay": OTHER, "lon": LON, "lat": LAT},
        {"lat_error": OTHER, "long": LON, "lat": LAT},
        {"long": OTHER, "latitude": LAT, "longitude": LON},
        {"long_stay": OTHER, "stop_lon": LON, "stop_lat": LAT},
        {"work_lat": OTHER, "home_lon": LON, "home_lat": LAT},
        {"work_lon": OTHER, "work_lat": OTHER, "Lon": LON, "Lat": LAT},
        {"Longitude (E)": LON, "Latitude (N)": LAT},
    ],
    ids=" ".join,
)
def test_the_two_columns_that_belong_together_are_taken(columns):
    assert coordinates.degrees(mapped(**columns)).T.tolist() == [LON, LAT]


def test_a_word_in_another_name_makes_no_map():
    assert coordinates.degrees(mapped(long_stay=OTHER, lat=LAT)) is None
    assert coordinates.columns(mapped(long_stay=OTHER, lat=LAT, x=LON, y=LAT)) == ["x", "y"]
    assert coordinates.columns(mapped(age_x=OTHER, age_y=OTHER)) == []
