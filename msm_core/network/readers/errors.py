"""Refusals that a page can act on."""

from msm_core.errors import InputError
from msm_core.network.readers.report import ReadReport


class ReadError(InputError):
    """A file was refused. `report` holds what was guessed up to then, for a preview."""

    report: ReadReport | None = None


class MissingEndpointError(ReadError):
    """Some rows have one endpoint only. `keep_incomplete=True` keeps their nodes and goes on."""
