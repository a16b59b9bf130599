"""The limits under the settings, each removed by a click, and whether they can be met."""

from contextlib import suppress
from typing import Any

import streamlit as st

from msm_core import InputError
from msm_core.constraints.limits import KEYWORDS, Limits
from msm_core.runtime.text import count, shorten
from msm_ui import controls
from msm_ui.controls import limit_controls
from msm_ui.figures import text
from msm_ui.pages.solve.request import Request
from msm_ui.session import problems, state
from msm_ui.session.caching import Cache
from msm_ui.session.refusals import worded

_clashes: Cache[str] = Cache(256, 1, lambda _: 0)


def show(request: Request) -> None:
    limits, chips = {name: request.keywords[name] for name in KEYWORDS}, []
    for name in ("forced", "barred"):
        noun = f"{name} {request.spec.declared.words.element}"
        chips += [(count(len(limits[name]), noun), name, None)] * bool(limits[name])
    for column, values in limits["eligible"].items():
        chips.append((limit_controls.summary({column: values}, {}), "eligible", column))
    for column, ranges in limits["quotas"].items():
        chips.append((limit_controls.summary({}, {column: ranges}), "quotas", column))
    # It is there without limits too, or the first click in the drawing would rebuild all below.
    with st.container(horizontal=True, gap="xsmall", key="chips"):
        for label, name, column in chips:
            st.button(
                text.markdown(shorten(label, 70)),
                f"chip:{name}:{column}",
                help="Remove this limit",
                icon=":material/close:",
                icon_position="right",
                on_click=_remove,
                args=(f"{request.kind}.{name}", column),
            )
        if chips and (clash := _clash(request, limits)):
            job = state.job(request.kind)
            if job is None or job.error != clash:
                st.warning(
                    text.markdown(f"These limits cannot be met. {clash}"), icon=":material/rule:"
                )


def _remove(setting: str, column: str | None) -> None:
    held = controls.stored(setting)
    controls.store(setting, [] if column is None else {c: held[c] for c in held if c != column})


def _clash(request: Request, limits: dict[str, Any]) -> str:
    """Why no selection of this size keeps to the limits; empty if one does."""
    data, spec, budget = request.data, request.spec, request.keywords["budget"]

    def check() -> str:
        with suppress(InputError):  # It is not about the limits, and the run names its cause.
            problem = problems.problem(data, spec)
            try:
                Limits(problem, **limits).feasibility(budget)
            except InputError as error:
                return worded(error)
        return ""

    columns = data.fingerprint([*limits["eligible"], *limits["quotas"]])
    return _clashes.get((problems.key(data, spec), columns, repr(limits), budget), check)
