"""The page's address holds its game, and anyone may have written it."""

import json
from base64 import urlsafe_b64encode

import pytest
from locations import FIXTURES
from page_user import (
    answered,
    check_game,
    chip,
    click,
    column,
    drawn_edges,
    expect,
    load,
    open_file,
    settle,
)

from game import Graph, generate

pytestmark = pytest.mark.slow
GRAPH = generate("figure3")
GOOD = {
    "version": 1,
    "name": "mine",
    "buyers": ["ann", "bob"],
    "items": ["tea", "jam"],
    "wants": [[0, 1], [0]],
    "pi": [1, 0],
    "sigma": [0, 1],
    "seat": "seller",
    "challenge": False,
}


def link(document):
    return urlsafe_b64encode(json.dumps(document).encode()).decode().rstrip("=")


def shows(page, side, order):
    expect(page.locator(f"#{side} bdi")).to_have_text(list(order))


def test_a_reload_and_a_copied_link_keep_the_graph_and_both_orders(page, visit):
    click(page, "Edit graph")
    click(page, "Remove item 4")
    click(page, "Seller")
    chip(page, "item", 8).press("Home")
    click(page, "Adversary")
    chip(page, "buyer", 2).press("End")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    click(page, "Copy link")
    expect(page.locator("#message")).to_contain_text("Copied")
    copied = page.evaluate("navigator.clipboard.readText()")
    page.reload()
    for tab in (page, visit(copied)):
        expect(tab.locator("#name")).to_have_text("figure3, edited")
        expect(tab.locator("[data-seat=adversary]")).to_have_attribute("aria-pressed", "true")
        assert (column(tab, "items"), column(tab, "buyers")) == (list("8123567"), list("13456782"))
        assert drawn_edges(tab) == {edge for edge in GRAPH.edges() if edge[1] != "4"}


def test_back_and_forward_go_by_whole_moves(page):
    chip(page, "item", 8).hover()
    page.mouse.down()
    top = chip(page, "item", 1).bounding_box()
    page.mouse.move(top["x"], top["y"], steps=12)
    page.mouse.up()
    load(page, "figure1")
    page.reload()
    shows(page, "items", "123")
    for go, pi in [
        (page.go_back, "81234567"),
        (page.go_back, "12345678"),
        (page.go_forward, "81234567"),
    ]:
        go()
        shows(page, "items", pi)
        check_game(page, GRAPH)


def test_the_address_catches_up_when_the_browser_has_refused_a_change(page):
    first = page.url
    page.evaluate("void (history.pushState = () => { delete history.pushState; throw Error(); })")
    chip(page, "item", 8).press("Home")
    expect(page).not_to_have_url(first)
    page.reload()
    shows(page, "items", "81234567")


def test_a_link_of_version_1_opens(visit, site):
    page = visit(f"{site.address}#{(FIXTURES / 'link-v1.txt').read_text(encoding='utf-8').strip()}")
    graph = Graph.from_dict({"Zoë": ["tea", "jam"], "Bob": ["jam", "rye"], "Cy": ["tea", "rye"]})
    assert check_game(page, graph, worst=False) == (3, 2)
    assert column(page, "items") == ["rye", "tea", "jam"]
    assert column(page, "buyers") == ["Cy", "Zoë", "Bob"]
    expect(page.locator("#challenge")).to_have_text("Leave the challenge")


def test_a_links_labels_stay_text(visit, site):
    labels = ["<img src=x>", "__proto__ 🍵#%&"]
    game = GOOD | {"name": "<img src=y>", "buyers": labels, "items": labels}
    page = visit(f"{site.address}#{link(game)}")
    for _ in range(2):  # The second time, from the address that the page wrote.
        expect(page.locator("#name")).to_have_text("<img src=y>")
        settle(page)
        assert column(page, "items") == labels[::-1]
        assert page.locator("img").count() == 0
        page.reload()


def test_a_bad_link_says_why_and_loses_nothing(page, visit, site):
    chip(page, "item", 8).press("Home")
    many = [str(number) for number in range(49)]
    for bad, reason in [
        (link(GOOD)[:-8], "cut short or damaged"),
        ("%ff<b>", "cut short or damaged"),
        ("A" * 100_004, "too long"),
        (link(None), "version"),
        (link([GOOD]), "version"),
        *(
            (link(GOOD | change), reason)
            for change, reason in [
                ({"version": 2}, "version"),
                ({"name": {}}, "name"),
                ({"buyers": "ab"}, "distinct texts"),
                ({"buyers": ["ann", "ann"]}, "distinct texts"),
                ({"items": [1, 2]}, "distinct texts"),
                ({"items": many}, "at most 48 a side"),
                ({"wants": [[0]]}, "lacks a buyer"),
                ({"wants": [[0], [2]]}, "an edge"),
                ({"wants": [[0], ["length"]]}, "an edge"),
                ({"wants": [[0], [0, 0]]}, "an edge"),
                ({"pi": "peel"}, "its π"),
                ({"pi": [0, 0.5]}, "its π"),
                ({"sigma": [-1, 0]}, "its σ"),
                ({"sigma": [0]}, "incomplete"),
                ({"seat": "constructor"}, "seat"),
                ({"seat": "editor", "challenge": True}, "challenge"),
            ]
        ),
    ]:
        page.goto(f"{site.address}#{bad}")
        expect(page.locator("#message")).to_contain_text("Error: this link cannot be opened")
        expect(page.locator("#message")).to_contain_text(reason)
        assert column(page, "items") == list("81234567")
        click(page, "Dismiss")
    fresh = visit(f"{site.address}#{link(GOOD)[:-8]}")
    check_game(fresh, GRAPH)
    expect(fresh.locator("#message")).to_contain_text("cut short")
    assert fresh.url.endswith(link(GOOD)[:-8])


def test_a_game_that_no_link_holds_is_played_and_says_so(page, site):
    open_file(page, "long.json", json.dumps({"ann": ["tea" * 30_000, "jam"]}))
    expect(page.locator("#name")).to_have_text("long.json")
    chip(page, "item", "jam").press("Home")
    answered(page)
    expect(page.locator("#message")).to_contain_text("too long for a link")
    assert page.url.rstrip("#") == site.address
