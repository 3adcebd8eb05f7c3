"""The ways in which a table says who wants what. `choose` picks one of them.

Each module has `fit`, whose rules say how strongly a `Sheet` suggests its layout, and `read`, which
gives a `Reading` or raises `Unsure`. `unused_columns` judges the columns that it leaves out.
"""
