"""Read the other pages while ``pages.py`` runs the notebooks that changed, and then those."""

import sys
from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment


def _running_last(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    pages.sort(key=lambda page: page in app.config.leslie_running)


def _wait(app: Sphinx, env: BuildEnvironment, page: str) -> None:
    if page in app.config.leslie_running:
        sys.stdin.read()  # it is closed when they have all been run and stored


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the setting, which lists the pages that are being run, and the hooks."""
    app.add_config_value("leslie_running", [], "")
    app.connect("env-before-read-docs", _running_last)
    app.connect("env-purge-doc", _wait)  # the last event before a page's file is opened
    return {"parallel_read_safe": True}
