"""The formats that are made from the report's HTML."""
