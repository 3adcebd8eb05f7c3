"""Choosing prices. `rules` lists the ways by name."""
