"""The best π, and the bound on every π. `optimum` is the entry."""
