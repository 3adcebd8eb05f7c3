"""Every relative link leads to a file, and to a heading if it names one."""

import pytest
from links import broken_links
from locations import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/**/*.md"), *ROOT.glob("results/**/*.md")])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.relative_to(ROOT).as_posix())
def test_no_link_is_broken(page):
    assert broken_links(page) == []


@pytest.mark.parametrize(
    ("text", "broken"),
    [
        ("[a](../other.md) [b](..) [c](https://example.org/x#y) [d](#here)", []),
        ("[a](../other.md#the-best-π-and---out) [b](../other.md#the-best-%CF%80-and---out)", []),
        ("[a](../other.md#again-1) [b](../other.md#mark) [c](../other.md#read_graph)", []),
        ("`rows[0](x)`\n```\n[a](lost.md)\n```", []),
        ("[`a`](other.md) ![b](lost.png)", ["other.md", "lost.png"]),
        ('[a]: lost.md\n<img alt="b" src="lost.png">', ["lost.md", "lost.png"]),
        ("[a](#again) [b](../other.md#again-2)", ["#again", "../other.md#again-2"]),
        ("[a](../other.md#a-comment)", ["../other.md#a-comment"]),
    ],
)
def test_which_links_count_as_broken(text, broken, tmp_path):
    (tmp_path / "other.md").write_text(
        "# The best π, and `--out`\n## Again\n## Again\n### [`read_graph`](other.md)\n"
        '<a id="mark"></a>\n```sh\n# A comment\n```\n',
        encoding="utf-8",
    )
    (tmp_path / "deep").mkdir()
    (page := tmp_path / "deep/page.md").write_text(f"# Here\n{text}\n", encoding="utf-8")
    assert broken_links(page) == broken
