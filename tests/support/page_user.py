"""What a person does on the page of `maxmin explore`, and what they see there."""

import oracles
import pytest
from processes import wait_for

expect = pytest.importorskip("playwright.sync_api").expect


def answered(page):
    """Wait until the game on the page is that of the last move."""
    for region in ("#value", "#board"):
        expect(page.locator(region)).to_have_attribute("aria-busy", "false")


def settle(page):
    """Wait for its worst σ too."""
    answered(page)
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
    heights = "chips => chips.map(chip => [chip.getBoundingClientRect().y, chip.title])"
    page.evaluate("new Promise(requestAnimationFrame)")
    titles = sorted(page.locator(f"#{side} {kind} .chip").evaluate_all(heights))
    return [title.partition(" ")[2] for _, title in titles]


def drawn_edges(page, kind="g"):
    """The pairs of labels at the ends of the lines."""
    buyers, items = column(page, "buyers"), column(page, "items")
    row = page.locator("#rows li").first.bounding_box()["height"]
    ends = "lines => lines.map(line => [line.y1.baseVal.value, line.y2.baseVal.value])"
    lines = page.locator(f"#edges {kind} line:first-child").evaluate_all(ends)
    return {(buyers[int(left // row)], items[int(right // row)]) for left, right in lines}


def check_game(page, graph, *, worst=True):
    """All that is drawn agrees with the oracles. If σ is not the worst, the value is hidden."""
    settle(page) if worst else answered(page)
    pi, sigma = column(page, "items"), column(page, "buyers")
    matching, value = oracles.play(graph, pi, sigma), oracles.value(graph, pi)
    assert drawn_edges(page) == set(graph.edges())
    assert drawn_edges(page, ".taken") == set(matching.items())
    unsold = [item for item in pi if item not in matching.values()]
    assert column(page, "items", "li:has-text('unsold')") == unsold
    shown = value if worst else "?"
    expect(page.locator("#value output")).to_have_text(f"{shown} of {graph.max_matching}")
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


def load(page, name, parameters=None):
    choose(page, "family", name, parameters)
    expect(page.locator("#name")).to_have_text(f"{name}:{parameters}" if parameters else name)


def arrange(page, side, order):
    """Put a column in this order, by the keyboard."""
    for label in order:
        chip(page, side, label).press("End")
