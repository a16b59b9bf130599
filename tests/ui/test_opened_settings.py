"""The pages' settings and a comparison's limits can be any JSON in a file that is opened."""

import pytest

from msm_core.workspace import loads
from tests.promises.dashboard import visit
from tests.promises.releases import RELEASED, SECOND


@pytest.mark.parametrize("wrong", [-1, {"ward": 3}])
@pytest.mark.parametrize("route", ["centrality", "compare"])
def test_a_page_is_drawn_whatever_the_types_of_its_settings(route, wrong):
    work = loads((RELEASED / SECOND / "workspace.fairreach").read_bytes())
    kept = (".graph", ".kind")  # Another graph or kind would hide the rest.
    work.settings |= {name: wrong for name in work.settings if not name.endswith(kept)}
    work.comparisons[-1].settings["plan"]["quotas"] = wrong
    assert not visit(work, route).exception
