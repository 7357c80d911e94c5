"""Dragging, playing, tasks and the rest, on a page that holds only the manual's examples.

Time on that page moves only when a test moves it.
"""

import itertools
import json

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from leslie_lib import Leslie
from leslie_lib.explorers import (
    Bars,
    Explorer,
    LifeCycle,
    Line,
    Matrix,
    Panel,
    Points,
    Slider,
    Task,
)
from tests.explorers import documented
from tools.browser import PHONE
from tools.explorers import bare_page


@pytest.fixture
def show(browser):
    pages, errors = [], []

    def opened(*examples, **options):
        texts = [documented().get(each, each)._table for each in examples]
        pages.append(page := bare_page(browser, texts, **options))
        page.on("pageerror", lambda error: errors.append(error))
        return page

    yield opened
    for page in pages:
        page.close()
    assert not errors


def frozen(page):
    page.clock.install(time=0)
    page.clock.pause_at(3600)
    return page


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def values(page):
    return page.locator(".leslie-value").all_text_contents()


def centre(element):
    box = element.bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def place(page, x, y):
    """Where the first panel's ticks with these names cross."""
    ticks = page.locator(".leslie-axes").first
    return centre(ticks.get_by_text(x, exact=True).first)[0], centre(
        ticks.get_by_text(y, exact=True).last
    )[1]


def lit(page):
    """The text of whatever is lit, in each panel."""
    panels = page.locator(".leslie-panel").all()
    return [[t for t in panel.locator(".leslie-lit").all_text_contents() if t] for panel in panels]


def dots(page):
    """The number of dots of each colour in the first panel, from the smallest."""
    paths = page.locator(".leslie-panel").first.locator("path:not(.leslie-halo)")
    found = paths.evaluate_all(
        "all => all.map(e => [e.parentNode.style.cssText, e.getAttribute('d')])"
    )
    counts = [sum(d.count("M") for ink, d in found if ink == each) for each in dict(found)]
    return sorted(filter(None, counts))


def test_dragging_x_on_to_the_eigenvector_meets_the_task_and_leaves_a_ghost(show):
    page = show("powers")
    task, ghost = page.locator(".leslie-task"), page.locator(".leslie-ghost > *")
    assert task.inner_text().startswith("Try this")
    assert ghost.count() == 0
    page.mouse.move(*centre(page.locator("[data-drag] .leslie-handle")))
    page.mouse.down()
    page.mouse.move(*place(page, "1", "0.5"), steps=4)  # A(2, 1) = (2, 1), at 26.6°
    page.mouse.up()
    page.mouse.move(*place(page, "−1", "−1"))
    assert values(page) == ["27"]
    assert task.inner_text().startswith("✓ Done")
    assert ghost.count() > 0
    press(page, "Reset")
    assert (values(page), task.get_attribute("data-met"), ghost.count()) == (["105"], None, 0)


def test_a_finger_drags_the_ring_and_a_phone_has_full_width_sliders(show):
    size = {"width": PHONE[0], "height": PHONE[1]}
    page = show("fate", viewport=size, has_touch=True, is_mobile=True)
    assert page.get_by_label("Pups", exact=True).bounding_box()["width"] > 0.8 * PHONE[0]
    screen, start = page.context.new_cdp_session(page), centre(page.locator(".leslie-handle"))
    for k, (x, y) in enumerate(np.linspace(start, place(page, "2", "0.2"), 6)):
        touch = {"type": "touchMove" if k else "touchStart", "touchPoints": [{"x": x, "y": y}]}
        screen.send("Input.dispatchTouchEvent", touch)
    screen.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(page.locator(".leslie-value")).to_have_text(["2", "0.2"])


def test_the_keys_move_a_ring_and_choose_among_buttons(show):
    page = show("fate", "change", reduced_motion="reduce")
    for key in "ArrowLeft", "ArrowUp", "ArrowUp":
        page.locator(".leslie-handle").press(key)
    assert values(page)[:2] == ["2.8", "0.55"]
    axes = page.locator(".leslie-axes").last
    before = axes.text_content()
    page.get_by_label("Times").press("Home")
    assert axes.text_content() == before
    page.get_by_role("button", name="F₂").press("ArrowRight")
    assert page.get_by_role("button", pressed=True).all_text_contents() == ["F₃"]
    assert axes.text_content() != before


