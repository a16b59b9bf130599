"""The library's refusals in the dashboard's terms."""

from msm_core.runtime.errors import Hint, InputError

_CONTROLS = {
    "--directed": " (“Edges have a direction”, on the Network page)",
    "--decimal": " (under “Correct the reading”, on the Network page)",
    "--format edges": " (under “Correct the reading”, on the Network page)",
}


def worded(error: InputError) -> str:
    """The message with a control in place of each flag, or with nothing if a button is at hand."""
    parts = (_CONTROLS.get(p.flag, "") if isinstance(p, Hint) else p for p in error.parts)
    return "".join(map(str, parts))
