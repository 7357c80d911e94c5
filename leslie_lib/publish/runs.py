"""Run the book's notebooks, and keep each run for as long as all that it depends on is the same.

A run depends on the notebook's code cells, on the library, and on the installed packages. It
takes place in an empty folder, so no file beside the notebook can play a part.
"""

import os
import re
import tempfile
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

from . import kept
from .sockets import own_sockets
from .sources import PublishError

_SECONDS = 300  # for one cell
_AT_ONCE = min(os.cpu_count() or 1, 4)


def _code(notebook: Any) -> list[Any]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def _key(notebook: Any) -> str:
    cells = [(cell.source, cell.metadata.get("tags", [])) for cell in _code(notebook)]
    return kept.digest(kept.at_start()[1], cells)


def _execute(notebook: Any, name: str) -> None:
    # With no folders to search, the kernel is this Python, whatever else Jupyter knows of.
    manager = AsyncKernelManager(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    client = NotebookClient(
        notebook, manager, timeout=_SECONDS, coalesce_streams=True, record_timing=False
    )
    notebook.metadata.pop("widgets", None)
    with tempfile.TemporaryDirectory() as scratch, own_sockets(manager):
        try:
            client.execute(cwd=scratch, cleanup_kc=True)
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            plain = re.sub(r"\x1b\[[\d;]*m", "", str(error))
            raise PublishError(f"{name} did not run to its end.\n{plain}") from error


def recalled(path: Path) -> Any:
    """The notebook with the outputs of its kept run, or None if it must be run."""
    notebook = nbformat.read(path, as_version=4)
    if not (run := nbformat.from_dict(kept.recall(kept.at_start()[0], path.name, _key(notebook)))):
        return None
    for cell, (count, outputs) in zip(_code(notebook), run.cells, strict=True):
        cell.execution_count, cell.outputs = count, outputs
    notebook.metadata.pop("widgets", None)
    notebook.metadata.update(run.metadata)
    return notebook


def executed(path: Path) -> Any:
    """The notebook with all its outputs, pictures and widgets, run now only if need be."""
    if notebook := recalled(path):
        return notebook
    notebook, (place, surroundings) = nbformat.read(path, as_version=4), kept.at_start()
    print(f"  running {path.name}\n", end="", flush=True)
    _execute(notebook, path.name)
    cells = [(cell.execution_count, cell.outputs) for cell in _code(notebook)]
    # A warning may be a passing one, such as Matplotlib's about its fonts: ask again next time.
    warned = any(output.get("name") == "stderr" for _, outputs in cells for output in outputs)
    if not warned and surroundings == kept.surroundings():
        written = notebook.metadata.keys() & {"widgets", "language_info"}
        metadata = {name: notebook.metadata[name] for name in written}
        kept.keep(place, path.name, _key(notebook), {"cells": cells, "metadata": metadata})
    return notebook


def all_executed(paths: Iterable[Path]) -> dict[Path, Any]:
    """The same for several notebooks, side by side."""
    paths = list(paths)
    with ThreadPoolExecutor(_AT_ONCE) as pool:
        return dict(zip(paths, pool.map(executed, paths), strict=True))
