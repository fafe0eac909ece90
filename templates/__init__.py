"""All of the report's wording and look. `mpereport templates DIR` copies these files out for a lab to change."""
