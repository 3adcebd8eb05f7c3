"""What a config expands to, and how its faults are reported."""

from pathlib import Path

import pytest
from locations import FIXTURES
from user_files import GAMES

from experiments.configs.plan import read_config
from experiments.configs.shipped import SHIPPED
from game import InputError
from solvers.max_player.strategies import STRATEGIES


def ids(source):
    return [entry.task.id for entry in read_config(source).entries]


def labels(source, key):
    return list(dict.fromkeys(entry.labels[key] for entry in read_config(source).entries))


def test_grids_seeds_and_groups(config):
    name = config("""
        strategies = "paper"
        seeds = [4, 7]
        graphs = [
            "fano",
            "regular:n=9,seed=1",
            { family = "regular", n = [6, 8], d = [2, 3], seed = 0 },
            { family = "planted", n = 5, label = "mine" },
        ]""")
    assert labels(name, "graph") == [
        "fano",
        "regular:n=9,d=3,seed=1",
        *(f"regular:n={n},d={d},seed=0" for n in (6, 8) for d in (2, 3)),
        *(f"planted:n=5,d=2,seed={seed}" for seed in (4, 7)),
    ]
    assert labels(name, "group") == ["fano", "regular:d=3", "regular:d=2", "mine"]


def test_identity_comes_from_content_not_from_spelling(config):
    plain = config('strategies = ["random"]\ngraphs = ["planted:n=6"]', "a.toml")
    spelt = config(
        'time_limit = 60\nstrategies = [{name = "Random"}]\n'
        '[[graphs]]\nfamily = "planted"\nd = 2.0\nn = [6]\nseed = 0',
        "b.toml",
        "utf-16",
    )
    assert ids(plain) == ids(spelt)
    other = config(f'solver = "ilp"\n{Path(plain).read_text(encoding="utf-8")}', "c.toml")
    ours, theirs = (read_config(name).entries[0].task for name in (plain, other))
    assert ours.id != theirs.id and ours.content["seed"] == theirs.content["seed"]


def test_files_are_found_from_the_config_and_known_by_their_graph(config):
    edges = "buyer,item\nann,tea\nann,jam\nbob,tea\n"
    for name in ("study/a[1].csv", "study/deep/b.csv"):
        config(edges, name)
    name = config(
        'strategies = ["paper"]\n[[graphs]]\nfiles = ["a[1].csv", "**/*.csv"]', "study/mine.toml"
    )
    assert labels(name, "graph") == ["a[1].csv", "deep/b.csv"]
    before, again = ids(name)
    assert before == again
    config(edges + "bob,jam\n", "study/deep/b.csv")
    assert ids(name)[0] == before != ids(name)[1]


def test_no_entry_hides_another(config):
    config("buyer,item\nann,tea\nann,jam\nbob,tea\n", "m.csv")
    files = '\ngraphs = [{files = "m.csv"}, {files = "m.csv", swap = true}]'
    for listed in ('"random", {name="random", repeats=3}', '{name="random", repeats=3}, "random"'):
        assert len(set(ids(config(f"strategies = [{listed}]{files}")))) == 6
    assert labels("mine.toml", "graph") == ["m.csv", "m.csv:swap=True"]
    with pytest.raises(InputError, match="for a file write"):
        read_config(config('strategies = "paper"\ngraphs = ["m.csv"]'))


