"""What the page looks like on a projector and on a phone, in light and in dark."""

import json
import re
import threading

import pytest
from page_user import chip, click, column, expect, load, open_file, settle, settle_all
from processes import wait_for
from served import in_this_process

from experiments.explore import warm_up

pytestmark = pytest.mark.slow
PROJECTOR, PHONE = {"width": 1280, "height": 720}, {"width": 360, "height": 740}
# The second is what a browser's own bars leave of the first.
PROJECTORS = [PROJECTOR, {"width": 1280, "height": 600}, {"width": 1024, "height": 768}]
# The titles of the chips that are covered, or out of sight, at their top or their bottom.
UNSEEN = """() => [...document.querySelectorAll(".chip")].filter((chip) => {
  const { x, width, top, bottom } = chip.getBoundingClientRect();
  const at = (y) => document.elementFromPoint(x + width / 2, y);
  return ![top + 1, bottom - 1].every((y) => chip.contains(at(y)));
}).map((chip) => chip.title)"""


def resize(page, size):
    page.set_viewport_size(size)
    page.evaluate("new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))")


@pytest.mark.parametrize("family", [("fano",), ("cycle", "n=12")], ids=str)
def test_the_whole_board_fits_a_projector(page, family):
    load(page, *family)
    settle_all(page)
    page.evaluate("scrollTo(0, 0)")
    for size in PROJECTORS:
        resize(page, size)
        for seat in ("Adversary", "Edit graph", "Seller"):
            click(page, seat)
            assert page.evaluate(UNSEEN) == [], (size, seat)
            for part in ("#scores", "#arrivals"):
                expect(page.locator(part)).to_be_in_viewport(ratio=1)
            expect(page.locator("#more")).to_be_hidden()


@pytest.mark.parametrize("size", [PROJECTOR, PHONE], ids=["projector", "phone"])
def test_dragging_scrolls_a_long_board(page, size):
    resize(page, size)
    load(page, "cycle", "n=48")
    page.evaluate("scrollTo(0, 0)")
    expect(page.locator("#more")).to_be_visible()
    assert "item 48" in page.evaluate(UNSEEN)
    chip(page, "item", 1).hover()
    page.mouse.down()
    across = chip(page, "item", 1).bounding_box()["x"]
    for height, end in [(size["height"] - 2, -1), (2, 0), (size["height"] - 2, -1)]:
        page.mouse.move(across, height, steps=3)  # And there it rests.
        wait_for(lambda end=end: column(page, "items")[end] == "1")
    page.mouse.up()
    expect(chip(page, "item", 1)).to_be_in_viewport()
    click(page, "Undo")
    assert column(page, "items") == [str(item) for item in range(1, 49)]


def test_long_labels_look_different(page):
    courses = [f"Introduction to {field} {n}" for field in ("Economics", "Law") for n in (101, 102)]
    courses += [f"Topics in Mechanism Design, {time}, with a laboratory" for time in ("am", "pm")]
    courses += ["Introduction to Law"]
    open_file(page, "courses.json", json.dumps({"ann": courses, "bob": courses[:1]}))
    expect(page.locator("#name")).to_have_text("courses.json")
    texts = page.locator("#items bdi")
    assert texts.all_text_contents()[:4] == courses[:4]
    for size in (*PROJECTORS, PHONE):
        resize(page, size)
        shown = texts.all_text_contents()
        assert len(set(shown)) == len(courses), shown
        assert texts.evaluate_all(
            "all => all.every((text) => text.scrollWidth <= text.clientWidth)"
        )
        for text, label in zip(shown, courses, strict=True):
            assert re.fullmatch(".+".join(map(re.escape, text.split("…"))), label)


@pytest.mark.parametrize("size", [PROJECTOR, PHONE], ids=["projector", "phone"])
def test_the_board_stays_where_it_is(visit, monkeypatch, size):
    for flag in ("_compiling", "_done"):
        monkeypatch.setattr(warm_up, flag, threading.Event())
    with in_this_process() as running:
        page = visit(running.address)
        resize(page, size)
        settle_all(page)

        def place():
            box = page.locator("#rows").bounding_box()
            return round(box["y"] + page.evaluate("scrollY")), box["height"]

        first = place()
        expect(page.locator("#warming")).to_be_hidden()  # Loading a warm cache is not worth a word.
        warm_up._compiling.set()
        expect(page.locator("#warming")).to_be_visible()
        assert place() == first
        warm_up._done.set()
        expect(page.locator("#warming")).to_be_hidden()
        for button in ("Step through", "Next →", "Adversary", "Show the worst σ"):
            click(page, button)
            assert place() == first, button
        settle(page)
        assert place() == first


def luminance(colour):
    """As WCAG 2 defines it."""
    parts = [int(part) / 255 for part in re.findall(r"\d+", colour)[:3]]
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in parts)
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_it_follows_the_systems_colours_and_all_text_is_legible(page, scheme):
    page.emulate_media(color_scheme=scheme)
    page.click("summary")
    open_file(page, "empty.csv", "")
    expect(page.locator("#message")).to_contain_text("Error")
    colours = page.locator("body *").evaluate_all(
        """all => all.filter((part) => !part.children.length && part.textContent).map((part) => {
          let back = part;
          while (getComputedStyle(back).backgroundColor.startsWith("rgba")) back = back.parentNode;
          const paper = getComputedStyle(back).backgroundColor;
          return [part.textContent, getComputedStyle(part).color, paper];
        })"""
    )
    assert (luminance(colours[0][2]) < 0.5) == (scheme == "dark")
    for text, *pair in colours:
        darker, lighter = sorted(map(luminance, pair))
        assert (lighter + 0.05) / (darker + 0.05) >= 4.5, text
