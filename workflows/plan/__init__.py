"""From studies to named runs: which are due, and what they cost."""
