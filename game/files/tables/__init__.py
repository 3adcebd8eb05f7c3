"""Guessing what a table means. `detect` is the entry.

A table passes through `rows`, `header_rows`, `sheet`, one of `layouts`, and `unused_columns`.
"""
