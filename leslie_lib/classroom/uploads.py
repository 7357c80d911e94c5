"""What goes back to the course's system: its export with the marks filled in, and feedback."""

import io
import re
import zipfile
from collections import Counter
from collections.abc import Iterator
from pathlib import PurePosixPath

from ..publish.sources import PublishError
from . import sheets
from .entries import Entry
from .folder import Folder, safe_name
from .gradebook import Column, Gradebook
from .manual import ManualMarks
from .reports import feedback

_NO_MARK = ("", "-", "needs grading", "in progress")


def columns(book: Gradebook, entries: list[Entry]) -> dict[str, Column]:
    """The column for each assignment that has one."""
    names = sorted({entry.assignment.name for entry in entries} - {""})
    theirs = (e.assignment.name for e in entries if book.is_worksheet_of(e.submission.owner))
    meant = [name for name, _ in Counter(filter(None, theirs)).most_common(1)] or names
    chosen = dict(_choice(book, choice, names, meant) for choice in book.choices)
    taken = {column.position for column in chosen.values()}
    free = [column for column in book.columns if column.position not in taken]
    for name in (name for name in meant if name not in chosen):
        fitting = [column for column in free if _fits(column.title, name, entries)]
        if not fitting and len(meant) == 1 and not chosen:
            fitting = free
        if len(fitting) == 1:
            chosen[name] = fitting[0]
    if not chosen or len({column.position for column in chosen.values()}) < len(chosen):
        titles = ", ".join(repr(column.title) for column in book.columns) or "none that is known"
        raise PublishError(
            f"{book.path}: which column is for {' and which for '.join(meant) or 'these files'}? "
            f"Say with --column ASSIGNMENT=TITLE. Its columns for marks are: {titles}."
        )
    return chosen


def _choice(book: Gradebook, choice: str, names: list[str], meant: list[str]) -> tuple[str, Column]:
    name, _, title = choice.partition("=")
    if name not in names:
        if len(meant) != 1 or (title and not _titled(book, choice)):
            raise PublishError(f"--column must start with one of {', '.join(names)}, and then =.")
        name, title = meant[0], choice
    found = _titled(book, title or name)
    if len(found) != 1:
        raise PublishError(
            f"{book.path} has {len(found)} columns called {title!r}. "
            f"Its headings are: {', '.join(map(repr, book.headings))}."
        )
    return name, found[0]


def _titled(book: Gradebook, title: str) -> list[Column]:
    every = map(book.column, range(len(book.headings)))
    return [
        c for c in every if title.lower() in (c.title.lower(), book.headings[c.position].lower())
    ]


def _fits(title: str, name: str, entries: list[Entry]) -> bool:
    """Whether a title holds the assignment's name or "Assignment 2", or is what Blackboard used."""
    number = re.match(r"0*(\d+)", name)
    if name in title or (
        number and re.search(rf"(?i)\bassignment\W*0*{number[1]}(?!\.?\w)", title)
    ):
        return True
    own = (entry.submission.owner for entry in entries if entry.assignment.name == name)
    titled = [who.account.startswith(f"{title}_") for who in own if who.system == "Blackboard"]
    return sum(titled) > len(titled) / 2


def fill(
    book: Gradebook,
    chosen: dict[str, Column],
    entries: list[Entry],
    manual: ManualMarks,
    folder: Folder,
) -> str:
    """Write the filled copy and an account of every cell left as it was. Return that account."""
    lines = [f"Gradebook: {folder.path / 'upload' / book.path.name}"]
    for name, column in chosen.items():
        own = [entry for entry in entries if entry.assignment.name == name]
        lines += _fill_column(book, column, own, manual)
    if others := sorted({entry.assignment.name for entry in entries} - {"", *chosen}):
        lines.append(f"No column was filled for: {', '.join(others)}.")
    unknown = [f"    {e.submission.file}" for e in entries if not e.assignment.name]
    lines += ["Of no known assignment:", *unknown] if unknown else []
    account = "\n".join(lines)
    folder.write(f"upload/{book.path.name}", book.content(), (*chosen,))
    folder.write(f"upload/{book.path.name}.notes.txt", f"{account}\n")
    return account