def test_values_show_on_hover_and_on_focus(show):
    def view(t):
        bars = Bars([1, 2], [0.25, t], label="<b>")
        return [Panel(bars, xlabel="class", ylabel="share", xticks={1: "young", 2: "old"})], {}

    page = show(Explorer(view, t=Slider("t", [0.7, 0.8])))
    tip = page.locator(".leslie-tip > *")
    page.keyboard.press("Tab")
    page.keyboard.press("Tab")
    assert tip.all_text_contents() == ["<b>", "class: young", "share: 0.25"]
    page.keyboard.press("ArrowRight")
    assert tip.all_text_contents() == ["<b>", "class: old", "share: 0.7"]
    page.keyboard.press("Escape")
    assert tip.count() == 0
    page.mouse.move(*place(page, "young", "0"))
    page.mouse.move(*centre(page.locator(".leslie-plot rect").first))
    assert tip.all_text_contents()[2] == "share: 0.25"


@pytest.mark.parametrize(("motion", "glides"), [("no-preference", True), ("reduce", False)])
def test_play_pause_and_step(show, motion, glides):
    def view(t):
        return [Panel(Points(t, 0), ghost=False)], {"t": t}, Task("Reach 3.", t == 3, done="There.")

    page = frozen(show(Explorer(view, t=Slider("t", range(4), play=1)), reduced_motion=motion))
    dot = page.locator(".leslie-plot circle")
    start = dot.get_attribute("cx")
    press(page, "Play")
    page.clock.run_for(500)
    assert (dot.get_attribute("cx") != start, values(page)) == (glides, ["0"])
    page.clock.run_for(1000)
    press(page, "Pause")
    page.clock.run_for(5000)
    assert values(page) == ["1"]
    press(page, "Step back")
    page.clock.run_for(1000)
    assert (dot.get_attribute("cx"), values(page)) == (start, ["0"])
    press(page, "Step forward")
    press(page, "Play")
    page.clock.run_for(2500)
    assert page.locator(".leslie-task[data-met]").text_content() == "✓ DoneThere."
    press(page, "Play")  # at the end, it begins again
    assert values(page) == ["0"]


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_the_census_lights_an_entry_its_arrow_and_its_term_together(show, motion):
    page = frozen(show("count", reduced_motion=motion))
    assert dots(page) == [10, 20, 30]
    press(page, "Step forward")
    seen = []
    while values(page) == ["0"]:
        if any(now := lit(page)) and now not in seen:
            seen.append(now)
        page.clock.run_for(700)
    assert [terms for _, terms, _ in seen] == [
        ["3", "3·30"], ["1", "1·10"], ["0.3", "0.3·30"], ["0.4", "0.4·20"],
    ]  # fmt: skip
    assert seen[-1][::2] == [["young: 0.4·20 = 8 move up"], ["0.4"]]
    page.clock.run_for(9000)
    assert (dots(page), values(page), lit(page)) == ([8, 9, 100], ["1"], [[], [], []])
    page.mouse.move(*centre(page.get_by_text("0.3·8")))
    assert lit(page) == [[], ["0.3", "0.3·8"], ["0.3"]]


def test_a_paused_census_counts_the_dots_that_it_shows(show):
    page = frozen(show("count"))
    counts = page.locator(".leslie-panel").first.locator("text[font-weight]")
    for wait, expected in (400, ["20 + 90", "30", "10"]), (2500, ["20 + 100", "0", "9"]):
        press(page, "Play")
        page.clock.run_for(wait)
        press(page, "Pause")
        assert counts.all_text_contents() == expected
        assert dots(page) == sorted(int(n) for n in " ".join(expected).split() if n not in "+0")


def test_a_gap_in_a_line_stays_open_while_it_plays(show):
    def view(t):
        return [Panel(Line(range(5), [t, t, np.nan, 0, 0]), ghost=False)], {}

    page = frozen(show(Explorer(view, t=Slider("t", [1, 2], play=1))))
    press(page, "Play")
    page.clock.run_for(500)
    assert page.locator(".leslie-ink path").get_attribute("d").count("M") == 2


