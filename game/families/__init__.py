"""Generated graphs. `registry` lists them by name."""
