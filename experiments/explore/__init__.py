"""`maxmin explore`: a page on which to play the game, and the local server that answers it.

The page holds the game's state and draws it. `starts`, `moves` and `downloads` compute all that it
shows, and `server` carries questions and answers. The server remembers nothing between requests.
"""
