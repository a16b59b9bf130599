"""The uploaded files of a region, and the groups that its places suggest."""

import io
import re
from collections.abc import Callable
from typing import Any

from msm_core import InputError
from msm_core.data.colorings import is_numeric
from msm_core.data.colorings.columns import suggested_populations
from msm_core.data.region import Region
from msm_core.readers import ReadReport
from msm_core.runtime.limits import MAX_COLORS
from msm_ui.session.files import Data, File, Upload

OVERRIDES = {
    "places": ("place_id", "x_column", "y_column", "place_layer"),
    "sites": ("site_id", "site_layer"),
    "travel": ("place_column", "site_column", "distance_column", "unit", "travel_layer"),
    "streets": ("street_layer",),
    "outlines": ("outline_id", "outline_layer"),
}
"""Those that are about one file. The others hold for all."""
_PEOPLE = re.compile(
    r"(total\W?_?)?(pop|population|people|persons|residents|inhabitants)(\W?_?(total|\d{4}))?"
)
_AGES = re.compile("children|kids|youth|young|adults|seniors|elderly|old")
_GROUPS = re.compile("decile|quintile|quartile|group|class|categor|ethnic")
"""Few values are no sign of groups here, since a count of schools has few too."""


class RegionUpload(Upload):
    """Its roles are the arguments of `read_region`."""

    def has(self, role: str) -> bool:
        return role in self.files

    def set_file(self, role: str, file: File | None) -> None:
        """The overrides for the file before it go, and `accept` names them."""
        if self.files.pop(role, None):
            others = {name for each in OVERRIDES if each != role for name in OVERRIDES[each]}
            stale = self.overrides.keys() - others if role == "places" else OVERRIDES[role]
            self.inherited |= self.overrides.keys() & stale
            self.overrides = {k: v for k, v in self.overrides.items() if k not in stale}
        self.files |= {role: file} if file else {}
        self.unread, self.refusal = "places" in self.files, None

    def read(self, reader: Callable[..., Data], old: Data | None) -> Data | None:
        streams = {}
        for role, file in self.files.items():
            assert isinstance(file.content, bytes)
            streams[role] = io.BytesIO(file.content)
            streams[role].name = file.name
        try:
            data, self.refusal = reader(**streams, **self.overrides), None
        except InputError as error:
            self._refuse(error)
            self.unread = False
            return None
        return data

    def _own(self, role: str, overrides: dict[str, Any]) -> dict[str, Any]:
        return dict(overrides)

    def _columns(self, role: str, report: ReadReport) -> list[str]:
        return []


def guessed_settings(region: Region) -> dict[str, Any]:
    """Columns that count each group's people, or else a column of groups and one of people."""
    columns = region.people_columns
    ages = tuple(n for n in columns if _AGES.fullmatch(n.lower()) and is_numeric(columns[n]))
    if len(counts := suggested_populations(region.places) or ages) > 1:
        return {"populations": counts}
    people = (n for n in columns if _PEOPLE.fullmatch(n.lower()) and is_numeric(columns[n]))
    named = (name for name in columns if _GROUPS.search(name.lower()))
    groups = [name for name in named if 2 <= len(columns[name].categories) <= MAX_COLORS]
    return {"color": tuple(groups[:1]), "weight": next(people, None)}
