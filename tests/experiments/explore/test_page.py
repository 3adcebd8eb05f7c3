"""The page of `maxmin explore`, used as a person would, in the system's own headless Chromium."""

import json
import os
import shutil

import oracles
import pytest
from processes import wait_for
from served import served

from game import Graph, checker, generate, read_graph

playwright = pytest.importorskip("playwright.sync_api")
expect = playwright.expect
CHROMIUM = shutil.which("chromium")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed"),
]
FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
PATIENCE_MILLISECONDS = 120_000
GRAPH = generate("figure3")


@pytest.fixture(scope="module")
def browser():
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Its sandbox does not start as root.
    expect.set_options(timeout=PATIENCE_MILLISECONDS)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(
            executable_path=CHROMIUM, args=FLAGS, chromium_sandbox=not is_root
        )


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with served(tmp_path_factory.mktemp("page"), "figure3", "--time-limit", 200) as running:
        running.ask("ready")
        yield running


@pytest.fixture
def page(browser, site):
    """The open page. No script may fail on it, and it may ask nothing of another address."""
    page = browser.new_page(viewport={"width": 1200, "height": 900}, reduced_motion="reduce")
    page.set_default_timeout(PATIENCE_MILLISECONDS)
    faults = []
    page.on("pageerror", lambda error: faults.append(error))
    page.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
    page.on("request", lambda sent: site.address in sent.url or faults.append(sent.url))
    page.goto(site.address)
    settle_all(page)
    yield page
    page.close()
    assert not faults


def settle(page):
    """Wait until the game on the page is that of the last move, with its worst σ."""
    for region in ("#value", "#board"):
        expect(page.locator(region)).to_have_attribute("aria-busy", "false")
    # That much holds from the first bounds on, whose σ a later answer may still replace.
    expect(page.locator("#value p")).to_have_text("Sold under the worst σ")


def settle_all(page):
    """Wait for the other scores too, after which nothing on the page moves by itself."""
    settle(page)
    expect(page.locator("#guarantee p")).to_contain_text("For its own π")
    expect(page.locator("#best p")).to_have_text("No π has a higher value")


def hold(page, question):
    """Keep the next such question from the server. Returns a function that waits for its route."""
    held = []
    page.route(f"**/ask/{question}", lambda route: held.append(route), times=1)
    # Playwright runs the handler only during a call of its own.
    return lambda: wait_for(lambda: page.evaluate("true") and held)[0]


