"""Where a game starts: the first game with the menus, a family, or an uploaded file."""

from base64 import b64decode
from collections.abc import Iterator
from typing import Any

from experiments.explore.challenges import ladder
from experiments.explore.child import in_child
from experiments.explore.graphs import MOST_A_SIDE, Opening, generate_in_child, read_in_child
from experiments.explore.moves import PAPER_ORDERS
from experiments.explore.request import MOST_BYTES, Request
from game.errors import InputError
from game.extension.registry import Registry, spec_text
from game.families.registry import FAMILIES
from solvers.max_player.strategies import STRATEGIES

# What the menu suggests for a size `n` that has no default.
_SUGGESTED_SIZE = 12


def start(request: Request) -> Iterator[dict[str, Any]]:
    # The paper's four orders have their buttons, beside the path cover.
    strategies = [entry for entry in _menu(STRATEGIES) if entry["name"] not in PAPER_ORDERS]
    menus = {"families": _menu(FAMILIES), "strategies": strategies, "challenges": ladder()}
    most = {"side": MOST_A_SIDE, "bytes": MOST_BYTES // 2}  # base64 makes a file longer.
    yield request.setup.opening.to_dict() | menus | {"limits": most}


def family(request: Request) -> Iterator[dict[str, Any]]:
    spec = request.spec(FAMILIES)
    plugins = request.setup.plugins if FAMILIES.plugin(FAMILIES.name_in(spec)) else ()
    yield Opening(spec, in_child(request.budget, plugins, generate_in_child, spec)).to_dict()


def upload(request: Request) -> Iterator[dict[str, Any]]:
    name, encoded = request.field("name", str), request.field("data", str)
    try:
        data = b64decode(encoded, validate=True)
    except ValueError:
        raise InputError("'data' must be base64") from None
    yield in_child(request.budget, (), read_in_child, name, data).to_dict()


def _menu(registry: Registry[Any]) -> list[dict[str, str]]:
    """Each name, with the parameters that the page may set, ready to edit."""
    entries = []
    for name in registry:
        suggested: dict[str, object] = {}
        for key, parameter in registry.parameters(name).items():
            if parameter.default is parameter.empty:
                suggested[key] = _SUGGESTED_SIZE if key == "n" else ""
            elif isinstance(parameter.default, int | float):
                suggested[key] = parameter.default
        parameters = spec_text(name, suggested).partition(":")[2]
        entries.append({"name": name, "parameters": parameters, "summary": registry.summary(name)})
    return entries
