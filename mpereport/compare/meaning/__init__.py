"""Changes that the results data shows: verdicts, inputs, results, and what was added or removed."""
