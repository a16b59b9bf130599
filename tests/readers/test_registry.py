"""Each name of the registry has a reader, which takes its own files and no others."""

import re
from pathlib import Path
from types import ModuleType

import pytest

from msm_core.readers import FORMATS, registry
from tests.readers.examples import FILES
from tests.readers.helpers import edges_of, exactly, read, said, workbook

MANUAL = (Path(__file__).parents[2] / "docs/input-formats.md").read_text(encoding="utf-8")
EXAMPLES = re.findall(r"(?m)^\| (.+?) \| `(\w+)` \| `(.+<br>.+)` \| `(.+)` \|$", MANUAL)


@pytest.mark.parametrize(
    ("kind", "format", "lines", "edges"), EXAMPLES, ids=[e[0] for e in EXAMPLES]
)
def test_an_example_of_the_manual_gives_what_it_shows(kind, format, lines, edges):
    lines = lines.split("`<br>`")
    network = read("\n".join(lines), name="download")
    assert (len(lines), network.report.edge_file.format) == (3, format)
    assert edges_of(network) == edges.split()


def test_the_manual_has_an_example_of_each_format():
    assert {format for _, format, _, _ in EXAMPLES} == set(FORMATS)


@pytest.mark.parametrize("name", FORMATS)
def test_a_format_is_found_and_can_be_asked_for(name):
    found = read(FILES[name], name="download")
    assert found.report.edge_file.format == name
    assert (len(found.ids), len(found.sources)) == (40, 39)
    assert exactly(read(FILES[name], format=name)) == exactly(found)


def test_the_manuals_new_shape_reads_text_and_workbooks(monkeypatch):
    shape = ModuleType("chains")
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], vars(shape))
    monkeypatch.setitem(FORMATS, "chains", "Chains")
    monkeypatch.setitem(registry.SHAPE_READERS, "chains", shape)
    rows = [["no", "chain"], [1, "Ben > Ada > Cleo"]]
    for data in ("no;chain\n1;Ben > Ada > Cleo", workbook(About=[["x"]], Sheet2=rows)):
        network = read(data)
        assert edges_of(network) == ["Ada-Ben", "Ada-Cleo"]
        assert "Chains" in said(network)
