"""docs/api.md is what docs/make_api.py writes today, and it leaves out nothing that is public.

The script reads the source. These tests ask the imported objects, so they check it independently.
"""

import dataclasses
import inspect
import re
import runpy
from importlib import import_module
from pathlib import Path

import pytest

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "api.md").read_text(encoding="utf-8")
ENTRIES = dict(re.findall(r"^### `(\w+)`\n(.*?)(?=^##|\Z)", PAGE, re.M | re.S))
PACKAGES = ("game", "game.formats", "solvers", "experiments", "experiments.census")
EXPORTED = [(package, name) for package in PACKAGES for name in import_module(package).__all__]
IMPORTED_BY_THE_MANUAL = [
    ("game.checker", "check"),
    ("game.checker", "load"),
    ("solvers.min_player.latest_copy", "latest_copy_sigma"),
]


def own_members(cls):
    """The public names that the class has from our code, less those of a base with an entry."""
    ours = [base for base in cls.__mro__ if base.__module__.split(".")[0] in PACKAGES]
    shown_here = [base for base in ours if base is cls or base.__name__ not in ENTRIES]
    return {name for base in shown_here for name in vars(base) if not name.startswith("_")}


def test_the_page_is_current():
    written_today = runpy.run_path(str(DOCS / "make_api.py"))["page"]()
    assert written_today == PAGE, "run: python docs/make_api.py"


@pytest.mark.parametrize(("module", "name"), EXPORTED + IMPORTED_BY_THE_MANUAL)
def test_a_public_name_has_an_entry_and_is_listed_under_its_module(module, name):
    (row,) = (line for line in PAGE.splitlines() if line.startswith(f"| `{module}` |"))
    assert f"[`{name}`]" in row
    assert name in ENTRIES


@pytest.mark.parametrize(("module", "name"), EXPORTED)
def test_an_entry_describes_every_parameter_field_and_member(module, name):
    public, entry = getattr(import_module(module), name), ENTRIES[name]
    if inspect.isfunction(public):
        for parameter in inspect.signature(public).parameters:
            assert f"\n- `{parameter}`: " in entry, parameter
    elif inspect.isclass(public):
        is_record = dataclasses.is_dataclass(public)
        for field in inspect.get_annotations(public) if is_record else ():
            assert f"\n- `{field}`: " in entry, field
        for member in own_members(public):
            assert re.search(rf"`({name}\.)?{member}[`:(]", entry), member
