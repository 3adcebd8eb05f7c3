"""Reading and writing files. `dispatch` is the entry, and `game.formats` the public door."""
