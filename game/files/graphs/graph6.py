"""nauty's graph6 and sparse6."""

import re

from game.files.graphs.network import Network
from game.files.io.input_file import LineError, Source
from game.graph import Graph

LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)([?-~]+)")
_MAX_ISOLATED = 100_000


def read(source: Source, *, index: int | None = None, buyers: str | int | None = None) -> Graph:
    """graph6 and sparse6 (.g6, .s6): one graph a line; vertex 0's side is the buyers."""
    import networkx as nx

    lines = [found for found in source.lines(("#",)) if not re.fullmatch(r">>\w+<<", found[1])]
    line, text = source.choose(lines, index)
    match = LINE.fullmatch(text)
    if not match:
        raise LineError(line, "this is not graph6 or sparse6; nauty's copyg converts related codes")
    sparse, code = match.groups()
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code[0] == "~" else (0, 1)
    if len(code) < end:
        raise LineError(line, "the line ends inside the number of vertices")
    order = sum((ord(char) - 63) << (6 * k) for k, char in enumerate(reversed(code[start:end])))
    source.check_size(line, order, 0)
    if order > _MAX_ISOLATED + 6 * len(code):
        raise LineError(line, f"the line is too short for {order:,} vertices")
    try:
        decode = nx.from_sparse6_bytes if sparse else nx.from_graph6_bytes
        decoded = decode((sparse + code).encode())
    except nx.NetworkXError:
        raise LineError(line, f"the line has the wrong length for {order:,} vertices") from None
    network = Network(source)
    for vertex in range(order):
        network.node(str(vertex), line, {})
    for one, other in decoded.edges():
        network.link(str(one), str(other), line, {})
    return network.split(buyers)
