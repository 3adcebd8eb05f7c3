"""One module for each standard graph format, and the split of nodes into two sides."""
