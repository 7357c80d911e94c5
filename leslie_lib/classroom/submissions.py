"""Sort the files that were handed in by student and by assignment."""

import re
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path, PurePosixPath
from typing import TypeVar

from ..publish.sources import PublishError
from . import identity, notebooks
from .assignments import Assignment
from .files import File, walk
from .identity import Owner
from .matching import Cell

_CROWD = 5  # so many notebooks of one assignment in a folder are a class, not one student's drafts
# What tells one version of a file from another, and so names nobody: "final", "v2", "(1)".
_VERSION = re.compile(
    r"(?<![^\W_])(?:(?:copy(?: of)?|draft|final|old|new|revised|backup|version)[ _-]?\d?|v\d)"
    r"(?![^\W_])|\(\d\)",
    re.IGNORECASE,
)
_Key = TypeVar("_Key", bound=Hashable)


@dataclass(frozen=True)
class Submission:
    """One file. If it cannot be graded, it has a ``problem``, and ``content`` in place of cells.

    ``extras`` came with it. ``rivals`` counts the student's other versions of the assignment.
    """

    parts: tuple[str, ...]
    assignment: str = ""
    cells: list[Cell] = field(default_factory=list)
    problem: str = ""
    content: bytes = b""
    owner: Owner = field(default=Owner("", "", ()))
    extras: tuple["Submission", ...] = ()
    rivals: int = 0
    notes: tuple[str, ...] = ()

    @property
    def student(self) -> str:
        return self.owner.name

    @property
    def file(self) -> str:
        return "/".join(self.parts).rstrip("/")

    def label(self, depth: int) -> str:
        """The name of the folder, archive or file at that depth, without an extension."""
        name = self.parts[depth]
        is_file = depth == len(self.parts) - 1 or name.lower().endswith(".zip")
        return PurePosixPath(name).stem if is_file else name


def collect(
    path: Path, assignments: dict[str, Assignment], say: Callable[[str], None]
) -> list[Submission]:
    """Every submission in a folder, a zip or a single file, in order of student."""
    files = [_open(file, assignments) for file in walk(path)]
    if not files:
        raise PublishError(f"There are no submissions in {path}.")
    accounts = _grouped(_owned(files, 0, say), lambda one: one.owner.account).values()
    everyone = _apart([one for own in accounts for one in _sift(own)])
    versions = Counter((one.student, one.assignment) for one in everyone)
    everyone = [replace(one, rivals=versions[one.student, one.assignment] - 1) for one in everyone]
    return sorted(everyone, key=lambda one: one.student)


def _grouped(
    files: Iterable[Submission], key: Callable[[Submission], _Key]
) -> dict[_Key, list[Submission]]:
    groups: dict[_Key, list[Submission]] = {}
    for one in files:
        groups.setdefault(key(one), []).append(one)
    return groups


def _open(file: File, assignments: dict[str, Assignment]) -> Submission:
    found = Submission(file.parts, problem=file.problem, content=file.content)
    if not found.problem:
        try:
            return Submission(file.parts, *notebooks.read(file.content, found.file, assignments))
        except notebooks.UnreadableError as error:
            found = replace(found, problem=str(error))
    named = (name for name in assignments if name in found.file)
    return replace(found, assignment=max(named, key=len, default=""))


def _entries(files: list[Submission], depth: int) -> dict[str, list[Submission]]:
    return _grouped((one for one in files if len(one.parts) > depth), lambda one: one.label(depth))


def _with_notebooks(entries: dict[str, list[Submission]]) -> set[str]:
    return {label for label, inside in entries.items() if any(one.cells for one in inside)}


