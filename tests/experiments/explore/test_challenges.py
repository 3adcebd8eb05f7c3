"""The ladder of challenges, whose answers the page gets from the solvers."""

from itertools import permutations

import oracles
import pytest
from page_user import answered, arrange, chip, click, column, expect, hold, load, settle_all

from experiments.cli.commands.explore import FIRST_GRAPH
from experiments.explore.challenges import ladder
from game import Graph, generate

pytestmark = pytest.mark.slow
LADDER = [
    pytest.param(game, f"{seat.title()}’s challenge {number}", id=f"{seat}-{number}")
    for seat in ("seller", "adversary")
    for number, game in enumerate((game for game in ladder() if game["seat"] == seat), 1)
]


def by_the_oracle(game):
    """What the first order scores, the answer, and an order that reaches it."""
    graph, pi = Graph(**game["graph"]), game["pi"]
    if game["seat"] == "adversary":
        sales = {order: len(oracles.play(graph, pi, order)) for order in permutations(graph.buyers)}
        worst = min(sales, key=sales.get)
        return sales[game["sigma"]], sales[worst], worst
    values = {}
    for order in permutations(graph.items):
        values[order] = oracles.value(graph, order)
        if values[order] == len(order):  # Nothing beats selling all.
            break
    best = max(values, key=values.get)
    return oracles.value(graph, pi), values[best], best


@pytest.mark.parametrize(("game", "button"), LADDER)
def test_an_answer_is_hidden_until_it_is_reached_or_asked_for(page, game, button):
    first, answer, order = by_the_oracle(game)
    assert first != answer
    graph, selling = Graph(**game["graph"]), game["seat"] == "seller"
    score = page.locator("#best output" if selling else "#value output")
    verdict, won = page.locator("#verdict"), f" {answer}. No "
    for asking in (False, True):
        click(page, button)
        expect(verdict).to_contain_text(f" {first}. Another ")
        expect(score).to_have_text(f"? of {graph.max_matching}")
        for telling in ("#use-paper", "#strategy", "#cover", "[data-ask=best_certificate]"):
            expect(page.locator(telling)).to_be_hidden()
        expect(page.locator("#seats :enabled")).to_have_count(1)
        if asking:
            click(page, "Show the best π" if selling else "Show the worst σ")
        else:
            arrange(page, "item" if selling else "buyer", order)
        expect(verdict).to_contain_text(won)
        expect(score).to_have_text(f"{answer} of {graph.max_matching}")
        pi, sigma = column(page, "items"), column(page, "buyers")
        scored = oracles.value(graph, pi) if selling else len(oracles.play(graph, pi, sigma))
        assert scored == answer
        expect(page.locator("#seats :enabled")).to_have_count(3)


def test_any_game_becomes_a_challenge_that_its_link_sets(page, visit):
    click(page, "Make a challenge")
    student = visit(page.url)
    expect(student.locator("#verdict")).to_have_text("Your π is sure of 6. Another π does better.")
    expect(student.locator("#scores output")).to_have_text(["6 of 8", "? of 8", "? of 8"])
    click(student, "Leave the challenge")
    expect(student.locator("#scores output")).to_have_text(["6 of 8", "5 of 8", "8 of 8"])
    load(page, "fano")  # Another graph is no longer that challenge.
    settle_all(page)
    expect(page.locator("#verdict")).to_be_empty()


def test_bounds_that_have_not_met_win_nothing(page):
    held = hold(page, "best")
    click(page, "Seller’s challenge 2")
    answered(page)
    held().fulfill(body='{"lower": 4, "upper": 6, "pi": []}\n')
    expect(page.locator("#verdict")).to_have_text("Your π is sure of 4. Another π may do better.")
    expect(page.locator("#best output")).to_have_text("? of 7")

    click(page, "Adversary’s challenge 1")
    expect(page.locator("#verdict")).to_contain_text("Another σ sells fewer")
    held = hold(page, "worst")
    page.reload()
    held().fulfill(body='{"lower": 2, "upper": 3}\n')
    chip(page, "buyer", 1).wait_for()
    expect(page.locator("#verdict")).to_have_text("Your σ sells 3. Another σ may sell fewer.")


def test_most_first_moves_change_the_value_of_the_first_graph():
    graph = generate(FIRST_GRAPH)
    moves = set()
    for source, target in permutations(range(len(graph.items)), 2):
        pi = list(graph.items)
        pi.insert(target, pi.pop(source))
        moves.add(tuple(pi))
    better = [pi for pi in moves if oracles.value(graph, pi) > oracles.value(graph, graph.items)]
    assert len(better) > len(moves) / 2
