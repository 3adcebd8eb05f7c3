"""Puts a checked certificate into words. `argument` is the entry."""
