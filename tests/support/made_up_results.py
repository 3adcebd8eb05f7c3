"""Results of a run that never took place, for the report."""

from experiments import Results


def game(graph, lower, upper=None, strategy="a", size=10):
    return {
        "graph": graph, "fingerprint": graph, "strategy": strategy, "max_matching": size,
        "guarantee": 5, "lower": lower, "upper": upper or lower, "seconds": 1.0,
        "status": "interval" if upper else "exact",
    }  # fmt: skip


def results_of(games):
    blank = {"group": "g", "best_possible": None}
    return Results("made up", "", [blank | game for game in games], [], [], 0, [])
