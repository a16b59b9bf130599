"""What stands around every page: routing, the sidebar and the static files."""
