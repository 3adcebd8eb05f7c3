"""Drawing, however the user has set matplotlib up."""

import pytest
from processes import fresh


@pytest.mark.slow
@pytest.mark.parametrize("command", ["solve fano --draw g.pdf", "report out"])
def test_figures_do_not_depend_on_the_users_matplotlib(command, tmp_path, monkeypatch, maxmin):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "matplotlibrc").write_text(
        "text.usetex: True\nbackend: module://absent\n", encoding="utf-8"
    )
    (tmp_path / "c.toml").write_text('strategies = ["paper"]\ngraphs = ["fano"]', encoding="utf-8")
    maxmin("run", "c.toml", "--out", "out", "--jobs", 1)
    run = fresh(command, MPLBACKEND="inline_of_another_environment", PATH="")
    assert run.returncode == 0, run.stderr
