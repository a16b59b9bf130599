"""Places, sites, travel tables and streets, read into a `Region`."""
