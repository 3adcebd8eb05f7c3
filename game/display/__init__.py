"""Pictures of a game, and what Jupyter shows."""
