"""Graphs by name."""

from collections.abc import Callable
from typing import Any, TypeVar

from game.convert.graph_data import from_data
from game.errors import InputError, placed
from game.extension.plugins import OwnFunction
from game.extension.registry import Registry, arguments_for
from game.families import lattices, paper, planes, random_graphs, twins
from game.graph import Graph

Function = TypeVar("Function", bound=Callable[..., Any])

FAMILIES = Registry[Graph](
    "family",
    {
        "cycle": paper.cycle,
        "figure1": paper.figure1,
        "figure2": paper.figure2,
        "figure3": paper.figure3,
        "figure4": paper.figure4,
        "degree-trap": paper.degree_trap,
        "tight-regular": paper.tight_regular,
        "blocks": paper.blocks,
        "random-trap": paper.random_trap,
        "hamiltonian-trap": paper.hamiltonian_trap,
        "equal-degree-trap": paper.equal_degree_trap,
        "bad-sets": paper.bad_sets,
        "doubling": paper.doubling,
        "fano": planes.fano,
        "plane": planes.plane,
        "subsets": twins.subsets,
        "board": twins.board,
        "triangular": lattices.triangular,
        "grid": lattices.grid,
        "hypercube": lattices.hypercube,
        "planted": random_graphs.planted,
        "regular": random_graphs.regular,
        "hamiltonian": random_graphs.hamiltonian,
        "skewed": random_graphs.skewed,
        "seats": random_graphs.seats,
    },
    pluggable=True,
)


class _OwnFamily(OwnFunction):
    kind = "family"

    def __call__(self, /, **arguments: Any) -> Graph:
        with self.running():
            return from_data(self.function(**arguments))


def family(function: Function) -> Function:
    """Declare a function as a family under its own name, in a plugin file or a notebook.

    A *family* is a recipe for graphs. docs/own-code.md has more.

    Parameters:
        function: Its arguments are the family's parameters. It returns a `Graph`, or data that
            stands for one, such as a dict from each buyer to the items that it wants.

    Returns:
        The same function, so that this works as a decorator.

    Raises:
        InputError: A built-in family has that name.

    >>> from game import generate
    >>> @family
    ... def star(*, n: int):
    ...     return {buyer: ["hub", f"own {buyer}"] for buyer in range(n)}
    >>> generate("star:n=9")
    <Graph: 9 buyers, 10 items, 18 edges>
    """
    FAMILIES.add(_OwnFamily(function))
    return function


def generate(family: str | Callable[..., Any], **parameters: Any) -> Graph:
    """Build a graph of a family. docs/families.md lists the built-in ones.

    Parameters:
        family: A name, which may carry parameters as in "cycle:n=3", or a function of your own.
        parameters: Further parameters of the family, as keywords.

    Returns:
        The `Graph`.

    Raises:
        InputError: The family is unknown, or a parameter is wrong.

    >>> generate("regular:n=300,d=3", seed=1)
    <Graph: 300 buyers, 300 items, 900 edges>
    """
    if callable(family):
        own = _OwnFamily(family)
        return own(**arguments_for(own.name, own, parameters))
    return build(*FAMILIES.parse(family, parameters))


def build(name: str, arguments: dict[str, Any]) -> Graph:
    """The graph for what `FAMILIES.parse` gave."""
    try:
        return FAMILIES[name](**arguments)
    except InputError as error:
        named = str(error).startswith(f"family {name} ")
        raise error if named else placed(error, name) from error.__cause__
