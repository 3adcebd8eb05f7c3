"""The page, open in the system's own headless Chromium."""

import os
import shutil

import pytest
from served import served

FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update"),
]
PATIENCE_MILLISECONDS = 120_000


@pytest.fixture(scope="module")
def browser():
    playwright = pytest.importorskip("playwright.sync_api")
    if not (chromium := shutil.which("chromium")):
        pytest.skip("chromium is not installed")
    is_root = hasattr(os, "geteuid") and os.geteuid() == 0  # Its sandbox does not start as root.
    playwright.expect.set_options(timeout=PATIENCE_MILLISECONDS)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(
            executable_path=chromium, args=FLAGS, chromium_sandbox=not is_root
        )


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with served(tmp_path_factory.mktemp("page"), "figure3", "--time-limit", 200) as running:
        running.ask("ready")
        yield running


@pytest.fixture
def visit(browser):
    """Opens an address afresh. No script may fail there, and nothing is asked of another site."""
    pages, faults = [], []

    def open_page(address):
        page = browser.new_page(viewport={"width": 1280, "height": 720}, reduced_motion="reduce")
        pages.append(page)
        page.set_default_timeout(PATIENCE_MILLISECONDS)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda line: "Content Security" in line.text and faults.append(line))
        home = address.partition("#")[0]
        page.on("request", lambda sent: home in sent.url or faults.append(sent.url))
        page.goto(address)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert not faults


@pytest.fixture
def page(visit, site):
    from page_user import settle_all

    page = visit(site.address)
    settle_all(page)
    return page
