"""The hunt among graphs. `run` is the entry."""
