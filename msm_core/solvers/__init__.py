"""One algorithm a file, listed in `registry`."""
