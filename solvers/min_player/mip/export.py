"""The model of a whole game as an MPS or LP file, for any solver."""

import json
import math
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from game.errors import InputError
from game.files.io.atomic_write import write_whole
from game.inputs.graph_like import GraphLike, as_graph
from game.market.copies import to_pi
from game.orders import to_labels
from solvers.min_player.instance import Instance, plain_instance
from solvers.min_player.mip.model import Model

# By the ending of the file's name.
_COMMENT_SIGNS = {".mps": "*", ".lp": "\\"}
# Some readers take no line of over 255 characters, and an escaped character has up to 12.
_LONGEST_LINE, _LABEL_CHARACTERS_PER_LINE = 200, 18
_ROWS_PER_REPORT = 10_000
_LEGEND = """\
The max-min greedy matching game, for one order of the items.
The maximum is the most items that an arrival order can leave unsold.
So the worst arrival order sells {items} less that maximum.
dead_V is 1 if item V stays unsold, and give_U_V is 1 if buyer U is given item V.
The labels of the items and the buyers follow, as JSON strings.
A label that has several lines is their strings joined."""


def check_model_name(path: str | os.PathLike[str]) -> str:
    """The ending of the name, which chooses the format."""
    if (ending := Path(path).suffix.lower()) not in _COMMENT_SIGNS:
        raise InputError(f"{os.fspath(path)}: the name of a model must end in .mps or .lp")
    return ending


def write_model(
    graph: GraphLike,
    pi: Iterable[object],
    path: str | os.PathLike[str],
    *,
    progress: Callable[[int, int], object] | None = None,
) -> None:
    """Write the adversary's problem as an integer program, so that any solver can confirm a value.

    Its maximum is the most items that can stay unsold under π. Nothing is reduced. Items are
    numbered from 1 in π order and buyers in the graph's order, and comments give their labels.

    Parameters:
        graph: A `Graph`, or anything that stands for one, such as a path, a family or a dict.
        pi: Every item's label once, highest first.
        path: The file. Its name ends in `.mps` or `.lp`, which chooses the format.
        progress: A function that is called now and then with the rows made, and the most to make.

    Raises:
        InputError: `pi` does not list each item once, or the name has another ending.

    >>> from pathlib import Path
    >>> write_model({"ann": ["tea", "jam"], "bob": ["tea"]}, ["tea", "jam"], "tea.lp")
    >>> [line.strip() for line in Path("tea.lp").read_text().splitlines() if "edge_1_2" in line]
    ['edge_1_2: +1 dead_2 -1 give_1_1  <= 0']
    """
    from ortools.linear_solver import pywraplp

    ending, graph = check_model_name(path), as_graph(graph)
    order = to_pi(graph, pi)
    program = _program(plain_instance(graph, order), progress)
    options = pywraplp.ModelExportOptions()
    options.max_line_length = _LONGEST_LINE
    export = pywraplp.ExportModelAsLpFormat if ending == ".lp" else pywraplp.ExportModelAsMpsFormat
    if not (text := export(program, options)):
        raise RuntimeError("ortools did not write the model")
    comments = [
        *_LEGEND.format(items=len(order)).splitlines(),
        *_label_lines("item", to_labels(order, graph.items)),
        *_label_lines("buyer", graph.buyers),
    ]
    heading = "".join(f"{_COMMENT_SIGNS[ending]} {line}\n" for line in comments)
    write_whole(path, (heading + text).encode("ascii"))


def _label_lines(kind: str, labels: Iterable[str]) -> Iterator[str]:
    for number, label in enumerate(labels, start=1):
        if len(line := f"{kind} {number} {json.dumps(label)}") <= _LONGEST_LINE:
            yield line
            continue
        for start in range(0, len(label), _LABEL_CHARACTERS_PER_LINE):
            yield f"{kind} {number} {json.dumps(label[start : start + _LABEL_CHARACTERS_PER_LINE])}"


def _program(instance: Instance, progress: Callable[[int, int], object] | None) -> Any:
    """The model as an `MPModelProto`, with names."""
    from ortools.linear_solver import linear_solver_pb2

    model = Model(instance)
    items = range(1, model.items + 1)
    ends = zip(instance.wants.sources().tolist(), instance.wants.to.tolist(), strict=True)
    edges = [f"{buyer + 1}_{item + 1}" for buyer, item in ends]
    variables = [*(f"dead_{item}" for item in items), *(f"give_{edge}" for edge in edges)]
    rows = [*(f"item_{item}" for item in items), *(f"edge_{edge}" for edge in edges)]
    rows += [f"buyer_{buyer + 1}" for buyer in range(len(instance.capacity))]
    program = linear_solver_pb2.MPModelProto(name="maxmin", maximize=True)
    columns: dict[int, int] = {}

    def column(variable: int) -> int:
        """Only variables in use are made: the MPS writer would bound one that it never declares."""
        if variable not in columns:
            columns[variable], is_item = len(columns), variable < model.items
            program.variable.add(
                name=variables[variable] if variable < len(variables) else f"sum_{variable}",
                lower_bound=0,
                upper_bound=model.upper[variable],
                is_integer=is_item,
                objective_coefficient=is_item,
            )
        return columns[variable]

    for item in range(model.items):
        column(item)
    made = 0
    for row in model.rows():
        program.constraint.add(
            name=rows[row.number] if row.number >= 0 else f"define_sum_{row.variables[0]}",
            var_index=[column(variable) for variable in row.variables],
            coefficient=row.coefficients,
            lower_bound=-math.inf if row.lower is None else row.lower,
            upper_bound=row.upper,
        )
        made += row.number >= 0
        if progress is not None and made % _ROWS_PER_REPORT == 0:
            progress(made, len(rows))
    return program
