"""Shrinks a graph on which a strategy does badly to a small counterexample. Read `search.py`."""
