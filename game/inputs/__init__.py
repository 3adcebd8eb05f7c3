"""Whatever a caller passes for a graph or a market: a family, a path, or data."""
