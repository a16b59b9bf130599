"""A run as files for other tools, and as the command that makes it again."""

from msm_core.exports.commands import command, command_note
from msm_core.exports.networks import network_file
from msm_core.exports.tables import (
    csv_bytes,
    picks_csv,
    picks_table,
    result_json,
    values_csv,
    values_table,
)

__all__ = [
    "command",
    "command_note",
    "csv_bytes",
    "network_file",
    "picks_csv",
    "picks_table",
    "result_json",
    "values_csv",
    "values_table",
]
