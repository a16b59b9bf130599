"""The questions that come after a first result, one a file."""
