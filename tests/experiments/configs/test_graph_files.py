"""A message about a graph file names a config's keys, and not flags."""

import re
import shutil
import tomllib

import pytest
from locations import ROOT
from sheets import DOUBTFUL

from experiments.configs.graph_files import as_keys
from experiments.configs.plan import read_config
from game import InputError
from game.files.options import READING_OPTIONS, flag, flags


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("text", DOUBTFUL)
def test_a_config_is_advised_in_its_own_keys(text, tmp_path):
    def plan(keys):
        config = f'strategies = ["given"]\ngraphs = [{{ files = "sheet"{keys} }}]'
        (tmp_path / "c.toml").write_text(config, encoding="utf-8")
        return read_config(tmp_path / "c.toml")

    (tmp_path / "sheet").write_text(text, encoding="utf-8")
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
        assert "--" not in as_keys(f"give {flag(name)}, or ({flag(name)} picks one)")
    offer = {"format": "lists", "header": False, "header_rows": 2, "wanted": "If need be"}
    assert tomllib.loads(f"t = {{ {as_keys(flags(offer), [offer])} }}")["t"] == offer


def test_a_notice_is_advised_in_keys_too(tmp_path):
    (tmp_path / "sheet").write_text("name,choice 1,choice 2\nann,tea,jam", encoding="utf-8")
    (tmp_path / "c.toml").write_text(
        'strategies = ["given"]\ngraphs = [{ files = "sheet" }]', encoding="utf-8"
    )
    with pytest.warns(UserWarning, match=r"\(top = 1 keeps"):
        read_config(tmp_path / "c.toml")


def test_a_certificate_is_a_graph_and_an_order(tmp_path):
    shutil.copy(ROOT / "tests/fixtures/certificate-v2.json", tmp_path / "proof.json")
    strategy = '{ name = "iterative", start = "proof.json" }'
    config = f'strategies = [{strategy}]\ngraphs = [{{ files = "proof.json" }}]'
    (tmp_path / "c.toml").write_text(config, encoding="utf-8")
    assert read_config(tmp_path / "c.toml").entries
