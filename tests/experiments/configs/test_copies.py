"""`copies`, as a config's key and as a flag."""

from sample_files import SEATED, TEA_SHOP

from experiments.configs.plan import read_config
from game import with_copies
from game.formats import read_graph, write_graph


def test_as_an_option_of_files(maxmin, tmp_path):
    write_graph(TEA_SHOP, path := tmp_path / "market.csv")
    (tmp_path / "seats.csv").write_text("tea,3\njam,1", encoding="utf-8")
    assert read_graph(path, swap=True, copies={"ann": 2}).items[:2] == ("ann (1)", "ann (2)")
    for copies, items in ((2, 4), (3, 6), (tmp_path / "seats.csv", 4)):
        assert maxmin("order", path, "--copies", copies, "--json").json()["items"] == items

    def task(keys):
        config = f'strategies = ["given"]\ngraphs = [{{ {keys} }}]'
        (tmp_path / "c.toml").write_text(config, encoding="utf-8")
        return read_config(tmp_path / "c.toml").entries[0].task.id

    write_graph(SEATED, tmp_path / "seated.csv")
    write_graph(with_copies(TEA_SHOP, 2), tmp_path / "doubled.csv")
    for copies, same in (('"seats.csv"', "seated"), ("{ tea = 3 }", "seated"), (2, "doubled")):
        assert task(f'files = "market.csv", copies = {copies}') == task(f'files = "{same}.csv"')


def test_copies_apply_to_families_in_commands_and_configs(maxmin, tmp_path):
    (seats := tmp_path / "seats.csv").write_text("item,seats\n1,3\n2,1\n3,1\n", encoding="utf-8")
    assert maxmin("solve", "figure1", "--copies", 2, "--json").json()["lower"] == 3
    assert "overwrite" in maxmin("order", "figure1", "--copies", seats, "--out", seats).err
    (config := tmp_path / "c.toml").write_text(
        'strategies = "given"\ngraphs = ["figure1", {family = "figure1", copies = "seats.csv"}, '
        '{family = "degree-trap", copies = 2}]',
        encoding="utf-8",
    )
    assert [len(e.task.cargo["graph"].items) for e in read_config(config).entries] == [3, 5, 6]
