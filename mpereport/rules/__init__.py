"""From a spec to results: one module for each kind of assessment, and the rules themselves in data/."""
