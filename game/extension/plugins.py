"""A user's own strategies and families, and the plugin files that hold them."""

import hashlib
import inspect
import linecache
import os
import sys
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, redirect_stdout
from contextvars import ContextVar
from dataclasses import dataclass
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import Any

from game.errors import InputError

# A runaway recursion has a thousand frames, and the last few tell the story.
_MOST_FRAMES = 12


@dataclass(frozen=True)
class Plugin:
    """A Python file as it was read. Workers get the `source`, so they need not have the file."""

    path: str
    source: str

    @classmethod
    def read(cls, path: str | os.PathLike[str]) -> "Plugin":
        try:
            return cls(os.fspath(path), decode_source(Path(path).read_bytes()))
        except OSError as error:
            raise InputError(f"plugin {path}: {error.strerror}; check the path") from None
        except (SyntaxError, UnicodeError):
            raise InputError(f"plugin {path} is not UTF-8 text; save it as UTF-8") from None

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.source.encode()).hexdigest()

    @contextmanager
    def running(self, what: str) -> Iterator[None]:
        """Run the plugin's code: its prints go to standard error, and its errors get its lines."""
        try:
            with redirect_stdout(sys.stderr):
                yield
        except InputError as error:
            if traceback.extract_tb(error.__traceback__)[-1].filename != self.path:
                self._add_lines(error, error)  # Otherwise it was raised on purpose.
            raise
        except (Exception, SystemExit) as error:
            failure = InputError(f"{what} raised {type(error).__name__}: {error}")
            self._add_lines(error, failure)
            raise failure from error

    def _add_lines(self, error: BaseException, report: InputError) -> None:
        frames = traceback.extract_tb(error.__traceback__)
        places = [(frame.lineno, frame.name) for frame in frames if frame.filename == self.path]
        if isinstance(error, SyntaxError) and error.filename == self.path:
            places.append((error.lineno, "<module>"))
        lines = dict(enumerate(self.source.split("\n"), 1))
        for number, function in places[-_MOST_FRAMES:]:
            report.add_note(f'  File "{self.path}", line {number}, in {function}')
            report.add_note(f"    {lines.get(number or 0, '').strip()}")
        missing = error.name if isinstance(error, ModuleNotFoundError) else None
        if missing and (Path(self.path).parent / f"{missing}.py").is_file():
            report.add_note(f"A plugin is one file; copy {missing}.py into it, or install it.")


class OwnFunction:
    """A user's function, made to fit a registry. `plugin` is its file, if it came from one."""

    kind: str
    # How many arguments, such as the graph, come before the parameters.
    leading = 0

    def __init__(self, function: Callable[..., Any]) -> None:
        if not callable(function):
            raise InputError(f"a {self.kind} must be a function, not {function!r}")
        self.function = function
        named = getattr(function, "func", function)  # Through functools.partial.
        self.name: str = getattr(named, "__name__", type(named).__name__)
        self.__doc__ = inspect.getdoc(named)
        self.plugin = _loading.get()
        self.parameters = {
            parameter.name: parameter
            for parameter in list(_signature(function).parameters.values())[self.leading :]
            if parameter.kind in (parameter.POSITIONAL_OR_KEYWORD, parameter.KEYWORD_ONLY)
        }

    def running(self) -> AbstractContextManager[None]:
        """A function that the caller passed in keeps its own exceptions, for the debugger."""
        return self.plugin.running(f"{self.kind} {self.name}") if self.plugin else nullcontext()


# By kind and lower-case name. Outside `loaded` it is what a script or a notebook has declared.
_declared: ContextVar[dict[tuple[str, str], OwnFunction]] = ContextVar("declared", default={})  # noqa: B039
_loading: ContextVar[Plugin | None] = ContextVar("loading", default=None)


def declared(kind: str) -> dict[str, OwnFunction]:
    return {own.name: own for own in _declared.get().values() if own.kind == kind}


def declare(own: OwnFunction) -> None:
    """A notebook may define a name again. Two plugins may not."""
    if not own.name.isidentifier():
        raise InputError(f"a {own.kind} is called by its function's name; define it with def")
    key = own.kind, own.name.lower()
    earlier = _declared.get().get(key)
    if earlier is not None and earlier.plugin is not None:
        raise InputError(
            f"the {own.kind} {earlier.name} is already defined in {earlier.plugin.path}; rename one"
        )
    _declared.get()[key] = own


@contextmanager
def loaded(plugins: Iterable[Plugin]) -> Iterator[None]:
    """Run the plugins. Within the block, theirs are the only names beside the built-in ones."""
    outer = _declared.set({})
    try:
        for plugin in {plugin.source: plugin for plugin in plugins}.values():
            _run(plugin)
        yield
    finally:
        _declared.reset(outer)


def _run(plugin: Plugin) -> None:
    module = ModuleType(f"maxmin_plugin_{plugin.digest[:12]}")
    module.__file__ = plugin.path
    sys.modules[module.__name__] = module  # dataclasses and pickle look there.
    lines = plugin.source.splitlines(keepends=True)
    linecache.cache[plugin.path] = len(plugin.source), None, lines, plugin.path
    known, outer = len(_declared.get()), _loading.set(plugin)
    try:
        with plugin.running(f"plugin {plugin.path}"):
            exec(compile(plugin.source, plugin.path, "exec"), module.__dict__)
    finally:
        _loading.reset(outer)
    if len(_declared.get()) == known:
        raise InputError(
            f"plugin {plugin.path} declares nothing; put @strategy or @pricing_rule "
            "(from solvers), or @family (from game), above a function"
        )


def _signature(function: Callable[..., Any]) -> inspect.Signature:
    """With annotations that are text evaluated, each as far as it can be."""
    try:
        signature = inspect.signature(function)
    except ValueError:  # Some built-in functions have none.
        return inspect.Signature()

    def evaluated(annotation: Any) -> Any:
        try:
            return eval(annotation, getattr(function, "__globals__", {}))
        except Exception:  # It may name what is imported for type checking only.
            return inspect.Parameter.empty

    return signature.replace(
        parameters=[
            p.replace(annotation=evaluated(p.annotation)) if isinstance(p.annotation, str) else p
            for p in signature.parameters.values()
        ]
    )
