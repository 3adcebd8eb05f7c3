"""A bad order by annealing over the arrivals and the ties. It proves nothing, but is quick."""

from typing import NamedTuple

import numpy as np

from game.compiled.arrays import NOBODY, Flags, FloatBuffer, IntBuffer, Ints, LongBuffer, frozen
from game.compiled.jit import inner, kernel
from solvers.runtime.budget import Budget
from solvers.weighted.min_player.component import Component
from solvers.weighted.min_player.outcomes import Sales

# Choices looked at in one call of the kernel, which cannot be interrupted.
_WORK_PER_CALL = 5_000_000
# Temperatures, as shares of the mean value. Hotter escapes more traps, and takes longer to settle.
HOT, WARM, _COLD = 0.2, 0.06, 0.03
_OPTIONAL = -1


class _Choices(NamedTuple):
    """Buyer b has the choices from `start[b]` on, best first and in a tie by rising value."""

    start: Ints
    item: Ints
    tier: Ints
    value: LongBuffer


class _Walk(NamedTuple):
    sigma: IntBuffer
    favourite: IntBuffer  # By buyer: the choice that wins a tie.
    taken: IntBuffer  # By buyer: its choice in the last play.
    sold: Flags
    best_sigma: IntBuffer
    best_taken: IntBuffer


def anneal(
    component: Component, budget: Budget, moves: int, rng: np.random.Generator, heat: float = HOT
) -> None:
    """Walk from the component's sales, and offer it the worst that are met."""
    buyers = list(component.menus)
    listed = [_listed(component, buyer) for buyer in buyers]
    tiers, values, items = zip(*(choice for row in listed for choice in row), strict=True)
    labels, places = np.unique(items, return_inverse=True)
    start = frozen(np.cumsum([0, *map(len, listed)]))
    choices = _Choices(start, frozen(places), frozen(tiers), np.array(values, np.int64))
    walk = _walk_from(component.sales, buyers, start, items, len(labels))
    temperatures = np.geomspace(heat, _COLD, moves) * choices.value.mean()
    at_once = max(1, _WORK_PER_CALL // len(items))
    for done in range(0, moves, at_once):
        if component.finished or budget.expired():
            return
        heats = temperatures[done : done + at_once]
        draws = frozen(rng.integers(2**31, size=3 * len(heats)))
        tolerances = heats * rng.exponential(size=len(heats))
        _wander(choices, walk, draws, tolerances, max(component.lower, component.enough))
        taken = ((buyers[b], walk.best_taken[b]) for b in walk.best_sigma.tolist())
        component.offer([(buyer, items[choice]) for buyer, choice in taken if choice != NOBODY])


def _listed(component: Component, buyer: int) -> list[tuple[int, int, int]]:
    """The buyer's choices as (tier, value, item)."""
    menu, row = component.menus[buyer], component.rows[buyer]
    strict = sorted((k, row[item], item) for k, tier in enumerate(menu.tiers) for item in tier)
    return strict + [(_OPTIONAL, row.get(item, 0), item) for item in menu.optional]


def _walk_from(
    sales: Sales, buyers: list[int], start: Ints, items: tuple[int, ...], count: int
) -> _Walk:
    place = {buyer: index for index, buyer in enumerate(buyers)}
    first = [place[buyer] for buyer, _ in sales]
    sigma = np.array(list(dict.fromkeys([*first, *range(len(buyers))])), np.int32)
    favourite = np.full(len(buyers), NOBODY, np.int32)
    for buyer, item in sales:
        favourite[place[buyer]] = items.index(item, start[place[buyer]])
    sold = np.zeros(count, np.bool_)
    return _Walk(sigma, favourite, favourite.copy(), sold, sigma.copy(), favourite.copy())


@inner
def _play(choices: _Choices, walk: _Walk) -> int:
    for item in range(len(walk.sold)):
        walk.sold[item] = False
    welfare = 0
    for buyer in walk.sigma:
        choice, end = choices.start[buyer], choices.start[buyer + 1]
        while choice < end and walk.sold[choices.item[choice]]:
            choice += 1
        taken = NOBODY
        if choice < end:
            liked, tier = walk.favourite[buyer], choices.tier[choice]
            if (
                liked != NOBODY
                and choices.tier[liked] == tier
                and not walk.sold[choices.item[liked]]
            ):
                taken = liked
            elif tier != _OPTIONAL:
                taken = choice
        walk.taken[buyer] = taken
        if taken != NOBODY:
            walk.sold[choices.item[taken]] = True
            welfare += choices.value[taken]
    return welfare


@inner
def _move(sigma: IntBuffer, source: int, target: int) -> None:
    buyer, step = sigma[source], 1 if source < target else -1
    for place in range(source, target, step):
        sigma[place] = sigma[place + step]
    sigma[target] = buyer


@kernel
def _wander(
    choices: _Choices, walk: _Walk, draws: Ints, tolerances: FloatBuffer, enough: int
) -> None:
    """Move a buyer and give it another favourite, unless that gains more than the tolerance."""
    buyers = len(walk.sigma)
    least = welfare = _play(choices, walk)
    for buyer in range(buyers):
        walk.best_sigma[buyer], walk.best_taken[buyer] = walk.sigma[buyer], walk.taken[buyer]
    for move in range(len(tolerances)):
        # Half of the moves go to the end, which is how a chain of displaced buyers grows.
        source = draws[3 * move] % buyers
        target = min(draws[3 * move + 1] % (2 * buyers), buyers - 1)
        buyer = walk.sigma[source]
        former, count = walk.favourite[buyer], choices.start[buyer + 1] - choices.start[buyer]
        pick = draws[3 * move + 2] % (2 * count)
        walk.favourite[buyer] = choices.start[buyer] + pick if pick < count else NOBODY
        _move(walk.sigma, source, target)
        tried = _play(choices, walk)
        if tried > welfare + tolerances[move]:
            _move(walk.sigma, target, source)
            walk.favourite[buyer] = former
            continue
        welfare = tried
        if welfare < least:
            least = welfare
            for one in range(buyers):
                walk.best_sigma[one], walk.best_taken[one] = walk.sigma[one], walk.taken[one]
            if least <= enough:
                return
