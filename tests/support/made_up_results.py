"""Results of a run that never took place, for the report."""

from experiments import Results


def game(graph, lower, upper=None, strategy="a", size=10, group="g"):
    return {
        "graph": graph, "fingerprint": graph, "strategy": strategy, "max_matching": size,
        "guarantee": 5, "lower": lower, "upper": upper or lower, "seconds": 1.0,
        "status": "interval" if upper else "exact",
        "items": size, "edges": 2 * size, "pi": ["1", "2"], "best_possible": None,
        "strategy_seconds": 0.25, "adversary_seconds": 0.75, "overrun": 0.0,
        "solver": "auto", "time_limit": 60.0, "threads": 1, "seed": 0, "group": group,
    }  # fmt: skip


def results_of(games):
    return Results("made up", "", list(games), [], [], 0, [])
