"""The `auto` and `heuristic` methods for one component.

Each yields often, so that components take turns. Work is counted in steps and not in seconds, so
one thread always takes the same path.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from solvers.min_player import bitset_search
from solvers.min_player.branch_and_cut.schedule import branch_and_cut
from solvers.min_player.branch_and_cut.tree import Tree
from solvers.min_player.dense import russian_dolls, spectral_bound
from solvers.min_player.dense.prefix_bounds import Earliest
from solvers.min_player.heuristics import annealing
from solvers.min_player.heuristics.local_search import new_search
from solvers.min_player.instance import Component, has_copies
from solvers.runtime.budget import Budget
from solvers.runtime.methods import AdversaryMethod

# `heuristic` walks for so many turns, of so many steps for each edge.
_WALK_TURNS, _WALK_STEPS = 10, 20
# The forward search cannot be resumed. It gets about what starting the other methods costs.
FORWARD_WORK = 600_000
# Russian dolls give the best bound up to about the first number of dead items. They close up to
# about the second, where they keep a share even when they trail, since their bound falls late.
_MOST_DEAD_FOR_DOLLS, _FEW_DEAD = 42, 23
_LEAST_SHARE_OF_FEW_DEAD = 1 / 2
# The steps that the dolls get before the tree on a dense graph, and the tree on a sparse one.
_HEAD_START = 4_000_000
# From this mean degree of the buyers on, the relaxation is a poor bound and a poor guide.
_DENSE = 7
# No exact method is about to close a gap of more dead items than this.
WIDE_GAP = 10
# What an unpromising method still gets, since it is sometimes the one to finish.
_LEAST_SHARE = 1 / 32
# The spectral bound pays only while the gap stays wide, so it waits for this many steps.
_SPECTRAL_DELAY = 50_000_000
# The relaxation counts visits of an edge, which take as long as so many steps of other methods.
_STEPS_PER_EDGE_VISIT = 2
# The steps in one turn of the local search among items with copies.
_COPY_SEARCH_TURN = 1_000_000


def heuristic(component: Component, budget: Budget) -> Iterator[None]:
    """Greedy growth and a short walk by swaps. It proves nothing."""
    search = new_search(component.instance, budget.seed)
    search.grow(budget)
    component.offer(search.dead, search.size)
    for _ in range(_WALK_TURNS):
        search.swap(budget, _WALK_STEPS * len(component.instance.wants.to), component.bound)
        component.offer(search.dead, search.size)
        yield


@dataclass
class _Runner:
    """`turns` yields the steps of each turn, and `share` gives the present claim on the work.

    The method that was `charged` least goes next, so a first charge delays it, and a negative one
    gives it a head start.
    """

    name: AdversaryMethod
    turns: Iterator[int]
    share: Callable[[], float]
    charged: float = 0.0


def auto(component: Component, budget: Budget) -> Iterator[None]:
    """Let the methods that suit the component take turns, and favour those that are ahead.

    It never ends by itself: the caller stops once the component is closed or the time is up.
    """
    small = not has_copies(component.instance) and _side(component) <= bitset_search.MOST_A_SIDE
    if small and budget.allows(AdversaryMethod.BITSETS):
        bitset_search.try_to_close(component, FORWARD_WORK)
        yield
    choose = _methods_for_copies if has_copies(component.instance) else _methods
    methods = choose(component, budget)
    while methods:
        method = min(methods, key=lambda method: method.charged)
        steps = next(method.turns, None) if budget.allows(method.name) else None
        if steps is None:
            methods.remove(method)
        else:
            method.charged += steps / method.share()
        yield


def suits_dolls(component: Component) -> bool:
    return _side(component) <= russian_dolls.MOST_A_SIDE and component.size <= _MOST_DEAD_FOR_DOLLS


def suits_spectral(component: Component) -> bool:
    return _is_dense(component) and spectral_bound.fits(component.instance)


def _methods(component: Component, budget: Budget) -> list[_Runner]:
    instance = component.instance
    earliest, tree_bound = Earliest(instance.killable), component.bound
    dense = _is_dense(component)

    def gap_is_wide() -> bool:
        return component.bound - component.size > WIDE_GAP

    def share_for(bound: int, least: float = _LEAST_SHARE) -> float:
        """Half as much for each item by which a method's own bound trails the best."""
        return max(least, 0.5 ** max(0, bound - component.bound))

    def dolls_share() -> float:
        few_dead = dense and component.size <= _FEW_DEAD
        return share_for(earliest.bound, _LEAST_SHARE_OF_FEW_DEAD if few_dead else _LEAST_SHARE)

    def tree_turns() -> Iterator[int]:
        nonlocal tree_bound
        for bound, steps in _tree_turns(component, budget):
            tree_bound = min(tree_bound, bound)
            yield steps

    def spectral_turns() -> Iterator[int]:
        if gap_is_wide():
            yield from spectral_bound.spectral(component, earliest, budget)

    methods = []
    if suits_dolls(component):
        charge = -_HEAD_START if dense else _HEAD_START
        methods.append(
            _Runner(
                AdversaryMethod.DOLLS,
                russian_dolls.dolls(component, earliest, budget),
                dolls_share,
                charged=charge,
            )
        )
    methods.append(_Runner(AdversaryMethod.TREE, tree_turns(), lambda: share_for(tree_bound)))
    if suits_spectral(component):
        methods.append(
            _Runner(AdversaryMethod.SPECTRAL, spectral_turns(), lambda: 1, charged=_SPECTRAL_DELAY)
        )
    methods.append(
        _Runner(
            AdversaryMethod.ANNEALING,
            annealing.anneal(component, budget),
            lambda: 1 if dense and gap_is_wide() else _LEAST_SHARE,
            charged=annealing.first_run_work(instance),
        )
    )
    return methods


def _methods_for_copies(component: Component, budget: Budget) -> list[_Runner]:
    """Only the tree and the local search know copies."""

    def search_turns() -> Iterator[int]:
        search = new_search(component.instance, budget.seed)
        search.grow(budget)
        while True:
            before = search.work
            search.swap(budget, _COPY_SEARCH_TURN, component.bound)
            component.offer(search.dead, search.size)
            yield search.work - before

    tree_turns = (steps for _, steps in _tree_turns(component, budget))
    return [
        _Runner(AdversaryMethod.TREE, tree_turns, lambda: 1),
        _Runner(AdversaryMethod.ANNEALING, search_turns(), lambda: _LEAST_SHARE),
    ]


def _tree_turns(component: Component, budget: Budget) -> Iterator[tuple[int, int]]:
    """The tree's own bound after each of its turns, and the steps that the turn took."""
    before = 0
    for bound in branch_and_cut(Tree(component, budget), budget):
        yield bound, _STEPS_PER_EDGE_VISIT * (component.work - before)
        before = component.work


def _is_dense(component: Component) -> bool:
    return len(component.instance.wants.to) >= _DENSE * len(component.instance.capacity)


def _side(component: Component) -> int:
    return max(len(component.dead), int(component.instance.capacity.sum()))
