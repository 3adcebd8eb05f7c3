"""Writes the certificates that `game.checker` reads. `writer` is the entry."""
