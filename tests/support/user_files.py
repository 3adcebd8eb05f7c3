"""A user's plugin files and configs."""

MINE = """from game import family
from solvers import strategy

@strategy
def rare_first(graph, *, reverse: bool = False):
    "The fewer buyers, the earlier."
    print("noise")
    buyers_of = graph.swapped().to_dict()
    return sorted(graph.items, key=lambda item: len(buyers_of[item]), reverse=reverse)

@family
def ring(*, n: int):
    return {f"b{k}": [f"i{k}", f"i{(k + 1) % n}"] for k in range(n)}
"""
FAULTY = """from solvers import strategy

def share(graph):
    return 1 / (len(graph.items) - 4)

@strategy
def Fragile(graph):
    share(graph)
    return graph.items
"""
CONFIG = """plugins = ["mine.py"]
strategies = ["paper", { name = "rare_first", reverse = [false, true] }]
graphs = ["degree-trap", { family = "ring", n = [4, 5] }]
"""
GAMES = """
strategies = ["paper", { name = "random", repeats = 2 }, "topological"]
seeds = 2

[[graphs]]
family = "planted"
n = [6, 8]
"""
