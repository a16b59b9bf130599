"""The graph file formats, each read into a RawNetwork."""
