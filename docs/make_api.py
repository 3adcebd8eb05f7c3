"""Writes docs/api.md from the signatures and docstrings: python docs/make_api.py

It reads the source and imports none of it. So annotations keep their alias names, such as
`GraphLike`, and the page is the same on every version of Python.
"""

import ast
import re
import textwrap
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "api.md"

# Each module with the names to show, where None stands for its `__all__`.
MODULES: dict[str, list[str] | None] = {
    "solvers": None,
    "game": None,
    "game.formats": None,
    "experiments": None,
    "experiments.census": None,
    "game.checker": ["check", "load", "NotACertificate", "NotChecked", "Proved", "Refused"],
    "solvers.min_player.latest_copy": ["latest_copy_sigma"],
}
# A reader cannot look up these private protocols, so the page names the classes that fit them.
PROTOCOLS = dict.fromkeys(("_Result", "_Ordered"), "Ranking | Solution | Optimum")
# The headings in a docstring whose entries are written `name: meaning`.
LISTS = ("Parameters:", "Attributes:", "Raises:")

INTRODUCTION = """\
# API

<!-- Written by docs/make_api.py. Edit the docstrings, and run that script again. -->

This page lists every public name, with the text that `help()` shows. For a first look, read
[the library](library.md). The [glossary](glossary.md) explains the terms.

A parameter of type **`GraphLike`** takes a `Graph` or anything that stands for one: a path, a
family such as `"cycle:n=3"`, a dict from each buyer to its items, (buyer, item) pairs, a matrix, a
DataFrame or a networkx graph. [The library](library.md#graphs) says how each is read. Other short
names of types, such as `Pi` and `Copies`, stand for the forms that the parameter's description
lists."""


class Definition(NamedTuple):
    """A statement of the source, and the module that holds it."""

    module: str
    node: ast.stmt


@cache
def source(module: str) -> str:
    path = ROOT.joinpath(*module.split("."))
    file = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    return file.read_text(encoding="utf-8")


@cache
def statements(module: str) -> list[ast.stmt]:
    """The module's top-level statements, with those under `if TYPE_CHECKING`."""
    found: list[ast.stmt] = []
    for node in ast.parse(source(module)).body:
        found += node.body if isinstance(node, ast.If) else [node]
    return found


def find(module: str, name: str) -> Definition | None:
    """Follow the imports to where the project defines a name. The last of its overloads counts."""
    for node in reversed(statements(module)):
        match node:
            case ast.FunctionDef(name=defined) | ast.ClassDef(name=defined) if defined == name:
                return Definition(module, node)
            case ast.Assign(targets=[ast.Name(id=defined)]) if defined == name:
                return Definition(module, node)
            case ast.ImportFrom(module=str(origin)) if any(one.name == name for one in node.names):
                return find(origin, name) if origin.split(".")[0] in MODULES else None
    return None


def public_names(module: str) -> list[str]:
    """Functions first and then classes, each in alphabetical order."""
    names = MODULES[module]
    if names is None:
        listed = find(module, "__all__")
        assert listed is not None and isinstance(listed.node, ast.Assign)
        names = list(ast.literal_eval(listed.node.value))
    return sorted(names, key=lambda name: (name[0].isupper(), name))


def written(module: str, node: ast.expr) -> str:
    """An annotation or a default, as the source has it."""
    text = ast.get_source_segment(source(module), node) or ""
    return re.sub(r"\w+", lambda word: PROTOCOLS.get(word[0], word[0]), text)


def annotation(module: str, node: ast.expr | None) -> str:
    return "" if node is None else written(module, node).strip('"')


def parameters(module: str, function: ast.FunctionDef) -> list[str]:
    def one(argument: ast.arg, default: ast.expr | None = None) -> str:
        text = f"{argument.arg}: {annotation(module, argument.annotation)}"
        return text if default is None else f"{text} = {written(module, default)}"

    arguments = function.args
    defaults = [None] * (len(arguments.args) - len(arguments.defaults)) + list(arguments.defaults)
    pairs = zip(arguments.args, defaults, strict=True)
    listed = [one(*pair) for pair in pairs if pair[0].arg not in ("self", "cls")]
    if arguments.kwonlyargs:
        listed += ["*", *map(one, arguments.kwonlyargs, arguments.kw_defaults)]
    if arguments.kwarg:
        listed.append(f"**{one(arguments.kwarg)}")
    return listed


def call(start: str, listed: list[str], end: str) -> str:
    """A signature on one line, or with a line for each parameter if that would be too long."""
    line = f"{start}({', '.join(listed)}){end}"
    if len(line) <= 88:
        return line
    return f"{start}(\n" + "".join(f"    {one},\n" for one in listed) + f"){end}"


def prose(text: str) -> str:
    """Text on one line, in which the manual's pages are links."""
    return re.sub(r"docs/([\w/-]+\.md)", r"[\1](\1)", " ".join(text.split()))


def bullet(text: str) -> str:
    return wrapped(f"- {text}", indent="  ")


