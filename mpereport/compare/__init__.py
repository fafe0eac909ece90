"""Two revisions of a report, to the changes between them, to a redline."""
