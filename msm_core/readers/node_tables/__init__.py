"""Tables with one node a row."""
