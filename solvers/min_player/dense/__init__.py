"""Bounds for dense graphs, on which the linear relaxation is weak."""
