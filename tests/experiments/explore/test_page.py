"""Playing on the page of `maxmin explore`, as a person would."""

import json

import pytest
from locations import FIXTURES
from page_user import (
    answered,
    check_game,
    chip,
    choose,
    click,
    column,
    download,
    drawn_edges,
    expect,
    hold,
    load,
    open_file,
    settle,
    settle_all,
)
from served import in_this_process

from game import Graph, checker, generate, read_graph

pytestmark = pytest.mark.slow
GRAPH = generate("figure3")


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


def test_redo_and_the_usual_keys(page):
    for item in (8, 7):
        chip(page, "item", item).press("Home")
    for key, pi in [
        ("Control+z", "81234567"),
        ("Meta+z", "12345678"),
        ("Control+z", "12345678"),
        ("Control+Shift+Z", "81234567"),
        ("Control+y", "78123456"),
        ("Control+y", "78123456"),
        ("z", "78123456"),
        ("Control+z", "81234567"),
    ]:
        page.keyboard.press(key)
        assert column(page, "items") == list(pi)
    click(page, "Redo")
    assert column(page, "items") == list("78123456")
    click(page, "Undo")
    chip(page, "item", 1).press("End")
    expect(page.locator("#redo")).to_be_disabled()

    page.select_option("#family select", "regular")
    page.press("#family input", "Control+z")  # There it is about the text.
    assert column(page, "items") == list("82345671")
    check_game(page, GRAPH)


def test_undo_may_take_away_the_row_that_is_held(page):
    load(page, "cycle", "n=10")
    chip(page, "item", 10).hover()
    page.mouse.down()
    page.keyboard.press("Control+z")
    page.mouse.move(900, 200, steps=3)
    page.mouse.up()
    assert column(page, "items") == list("12345678")
    check_game(page, GRAPH)


def test_the_adversary_learns_the_distance_to_the_worst_only_by_asking(page):
    click(page, "Adversary")
    assert check_game(page, GRAPH, worst=False) == (8, 6)
    expect(page.locator("#scores output")).to_have_text(["? of 8"] * 3)
    expect(page.locator(".cells .sure")).to_have_count(0)
    expect(page.locator("#verdict")).to_have_text("Your σ sells 8. Another σ sells fewer.")
    chip(page, "buyer", 6).press("Home")
    assert check_game(page, GRAPH, worst=False) == (7, 6)
    click(page, "Show the worst σ")
    check_game(page, GRAPH)
    expect(page.locator("#verdict")).to_have_text("Your σ sells 6. No σ sells fewer!")
    click(page, "Undo")
    expect(page.locator("#verdict")).to_have_text("Your σ sells 7, which is 1 more than the worst.")
    choose(page, "strategy", "peel")  # Another π has another answer.
    expect(page.locator("#message")).to_contain_text("The π of peel")
    load(page, "figure1")
    assert check_game(page, generate("figure1"), worst=False) == (3, 2)


def test_stepping_shows_one_arrival_at_a_time(page):
    choose(page, "family", "figure1")
    expect(page.locator("#name")).to_have_text("figure1")
    click(page, "Adversary")
    chip(page, "buyer", 3).press("Home")
    chip(page, "buyer", 1).press("End")
    answered(page)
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
    expect(page.locator("#message")).to_contain_text("The π of paper-2 sells at least 4,")
    assert column(page, "items") == list("46375812")
    for number in range(1, 5):
        row = page.locator(f"[data-order=paper-{number}]")
        promise = row.locator("td").last.text_content().removesuffix(" (chosen)")
        row.locator("button").click()
        expect(page.locator("#message")).to_contain_text(f"paper-{number} sells at least {promise}")
    menu = page.locator("#strategy option").all_text_contents()
    assert [name for name in menu if name.startswith("paper")] == ["paper"]


def test_downloads_are_of_the_game_on_the_page(page):
    chip(page, "item", 5).press("Home")
    _, value = check_game(page, GRAPH)
    certificate = checker.load(download(page, "This π").read_bytes())
    proved = checker.check(certificate)
    assert (certificate["pi"], proved.lower, proved.upper) == (list("51234678"), value, value)
    expect(page.locator("#message")).to_contain_text(f"π's value is exactly {value}")
    assert f"{value} of 8 sold" in download(page, "SVG").read_text(encoding="utf-8")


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


def test_it_says_when_the_server_is_gone(page):
    page.route("**/ask/worst", lambda route: route.abort())
    chip(page, "item", 2).press("Home")
    expect(page.locator("#message")).to_contain_text("the server does not answer")
    expect(page.locator("#value output")).to_have_text("…")


def test_an_uploaded_certificate_opens_with_its_orders(visit):
    text = (FIXTURES / "certificate-v1-search.json").read_text(encoding="utf-8")
    document = json.loads(text)
    document["pi"].reverse()  # So that it is not the order of the graph's own items.
    graph = read_graph(FIXTURES / "certificate-v1-search.json")
    with in_this_process() as running:
        page = visit(running.address)
        settle(page)
        open_file(page, "proof.json", json.dumps(document))
        expect(page.locator("#message")).to_contain_text("Opened the certificate’s π, and its σ")
        assert column(page, "items") == document["pi"] != list(graph.items)
        check_game(page, graph)
        click(page, "Adversary")
        assert column(page, "buyers") == document["sigma"] != list(graph.buyers)
