"""Uploaded files, and the corrections to how they are read, for networks and layers alike."""
