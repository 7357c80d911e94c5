import os
import threading
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect, sync_playwright

from leslie_lib.publish.site import server
from tools.browser import DESKTOP, HOW_TO_GET_ONE, UNFOLD, launch
from tools.in_page import closed_context
from tools.serving import python_for, serving

expect.set_options(timeout=60_000)  # a busy machine must fail no test
# A test's Python lives for seconds, too few to repay optimising any but its busiest functions.
SHORT_VISITS = "--js-flags=--wasm-tiering-budget=400000000"


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        chromium = launch(playwright, SHORT_VISITS)
        if chromium is None:
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(HOW_TO_GET_ONE)
        yield chromium
        chromium.close()


@pytest.fixture(scope="package")
def served(site):
    """The address of the site on a local server."""
    with server(site, 0) as running:
        threading.Thread(target=running.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{running.server_port}"
        running.shutdown()


@pytest.fixture
def page(browser):
    """A tab that fails the test on a script error, a missing file or a request to another host."""
    tab = browser.new_page(viewport={"width": DESKTOP[0], "height": DESKTOP[1]})
    faults = []

    def foreign(address):
        return urlsplit(address).hostname not in (None, "127.0.0.1", "localhost")

    def block(route):
        faults.append(f"request to {route.request.url}")
        route.abort()

    tab.route(foreign, block)
    tab.on("pageerror", lambda error: faults.append(f"script error: {error}"))
    tab.on(
        "console",
        lambda line: line.type == "error" and faults.append(f"{line.text} {line.location}"),
    )
    yield tab
    tab.close()
    assert not faults


@pytest.fixture(scope="package")
def returning(pyodide, browser, site):
    """One profile and one address, so that Python is fetched and compiled only once."""
    with serving(site, python_for(site)) as running, closed_context(browser) as context:
        yield context, running.address


@pytest.fixture
def reading(returning):
    """Opens a page that can run Python, with no saved edits."""
    context, address = returning
    tab, faults = context.new_page(), []
    tab.on("pageerror", lambda error: faults.append(f"script error: {error}"))

    def open_page(name):
        tab.goto(address + name, timeout=120_000)
        tab.evaluate(UNFOLD)
        return tab

    yield open_page
    tab.evaluate("localStorage.clear()")
    tab.close()
    assert not faults