def _fill_column(
    book: Gradebook, column: Column, entries: list[Entry], manual: ManualMarks
) -> list[str]:
    lists: dict[str, list[str]] = {}
    by_row: dict[int, list[Entry]] = {}
    for entry in entries:
        rows = book.rows(entry.submission.owner)
        if len(rows) == 1:
            by_row.setdefault(min(rows), []).append(entry)
        else:
            why = "Matched several students" if rows else "Matched nobody"
            lists.setdefault(why, []).append(entry.submission.file)
    out_of, filled = entries[0].out_of, 0
    scale = column.points / out_of if column.points > 0 and out_of else 1
    for row, student in book.students.items():
        own, held = by_row.get(row, []), book.cell(row, column.position)
        marks = {round(entry.total(manual) * scale, 2) for entry in own}
        if not own:
            why = "Handed in nothing that could be matched"
        elif any(entry.unmarked(manual) for entry in own):
            why = "Still to be marked"
        elif len({entry.submission.student for entry in own}) > 1:
            why = "Matched the files of several students"
        elif len(marks) > 1:
            why = "Has versions with different marks, so enter the one that counts"
        elif not 0 <= min(marks) <= round(out_of * scale, 2):
            why = "Has a total below 0 or above the maximum"
        elif held.lower() in _NO_MARK or sheets.number(held) == min(marks):
            if held.lower() in _NO_MARK:
                book.enter(row, column, min(marks))
            filled += 1
            continue
        else:
            why, student = "Has another entry, which was kept", f"{student}: {held!r}"
        totals = " or ".join(f"{mark:g}" for mark in sorted(marks))
        lists.setdefault(why, []).append(student + f", with {totals} here" * bool(own))
    scaled = f", scaled from {out_of:g} to {column.points:g}" if scale != 1 else ""
    scaled = scaled if column.points > 0 else f", out of {out_of:g} (the file gives no maximum)"
    lines = [f"{entries[0].assignment.name} in {column.title!r}: {filled} filled in{scaled}."]
    for why, names in lists.items():
        lines += [f"  {why}:", *(f"    {name}" for name in names)]
    return lines


def moodle_feedback(
    book: Gradebook | None, entries: list[Entry], manual: ManualMarks, folder: Folder
) -> Iterator[str]:
    """Write one assignment's zip for "Upload multiple feedback files in a zip", and say so.

    Moodle reads the number in each path. Some versions take a group's for a participant's, and
    would give its feedback to a stranger. Only the worksheet shows which names are groups.
    """
    theirs = [entry for entry in entries if entry.submission.owner.system == "Moodle"]
    single = [entry for entry in theirs if not (book and book.members(entry.submission.owner))]
    name = f"upload/{entries[0].assignment.name or 'unknown'}-feedback.zip"
    if single or (theirs and (folder.path / name).exists()):  # an earlier one may hold groups
        folder.write(name, _packed(single, manual))
    if single:
        yield f"Feedback for Moodle, unless the work was handed in by groups: {folder.path / name}"
    if groups := len(theirs) - len(single):
        yield (
            f"Groups left out of Moodle's zip, which could misdirect their feedback: {groups}. "
            f"Send them their folders from {folder.path / 'feedback'}."
        )


def _packed(entries: list[Entry], manual: ManualMarks) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for entry in entries:
            who = entry.submission.owner
            name = safe_name(who.account.rpartition("_")[0]).replace("_", " ").strip()
            file = f"feedback-{PurePosixPath(entry.feedback).name}"
            member = zipfile.ZipInfo(f"{name}_{who.number}_assignsubmission_file_/{file}")
            member.external_attr = 0o644 << 16
            archive.writestr(member, feedback(entry, manual).encode(errors="replace"))
    return packed.getvalue()
