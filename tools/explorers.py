"""Check and photograph a page's explorers: ``python -m tools.explorers chapters/NAME.ipynb``.

This is far quicker than a preview, since no site is built. It also takes a ``.py`` script, in
which each statement ``Explorer(...)`` counts. The pictures go to ``_build/preview/explorers``.
"""

import ast
import base64
import contextlib
import gzip
import io
import json
import math
import sys
import time
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from PIL import Image
from playwright.sync_api import Browser, Locator, Page, sync_playwright

from leslie_lib.explorers import Explorer
from leslie_lib.explorers.scripts import script, styles
from leslie_lib.explorers.table import Table, scene

from .browser import HOW_TO_GET_ONE, PHONE, launch
from .refresh import ROOT

_SLACK = 0.005  # of an axis, since the table's numbers are rounded
_MOVE = """(root, stops) => root.querySelectorAll(".leslie-control").forEach((control, s) => {
  const input = control.querySelector("input");
  if (!input) return control.querySelectorAll("button")[stops[s]].click();
  input.value = stops[s];
  input.dispatchEvent(new Event("input"));
})"""
_PAGE = """<!doctype html><html lang="en"><meta charset="utf-8"><title>Explorers</title>
<meta name="viewport" content="width=device-width">
<style>[data-theme=dark] {--pst-color-text-base: #ced6dd; --pst-color-background: #14181e}
body {max-width: 760px; margin: 16px; font-family: sans-serif}</style><main></main>"""


def explorers_in(path: Path) -> Iterator[Explorer]:
    """Run a notebook or a script, and yield each explorer while its names are current."""
    sources = [path.read_text(encoding="utf-8")]
    if path.suffix == ".ipynb":
        sources = [
            "".join(cell["source"])
            for cell in json.loads(sources[0])["cells"]
            if cell["cell_type"] == "code" and "remove-cell" not in cell["metadata"].get("tags", [])
        ]
    return run_for_explorers(sources)


def run_for_explorers(sources: list[str]) -> Iterator[Explorer]:
    """Run these pieces of code in turn, and yield each statement's value that is an explorer."""
    names: dict[str, Any] = {}
    for statement in [each for source in sources for each in ast.parse(source).body]:
        run = eval if isinstance(statement, ast.Expr) else exec
        with contextlib.redirect_stdout(io.StringIO()), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "FigureCanvasAgg")
            value = run(ast.unparse(statement), names)
        if isinstance(value, Explorer):
            yield value
    plt.close("all")


def opening_state(table: Table) -> int:
    """The place of the opening state in a table."""
    stops = [slider["values"].index(slider["start"]) for slider in table["sliders"]]
    return int(np.ravel_multi_index(stops, [len(slider["values"]) for slider in table["sliders"]]))


def _state_count(table: Table) -> int:
    return math.prod(len(slider["values"]) for slider in table["sliders"])


def _along(panel: dict[str, Any], mark: dict[str, Any], axis: str) -> Any:
    """A mark's coordinates as parts of the axis, which runs from 0 to 1."""
    warp = np.log if panel[f"{axis}log"] else np.asarray
    values, (low, high) = mark.get(axis, np.empty(0)), warp(panel[f"{axis}lim"])
    return (warp(values[np.isfinite(values)]) - low) / (high - low)


def faults(table: Table) -> list[str]:
    """Data that leave their axes without ``clip=True``, and a task that is no task."""
    if table["live"]:
        return ["it has too many states for a static page"]
    strays: dict[str, int] = {}
    for state in range(_state_count(table)):
        for p, panel in enumerate(scene(table, state)[0], 1):
            for k, mark in enumerate(panel["marks"], 1):
                for axis in "" if mark.get("clip") else "xy":
                    if (np.abs(_along(panel, mark, axis) - 0.5) > 0.5 + _SLACK).any():
                        fault = f"mark {k} ({mark['kind']}) of panel {p} leaves the {axis} axis"
                        strays[fault] = strays.get(fault, 0) + 1
    found = [f"{fault} in {n} of {_state_count(table)} states" for fault, n in strays.items()]
    if table["task"] and not table["task"]["met"]:
        found.append("its task is never met")
    if table["task"] and opening_state(table) in table["task"]["met"]:
        found.append("its task is met at the opening")
    return found


