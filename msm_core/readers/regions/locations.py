"""Where the rows of a table or a map lie, as degrees of longitude and latitude."""

from typing import Any, NamedTuple

import numpy as np

from msm_core.data import coordinates
from msm_core.data.decimals import UNSETTLED, refuse_unsettled, settled
from msm_core.data.distances import between
from msm_core.data.naming import spelling
from msm_core.data.report import RegionReport
from msm_core.data.text_column import matching
from msm_core.readers.regions import maps
from msm_core.readers.regions.sources import Source
from msm_core.runtime.errors import InputError

FAR, FAR_FACTOR = 200_000, 10
"""A point is astray if it is this many metres from the middle of all, and so many times as far as
the typical point."""
MARGIN = 5
"""The degrees by which data may lie outside the area that its projection is made for."""


class Locations(NamedTuple):
    """`degrees` has NaN for a row with no coordinates. `axes` are their columns, if any."""

    degrees: np.ndarray
    outlines: np.ndarray | None = None
    axes: tuple[str, ...] = ()


def locate(source: Source, item: str, report: RegionReport) -> Locations | None:
    """None if the table has no coordinates. False ones are refused."""
    options, shapes = report.options, source.shapes
    # The override may be meant for the other file.
    axes = [spelling(name or "", source.names) for name in (options.x_column, options.y_column)]
    if set(axes) <= set(source.names):
        report.used |= {"x_column": axes[0], "y_column": axes[1]}
    else:
        axes = coordinates.named(source.names) if shapes is None else []
    shapes = None if shapes is None else maps.projected(shapes, report)
    if axes:
        report.notes.append(f"The {item}s' coordinates are in {axes[0]!r} and {axes[1]!r}.")
        degrees = _from_columns(source, axes, report)
    elif shapes is not None:
        degrees = _middles(shapes, report)
    else:
        return None
    _check(degrees, source, item, report)
    return Locations(degrees, None if shapes is None else _outlines(shapes), tuple(axes))


def _from_columns(source: Source, axes: list[str], report: RegionReport) -> np.ndarray:
    cells, crs = [source.cells(source.names.index(name)) for name in axes], report.options.crs
    found, what = np.column_stack([each.numbers() for each in cells]), " and ".join(map(repr, axes))
    found[np.isnan(found).any(axis=1)] = np.nan
    small, named = not (abs(found) > 360).any(), coordinates.are_degrees(axes)
    if (named and (small or crs is None)) or crs in ("4326", "EPSG:4326"):
        return found
    if small and matching(cells[0].values, r".*[.,]\d{4,}").any():
        report.warnings.append(f"Columns {what} were taken for longitude and latitude.")
        return found
    if crs is None:
        raise InputError(f"Columns {what} are in no known projection. ", *maps.SET_CRS)
    marks = settled(list(zip(axes, cells, strict=True)), source.text_cells, source.file, report)
    for name, (column, thousands) in zip(axes, marks, strict=True):
        if thousands == UNSETTLED:
            refuse_unsettled(name, column.values, from_file=True)
    library, numbers = maps.geopandas(), (column.numbers(signs or "") for column, signs in marks)
    points = library.GeoSeries(library.points_from_xy(*numbers), crs=maps.projection(crs))
    return _middles(points.where(~np.isnan(found[:, 0]), None), report)


def _middles(shapes: Any, report: RegionReport) -> np.ndarray:
    import shapely

    middles = shapely.centroid(np.asarray(shapes))
    middles[shapely.is_empty(middles)] = None
    moved = np.asarray(type(shapes)(middles, crs=shapes.crs).to_crs(4326))
    degrees = np.column_stack([shapely.get_x(moved), shapely.get_y(moved)])
    if ((shapes.geom_type == "MultiPoint") & (shapes.count_geometries() > 1)).any():
        report.warnings.append("A feature with several points stands at their middle.")
    area, known = shapes.crs.area_of_use, degrees[~np.isnan(degrees[:, 0])]
    if shapes.crs.is_projected and area and len(known):
        lon, lat = np.median(known, axis=0)
        width = (area.east - area.west) % 360 or 360
        across = (lon - area.west + MARGIN) % 360 <= width + 2 * MARGIN
        if not (across and area.south - MARGIN <= lat <= area.north + MARGIN):
            raise InputError(
                f"In {shapes.crs.name}, its coordinates lie at longitude {lon:.1f} and latitude "
                f"{lat:.1f}, where that projection is not used. They are swapped, or in another."
            )
    return degrees


def _outlines(shapes: Any) -> np.ndarray | None:
    import shapely

    if not (areas := shapes.geom_type.isin(["Polygon", "MultiPolygon"]) & ~shapes.is_empty).any():
        return None
    polygons = np.asarray(shapes.where(areas, None).to_crs(4326))
    return shapely.to_geojson(shapely.transform(polygons, lambda points: points.round(6)))


def _check(degrees: np.ndarray, source: Source, item: str, report: RegionReport) -> None:
    """Also blanks a point at 0, 0 that is far from the others, as geocoders write for a miss."""

    def fault(row: int) -> str:
        lon, lat = degrees[row]
        return f"The longitude {lon:g} and latitude {lat:g} on {source.where(row)}"

    if len(rows := np.flatnonzero((abs(degrees) > [360, 90]).any(axis=1))):
        if (abs(degrees[rows[0]]) <= [90, 180]).all():
            raise InputError(f"{fault(rows[0])} are swapped: a latitude is at most 90.")
        raise InputError(f"{fault(rows[0])} are no degrees. ", *maps.SET_CRS)
    if np.isnan(degrees).all():
        return
    middle = np.nanmedian(degrees, axis=0)[None]
    apart = between(middle, degrees)
    degrees[(degrees == 0).all(axis=1) & (apart > FAR)] = np.nan
    astray = (apart > max(FAR, FAR_FACTOR * np.nanmedian(apart))) & ~np.isnan(degrees[:, 0])
    if len(rows := np.flatnonzero(astray & (between(middle, degrees[:, ::-1]) < apart / 10))):
        raise InputError(f"{fault(rows[0])} are swapped, to judge by the other {item}s.")
    if astray.any():
        row = int(np.where(astray, apart, 0).argmax())
        report.warnings.append(
            f"{fault(row)} of {source.file.name!r} lie {apart[row] / 1000:,.0f} km from the other "
            f"{item}s. Check them."
        )
