"""The figures of a run."""

from game.display.matplotlib_setup import load_matplotlib

load_matplotlib()
