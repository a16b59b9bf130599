"""Spreadsheet files, whose sheets are read as tables."""
