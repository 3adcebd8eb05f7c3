"""The picture of a game."""

from matplotlib.figure import Figure

from game import Graph, draw_game
from solvers import solve


def test_a_game_is_drawn_on_the_callers_axes():
    solution = solve(Graph.from_dict({"ann": ["tea", "jam"], "bob": ["tea"]}), ["tea", "jam"])
    axes = Figure().subplots()
    assert draw_game(solution, ax=axes) is axes
    assert [len(lines.get_segments()) for lines in axes.collections] == [3, 1]
    grey = {text.get_text() for text in axes.texts if text.get_color() == "0.5"}
    assert grey == {"bob", "jam"}
