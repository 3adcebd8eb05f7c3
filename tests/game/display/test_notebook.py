"""How graphs and results show in a notebook."""

import re
import subprocess
from base64 import b64decode
from xml.etree import ElementTree

from markets import THIRTEEN
from processes import python

from game import generate
from solvers import certify, compare, compare_prices, optimal, order, solve, welfare


def test_results_are_short_and_show_a_picture_only_when_small():
    for family, pictured in (("fano", True), ("planted:n=5000,d=0", False)):
        graph = generate(family)
        shown = [graph, order(graph), solve(graph), optimal(graph)]
        assert all(len(repr(result)) < 120 for result in (*shown, certify(shown[2])))
        for html in (result._repr_html_() for result in shown):
            assert "can be sold" in html and ("<img" in html) == pictured
    assert "<b>" not in solve({"<b>": ["<b>"]})._repr_html_()
    assert "below best π" in compare("fano", ["peel", "optimal"])._repr_html_()


def test_a_graph_shows_itself_when_only_its_own_module_was_imported():
    code = "from game.graph import Graph; print(Graph.from_dict({'ann': ['tea']})._repr_html_())"
    html, _ = python(code, stdout=subprocess.PIPE).communicate(timeout=120)
    assert "1 buyer" in html
    svg = b64decode(re.search(r'<img .*base64,(.*?)"', html)[1])
    assert {"ann", "tea"} <= set(ElementTree.fromstring(svg).itertext())


def test_results_have_a_short_repr():
    best = optimal("cycle:n=3000")
    assert len(repr(best)) < 120 and len(repr(certify(best))) < 120


def test_notebook_views_escape_labels():
    result = welfare({"<b>": {"tea": 1}})
    for view in result, result.valuations:
        assert "&lt;b&gt;" in view._repr_html_() and "<b>" not in view._repr_html_()
    assert compare_prices(THIRTEEN)._repr_html_().count("<tr>") == 3
