"""Work that one build keeps for the next, under a fingerprint of all that it depends on.

Each piece of work has a name, and only its latest result is kept.
"""

import contextlib
import functools
import hashlib
import json
import os
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from .sources import book_root

_LIBRARY = Path(__file__).resolve().parents[1]
_Result = TypeVar("_Result")


def digest(*parts: object) -> str:
    """A fingerprint of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()


def _packages() -> str:
    found = {path.name for folder in sys.path for path in Path(folder).glob("*.dist-info")}
    return digest(sys.version, sorted(found))


def surroundings() -> str:
    """A fingerprint of the packages, and of the library apart from what only a browser reads."""
    files = {}
    for path in _LIBRARY.rglob("*"):
        name = path.relative_to(_LIBRARY)
        idle = {"_book", "__pycache__"} & set(name.parts) or name.suffix in (".js", ".mjs", ".css")
        if path.is_file() and not idle:
            files[name.as_posix()] = hashlib.sha256(path.read_bytes()).hexdigest()
    return digest(_packages(), sorted(files.items()))


def folder() -> Path | None:
    """Where this environment's work is kept. An installed wheel keeps none unless it is told to."""
    if chosen := os.environ.get("LESLIE_RUNS"):
        return Path(chosen, _packages()[:12])
    if book_root() == _LIBRARY.parent:
        return book_root() / "_build" / "runs" / _packages()[:12]
    return None


def recall(place: Path | None, name: str, key: str) -> Any:
    """The result that was kept under this name and fingerprint, or None."""
    try:
        found = json.loads((place / name).read_bytes()) if place else {}
        return found["result"] if found["key"] == key else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def keep(place: Path | None, name: str, key: str, result: object) -> None:
    """Store the result whole or not at all. A folder that cannot be written stops no build."""
    if place is None:
        return
    with contextlib.suppress(OSError):
        (place / name).parent.mkdir(parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=place, delete=False) as file:
            file.write(json.dumps({"key": key, "result": result}).encode())
        os.replace(file.name, place / name)


@functools.cache
def at_start() -> tuple[Path | None, str]:
    """`folder` and `surroundings`, as this process first found them."""
    return folder(), surroundings()


def reused(name: str, make: Callable[[str], _Result], text: str) -> _Result:
    """``make(text)``, or its last result for this name if the text and the library are the same.

    ``make`` must depend on nothing else, log nothing, and return what JSON gives back unchanged.
    """
    place, library = at_start()
    name, key = f"{make.__module__}.{make.__name__}/{name}.json", digest(library, text)
    result: _Result | None = recall(place, name, key)
    if result is None:
        result = make(text)
        keep(place, name, key, result)
    return result
