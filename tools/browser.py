"""Find and start a Chromium, for the browser tests, the benchmarks and the previews."""

import os
import shutil
from pathlib import Path

from playwright.sync_api import Browser, Page, Playwright

HOW_TO_GET_ONE = (
    "No Chromium was found. Install one (apt install chromium-headless-shell, or "
    ".venv/bin/playwright install chromium), or set CHROMIUM to its path."
)
# The shell has no window to draw round each page, and so opens one in under half the time.
_NAMES = "chromium-headless-shell", "chromium", "google-chrome", "chromium-browser"
_FLAGS = ["--disable-quic", "--disable-gpu"]
PHONE, DESKTOP = (390, 844), (1280, 800)
UNFOLD = """document.querySelectorAll(".leslie-withheld")
  .forEach((held) => held.classList.remove("leslie-withheld"));
document.querySelectorAll(".toggle-hidden")
  .forEach((solution) => solution.classList.remove("toggle-hidden"))"""
# Pictures are fetched only as the reader nears them.
LOAD_PICTURES = """Promise.all([...document.images].map((picture) => {
  picture.loading = "eager";
  return picture.decode();
}))"""


def launch(playwright: Playwright, *flags: str) -> Browser | None:
    """A headless browser, or None if this machine has none."""
    names = os.environ.get("CHROMIUM", ""), *_NAMES
    for path in *map(shutil.which, names), playwright.chromium.executable_path:
        if path and Path(path).exists():
            return playwright.chromium.launch(executable_path=path, args=[*_FLAGS, *flags])
    return None


def visit(page: Page, address: str) -> None:
    """Open a page, and wait until its fonts have come."""
    page.goto(address, timeout=120_000)
    page.evaluate("async () => { await document.fonts.ready }")