def click(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def chip(page, side, label):
    return page.locator(f"#{side}s").get_by_title(f"{side} {label}", exact=True)


def column(page, side, kind="li"):
    """The labels from top to bottom, as they are drawn."""
    heights = "chips => chips.map(chip => [chip.getBoundingClientRect().y, chip.textContent])"
    page.evaluate("new Promise(requestAnimationFrame)")
    return [
        label for _, label in sorted(page.locator(f"#{side} {kind} .chip").evaluate_all(heights))
    ]


def drawn_edges(page, kind="g"):
    """The pairs of labels at the ends of the lines."""
    buyers, items = column(page, "buyers"), column(page, "items")
    row = page.locator("#rows li").first.bounding_box()["height"]
    ends = "lines => lines.map(line => [line.y1.baseVal.value, line.y2.baseVal.value])"
    lines = page.locator(f"#edges {kind} line:first-child").evaluate_all(ends)
    return {(buyers[int(left // row)], items[int(right // row)]) for left, right in lines}


def check_game(page, graph, *, worst=True):
    """All that is drawn agrees with the oracles."""
    settle(page)
    pi, sigma = column(page, "items"), column(page, "buyers")
    matching, value = oracles.play(graph, pi, sigma), oracles.value(graph, pi)
    assert drawn_edges(page) == set(graph.edges())
    assert drawn_edges(page, ".taken") == set(matching.items())
    unsold = [item for item in pi if item not in matching.values()]
    assert column(page, "items", "li:has-text('unsold')") == unsold
    expect(page.locator("#value output")).to_have_text(f"{value} of {graph.max_matching}")
    assert len(matching) == value or not worst
    return len(matching), value


def choose(page, menu, name, parameters=None):
    page.select_option(f"#{menu} select", name)
    if parameters:
        page.fill(f"#{menu} input", parameters)
    page.click(f"#{menu} button")


def open_file(page, name, text):
    page.set_input_files("#file", {"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def download(page, name):
    with page.expect_download() as started:
        click(page, name)
    return started.value.path()


def test_the_seller_drags_types_and_undoes(page):
    check_game(page, GRAPH)
    chip(page, "item", 8).hover()
    page.mouse.down()
    top = chip(page, "item", 1).bounding_box()
    page.mouse.move(top["x"], top["y"], steps=12)
    page.mouse.up()
    assert column(page, "items") == list("81234567")
    check_game(page, GRAPH)

    chip(page, "item", 3).focus()
    for key, pi in [("ArrowUp", "81324567"), ("End", "81245673"), ("ArrowDown", "81245673")]:
        page.keyboard.press(key)
        assert column(page, "items") == list(pi)
        check_game(page, GRAPH)
    page.keyboard.press("Shift+Tab")
    expect(chip(page, "item", 7)).to_be_focused()
    for pi in ("81324567", "81234567", "12345678"):
        click(page, "Undo")
        assert column(page, "items") == list(pi)
    expect(page.locator("#undo")).to_be_disabled()


def test_the_best_order_reaches_the_best_possible(page):
    expect(page.locator("#guarantee output")).to_have_text("5 of 8")
    expect(page.locator("#best output")).to_have_text("8 of 8")
    click(page, "Use the best π")
    assert check_game(page, GRAPH) == (8, 8)


def test_the_adversary_learns_the_distance_to_the_worst(page):
    click(page, "Adversary")
    assert check_game(page, GRAPH, worst=False) == (8, 6)
    expect(page.locator("#verdict")).to_have_text("Your σ sells 8, which is 2 more than the worst.")
    chip(page, "buyer", 6).press("Home")
    assert check_game(page, GRAPH, worst=False) == (7, 6)
    expect(page.locator("#verdict")).to_contain_text("1 more than the worst")
    click(page, "Show the worst σ")
    check_game(page, GRAPH)
    expect(page.locator("#verdict")).to_contain_text("No σ sells fewer")


def test_stepping_shows_one_arrival_at_a_time(page):
    choose(page, "family", "figure1")
    expect(page.locator("#name")).to_have_text("figure1")
    click(page, "Adversary")
    chip(page, "buyer", 3).press("Home")
    chip(page, "buyer", 1).press("End")
    settle(page)
    click(page, "Step through")
    assert drawn_edges(page, ".taken") == set()
    for story, taken in [
        ("1 of 3: Buyer 3 wants items 1, 3, and takes 1.", 1),
        ("2 of 3: Buyer 2 wants items 2, 3, and takes 2.", 2),
        ("3 of 3: Buyer 1 wants items 1 (gone), 2 (gone), and leaves with nothing.", 2),
    ]:
        assert column(page, "items", ".left-out") == []
        click(page, "Next →")
        expect(page.locator("#story")).to_have_text(story)
        assert drawn_edges(page, ".taken") == set([("3", "1"), ("2", "2")][:taken])
    assert column(page, "items", ".left-out") == ["3"]


def test_clicks_edit_the_graph(page):
    click(page, "Edit graph")
    click(page, "Add a buyer")
    click(page, "Add an item")
    for buyer, item in [(9, 9), (9, 1), (1, 2)]:
        chip(page, "buyer", buyer).click()
        chip(page, "item", item).click()
    settle_all(page)
    box = chip(page, "buyer", 2).bounding_box()
    page.mouse.click(box["x"] + box["width"] + 60, box["y"] + box["height"] / 2)  # The edge 2–2.
    click(page, "Remove item 4")
    edges = {*GRAPH.edges(), ("9", "9"), ("9", "1")} - {("1", "2"), ("2", "2"), ("4", "4")}
    edited = Graph("123456789", "12356789", edges)
    assert read_graph(download(page, "JSON")) == edited
    click(page, "Seller")
    check_game(page, edited)


def test_a_graph_can_be_emptied(page):
    click(page, "Edit graph")
    for _ in range(16):
        page.locator(".remove").first.click()
    expect(page.locator("#scores output")).to_have_text(["0 of 0"] * 3)


def test_own_code_and_its_errors(page):
    choose(page, "family", "star", "n=2")
    expect(page.locator("#name")).to_have_text("star:n=2")
    choose(page, "strategy", "backwards")
    expect(page.locator("#message")).to_contain_text("The π of backwards:skip=0 sells at least 1")
    assert column(page, "items") == ["own 1", "own 0", "hub"]
    choose(page, "family", "regular", "n=1000000")
    expect(page.locator("#message")).to_contain_text("Error: regular: 2,000,000 vertices")
    assert column(page, "items") == ["own 1", "own 0", "hub"]


def test_the_path_cover_and_its_orders(page):
    page.click("summary")
    expect(page.locator("#paths b")).to_have_text(list("43621857"))
    expect(page.locator("#paths li")).to_have_count(3)
    click(page, "π₂")
    expect(page.locator("#message")).to_contain_text("The π of paper-2 sells")
    assert column(page, "items") == list("46375812")


def test_downloads_are_of_the_game_on_the_page(page):
    chip(page, "item", 5).press("Home")
    _, value = check_game(page, GRAPH)
    certificate = checker.load(download(page, "This π").read_bytes())
    proved = checker.check(certificate)
    assert (certificate["pi"], proved.lower, proved.upper) == (list("51234678"), value, value)
    expect(page.locator("#message")).to_contain_text(f"π's value is exactly {value}")
    assert f"{value} of 8 sold" in download(page, "SVG").read_text()


def test_labels_stay_text_and_fit_a_narrow_window(page):
    labels = ["<img src=x>", "</ol><b id=bold>&amp;", "__proto__", "long" * 60]
    graph = Graph(labels, labels, [(a, b) for i, a in enumerate(labels) for b in labels[i:]])
    page.set_viewport_size({"width": 340, "height": 700})
    open_file(page, "<img src=y>.json", json.dumps(graph.to_dict()))
    expect(page.locator("#name")).to_have_text("<img src=y>.json")
    settle_all(page)
    page.click("summary")  # The last thing on the page, which the reader's note must not cover.
    click(page, "Step through")
    click(page, "Next →")
    expect(page.locator("#paths b")).to_have_count(4)
    assert column(page, "items") == labels
    assert page.locator("img, #bold").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    assert page.locator("#edges").bounding_box()["width"] >= 50


def test_a_newer_move_supersedes_an_unanswered_one(page):
    held = hold(page, "worst")
    chip(page, "item", 8).press("Home")
    first = held().request
    expect(page.locator("#value")).to_have_attribute("aria-busy", "true")
    with page.expect_event("requestfailed", lambda request: request == first):
        chip(page, "item", 7).press("Home")
    check_game(page, GRAPH)


def test_a_slow_search_shows_bounds_while_moves_are_answered(page):
    choose(page, "family", "regular", "n=48,d=8")
    expect(page.locator("#name")).to_have_text("regular:n=48,d=8")
    expect(page.locator("#best output")).to_contain_text("–")
    chip(page, "item", 2).press("Home")
    settle(page)
    expect(page.locator("#value output")).to_contain_text("of 48")
    expect(page.locator("#best p")).to_have_text("Searching…")


def test_it_says_when_the_solvers_are_not_ready_or_the_server_is_gone(page):
    held = hold(page, "ready")
    page.reload()
    expect(page.locator("#warming")).to_be_visible()
    held().continue_()
    expect(page.locator("#warming")).to_be_hidden()
    settle_all(page)
    page.route("**/ask/worst", lambda route: route.abort())
    chip(page, "item", 2).press("Home")
    expect(page.locator("#message")).to_contain_text("the server does not answer")
    expect(page.locator("#value output")).to_have_text("…")
