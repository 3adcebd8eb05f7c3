"""Measurements of speed and memory. `suites` lists them."""
