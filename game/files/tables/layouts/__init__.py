"""The ways in which a table says who wants what. `detect` chooses among them.

Each module has `fit`, which says how strongly a `Sheet` suggests its layout, and `read`, which
gives a `Reading` or raises `Unsure`. `unused_columns` judges the columns that it leaves out.
"""
