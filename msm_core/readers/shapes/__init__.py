"""The ways in which a table holds a network: one `registry.Reader` a file."""
