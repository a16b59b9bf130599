"""Map files, through GeoPandas. Only the given bytes are read.

GDAL would follow a file that names other files or addresses. So it gets only the three binary
formats, each known by its first bytes, alone in a new folder. GeoJSON goes through `json`.
"""

import json
import re
import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib.util import find_spec
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import Any

from msm_core.data.report import RegionReport
from msm_core.readers.files.unpacking import Content, member, open_archive
from msm_core.runtime.errors import Hint, InputError, listing

KINDS = {
    "GeoJSON": rb"(\xef\xbb\xbf)?\s*\{",
    "GeoPackage": rb"SQLite format 3\0",
    "OpenStreetMap": rb"\0\0\0.\n\tOSMHeader",
    "shapefile": rb"\0\0'\n",
}
"""The first bytes of each format."""
NEEDS_EXTRA = 'Map files need an extra: run pip install ".[maps]" in the folder of Fair Reach.'
FEATURE_ID = "feature id"
"""The column that the ids of GeoJSON's features become."""
SET_CRS = "Set the projection, such as EPSG:3067", Hint("--crs", "crs="), "."
_CODE = re.compile(r"(?i)(?:urn:ogc:def:crs:)?(epsg|esri|ogc):(?:[\d.]*:)?(\w{1,9})")
_RTREE = r'CREATE VIRTUAL TABLE ("[^"]+"|\w+) USING rtree\s*\([\w\s,]*\)'
"""A spatial index, which is the only virtual table that a GeoPackage needs."""
_NO_WALK = ("motorway", "motorway_link", "construction", "proposed")


def installed() -> bool:
    return all(map(find_spec, ("geopandas", "pyogrio")))


def geopandas() -> Any:
    if not installed():
        raise InputError(NEEDS_EXTRA)
    import geopandas

    return geopandas


def shapes_of(frame: Any) -> Any:
    """The geometry of a GeoDataFrame or a GeoSeries, or None."""
    return (
        frame.geometry if hasattr(type(frame), "geom_type") and hasattr(frame, "geometry") else None
    )


def projection(code: str) -> Any:
    """Only a code is taken, since the other ways to give a projection can name files."""
    geopandas()
    from pyproj import CRS, exceptions

    try:
        if found := _CODE.fullmatch(f"EPSG:{code}" if code.isdecimal() else code.strip()):
            return CRS.from_authority(found[1].upper(), found[2])
    except exceptions.CRSError:
        pass
    raise InputError(f"{code[:80]!r} is no known code of a projection, such as EPSG:3067.")


def projected(shapes: Any, report: RegionReport) -> Any:
    """With the projection that the user set, if the shapes have none of their own."""
    if shapes.crs is not None and (shapes.crs.is_geographic or shapes.crs.is_projected):
        return shapes
    if report.options.crs is None:
        raise InputError("It names no projection, as a shapefile does in its .prj. ", *SET_CRS)
    return shapes.set_crs(projection(report.options.crs), allow_override=True)


def chosen_layer(names: list[str], role: str, report: RegionReport) -> str:
    """Of a file's sheets or layers: the one that is set, the only one, or the one named `role`."""
    option = f"{role.removesuffix('s')}_layer"
    given = getattr(report.options, option, None)
    found = [name for name in names if name.casefold() == (given or role).casefold()]
    if found or (len(names) == 1 and not given):
        return (found or names)[0]
    raise InputError(
        f"Its sheets or layers are {listing(names)}. Say which has the {role}",
        Hint(f"--{option.replace('_', '-')}", f"{option}="),
        ".",
    )


