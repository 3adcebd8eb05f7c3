"""One play of the game, seen three ways: greedy, stable, and by posted prices."""
