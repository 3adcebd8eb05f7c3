"""Every public name has an example, and the examples give what they show."""

import doctest
import inspect
from importlib import import_module

import pytest
from locations import ROOT

MODULES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for package in ("game", "solvers", "experiments")
    for path in sorted((ROOT / package).rglob("*.py"))
    if ">>> " in path.read_text(encoding="utf-8")
]
pytestmark = pytest.mark.usefixtures("in_tmp_path")


@pytest.mark.parametrize("module", MODULES)
def test_docstrings(module):
    outcome = doctest.testmod(import_module(module))
    assert outcome.attempted and not outcome.failed


@pytest.mark.parametrize(
    "package", ["game", "game.formats", "solvers", "experiments", "experiments.census"]
)
def test_every_public_name_has_an_example_of_its_own(package):
    module = import_module(package)
    for name in module.__all__:
        public = getattr(module, name)
        if inspect.isclass(public) or inspect.isfunction(public):
            assert doctest.DocTestParser().get_examples(public.__doc__ or ""), name
