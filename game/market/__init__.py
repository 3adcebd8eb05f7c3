"""Markets with values or with copies. Nothing here reads a file."""
