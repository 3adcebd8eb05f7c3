"""A config's graphs are counted before they are built."""

from pathlib import Path

import pytest

from experiments import run_config
from experiments.configs import graphs
from game import InputError

pytestmark = pytest.mark.usefixtures("in_tmp_path")


@pytest.mark.parametrize(
    "settings", ["seeds = 900_000", f"seeds = {10**30}", f"repeats = {10**30}", "seeds = 200_000"]
)
def test_a_config_is_counted_before_it_is_built(settings, monkeypatch):
    monkeypatch.setattr(graphs, "build", lambda *_: pytest.fail("a graph was built"))
    listed = 'strategies = ["paper", "peel", "given"]\ngraphs = ["regular:n=9", "planted:n=9"]'
    Path("c.toml").write_text(f"{settings}\n{listed}", encoding="utf-8")
    with pytest.raises(InputError, match="over 1,000,000 tasks"):
        run_config("c.toml", None, dry_run=True)


def test_graphs_that_cannot_fit_in_memory_are_not_built():
    Path("c.toml").write_text(
        'seeds = 900_000\nstrategies = "paper"\ngraphs = "planted:n=200000"', encoding="utf-8"
    )
    with pytest.raises(InputError, match="GB, more than is free"):
        run_config("c.toml", None, dry_run=True)
