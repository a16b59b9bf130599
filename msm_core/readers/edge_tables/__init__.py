"""The parts of reading a table that has edges in its rows."""
