"""The hunt among markets with values. `run` is the entry."""
