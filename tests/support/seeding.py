"""Loops over seeds that name the seed on which a test fails."""

# The seed of each loop that is under way, outermost first. `conftest` adds them to a failure.
under_way = []


def seeds(*bounds):
    """As `range`. It may stand in a generator of cases, whose user never sees the seed."""
    for seed in range(*bounds):
        under_way.append(seed)
        yield seed
        under_way.pop()  # Never reached if the loop's body raises.
