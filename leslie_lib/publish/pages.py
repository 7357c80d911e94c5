"""Turn staged sources into pages with Jupyter Book, warnings being errors.

Sphinx starts afresh each time, so every number, link and warning is that of today's sources. It
has a process of its own, in which this module is the program.
"""

import gc
import json
import logging
import os
import re
import subprocess
import sys
from pathlib import Path

from .runs import all_executed, recalled
from .sources import PublishError

_COLOUR = re.compile(r"\x1b\[[\d;]*[mK]")  # Sphinx may colour its log even in a pipe
_PROGRESS = re.compile(r"writing output\.\.\. \[ *(\d+)%\] (\S+)")


def make_pages(source: Path, builder: str = "html", only: Path | None = None) -> Path:
    """Run the notebooks staged in ``source``, build the book, and return the output folder.

    With ``only``, a staged page, no other is run or written.
    """
    pages = [only] if only else [source / "index.ipynb", *sorted(source.glob("chapters/*"))]
    running, log = [], []
    for path in (page for page in pages if page.suffix == ".ipynb"):
        if notebook := recalled(path):
            _store(notebook, path)
        else:
            running.append(path)
    names = json.dumps([path.relative_to(source).with_suffix("").as_posix() for path in running])
    with subprocess.Popen(
        [sys.executable, "-u", "-m", __name__, source, builder, names, *([only] if only else [])],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env={**os.environ, "PYTHONUTF8": "1"},
        encoding="utf-8",
        errors="replace",
    ) as process:
        assert process.stdin and process.stdout
        try:
            for path, notebook in all_executed(running).items():
                _store(notebook, path)
        except BaseException:
            process.kill()
            raise
        process.stdin.close()  # see sphinx/waiting.py
        for coloured in process.stdout:
            line = _COLOUR.sub("", coloured)
            if step := _PROGRESS.search(line):
                print(f"  writing {step[1]:>3}%  {step[2]}", flush=True)
            elif line.strip() and not line.startswith(("reading sources", "copying ")):
                log.append(line)
    if process.returncode:
        raise PublishError(f"The build failed. Its log ends:\n{''.join(log[-80:])}")
    return source / "_build" / builder


def _store(notebook: object, path: Path) -> None:
    path.write_text(json.dumps(notebook), encoding="utf-8")


def _sphinx(folder: str, builder: str, running: str, *only: str) -> bool:
    gc.disable()  # the documents live to the end, so looking for rubbish among them is waste
    from jupyter_book.sphinx import build_sphinx
    from pybtex.backends.plaintext import Backend
    from pybtex.plugin import register_plugin

    # Else every citation has all the installed packages searched for it.
    register_plugin("pybtex.backends", "plaintext", Backend, force=True)
    if only:  # the search index is then partial, as was asked
        html_log = logging.getLogger("sphinx.sphinx.builders.html")
        html_log.addFilter(lambda record: not str(record.msg).startswith("search index"))
    source = Path(folder).resolve()
    fault = build_sphinx(
        source,
        source / "_build" / builder,
        noconfig=True,
        path_config=source / "_config.yml",
        confoverrides={
            "external_toc_path": (source / "_toc.yml").as_posix(),
            "latex_individualpages": False,
            "leslie_running": json.loads(running),
            "nb_execution_mode": "off",
        },
        builder=builder,
        filenames=[str(Path(page).resolve()) for page in only],
        freshenv=True,
        warningiserror=True,
        keep_going=True,
    )
    return not fault


if __name__ == "__main__":
    sys.exit(0 if _sphinx(*sys.argv[1:]) else 1)
