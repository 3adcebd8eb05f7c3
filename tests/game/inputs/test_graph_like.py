"""Whatever stands for a graph in the library."""

import pytest

from game import InputError, generate, greedy, write_graph
from game.inputs.graph_like import as_graph
from solvers import solve


def test_text_is_a_family_or_a_path(tmp_path):
    graph, path = generate("regular:n=9,seed=2"), tmp_path / "g.mtx"
    write_graph("regular:n=9,seed=2", path)
    assert as_graph(path) == as_graph(str(path)) == solve("regular:n=9,seed=2").graph == graph
    assert len(greedy(path, graph.items, graph.buyers)) >= 5
    with pytest.raises(InputError, match="did you mean 'fano'"):
        solve("fanno")


@pytest.mark.parametrize("path", ["C:/data/x.csv", "c:/data/x", "D:x.csv", "at 10:30.csv"])
def test_a_missing_file_with_a_colon_is_no_family(path, maxmin):
    for arguments in (
        ["order", path],
        ["welfare", path],
        ["order", "fano", "--pi", path],
        ["welfare", "fano", "--prices", path],
    ):
        run = maxmin(*arguments)
        assert run.status == 2 and path in run.err and "unknown" not in run.err, run.err
