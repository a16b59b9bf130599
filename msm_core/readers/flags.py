"""The read overrides as the command line spells them."""

from typing import Any

from msm_core.readers import FORMATS, ROLES, SEPARATORS, ReadOptions

# For each option: its type on the command line, its flag and its help.
FLAGS: dict[str, tuple[Any, str, str]] = {
    "format": (str, "--format", f"One of {', '.join(FORMATS)}."),
    "directed": (bool, "--directed/--undirected", "Default: as the file says, else undirected."),
    "encoding": (str, "--encoding", "Such as utf-8, utf-16 or cp1251."),
    "separator": (str, "--separator", f"One of {', '.join(SEPARATORS)}, or a character."),
    "header": (bool, "--header/--no-header", "Whether the first row names the columns."),
    "skip_rows": (int, "--skip-rows", "Lines to skip at the top of the file."),
    "comments": (bool, "--comments/--no-comments", "Whether lines that start with # are skipped."),
    "sheet": (str, "--sheet", "The workbook's sheet of edges."),
    "source_column": (str, "--source-column", "Where edges start: a name, or a position from 1."),
    "target_column": (str, "--target-column", "Where edges end: a name, or a position from 1."),
    "node_encoding": (str, "--node-encoding", "As --encoding, for the node table."),
    "node_separator": (str, "--node-separator", "As --separator, for the node table."),
    "node_header": (bool, "--node-header/--no-node-header", "As --header, for the node table."),
    "node_skip_rows": (int, "--node-skip-rows", "As --skip-rows, for the node table."),
    "node_sheet": (str, "--node-sheet", "The workbook's sheet of nodes."),
    "id_column": (str, "--id-column", "The node table's column of ids."),
    "missing_values": (list[str], "--missing", "A value that means none. Repeatable."),
    "keep_incomplete": (bool, "--keep-incomplete", "Keep the node of a row with one endpoint."),
    "roles": (list[str], "--role", f"COLUMN=ROLE, with one of {', '.join(ROLES)}. Repeatable."),
    "na_is_id": (bool, "--na-is-id/--na-is-missing", "What an endpoint such as NA or NULL is."),
    "decimal": (str, "--decimal", "point or comma: the decimal mark, for numbers such as 1,250."),
    "keep_rows": (list[str], "--keep-row", "The id of a left-out row that is a node. Repeatable."),
}


_REGION = {
    "place_id": "The places' column of ids.",
    "site_id": "The sites' column of ids.",
    "outline_id": "The outlines' column with the ids of the places.",
    "place_column": "The travel table's column of places.",
    "site_column": "The travel table's column of sites.",
    "distance_column": "The travel table's column of times or distances.",
    "unit": "What to call the travel table's unit, such as minutes. Nothing is converted.",
    "x_column": "The column of longitudes or eastings.",
    "y_column": "The column of latitudes or northings.",
    "crs": "The projection of files that name none, such as EPSG:3067.",
} | {
    f"{item}_layer": f"The sheet or the map layer with the {item} data."
    for item in ("place", "site", "travel", "street", "outline")
}
FLAGS |= {name: (str, f"--{name.replace('_', '-')}", text) for name, text in _REGION.items()}


def flags(options: ReadOptions) -> list[str]:
    """The command-line words that give these options."""
    words = []
    for name, value in options.to_dict().items():
        kind, flag, _ = FLAGS[name]
        if isinstance(value, dict):
            value = tuple(f"{column}={role}" for column, role in value.items())
        if kind is bool:
            words.append(flag.split("/")[0 if value else 1])
        else:
            for item in value if isinstance(value, tuple) else [value]:
                words += [flag, str(item)]
    return words
