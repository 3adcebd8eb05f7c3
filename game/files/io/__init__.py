"""From a file to its bytes, text or cells, and back. Nothing here knows a layout."""
