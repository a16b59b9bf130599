"""The graph file formats: one `registry.Reader` a file."""
