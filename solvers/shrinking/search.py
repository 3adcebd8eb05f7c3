"""`shrink`: tries deletions, and keeps those after which the strategy still does as badly."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from random import Random

from game.compiled.jit import clock
from game.errors import InputError
from game.graph import Graph
from game.inputs.graph_like import GraphLike, as_graph
from game.market.copies import to_pi
from game.orders import to_labels
from solvers.max_player.choice import NotApplicable, OutOfTime
from solvers.max_player.strategies import Pi, resolve
from solvers.play import STRATEGY_SHARE, solve_within
from solvers.results import Solution
from solvers.runtime.budget import Budget, Progress
from solvers.shrinking.deletions import Deletion, halvings, pieces, without
from solvers.shrinking.results import Shrunk, sales_text

# The parts of the time left for one game: on the graph as given, and after a deletion.
_FIRST_SHARE, _TRIAL_SHARE = 0.5, 0.25
# A strategy that took more than this part of its time may have been hurried into a worse order.
_UNHURRIED_PART = 0.5

# The strategy's game, and then its rival's if it has one.
_Games = tuple[Solution, ...]


def shrink(
    graph: GraphLike,
    pi: Pi = "paper",
    *,
    against: Pi | None = None,
    solver: str = "auto",
    time_limit: float | None = None,
    seed: int = 0,
    threads: int = 1,
    progress: Callable[[Progress], None] | None = None,
) -> Shrunk:
    """Delete vertices and edges while a strategy's ratio is no better than on the whole graph.

    The strategy chooses π afresh after each deletion, and only exact values count. The search ends
    when no single deletion will do. A smaller such graph may still exist.

    Parameters:
        graph: A `Graph`, or anything that stands for one. Copies become items of their own.
        pi: A strategy's name, a function, or an order, from which deleted items drop out.
        against: Another such. Then `pi` must trail its ratio by no less than on the whole graph.
        solver: How to find the worst σ, as in `solve`.
        time_limit: Seconds for the whole search, or None for no limit.
        seed: The seed of every game.
        threads: How many threads to use. With 1, and no time-out, a seed fixes the answer.
        progress: A function that is called now and then with a `Progress`.

    Returns:
        A `Shrunk`. At the time limit it has the smallest graph so far.

    Raises:
        InputError: An argument is wrong, or the strategy sells everything or does not trail.
        NotApplicable: A strategy has no order for the whole graph.
        OutOfTime: A game on the whole graph was not settled in time.
        Interrupted: Ctrl-C was pressed. The exception holds the result so far.

    >>> small = shrink("regular:n=40", "degree", against="peel")
    >>> small.solution.ratio, small.against.ratio, small.minimal
    (Fraction(2, 3), Fraction(1, 1), True)
    """
    market = as_graph(graph)
    players = [_checked(market, player) for player in ([pi] if against is None else [pi, against])]
    budget = Budget.start(time_limit, seed, threads, progress)

    def work() -> Shrunk:
        began = clock()
        search = _Search(without(market, Deletion()), players, solver, budget)
        note = search.run()
        last, first = search.games, search.first_games
        rivals = (None, None) if against is None else (last[1], first[1])
        return Shrunk(last[0], rivals[0], first[0], rivals[1], note, clock() - began)

    return budget.run(work)


class _Search:
    def __init__(self, graph: Graph, players: list[Pi], solver: str, budget: Budget) -> None:
        self._players, self._solver, self._budget = players, solver, budget
        try:
            self.games = self.first_games = self._play(graph, _FIRST_SHARE)
        except OutOfTime as reason:
            raise OutOfTime(
                f"{reason}, and shrinking needs exact values; raise the time limit, or start from "
                "a smaller graph"
            ) from None
        self._loss = _loss(self.games)
        if self._loss <= 0:
            lacking = "nothing is lost" if len(players) == 1 else "the first does not trail"
            raise InputError(f"{sales_text(*self.games)}, so {lacking}; start from another graph")
        self._doubt = ""

    @property
    def graph(self) -> Graph:
        return self.games[0].graph

    def run(self) -> str:
        """Go round until a whole round deletes nothing. Returns why more may be possible."""
        for deletion in self._deletions():
            if self._budget.expired():
                return "interrupted" if self._budget.interrupts else "time ran out"
            self._try(without(self.graph, deletion))
        return self._doubt

    def _deletions(self) -> Iterator[Deletion]:
        before, rng = None, Random(self._budget.seed)
        while self.graph is not before:
            before = self.graph
            for deletion in pieces(before, rng):
                yield deletion
                if self.graph is not before:
                    break
            self._doubt = ""
            yield from halvings(lambda: self.graph)

    def _try(self, graph: Graph) -> None:
        # Any order sells the one item of such a graph, so no strategy need cope with it.
        if graph.max_matching < 2:
            return
        try:
            games = self._play(graph, _TRIAL_SHARE)
        except InputError as error:
            if isinstance(error, OutOfTime) or not isinstance(error, NotApplicable):
                self._doubt = f"on a smaller graph, {error}"
            return
        if _loss(games) >= self._loss:
            self.games = games
        value = self.games[0].upper
        self._budget.report(f"sales on {self.graph._sizes()}", value, value)

    def _play(self, graph: Graph, part: float) -> _Games:
        games, items = [], set(graph.items)
        for player in self._players:
            pi = [item for item in player if item in items] if isinstance(player, list) else player
            budget = self._budget.share(part).silent()
            unhurried = _UNHURRIED_PART * STRATEGY_SHARE * budget.remaining()
            game = solve_within(graph, pi, budget, self._solver)
            if game.strategy_seconds > unhurried:
                raise OutOfTime(f"strategy {game.strategy} was short of time")
            if game.lower != (game.best_possible or game.upper):
                raise OutOfTime(f"the value of {game.strategy} was not settled")
            games.append(game)
        return tuple(games)


def _checked(graph: Graph, pi: Pi) -> Pi:
    if isinstance(pi, str) or callable(pi):
        resolve(graph, pi)
        return pi
    return list(to_labels(to_pi(graph, pi), graph.items))


def _loss(games: _Games) -> Fraction:
    """How far the strategy's ratio is below its rival's, or else below 1."""
    size = games[0].graph.max_matching
    goal = games[1].upper if len(games) > 1 else size
    return Fraction(goal - games[0].upper, size or 1)
