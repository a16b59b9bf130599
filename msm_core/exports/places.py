"""Each place of a region with its nearest site, as CSV and GeoJSON."""

import json

import numpy as np
import pandas as pd

from msm_core.analysis.record import RunRecord
from msm_core.data.naming import free_name
from msm_core.data.region import Region
from msm_core.exports import tables
from msm_core.problems.numbers import SLACK
from msm_core.problems.siting.problem import nearest_open, open_sites
from msm_core.runtime.errors import InputError


def places_table(run: RunRecord) -> pd.DataFrame:
    """A row for each place. One with no route has blanks for its site and its distance."""
    region, settings = run.data, run.spec.values
    if not isinstance(region, Region):
        raise InputError(f"Only siting has places, and this is {run.spec.kind}.")
    old = open_sites(region, settings["existing"]).tolist()
    before, was = nearest_open(region, old)
    after, site = nearest_open(region, [*old, *run.picks])
    site = np.where(after < before, site, was)
    table = pd.DataFrame({"id": region.place_ids})
    table["nearest site"] = np.array([*region.ids, None], object)[site]
    if run.names.column:
        names = np.array(run.names.at(np.maximum(site, 0)), object)
        table["its name"] = np.where(site < 0, np.array(None), names)
    table["it is new"] = np.where(after < before, "yes", "no")
    for name, distance in [("distance", after), ("distance before", before)][: 1 + bool(old)]:
        table[f"{name} ({region.unit})"] = np.where(distance < np.inf, distance.round(3), np.nan)
    if (within := settings["within"]) is not None:
        table["within reach"] = np.where(after <= within * (1 + SLACK), "yes", "no")
    for name, column in region.people_columns.items():
        table[free_name(name, table.columns)] = column
    return table


def places_csv(run: RunRecord) -> bytes:
    return tables.csv_bytes(places_table(run))


def places_geojson(run: RunRecord) -> bytes:
    """As polygons where there are outlines, and else as points."""
    table, region = places_table(run), run.data
    assert isinstance(region, Region)
    if region.place_points is None:
        raise InputError("GeoJSON needs the coordinates of the places, or their outlines.")
    shapes = tables.points(region.place_points)
    for place, text in enumerate(() if region.outlines is None else region.outlines):
        shapes[place] = json.loads(text) if isinstance(text, str) else shapes[place]
    return tables.geojson(table, shapes)
