"""The examples in the docs run, and give what they show.

A page is followed from top to bottom in an empty folder, as a reader would:

- A `python` or `toml` block that starts with a comment such as `# mine.py` is saved as that file.
- The `maxmin` commands of an `sh` block run, and must succeed. `explore` starts, and then ends.
- A `text` block right after an `sh` block is all of those commands' standard output. Times and
  spacing may differ, and `…` or `...` stands for any text.
- The `pycon` blocks are one doctest session.
"""

import doctest
import re
import shlex
import shutil
from pathlib import Path

import pytest
from locations import ROOT

# Its examples are those of the docstrings, which run with their modules' names.
GENERATED = ROOT / "docs/api.md"
PAGES = [ROOT / "README.md", *sorted(set(ROOT.glob("docs/**/*.md")) - {GENERATED})]
BLOCK = re.compile(
    r"^```(?P<language>\w*)\n(?P<code>.*?)^```$(?:\s*^```text\n(?P<shown>.*?)^```$)?", re.S | re.M
)
COMMAND = re.compile(r"(?:^|&& )(?:\.venv/bin/)?maxmin (.*)", re.M)
pytestmark = pytest.mark.usefixtures("in_tmp_path")


def comparable(output):
    """The output without its times, and without the spacing that their widths may change."""
    output = re.sub(r"\b\d+\.\d+ s\b", "TIME", output)
    above, heading, table = re.sub(r" +$", "", output, flags=re.M).partition(" seconds\n")
    times = r" \d+\.\d+ +\d+\.\d+$" if "π seconds" in above else r" \d+\.\d+$"
    output = above + heading + re.sub(times, " TIME", table, flags=re.M)
    return re.sub(r"([ ─])\1+", r"\1", output).strip()


def matches(shown, printed):
    pieces = re.split(r"…|\.\.\.", comparable(shown))
    return re.fullmatch(".*".join(map(re.escape, pieces)), comparable(printed), re.S) is not None


def run_commands(code, shown, maxmin):
    printed = ""
    for line in COMMAND.findall(code):
        if line.startswith("census ") and not any(map(shutil.which, ("genbg", "nauty-genbg"))):
            shown = None
            continue
        command, _, target = line.partition(" > ")
        run = maxmin(*shlex.split(command, comments=True))
        assert run.status == 0, (line, run.err)
        if target:
            Path(target).write_text(run.out, encoding="utf-8")
        else:
            printed += run.out
    assert shown is None or matches(shown, printed), f"{code}printed\n{printed}and not\n{shown}"


def follow(text, maxmin):
    names = {}
    for block in BLOCK.finditer(text):
        language, code, shown = block.group("language", "code", "shown")
        if language in ("python", "toml") and (file := re.match(r"# ([\w-]+\.\w+)\n", code)):
            Path(file[1]).write_text(code, encoding="utf-8")
        elif language == "sh":
            run_commands(code, shown, maxmin)
        elif language == "pycon":
            session = doctest.DocTestParser().get_doctest(code, names, "page", None, 0)
            assert doctest.DocTestRunner().run(session, clear_globs=False).failed == 0, code
            names = session.globs


@pytest.fixture(autouse=True)
def _explore_ends_at_once(monkeypatch):
    monkeypatch.setattr("experiments.explore.server.Server.serve_forever", lambda server: None)
    monkeypatch.setattr("experiments.explore.warm_up.warm_up", lambda: None)
    monkeypatch.setattr("webbrowser.open", lambda address: None)


@pytest.mark.slow
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_page(page, maxmin):
    follow(page.read_text(encoding="utf-8"), maxmin)


@pytest.mark.parametrize(
    ("shown", "printed", "same"),
    [
        ("5 of 7, in 0.00 s", "5 of 7,  in 12.31 s\n", True),
        ("5 of 7, in 0.00 s", "6 of 7, in 0.00 s", False),
        ("5 (71.4%)", "5 (71.5%)", False),
        ("graph …\nunsold 3", "graph 7 buyers\nπ 1, 2\nunsold 3", True),
        ("π 1, ...\nunsold 3", "π 1, 2\nunsold 4", False),
        ("unsold 3", "unsold 3\nbetter π", False),
        ("mean  seconds\n6.2  0.00", "mean  seconds \n6.2  0.31 ", True),
        ("mean  seconds\n6.2  0.00", "mean  seconds\n6.3  0.00", False),
        ("mean\n6.2", "mean\n6.3", False),
    ],
)
def test_only_times_spacing_and_wildcards_may_differ(shown, printed, same):
    assert matches(shown, printed) == same


def test_a_page_saves_its_files_and_cannot_show_wrong_output(maxmin):
    page = (
        "```python\n# mine.py\nfrom game import family\n\n"
        "@family\ndef pair():\n    return {'ann': ['tea', 'jam']}\n```\n\n"
        "```sh\npip install . && .venv/bin/maxmin solve pair --plugin mine.py\n```\n\n"
        "```text\ngraph 1 buyer…, 2 items, …\n```\n"
    )
    follow(page, maxmin)
    with pytest.raises(AssertionError, match="and not"):
        follow(page.replace("2 items", "3 items"), maxmin)
