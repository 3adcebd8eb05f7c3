"""Reads a run's results back, and turns them into tables, figures and a page."""