def test_a_cycle_file_goes_into_the_task(config):
    config("3\n2\n1\n6\n5\n4\n", "study/c.txt")
    text = 'strategies = ["hamiltonian:cycle=c.txt"]\ngraphs = ["cycle:n=6"]'
    (entry,) = read_config(config(text, "study/mine.toml")).entries
    assert entry.task.content["parameters"] == {"cycle": list("321654")}
    with pytest.raises(InputError, match=r"on fano: .*missing"):
        read_config(config(text.replace("cycle:n=6", "fano"), "study/mine.toml"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\ntime_limt = 1" + GAMES, "line 2: unknown key 'time_limt'; did you mean 'time_limit'?"),
        (GAMES + "sed = 1", "line 8, graphs entry 1: unknown key 'sed'; did you mean 'seed'?"),
        (GAMES.replace("family", "famly"), "line 6, graphs entry 1: unknown key 'famly'; did"),
        (GAMES.replace("planted", "plantd"), "did you mean 'planted'?"),
        (GAMES.replace("paper", "papre"), "strategies entry 1: unknown strategy 'papre'"),
        (GAMES.replace("repeats", "repeat"), "line 2, strategies entry 2: unknown key 'repeat'"),
        (GAMES + "time_limit = 1", "line 8, graphs entry 1: time_limit is for the whole config"),
        (GAMES.replace("[6, 8]", "[6, 0]"), "graphs entry 1: planted: n must be at least 1"),
        (GAMES.replace("[6, 8]", "[]"), "n is empty"),
        (GAMES.replace("n = [6, 8]", ""), "planted needs the parameter n"),
        (GAMES + "d = nan", "d must be"),
        (GAMES.replace("seeds = 2", "seeds = [1, -1]"), "line 3: a seed must be at least 0"),
        (GAMES.replace("seeds = 2", "seeds = 10_000_000_000"), "split the config"),
        ("time_limit = nan" + GAMES, "time_limit must be at least 0"),
        ("repeats = true" + GAMES, "repeats must be a whole number, not True"),
        ('certificates = "no"' + GAMES, "certificates must be true or false"),
        ('solver = "cp-sat"' + GAMES, "did you mean 'cpsat'?"),
        ('solver = "exhaustive"' + GAMES.replace("8]", "80]"), "exhaustive search takes at most"),
        ('strategies = ["paper"]', "games need graphs and strategies"),
        ("strategies = [1]", "strategies must list names"),
        ('strategies = "paper"\ngraphs = [{files = "*.mtx"}]', "no file matches '*.mtx'"),
        ('claims = ["theorem-21"]', "did you mean 'theorem-2.1'?"),
        ('claims = ["theorem-2.1:graphs=0"]', "graphs must be at least 1"),
        ("strategies = [paper]", "is not valid TOML"),
        ("", "nothing to run"),
    ],
)
def test_a_fault_is_one_line_with_its_place_and_nothing_is_written(maxmin, config, text, message):
    result = maxmin("run", config(text), "--out", "out")
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert "mine.toml" in result.err and message in result.err
    assert not Path("out").exists()


def test_shipped_configs_run_by_name_and_can_be_copied(maxmin, config):
    assert set(SHIPPED) == {"paper", "quick", "strategies"}
    assert ids(config(maxmin("run", "quick", "--show").out)) == ids("quick")
    assert set(labels("strategies", "strategy")) == set(STRATEGIES) - {
        "demand"
    }  # It has no copies.
    assert "did you mean 'quick'?" in maxmin("run", "quik", "--dry-run").err


def test_a_version_1_config_opens_and_a_later_one_is_refused(config):
    text = (FIXTURES / "config-v1.toml").read_text(encoding="utf-8")
    assert len(set(ids(config(text)))) == 1 + 4 * 5
    with pytest.raises(InputError, match="line 1: this is config version 2"):
        read_config(config(text.replace("version = 1", "version = 2")))


def test_a_config_has_no_option_for_its_own_encoding(tmp_path):
    (tmp_path / "c.toml").write_bytes(b"# \x81\x8d")
    with pytest.raises(InputError, match=r"save it as UTF-8$"):
        read_config(tmp_path / "c.toml")


def test_new_parameters_keep_the_released_task_ids(tmp_path):
    (tmp_path / "old.toml").write_text(
        'graphs = ["fano"]\nstrategies = ["iterative:latest=false", "search", "hamiltonian"]',
        encoding="utf-8",
    )
    ids = [entry.task.id[:12] for entry in read_config(tmp_path / "old.toml").entries]
    assert ids == ["953cb55ac4ca", "22fc92536472", "ecdbd15113c1"]


@pytest.mark.parametrize(
    ("listed", "shown"),
    [
        ('{name = "iterative", rounds = [5, 20]}', ["iterative:rounds=5", "iterative:rounds=20"]),
        ('"search:patience=8", "search:patience=1"', ["search:patience=8", "search:patience=1"]),
        (
            '"search", {name = "search", patience = [1, 8]}',
            ["search:patience=8", "search:patience=1"],
        ),
        ('"search", "search:patience=1"', ["search", "search:patience=1"]),
        ('{name = "search", patience = [8]}', ["search"]),
    ],
)
def test_a_swept_parameter_shows_its_default_too(config, listed, shown):
    assert labels(config(f'strategies = [{listed}]\ngraphs = "fano"'), "strategy") == shown
