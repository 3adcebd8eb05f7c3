"""A message about a graph file names a config's keys, and not flags."""

import re
import tomllib

import pytest
from sheets import DOUBTFUL

from experiments.configs.graph_files import as_keys
from experiments.configs.plan import read_config
from game import InputError
from game.files.options import READING_OPTIONS


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("text", DOUBTFUL)
def test_a_config_is_advised_in_its_own_keys(text, tmp_path):
    def plan(keys):
        config = f'strategies = ["given"]\ngraphs = [{{ files = "sheet"{keys} }}]'
        (tmp_path / "c.toml").write_text(config)
        return read_config(tmp_path / "c.toml")

    (tmp_path / "sheet").write_text(text)
    with pytest.raises(InputError) as refusal:
        plan("")
    assert " --" not in str(refusal.value)
    pair = r'\w+ = (?:"[^"]*"|\w+)'
    runs = re.findall(rf"{pair}(?:, {pair})*", str(refusal.value))
    assert runs
    for keys in runs:
        assert plan(f", {keys}").entries


def test_flags_become_keys():
    for name in ("swap", *READING_OPTIONS):
        assert "--" not in as_keys(f"give --{name}, or (--{name} picks one)")
    keys = as_keys("--format lists --no-header --top 2 --wanted 'If need be'")
    found = tomllib.loads(f"t = {{ {keys} }}")["t"]
    assert found == {"format": "lists", "header": False, "top": 2, "wanted": "If need be"}