def _advice(table: Table) -> Iterator[str]:
    if not table["task"]:
        yield "it has no task"
    for p, panel in enumerate(scene(table, opening_state(table))[0], 1):
        for axis in "xy":
            places = [_along(panel, mark, axis) for mark in panel["marks"]]
            used = np.concatenate([np.empty(0), *places])
            if used.size > 2 and np.ptp(used) < 0.25:
                yield f"panel {p} opens on {np.ptp(used):.0%} of its {axis} axis: try follow="


def bare_page(browser: Browser, tables: list[str], **options: Any) -> Page:
    """A new tab that holds nothing but these explorers."""
    page = browser.new_page(**options)
    page.set_content(_PAGE)
    page.add_style_tag(content=styles())
    page.add_script_tag(content=script())
    for table in tables:
        page.evaluate(
            "text => { LeslieExplorer.mount(document.querySelector('main'), text) }", table
        )
    return page


def move_to(explorer: Locator, table: Table, state: int) -> None:
    """Work an explorer's controls until it shows this state."""
    stops = np.unravel_index(state, [len(slider["values"]) for slider in table["sliders"]])
    explorer.evaluate(_MOVE, [int(stop) for stop in stops])


def photographs(explorer: Locator, table: Table) -> list[Image.Image]:
    """With every slider at its first stop, at its last, and with the task met."""
    met = table["task"]["met"] if table["task"] else []
    shots = []
    for state in [0, _state_count(table) - 1, *met[len(met) // 2 :][:1]]:
        move_to(explorer, table, state)
        shots.append(_shot(explorer))
    explorer.get_by_role("button", name="Reset").click()
    return shots


def _shot(element: Locator) -> Image.Image:
    return Image.open(io.BytesIO(element.screenshot(timeout=180_000))).convert("RGB")


def sheet(pictures: list[Image.Image], across: int = 2) -> Image.Image:
    """The pictures in rows."""
    rows = [pictures[k : k + across] for k in range(0, len(pictures), across)]
    width = max(p.width for p in pictures) + 8
    heights = [max(p.height for p in row) + 8 for row in rows]
    result = Image.new("RGB", (width * across, sum(heights)), "grey")
    for r, row in enumerate(rows):
        for c, picture in enumerate(row):
            result.paste(picture, (c * width, sum(heights[:r])))
    return result


def _portrait(browser: Browser, text: str, printed: str) -> Image.Image:
    """The opening in light; the ends and the met task in the dark; print; and a phone."""
    page = bare_page(browser, [text], reduced_motion="reduce")
    page.on("pageerror", lambda error: print(f"script error: {error}"))
    explorer = page.locator(".leslie-explorer")
    shots = [_shot(explorer)]
    page.evaluate("document.documentElement.dataset.theme = 'dark'")
    shots += photographs(explorer, json.loads(text))
    page.evaluate("document.documentElement.dataset.theme = 'light'")
    page.set_viewport_size({"width": PHONE[0], "height": 2 * PHONE[1]})
    phone, paper = _shot(explorer), Image.open(io.BytesIO(base64.b64decode(printed)))
    page.close()
    paper.thumbnail(shots[0].size)
    return sheet([*shots, paper, phone], 3)


def main(name: str) -> None:
    """Report on each explorer, and save one sheet of pictures of it."""
    plt.switch_backend("agg")
    path, folder, found = Path(name), ROOT / "_build" / "preview" / "explorers", []
    folder.mkdir(parents=True, exist_ok=True)
    clock = time.process_time()
    for number, explorer in enumerate(explorers_in(path), 1):
        seconds, text = time.process_time() - clock, explorer._table
        table, weight = json.loads(text), len(gzip.compress(text.encode())) / 1000
        print(f"{number}. {explorer!r}")
        print(f"  {_state_count(table)} states, {weight:.0f} kB gzipped, {seconds:.1f} s to here")
        for fault in faults(table):
            print(f"  FAULT: {fault}")
        if not table["live"]:
            print(*(f"  note: {line}\n" for line in _advice(table)), sep="", end="")
            found.append((folder / f"{path.stem}-{number}.png", text, explorer._picture()))
        clock = time.process_time()
    with sync_playwright() as playwright:
        browser = launch(playwright) or sys.exit(HOW_TO_GET_ONE)
        for target, text, printed in found:
            _portrait(browser, text, printed).save(target)
            print(target)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) == 2 else sys.exit(__doc__))
