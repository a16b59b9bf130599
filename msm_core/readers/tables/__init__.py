"""From delimited text to rows and cells, whatever they mean."""
