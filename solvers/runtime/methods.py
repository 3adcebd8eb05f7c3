"""The methods that a `Budget` can switch off, so that a benchmark can show what each one earns.

Leaving a method out can cost time or widen the bounds. It never makes them wrong. Each value is
the method's name in the benchmark's table.
"""

from enum import Enum


class AdversaryMethod(Enum):
    BITSETS = "the bitset search"
    REDUCTIONS = "reductions"
    TWIN_BUYERS = "merging buyers"
    COPIES = "merging copies"
    DOLLS = "the Russian dolls"
    SPECTRAL = "the spectral bound"
    ANNEALING = "annealing"
    TREE = "branch and cut"
    CUTS = "cuts"
    LANES = "lanes"
    RECENTRING = "recentring"
    NODE_ROUNDING = "rounding at nodes"


class OptimalMethod(Enum):
    """Those of the exact search for the best π."""

    BITSETS = "the bitset search"
    TREE = "the tree search"
    SYMMETRIES = "symmetries"
    PYRAMIDS = "pyramids"
    TWIN_BOUND = "the twin bound"
    PACKING = "the packing bound"
    JOINING = "joining pieces"
    DIVES = "dives"


class SearchMethod(Enum):
    """Those of the strategy `search`."""

    ANNEALING = "annealing"
    CLIMBING = "climbing"
    WHOLE_ITEMS = "moving whole items"
    APPEALS = "judging again"


Method = AdversaryMethod | OptimalMethod | SearchMethod
