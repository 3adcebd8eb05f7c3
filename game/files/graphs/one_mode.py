"""Files that may be one undirected graph, with every vertex on both sides."""

import numpy as np

from game.files.graphs.network import Network
from game.files.io.input_file import Source
from game.graph import Graph
from game.wording import counted


def resolved(source: Source, graph: Graph, buyers: str | int | None) -> Graph:
    """The graph as read, with a note if it may be one graph. With `buyers`, that one graph."""
    if buyers is not None:
        return _network(source, graph, directed=buyers == "sources").split(buyers)
    shared = set(graph.buyers).intersection(graph.items)
    if not shared or not graph.edge_count:
        return graph
    symmetric = len(shared) == len(graph.buyers) == len(graph.items) and _is_symmetric(graph)
    said = f"found {counted(len(shared), 'label')} on both sides, and kept the sides apart"
    said += ", though each edge is also listed backwards" * symmetric
    named = 2 * len(shared) > len(graph.items) and not all(map(str.isdigit, shared))
    if _is_bipartite(graph):
        source.note(f"{said} ({source.offer(buyers='first')} reads it as one undirected graph)")
    elif symmetric or named:
        source.note(f"{said}; as one undirected graph it would not be bipartite")
    return graph


def _network(source: Source, graph: Graph, directed: bool) -> Network:
    network = Network(source)
    for label in dict.fromkeys(graph.buyers + graph.items):
        network.node(label, 0, {})
    edges = dict.fromkeys(graph.edges())
    for one, other in edges:
        if directed or one <= other or (other, one) not in edges:
            network.link(one, other, 0, {})
    return network


def _is_symmetric(graph: Graph) -> bool:
    place = {label: k for k, label in enumerate(graph.buyers)}
    as_buyer = np.array([place[label] for label in graph.items], dtype=np.int64)
    ones, others = graph.wants.sources().astype(np.int64), as_buyer[graph.wants.to]
    loops = bool((ones == others).any())
    return not loops and np.array_equal(np.sort(ones << 32 | others), np.sort(others << 32 | ones))


def _is_bipartite(graph: Graph) -> bool:
    """Whether the labels take two colours. Most graphs that fail do so within a few steps."""
    sides = [
        ({label: k for k, label in enumerate(own)}, edges, far)
        for own, edges, far in (
            (graph.buyers, graph.wants, graph.items),
            (graph.items, graph.wanted_by, graph.buyers),
        )
    ]
    colours: dict[str, bool] = {}
    for root in graph.buyers:
        queue = [] if root in colours else [root]
        colours.setdefault(root, True)
        for label in queue:
            for places, edges, far in sides:
                for other in edges.of(places[label]).tolist() if label in places else ():
                    if far[other] not in colours:
                        colours[far[other]] = not colours[label]
                        queue.append(far[other])
                    elif colours[far[other]] == colours[label]:
                        return False
    return True
