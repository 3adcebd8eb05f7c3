"""Guessing what a table means. `detect` is the entry.

A table passes through `rows`, `header_rows` and `sheet`. `choose` picks one of `layouts`, whose
reading must get past `unused_columns` and `doubts`. If it does not, `advice` tries the refusal's
offers and the `proposals`, and shows those that make `sense`. `explain` gives the account that
`maxmin inspect` shows.
"""
