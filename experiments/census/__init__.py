"""The exact best value of every small graph. docs/open-problem.md has examples."""

from experiments.census.publish import Census
from experiments.census.run import census
from experiments.small_graphs.classes import GraphClass

__all__ = ["Census", "GraphClass", "census"]
