"""The library's refusals in the dashboard's terms."""

from msm_core.data.read_options import ReadOptions, RegionOptions
from msm_core.readers.flags import FLAGS
from msm_core.runtime.errors import Hint, InputError

_CONTROLS = {
    "--directed": " (“Edges have a direction”, on the Network page)",
    "--decimal": " (under “Correct the reading”, where you uploaded the file)",
    "--within": " (under “Distance”)",
    "--format edges": " (under “Correct the reading”, on the Network page)",
}
_CONTROLS |= {
    FLAGS[name][1]: " (under “Correct the reading”)"
    for name in RegionOptions.names()
    if name not in ReadOptions.names()
}


def worded(error: InputError) -> str:
    """The message with a control in place of each flag, or with nothing if a button is at hand."""
    parts = (_CONTROLS.get(p.flag, "") if isinstance(p, Hint) else p for p in error.parts)
    return "".join(map(str, parts))