def _owned(files: list[Submission], depth: int, say: Callable[[str], None]) -> Iterator[Submission]:
    """Give each file its owner: the first name on the way to it that is not a whole class's."""
    entries = _entries(files, depth)
    students = _with_notebooks(entries)
    accounts = {identity.owner(label).account for label in students}
    # A file that says nothing of itself was meant for the assignment that the rest are.
    counts = Counter(one.assignment for one in files if one.cells)
    usual = next((name for name, count in counts.items() if count > 0.9 * counts.total()), "")
    usual = usual if depth or len(counts) == 1 else ""
    for label, inside in entries.items():
        if _is_class(label, inside, depth, alone=len(students) == 1):
            say(f"Reading {'/'.join(inside[0].parts[: depth + 1])} as a folder of students.")
            yield from _owned(inside, depth + 1, say)
            inside = [one for one in inside if len(one.parts) == depth + 1]
        who = identity.owner(label)
        if label not in students and not who.system:  # s1-proof.pdf beside s1.ipynb
            starts = (label[: gap.start()] for gap in re.finditer(r"[\W_]", label))
            loose = all(len(one.parts) == depth + 1 for one in inside)
            known = [start for start in starts if start in students and loose]
            for one in inside:
                if known and one.file.endswith(".ipynb"):  # or it is all that another student sent
                    yield replace(one, owner=who, assignment=one.assignment or usual)
            who = identity.owner(known[-1]) if known else who
        if depth == 1 and accounts == {who.account}:
            who = replace(who, keys=(*who.keys, files[0].label(0)))  # the folder may be theirs
        for one in inside:
            yield replace(one, owner=who, assignment=one.assignment or usual)


def _is_class(label: str, files: list[Submission], depth: int, alone: bool) -> bool:
    """Whether a folder or an archive holds the work of several students."""
    if identity.owner(label).system:
        return False
    children = _entries(files, depth + 1)
    systems = {child: identity.owner(child).system for child in children}
    # IMG_20260102_030405_1.jpg has the form of a name from Canvas, so there only notebooks count.
    sure = _with_notebooks(children) or children
    if any(system and (system != "Canvas" or child in sure) for child, system in systems.items()):
        return True
    authors = {
        (one.assignment, _author(child, one.assignment))
        for child, inside in children.items()
        for one in inside
        if one.cells
    }
    counts = Counter(assignment for assignment, author in authors if author)
    unpacked = len({one.parts[depth] for one in files if one.cells}) > 1  # beside its own zip
    likely = alone or unpacked or label in counts or "submissions" in label.lower()
    if max(counts.values(), default=0) >= (2 if likely else _CROWD):
        return True
    alone = likely and len(_with_notebooks(children)) == 1
    return any(_is_class(child, inside, depth + 1, alone) for child, inside in children.items())


def _author(label: str, assignment: str) -> str:
    """The part of a name that could be a student's, and is not the assignment or a version."""
    name = _VERSION.sub("", label).strip(" _-.()")
    return "" if re.fullmatch(rf"{re.escape(assignment)}\W*\d?\W*", name) else name


def _sift(files: list[Submission]) -> list[Submission]:
    """One account's submissions, less exact copies, each with the other files that came along."""
    receipts = [one for one in files if identity.is_receipt(one.parts[-1])]
    kept: list[Submission] = []
    copies, others, seen = [], [], set[bytes]()
    for one in sorted(files, key=lambda one: (not one.cells, one in receipts)):
        graded = {other.assignment for other in kept}
        repeated = one.content and one.content in seen
        seen.add(one.content)
        if repeated or (one.cells and any(one.cells == other.cells for other in kept)):
            copies.append(f"{one.file} (a copy)")
        elif one.cells or not kept:
            kept.append(one)
        elif not one.parts[-1] or (one in receipts and identity.is_silent(one.content)):
            continue  # an empty folder, or a receipt that says nothing
        elif one.assignment not in graded and (one.assignment or one.file.endswith(".ipynb")):
            kept.append(one)
        else:
            others.append(one)
    sifted = []
    for one in kept:
        extras = tuple(other for other in others if other.assignment in ("", one.assignment))
        names = [*(other.file for other in extras), *copies]
        notes = [f"Not graded: {name}." for name in names[:5]]
        notes += [f"Not graded: {len(names) - 5} more files."] if names[5:] else []
        who = identity.confirmed(one.owner, receipts[0].content) if receipts else one.owner
        sifted.append(replace(one, owner=who, extras=extras, notes=tuple(notes)))
    return sifted


def _apart(everyone: list[Submission]) -> list[Submission]:
    """Two accounts with one name in one assignment are two people, who keep their numbers."""
    doubtful = (one for one in everyone if one.owner.name != one.owner.number and one.assignment)
    groups = _grouped(doubtful, lambda one: (one.student, one.assignment))
    shared = {name for (name, _), own in groups.items() if len({f.owner.account for f in own}) > 1}
    return [
        replace(one, owner=replace(one.owner, name=one.owner.account))
        if one.student in shared
        else one
        for one in everyone
    ]
