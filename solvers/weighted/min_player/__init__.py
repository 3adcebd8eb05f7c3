"""The worst arrivals and ties at given prices. `adversary` is the entry."""
