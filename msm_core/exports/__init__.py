"""A run as tables, networks and sentences, and as the command that makes it again."""