def read_map(content: Content, role: str, report: RegionReport) -> Any:
    """A file of one of the `KINDS`, as a GeoDataFrame."""
    kind = report.files[role].format = content.packing or ""
    library = geopandas()
    with TemporaryDirectory() as folder, _damage_refused(kind):
        path = Path(folder, "map")
        if kind == "GeoJSON":
            frame = _geojson(json.loads(b"".join(content.chunks())))
        elif kind == "shapefile":
            frame = library.read_file(_shapefile(content, path, role, report), engine="pyogrio")
        elif kind == "GeoPackage":
            frame = _geopackage(_written(content, path.with_suffix(".gpkg")), role, report)
        elif role == "streets":
            frame = _walkable(_written(content, path.with_suffix(".pbf")))
        else:
            raise InputError("OpenStreetMap files give only the streets.")
    if shapes_of(frame) is None or not len(frame):
        raise InputError("It has no shapes.")
    return frame


@contextmanager
def _damage_refused(kind: str) -> Iterator[None]:
    """The libraries have no common class of errors, and warn of much that is harmless."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        cause = re.sub(r"\S*map\.\w+", "it", str(error)).partition(";")[0][:200]
        raise InputError(f"It is not a whole {kind} file ({cause.rstrip('.')}).") from None


def _written(content: Content, path: Path) -> Path:
    with path.open("wb") as file:
        file.writelines(content.chunks())
    return path


def _geojson(document: dict[str, Any]) -> Any:
    if not (features := document.get("features")):
        raise InputError("It is JSON, but no GeoJSON with features. Save a table as CSV.")
    for each in features:
        own = each.get("properties") or {}
        own.pop("geometry", None)
        each["properties"] = {**own, FEATURE_ID: each["id"]} if "id" in each else own
    frame = geopandas().GeoDataFrame.from_features(features)
    if stated := document.get("crs"):
        return frame.set_crs(projection(stated["properties"].get("name", "a link")))
    # Coordinates that cannot be degrees, as GeoJSON's are, lack their projection.
    return frame if (abs(frame.total_bounds) > 360).any() else frame.set_crs(4326)


def _shapefile(content: Content, path: Path, role: str, report: RegionReport) -> Path:
    if re.match(KINDS["shapefile"], content.start()):
        raise InputError("A shapefile is several files. Zip the .shp with its .shx, .dbf and .prj.")
    archive = open_archive(content)
    files = [PurePosixPath(name) for name in archive.namelist() if "__MACOSX" not in name]
    layers = {each.stem: each.with_suffix("") for each in files if each.suffix.lower() == ".shp"}
    report.files[role].sheets = list(layers)
    stem = layers[chosen_layer(list(layers), role, report)]
    parts = {e.suffix.lower(): member(archive, str(e)) for e in files if e.with_suffix("") == stem}
    if ".shx" not in parts or not re.match(KINDS["shapefile"], parts[".shp"].start()):
        raise InputError("Its .shp is no shapefile, or lacks the .shx that belongs to it.")
    for suffix in parts.keys() & {".shp", ".shx", ".dbf", ".prj", ".cpg"}:
        _written(parts[suffix], path.with_suffix(suffix))
    return path.with_suffix(".shp")


def _geopackage(path: Path, role: str, report: RegionReport) -> Any:
    with closing(sqlite3.connect(path)) as base:
        tables = base.execute("SELECT sql FROM sqlite_master WHERE type='table' AND rootpage=0")
        if not all(re.fullmatch(_RTREE, sql, re.I) for (sql,) in tables.fetchall()):
            raise InputError("It has a virtual table, which could point at other files.")
    found = geopandas().list_layers(f"GPKG:{path}").dropna()
    file = report.files[role]
    file.sheets = list(found["name"])
    file.sheet = chosen_layer(file.sheets, role, report)
    frame = geopandas().read_file(f"GPKG:{path}", layer=file.sheet, fid_as_index=True)
    return frame.assign(**{frame.index.name: frame.index}).reset_index(drop=True)


def _walkable(path: Path) -> Any:
    columns = ["highway", "other_tags"]
    ways = geopandas().read_file(path, layer="lines", columns=columns, engine="pyogrio")
    barred = ways["other_tags"].str.contains('(?:^|,)"foot"=>"no"', na=False)
    return ways[ways["highway"].notna() & ~ways["highway"].isin(_NO_WALK) & ~barred]
