"""The renderer: the scripts and styles in static/, joined for a page or for a widget."""

from pathlib import Path

_STATIC = Path(__file__).parent / "static"

# They share one scope, and each may use those before it.
_SCRIPTS = (
    *("dom", "numbers", "axes", "marks", "heatmap", "matrix", "lifecycle", "individuals", "census"),
    *("legend", "inspect", "panel", "states", "drag", "controls", "player", "notes", "explorer"),
)
_STYLES = "frame", "controls", "panels"


def _joined(names: tuple[str, ...], suffix: str) -> str:
    return "\n".join((_STATIC / f"{name}.{suffix}").read_text(encoding="utf-8") for name in names)


def script() -> str:
    """A classic script, so that it loads from file://. Its one global is ``LeslieExplorer``."""
    body = _joined(_SCRIPTS, "js") + "return { render, mount, drawPanel, html, button, say };"
    return f'const LeslieExplorer = (() => {{\n"use strict";\n{body}\n}})();\n'


def styles() -> str:
    """The style sheet."""
    return _joined(_STYLES, "css")