def wrapped(text: str, indent: str = "") -> str:
    return textwrap.fill(
        text, 100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )


def example(session: str, home: str, name: str) -> str:
    """A docstring's example can use its own name without an import. A reader of the page cannot."""
    if re.search(rf"^(>>>|\.\.\.) .*\b{name}\b", session, re.M):
        session = f">>> from {home} import {name}\n{session}"
    return f"```pycon\n{session}\n\n```"


def blocks(docstring: str, home: str, name: str) -> Iterator[str]:
    """The Markdown for each paragraph of a name's docstring."""
    for paragraph in docstring.split("\n\n"):
        heading, _, rest = paragraph.partition("\n")
        if heading in LISTS:
            entries = (one.partition(": ") for one in re.split(r"\n(?=\S)", textwrap.dedent(rest)))
            yield f"**{heading}**"
            yield "\n".join(bullet(f"`{term}`: {prose(text)}") for term, _, text in entries)
        elif heading == "Returns:":
            yield wrapped(f"**Returns:** {prose(rest)}")
        elif heading.startswith(">>> "):
            yield example(paragraph, home, name)
        else:
            yield wrapped(prose(paragraph))


def bases(module: str, node: ast.ClassDef) -> tuple[list[str], list[Definition]]:
    """The bases that the page names, and the private ones whose members it shows instead."""
    public = {name for one in MODULES for name in public_names(one)}
    named, private = [], []
    for name in (written(module, base) for base in node.bases):
        base = find(module, name)
        if base is None or name in public:
            named.append(name)
        else:
            private.append(base)
    return named, private


def class_outline(module: str, node: ast.ClassDef) -> str:
    """The class's bases, its fields and its constructor."""
    named, _ = bases(module, node)
    body = []
    for member in node.body:
        if isinstance(member, ast.AnnAssign):
            field = f"{written(module, member.target)}: {annotation(module, member.annotation)}"
            if isinstance(member.value, ast.Constant):
                field += f" = {written(module, member.value)}"
            body.append(field)
        elif isinstance(member, ast.FunctionDef) and member.name == "__init__":
            body += ["", call("def __init__", ["self", *parameters(module, member)], "")]
    head = f"class {node.name}({', '.join(named)})" if named else f"class {node.name}"
    return f"{head}:\n" + textwrap.indent("\n".join(body).strip(), "    ") if body else head


def members(module: str, node: ast.ClassDef) -> Iterator[str]:
    """A list entry for each public method and property."""
    for member in node.body:
        if not isinstance(member, ast.FunctionDef) or member.name.startswith("_"):
            continue
        decorators = {written(module, one) for one in member.decorator_list}
        result = annotation(module, member.returns)
        if decorators & {"property", "cached_property"}:
            shown = f"{member.name}: {result}"
        else:
            owner = f"{node.name}." if "classmethod" in decorators else ""
            shown = f"{owner}{member.name}({', '.join(parameters(module, member))}) -> {result}"
        meaning = prose(ast.get_docstring(member) or "")
        yield f"- `{shown}`" + (f"\\\n{wrapped('  ' + meaning, indent='  ')}" if meaning else "")
    for base in bases(module, node)[1]:
        assert isinstance(base.node, ast.ClassDef)
        yield from members(base.module, base.node)


def entry(home: str, name: str) -> Iterator[str]:
    """The blocks that describe a name, which users import from the module `home`."""
    definition = find(home, name)
    assert definition is not None, f"{home} does not define {name}"
    module, node = definition
    yield f"### `{name}`"
    if isinstance(node, ast.FunctionDef):
        result = f" -> {annotation(module, node.returns)}"
        yield f"```python\n{call(f'def {name}', parameters(module, node), result)}\n```"
        yield from blocks(ast.get_docstring(node) or "", home, name)
    elif isinstance(node, ast.ClassDef):
        yield f"```python\n{class_outline(module, node)}\n```"
        yield from blocks(ast.get_docstring(node) or "", home, name)
        if listed := list(members(module, node)):
            yield from ("**Methods and properties:**", "\n".join(listed))
    else:  # A constant, which the string after it describes.
        following = statements(module)[statements(module).index(node) + 1]
        assert isinstance(following, ast.Expr), f"{name} needs a docstring"
        yield from blocks(ast.literal_eval(following.value).strip(), home, name)


def page() -> str:
    sections, rows = [], []
    anchors: dict[str, str] = {}
    for module in MODULES:
        sections.append(f"## Module `{module}`")
        for name in public_names(module):
            if name in anchors:  # A second module exports it too.
                continue
            # GitHub numbers headings that differ only in case, such as `welfare` and `Welfare`.
            anchors[name] = name.lower() + ("-1" if name.lower() in anchors.values() else "")
            sections += entry(module, name)
        links = ", ".join(f"[`{name}`](#{anchors[name]})" for name in public_names(module))
        rows.append(f"| `{module}` | {links} |")
    index = "\n".join(["| Import from | Names |", "|---|---|", *rows])
    return "\n\n".join([INTRODUCTION, index, *sections]) + "\n"


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
