"""Python data, such as dicts, matrices and DataFrames, as a `Graph` or as `Valuations`."""
