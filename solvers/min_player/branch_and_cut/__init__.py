"""The exact method for sparse graphs. `schedule` is the entry."""
