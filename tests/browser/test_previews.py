"""A reference shows what it points to, in place."""

import pytest
from playwright.sync_api import expect

from tests.pages import CHAPTERS, html_name, parsed
from tools.browser import PHONE, UNFOLD, visit

CARD = ".leslie-preview"


def opened(page, site, address):
    """Open the first chapter with a reference whose address holds this text."""
    for path in (site / html_name(chapter) for chapter in CHAPTERS):
        if parsed(path).select_one(f"p > a[data-preview][href*='{address}']"):
            visit(page, path.as_uri())
            page.evaluate(UNFOLD)
            return page.locator(f"p > a[data-preview][href*='{address}']").first
    raise AssertionError(f"no chapter refers to {address}")


@pytest.mark.parametrize(
    ("address", "part"),
    [(".html#res-", ".caption-number"), ("#equation-", ".eqno"), ("#fig-", ".caption-number")],
)
def test_the_pointer_previews_a_statement_an_equation_and_a_figure(page, site, address, part):
    link, card = opened(page, site, address), page.locator(CARD)
    link.hover()
    expect(card.locator(part).first).to_have_text(link.text_content())
    expect(card).to_be_in_viewport(ratio=0.99)
    assert card.locator("mjx-container, img").count() > 0
    card.evaluate("card => Promise.all([...card.querySelectorAll('img')].map((i) => i.decode()))")
    blank = "(all) => all.filter((c) => getComputedStyle(c, '::before').content === 'none').length"
    assert card.locator("mjx-c[class]").evaluate_all(blank) == 0
    card.hover()
    expect(card).to_be_visible()
    page.mouse.move(1, 1)
    expect(card).to_be_hidden()


def test_the_keyboard_opens_closes_and_follows(page, site):
    link, card = opened(page, site, ".html#res-"), page.locator(CARD)
    target = link.evaluate("link => link.href")
    link.focus()
    expect(card).to_be_visible()
    expect(link).to_have_attribute("aria-describedby", "leslie-preview")
    page.keyboard.press("Escape")
    expect(card).to_be_hidden()
    page.keyboard.press("Enter")
    expect(page).to_have_url(target)


def test_a_tap_previews_and_a_second_follows(browser, site):
    screen = {"width": PHONE[0], "height": PHONE[1]}
    with browser.new_context(viewport=screen, has_touch=True) as context:
        page = context.new_page()
        link, card = opened(page, site, ".html#res-"), page.locator(CARD)
        here, target = page.url, link.evaluate("link => link.href")
        link.tap()
        expect(card).to_be_in_viewport(ratio=0.99)
        assert page.url == here
        page.touchscreen.tap(2, PHONE[1] / 2)
        expect(card).to_be_hidden()
        link.tap()
        card.locator(".leslie-onward").tap()
        expect(page).to_have_url(target)
