"""The schedule of a branch and cut: the root, a small tree, cuts, and the rest of the tree."""

from collections.abc import Generator, Iterator

from solvers.min_player.branch_and_cut.relaxation import Point
from solvers.min_player.branch_and_cut.tree import Tree
from solvers.min_player.instance import has_copies
from solvers.runtime.budget import Budget
from solvers.runtime.methods import AdversaryMethod

# Steps between reports, on each thread: a few hundredths of a second. The lanes take more, since
# their threads need several calls to even out.
_TURN, _TURN_IN_LANES = 4_000_000, 16_000_000
# On a small graph the first turns are shorter, so that cuts come soon. In steps for each variable.
_FIRST_TURNS = 2000
# Most easy graphs finish within this many nodes, before cuts could repay their cost.
_NODES_BEFORE_CUTS, _NODES_IN_LANES_BEFORE_CUTS = 150, 20_000
# With a gap of more items than this, those further nodes have no prospect of finishing.
_CLOSABLE_GAP = 5
# Cuts are found in plain Python, which is too slow beyond this.
_MOST_EDGES_FOR_CUTS = 50_000

# Iterations between restarts at the root. Short periods give early bounds, and long ones converge.
_ROOT_PERIODS = (*range(30, 200, 20), *[200] * 51)
_LEAST_ROOT_PERIODS = 4
# The root is rounded once its doubt is below so many items plus this part of the gap,
_ROUNDING_DOUBT, _ROUNDING_DOUBT_OF_GAP = 2, 1 / 4
# and left for the tree once it is below these.
_SETTLED_DOUBT, _SETTLED_DOUBT_OF_GAP = 0.03, 1 / 50
# The swaps that follow each rounding at the root, in steps for each variable.
_ROOT_SWAPS = 20

# The periods that settle the root after a round of cuts.
_CUT_PERIODS = (60, 100, 140)
# About what a round of cuts costs, in steps for each variable.
_CUT_ROUND_WORK = 4000
# In parts of the gap: rounds stop if all so far closed less than the first, or the last two less
# than the second. Cuts slow every node, so they stay only if they closed the third.
_WORTH_TRYING, _WORTH_CONTINUING, _WORTH_KEEPING = 0.06, 0.04, 0.2
_LEAST_CUT_ROUNDS = 3
# They also stop if they gained less than this part of an item, as on random graphs. So small a gain
# at the root is lost in the tree.
_LEAST_GAIN = 0.7


def branch_and_cut(tree: Tree, budget: Budget) -> Iterator[int]:
    """Solve the root, try a small tree, add cuts, and branch on. Yields its own best bound."""
    component = tree.component
    size = len(tree.root.primal)
    yield from _solve_root(tree)
    central = tree.root.copy()  # Cuts that are made there close more on grids.
    if budget.allows(AdversaryMethod.RECENTRING):
        tree.recentre()
    while tree.nodes < _NODES_BEFORE_CUTS:
        tree.search(min(_TURN, _FIRST_TURNS * size))
        yield tree.bound
    while tree.in_lanes and tree.nodes < _NODES_IN_LANES_BEFORE_CUTS:
        if tree.bound - component.size > _CLOSABLE_GAP:
            break
        tree.search(_TURN_IN_LANES, budget.threads)
        yield tree.bound
    instance = component.instance
    suits_cuts = len(instance.wants.to) <= _MOST_EDGES_FOR_CUTS and not has_copies(instance)
    if suits_cuts and budget.allows(AdversaryMethod.CUTS):
        tree = yield from _try_cuts(tree, central, budget)
    while True:
        tree.search(_TURN_IN_LANES if tree.in_lanes else _TURN, budget.threads)
        yield tree.bound


def _solve_root(tree: Tree) -> Iterator[int]:
    """Iterate until the bound has settled, rounding on the way."""
    for number, period in enumerate(_ROOT_PERIODS, start=1):
        doubt = tree.settle(period)
        yield tree.bound
        gap = tree.root_bound - tree.component.size - 1
        if number > 1 and doubt < _ROUNDING_DOUBT + _ROUNDING_DOUBT_OF_GAP * gap:
            tree.rounding.improve(tree.root.primal, _ROOT_SWAPS)
            yield tree.bound
        if number >= _LEAST_ROOT_PERIODS and doubt < _SETTLED_DOUBT + _SETTLED_DOUBT_OF_GAP * gap:
            return


def _try_cuts(plain: Tree, root: Point, budget: Budget) -> Generator[int, None, Tree]:
    """Add rounds of cuts to a new root while they close the gap, and return the tree to go on with.

    The plain tree searches for as long as each round takes, since it often finishes first.
    """
    component = plain.component
    tree = Tree(component, budget, plain.provers)
    tree.root, bounds = root, [plain.root_bound]

    def still_gaining() -> bool:
        return bounds[-3] - bounds[-1] > _WORTH_CONTINUING * (bounds[-1] - component.size)

    while len(bounds) <= _LEAST_CUT_ROUNDS or still_gaining():
        tree.renew_cuts()
        for period in _CUT_PERIODS:
            tree.settle(period)
            yield min(tree.bound, plain.bound)
        bounds.append(tree.root_bound)
        until = component.work + _CUT_ROUND_WORK * len(plain.root.primal)
        while component.work < until:
            plain.search(min(_TURN, until - component.work), budget.threads)
            yield min(tree.bound, plain.bound)
        gap, gain = bounds[0] - component.size, bounds[0] - bounds[-1]
        if gain < max(_WORTH_TRYING * gap, _LEAST_GAIN * min(1, gap - 1)):
            break
    if bounds[0] - bounds[-1] < _WORTH_KEEPING * (bounds[0] - component.size):
        return plain
    tree.renew_cuts(add=False)
    return tree
