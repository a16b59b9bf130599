"""Each format stops at the stated limits, which are lowered here so that the files stay small."""

import gzip

import pytest

from msm_core import InputError
from msm_core.readers import collector
from msm_core.runtime import limits
from tests.readers.examples import FILES
from tests.readers.helpers import exactly, read, zipped


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("what", ["nodes", "edges"])
def test_too_many_nodes_or_edges(name, what, monkeypatch):
    monkeypatch.setattr(limits, f"MAX_{what.upper()}", 30)
    with pytest.raises(InputError, match=r"limit (is|of) 30"):
        read(FILES[name])


@pytest.mark.parametrize("name", ["graphml", "gexf", "gml", "json", "pajek"])
def test_a_slow_format_is_counted_before_it_is_read_to_the_limit(name, monkeypatch):
    whole = exactly(read(FILES[name]))
    monkeypatch.setattr(collector, "_CHECK_EVERY", 5)
    monkeypatch.setattr(limits, "MAX_NODES", 40)
    monkeypatch.setattr(limits, "MAX_EDGES", 39)
    assert exactly(read(FILES[name])) == whole
    monkeypatch.setattr(limits, "MAX_EDGES", 30)
    monkeypatch.setattr(collector.Collector, "finish", pytest.fail)
    monkeypatch.setattr(collector, "check_size_so_far", lambda *_: None)
    with pytest.raises(InputError, match=r"limit (is|of) 30"):
        read(FILES[name])


@pytest.mark.parametrize(
    "data", [gzip.compress(b"a,b\n" * 500, mtime=0), zipped(edges="a,b\n" * 500)]
)
def test_too_much_when_unpacked(data, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read(data)


SHAPES = {
    "columns": ("a," * 20_000 + "b\n", "the limit is 16,384"),
    "line": ("a," + "b" * 3_000_000, "line 1 is past the limit of 2 MB"),
    "XML nesting": ("<graphml>" + "<a>" * 200, "deeper than the limit of 100"),
    "GML nesting": ("graph [" + " a [" * 200, "deeper than the limit of 100"),
    "JSON nesting": ('{"a":' + "[" * 200 + "]" * 200 + "}", "deeper than the limit of 100"),
    "XML entity": ('<!DOCTYPE graphml [<!ENTITY a "b">]><graphml/>', "XML entities"),
}


@pytest.mark.parametrize("name", SHAPES)
def test_limits_on_the_shape_of_a_file(name):
    content, cause = SHAPES[name]
    with pytest.raises(InputError, match=cause):
        read(content)
