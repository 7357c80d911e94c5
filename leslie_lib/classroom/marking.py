"""The notebook that the teacher marks from. It holds no code that could run."""

import re
import textwrap
from collections.abc import Iterator
from pathlib import PurePosixPath
from typing import Any
from urllib.parse import quote

import nbformat
from nbformat import NotebookNode

from .assignments import Assignment, Part
from .entries import Entry, fingerprint
from .folder import safe_name
from .matching import Cell, without_given
from .submissions import Submission

_SHOWN = 10_000  # characters of a text file


def marking_sheet(assignment: Assignment, entries: list[Entry]) -> str:
    """Each question with its rubric and everybody's answer, and then each student's code."""
    cells = [
        _text(
            f"# Marking {assignment.name}\n\nFor the teacher only: this holds the model answers. "
            "Enter marks and comments in `manual.csv`, then run `leslie grade` again. "
            "Each student's code, other writing and other files are at the end."
        )
    ]
    if doubts := [f"- {_who(entry)}: {_code(entry.doubt)}" for entry in entries if entry.doubt]:
        request = (
            "These wait for a number, which may be 0, in their `adjustment` row and in any "
            "`further adjustment` row."
        )
        cells.append(_text("\n".join([request, "", *doubts])))
    for before, part in zip((None, *assignment.parts), assignment.parts, strict=False):
        if part.is_manual:
            cells += _question(before, part, entries)
    cells.append(_text("---\n\n## Code, other writing and other files"))
    for entry in entries:
        cells += _the_rest(entry)
    for position, cell in enumerate(cells):
        cell.id = f"cell-{position}"
    # Nothing here runs, but without a kernel's name Jupyter stops to ask for one.
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    sheet = {"nbformat": 4, "nbformat_minor": 5, "metadata": {"kernelspec": kernel}, "cells": cells}
    return f"{nbformat.writes(nbformat.from_dict(sheet))}\n"


def copy_of(file: Submission) -> str:
    """Where a copy of an ungraded file goes, beside the sheet. No version replaces another."""
    name = PurePosixPath(file.parts[-1])
    suffix = name.suffix if re.fullmatch(r"\.\w{1,10}", name.suffix) else ""
    return f"files/{fingerprint(file)}/{safe_name(name.stem)}{suffix}"


def _question(before: Part | None, part: Part, entries: list[Entry]) -> Iterator[Any]:
    asked = before.released if before and not before.is_code else ""
    model = _markdown(part.source.source, part.is_code)
    model = re.sub(r"(?m)^.*BEGIN MARK SCHEME.*$", "\n**Rubric**\n", model)
    model = re.sub(r"(?m)^.*END MARK SCHEME.*$", "", model)
    rows = f"In `manual.csv` this is {_code(part.name)}, out of {part.points:g}."
    yield _text(f"---\n\n{asked}\n\n{rows}")
    yield _text(f"**Model answer**\n\n{model}")
    for entry in entries:
        if answer := entry.script.answers.get(part.name):
            yield _heading(entry)
            yield from map(_answer, answer)
        elif entry.may_be_elsewhere(part):
            yield _heading(entry)
            yield _text("**Its place is empty.** Look below, and in the student's other answers.")
            yield from _elsewhere(entry)


def _the_rest(entry: Entry) -> Iterator[Any]:
    yield _heading(entry)
    lines = [f"- {_code(remark)}" for remark in entry.remarks()]
    for part in entry.assignment.checks:
        reason = entry.result["reasons"].get(part.name, "")
        score = f"{entry.result['marks'].get(part.name, 0):g} / {part.points:g}"
        lines.append(f"- {_code(part.name)}: {score} {_code(reason) if reason else ''}")
    own = [step for step in entry.script.steps if not step.part and step.code.strip()]
    code = "\n\n".join(f"# In {step.where}:\n{step.code}" for step in own)
    yield from (_text(text) for text in ("\n".join(lines), _markdown(code, True)) if text)
    yield from _elsewhere(entry)


def _elsewhere(entry: Entry) -> Iterator[Any]:
    given = {f"in the cell {part.name}": part for part in entry.assignment.parts}
    for where, cell in entry.script.stray:
        yield _text(f"*Written {where}:*")
        yield _answer(without_given(cell, given[where]) if where in given else cell)
    for file in entry.ungraded:
        link = f"[Open a copy.]({quote(copy_of(file))})" if file.content else _code(file.problem)
        yield _text(f"*Handed in:* {_code(file.file)} {link}")
        if file.file.lower().endswith((".txt", ".md", ".tex", ".py", ".html")):
            text = file.content.decode(errors="replace")
            yield _text(_markdown(text[:_SHOWN] + " […]" * (len(text) > _SHOWN), True))


def _text(source: str) -> Any:
    return NotebookNode(cell_type="markdown", metadata={}, source=source)


def _who(entry: Entry) -> str:
    return _code(entry.submission.student)


def _heading(entry: Entry) -> Any:
    return _text(f"---\n\n### {_who(entry)}\n\n{_code(entry.submission.file)}")


def _answer(cell: Cell) -> Any:
    shown = _text(_markdown(cell.text, cell.is_code))
    pictures = {  # a proof may be a pasted photograph
        name: {kind: data for kind, data in bundle.items() if _is_picture(kind, data)}
        for name, bundle in cell.attachments.items()
        if isinstance(bundle, dict)
    }
    if pictures:
        shown["attachments"] = pictures
    return shown


def _is_picture(kind: str, data: object) -> bool:
    lines = data if isinstance(data, list) else [data]
    known = kind in ("image/png", "image/jpeg", "image/gif", "image/webp")
    return known and all(isinstance(line, str) for line in lines)


def _markdown(text: str, is_code: bool) -> str:
    """Markdown in which nothing is an HTML tag or a remote picture, and formulas still work."""
    if is_code:
        return textwrap.indent(text, "    ")
    return re.sub(r"<(?=[A-Za-z/!?])", "< ", re.sub(r"!(?=\[(?![^]]*]\(attachment:))", "! ", text))


def _code(text: str) -> str:
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    return f"{fence} {' '.join(text.splitlines())} {fence}"
