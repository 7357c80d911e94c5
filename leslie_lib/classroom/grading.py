"""From a folder of submissions to a folder of marks."""

import contextlib
import csv
import os
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from ..publish.sources import PublishError
from . import automatic, marking, reports, sheets, uploads
from .assignments import Assignment, digest
from .entries import Entry
from .folder import Folder, safe_name
from .gradebook import Gradebook
from .manual import ManualMarks, Question
from .matching import Script, arrange
from .submissions import Submission, collect

_RULES = 2  # raise it when the same code could earn other marks, and stored results are run again
_KERNELS = min(4, 1 + (os.cpu_count() or 1))  # at a time: each spends much of its life waiting


def grade(
    submissions: Path,
    out: Path,
    assignments: dict[str, Assignment],
    *,
    timeout: int,
    again: bool = False,
    gradebook: Gradebook | None = None,
    say: Callable[[str], None] = print,
) -> None:
    """Run what has not been run (everything, if ``again``), and write the marks and feedback."""
    for written in out, out / "feedback", out / "marking", out / "upload":
        if written.resolve().is_relative_to(submissions.resolve()):
            raise PublishError(f"{written} is among the submissions. Choose --out elsewhere.")
    folder = Folder(out)
    entries = _entries(collect(submissions, assignments, say), assignments)
    manual = ManualMarks(out / "manual.csv")
    for question in _questions(entries, assignments):
        manual.mark(question)  # report a mistyped mark before the long wait
    columns = uploads.columns(gradebook, entries) if gradebook else {}  # and a missing column

    if again:
        folder.results.clear()
    earlier = _earlier_marks(out / "marks.csv")
    for number, entry in enumerate(_run(entries, folder, timeout), 1):
        one, marks = entry.submission, f"{entry.automatic:g}"
        say(f"[{number}/{len(entries)}] {one.file}: {one.problem or f'automatic marks {marks}'}")
        if (before := earlier.get(sheets.field(one.file), marks)) != marks:
            say(f"    They were {before}. See whether any adjustment still applies.")
        entry.reopen(manual, folder.doubts)
        for note in entry.notes():
            say(f"    {note}")

    manual = ManualMarks(manual.path)  # the teacher may have gone on marking meanwhile
    questions = _questions(entries, assignments)
    try:
        manual.extend(questions)
        folder.doubts = set(folder.doubts or ()).union(*(entry.doubt_keys() for entry in entries))
        _write(entries, folder, manual, gradebook, say)
        if gradebook:
            say(uploads.fill(gradebook, columns, entries, manual, folder))
    finally:
        folder.save()
        for old, new in folder.moved:
            say(f"The earlier {old} held something that the new one does not. It is now {new}.")
    if rows := manual.unused(questions):
        say(
            f"Not counted, since the answer has changed or is no longer among the submissions: "
            f"{manual.path}, row {', '.join(map(str, rows))}."
        )
    say(f"Marks: {out / 'marks.csv'}\nFeedback for the students: {out / 'feedback'}")
    if waiting := sum(entry.unmarked(manual) for entry in entries):
        say(
            f"Answers still to mark: {waiting}. Read them in {out / 'marking'}, "
            f"enter the marks in {manual.path}, and run this command again."
        )


def _entries(submissions: list[Submission], assignments: dict[str, Assignment]) -> list[Entry]:
    entries, taken = [], set()
    for one in submissions:
        assignment = assignments.get(one.assignment, Assignment("", (), ""))
        script = Script() if one.problem else arrange(one.cells, assignment)
        name = stem = f"feedback/{safe_name(one.student)}/{one.assignment or 'unknown'}"
        if stem.casefold() in taken:
            name = f"{stem}-{digest(one.file)[:8]}"
        taken.add(name.casefold())
        nothing = automatic.Result(marks={}, reasons={}, faults=[])
        entries.append(Entry(one, assignment, script, nothing, f"{name}.txt"))
    return entries


def _questions(entries: list[Entry], assignments: dict[str, Assignment]) -> list[Question]:
    """The rows of ``manual.csv``, in the order of marking: everybody's answer to each question."""
    order = {(a.name, p.name): i for a in assignments.values() for i, p in enumerate(a.parts)}
    return sorted(
        (question for entry in entries for question in entry.questions()),
        key=lambda q: (q.assignment, q.signed, order.get((q.assignment, q.question), 0)),
    )


def _earlier_marks(path: Path) -> dict[str, str]:
    with (
        contextlib.suppress(OSError, ValueError, KeyError, csv.Error),
        path.open(encoding="utf-8-sig", newline="") as file,
    ):
        return {row["file"]: row["automatic"] for row in csv.DictReader(file)}
    return {}


def _run(entries: list[Entry], folder: Folder, timeout: int) -> Iterator[Entry]:
    """Each entry in turn, once it has its result. The same code is never run twice."""
    pool, keys = ThreadPoolExecutor(_KERNELS), []
    runs: dict[str, Future[automatic.Result]] = {}
    try:
        for entry in entries:
            steps = entry.script.steps
            checks = [(p.name, p.points, p.source.source) for p in entry.assignment.checks]
            keys.append(key := digest([(s.code, s.where) for s in steps], checks, timeout, _RULES))
            if not (entry.submission.problem or key in folder.results or key in runs):
                runs[key] = pool.submit(automatic.mark, steps, timeout)
        for entry, key in zip(entries, keys, strict=True):
            if key in runs:
                folder.results[key] = runs.pop(key).result()
                folder.save()  # so that an interrupted run resumes here
            entry.result = folder.results.get(key, entry.result)
            yield entry
    finally:
        pool.shutdown(cancel_futures=True)


def _write(
    entries: list[Entry],
    folder: Folder,
    manual: ManualMarks,
    gradebook: Gradebook | None,
    say: Callable[[str], None],
) -> None:
    covered = tuple(entry.feedback for entry in entries)
    folder.write("marks.csv", reports.marks_table(entries, manual), covered)
    classes: dict[str, list[Entry]] = {}
    for entry in entries:
        folder.write(entry.feedback, reports.feedback(entry, manual))
        classes.setdefault(entry.assignment.name or "unknown", []).append(entry)
        for file in entry.ungraded:
            if file.content:
                folder.write(f"marking/{marking.copy_of(file)}", file.content)
    for name, members in classes.items():
        folder.write(f"marking/{name}.ipynb", marking.marking_sheet(members[0].assignment, members))
        for line in uploads.moodle_feedback(gradebook, members, manual, folder):
            say(line)