def test_individuals_are_dots_that_move_until_the_last_dies(show):
    page = frozen(show("cohort"))
    press(page, "Play")
    assert dots(page) == [100]
    page.clock.run_for(700)
    press(page, "Pause")
    assert len(dots(page)) == 4
    assert sum(dots(page)) == int(page.locator("dd").text_content()) < 100
    page.get_by_label("Year", exact=True).press("End")
    assert dots(page) == []


def test_full_screen_enlarges_the_explorer_and_it_can_still_be_dragged(show):
    page = show("fate", viewport={"width": 1600, "height": 1000})
    press(page, "Full screen")
    leave = page.get_by_role("button", name="Leave full screen")
    leave.wait_for()
    box = page.locator(".leslie-body").bounding_box()
    assert 1300 < box["width"] <= 1600 and box["height"] <= 1000
    page.mouse.click(*place(page, "2", "0.2"))
    assert values(page) == ["2", "0.2"]
    leave.click()
    page.wait_for_function("document.querySelector('.leslie-body').style.scale === ''")


def test_nothing_moves_aside_as_a_task_or_a_readout_changes(show):
    def view(t):
        task = Task("Go.", t == 2, done="A long reply. " * 9)
        return [Panel(Points(t, t))], {"A": "long words " * 5 * (t - 1), "B": 10.0**-t}, task

    page = show(Explorer(view, t=Slider("t", [1, 2])), viewport={"width": 390, "height": 900})
    parts = page.locator(".leslie-controls, .leslie-footer").all()
    before = [part.bounding_box() for part in parts]
    page.get_by_label("t", exact=True).press("End")
    assert [part.bounding_box() for part in parts] == before


def test_an_authors_text_is_never_markup(show):
    text = "<img src=x>"

    def view(t):
        panels = [Panel(Matrix([[1]], labels=[text])), Panel(Points(0, 0, names=text), title=text)]
        return panels, {text: text}, Task(text, t == "b", text)

    page = show(Explorer(view, t=Slider(text, [text, "b"])))
    assert page.locator("img").count() == 0
    assert page.get_by_text(text, exact=True).count() == 9


def test_a_script_can_draw_a_life_cycle(show):
    cycle = {"kind": "lifecycle", "labels": ["seed", "tree"], "colors": {}}
    cycle |= {"survival": [0, 0, 0.1, 0.9], "births": [0, 5, 0, 0]}
    page = show()
    page.evaluate(
        f"document.body.append(LeslieExplorer.drawPanel({json.dumps({'marks': [cycle]})}))"
    )
    assert page.get_by_role("img").get_attribute("aria-label") == (
        "Life cycle. From seed to tree: 0.1. From tree to tree: 0.9. Births from tree to seed: 5."
    )
    assert page.locator(".leslie-rate").all_text_contents() == ["0.1", "0.9", "5"]


@pytest.mark.parametrize("name", ["{0}0–{0}4", "juvenile {0}"])
def test_the_names_of_ten_classes_stay_whole_and_apart_on_a_phone(show, name):
    model = Leslie(np.ones(10), np.full(9, 0.5), labels=map(name.format, range(10)))
    explorer = Explorer(lambda t: ([Panel(LifeCycle(model))], {}), t=Slider("t", [1, 2]))
    names = show(explorer, viewport={"width": 390, "height": 900}).locator(".leslie-tick")
    assert " ".join(names.all_text_contents()) == " ".join(model.labels)
    boxes = names.evaluate_all("all => all.map(e => e.getBoundingClientRect().toJSON())")
    for a, b in itertools.combinations(boxes, 2):
        assert a["top"] != b["top"] or a["right"] < b["left"]


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_axe_finds_nothing_serious(show, theme):
    page = show("count", "fate", "change", reduced_motion="reduce")
    page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
    page.get_by_label("Census", exact=True).press("End")
    found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    assert [each["id"] for each in found if each["impact"] in ("serious", "critical")] == []
