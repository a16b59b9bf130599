"""Each name of the registry has a reader, which takes its own files and no others."""

import re
from pathlib import Path
from types import ModuleType

import pytest

from msm_core.readers import FORMATS, registry
from tests.readers.examples import FILES
from tests.readers.helpers import edges_of, exactly, read, said, workbook


@pytest.mark.parametrize("name", FORMATS)
def test_a_format_is_found_and_can_be_asked_for(name):
    found = read(FILES[name], name="download")
    assert found.report.edge_file.format == name
    assert (len(found.ids), len(found.sources)) == (40, 39)
    assert exactly(read(FILES[name], format=name)) == exactly(found)


def test_the_manuals_new_shape_reads_text_and_workbooks(monkeypatch):
    manual = (Path(__file__).parents[2] / "docs/input-formats.md").read_text(encoding="utf-8")
    shape = ModuleType("contacts")
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], vars(shape))
    monkeypatch.setitem(FORMATS, "contacts", "Contact list")
    monkeypatch.setitem(registry.SHAPE_READERS, "contacts", shape)
    rows = [["person", "contacts"], ["Ada", "Ben Cleo"]]
    for data in ("person;contacts\nAda;Ben Cleo", workbook(About=[["x"]], Sheet2=rows)):
        network = read(data)
        assert edges_of(network) == ["Ada-Ben", "Ada-Cleo"]
        assert "Contact list" in said(network)
