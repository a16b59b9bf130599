"""Delimited text and worksheets: edge lists, node tables and matrices."""
