"""Pajek networks (.net), alone or inside a project file (.paj)."""

import re

from game.files.graphs.network import Network
from game.files.io.input_file import LineError, Source, entry, nonzero, position, shown, whole
from game.graph import Graph
from game.wording import counted

_VERTEX = re.compile(r"""([^\s"]++)\s*(?:"([^"]*)"|([^"\s]\S*)|$)""")
_SIDE = re.compile(r'\sbipartite\s+"?(\w+)')  # A node attribute, as networkx writes it.
_LINKS = ("*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix")
_EXTRAS = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_Lines = list[tuple[int, str]]
_Section = tuple[str, int, list[str], _Lines]


def read(source: Source, *, index: int | None = None, buyers: str | int | None = None) -> Graph:
    """Pajek (.net, .paj): the first mode is the buyers; edges, arcs or a matrix join the modes."""
    (_, start, sizes, listed), *sections = source.choose(_networks(source), index)
    if len(sizes) not in (1, 2):
        raise LineError(start, "expected '*Vertices total buyers'")
    total, *modes = (whole(size, start, "a size") for size in sizes)
    source.check_size(start, total, 0)
    first_mode = modes[0] if modes else 0
    if first_mode > total:
        raise LineError(start, f"the first mode has {first_mode} of only {total} vertices")
    if not sections:
        last = listed[-1][0] if listed else start
        raise LineError(last, "the file ends before *Edges, *Arcs or *Matrix")
    nodes: dict[int, dict[str, str]] = {}
    for line, text in listed:
        match = _VERTEX.match(text)
        rest = text.split(maxsplit=1)[1:]
        if not match or (rest and rest[0].startswith('"') and match[2] is None):
            raise LineError(line, "a label's quote is never closed")
        vertex = position(match[1], total, line, "vertex")
        if vertex in nodes:
            raise LineError(line, f"vertex {vertex + 1} is listed twice")
        side = _SIDE.search(text, match.end())
        found = {"label": (match[2] or match[3] or "").strip(), "bipartite": side and side[1]}
        nodes[vertex] = {key: value for key, value in found.items() if value}
    network = Network(source)
    for vertex in range(total):
        network.node(str(vertex + 1), start, nodes.get(vertex, {}))
    network.directed = all(not kind.startswith("*edges") for kind, _, _, lines in sections if lines)
    zeros = 0
    relations: set[str] = set()
    for kind, start, rest, lines in sections:
        relations.update(word[1:] for word in rest[:1] if word.startswith(":"))
        if kind == "*matrix":
            _matrix(network, lines, start, total, first_mode)
            continue
        for line, text in lines:
            words = text.split()
            if len(words) > 1 and words[0].endswith(":"):
                relations.add(words.pop(0)[:-1])
            if len(words) < 2 and not kind.endswith("list"):
                raise LineError(line, f"expected two vertices, not {shown(text)}")
            weight = ""
            if not kind.endswith("list"):
                weight = words[2] if len(words) > 2 else ""
                weight = weight if nonzero(weight) is not None or _is_meant(source, weight) else ""
                zeros += nonzero(weight) is False
                words = words[:2]
            one, *others = (str(position(word, total, line, "vertex") + 1) for word in words)
            for other in others:
                network.link(one, other, line, {"weight": weight})
    if len(relations) > 1:
        source.note(f"merged its {len(relations):,} relations")
    if zeros:
        source.note(f"kept {counted(zeros, 'edge')} of weight 0")
    return network.split(first_mode if buyers is None and first_mode else buyers)


def _is_meant(source: Source, word: str) -> bool:
    """Whether the word is meant as a value, and is no name of a drawing attribute."""
    return source.weighing and not word.isalpha()


def _networks(source: Source) -> list[list[_Section]]:
    networks: list[list[_Section]] = []
    body: _Lines | None = None
    in_extra = False
    for line, text in source.lines(("%", "#")):
        if not text.startswith("*"):
            if body is None:
                raise LineError(line, f"expected *Vertices, not {shown(text)}")
            body.append((line, text))
            continue
        kind, *rest = f"*{text[1:].lstrip()}".lower().split()
        body = []
        if kind in ("*network", "*net") or kind in _EXTRAS:
            in_extra = kind in _EXTRAS
        elif in_extra and kind == "*vertices":
            source.note("ignored its partitions and vectors")
        elif kind == "*vertices":
            networks.append([(kind, line, rest, body)])
        elif kind in _LINKS and networks and not in_extra:
            networks[-1].append((kind, line, rest, body))
        else:
            raise LineError(line, f"{shown(text)} is unknown or out of place")
    return networks


def _matrix(network: Network, lines: _Lines, start: int, total: int, first_mode: int) -> None:
    height, width = first_mode or total, total - first_mode
    found, line = 0, start
    for line, text in lines:
        for word in text.split():
            if found >= height * width:
                raise LineError(line, f"the matrix has more than {height}×{width} entries")
            row, column = divmod(found, width)
            if entry(word, line):
                network.link(str(row + 1), str(first_mode + column + 1), line, {"weight": word})
            found += 1
    if found < height * width:
        raise LineError(line, f"the matrix ends after {found:,} of {height}×{width} entries")
