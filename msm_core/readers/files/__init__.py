"""From the bytes of a file to its text, and streams of XML and JSON."""
