"""A gradebook's export, in which a mark can be changed while every other byte stays as it is."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from ..publish.sources import PublishError
from . import sheets
from .files import printable
from .identity import Owner

_IDS = ("username", "sis login id", "sis user id", "student id", "id number", "email address", "id")
_NAMES = ("full name", "student", "first name", "firstname", "last name", "lastname", "surname")
_TITLES = (
    r"(?P<title>.*?) \[Total Pts: (?:up to )?(?P<points>[\d.,]+)[^]]*\] ?\|\d+",  # Blackboard
    r"(?P<title>.*) \(\d+\)",  # Canvas
    r"Assignment: (?P<title>.*) \(Real\)",  # Moodle's export of a whole course
)


@dataclass(frozen=True)
class Column:
    """A column that takes marks. ``points`` is NaN if the file does not give its maximum."""

    position: int
    title: str
    points: float


class Gradebook:
    """``students`` names the student of each row that has one. ``choices`` is ``--column``."""

    def __init__(self, path: Path, choices: list[str]) -> None:
        self.path, self.choices = path, choices
        content = path.read_bytes()
        self._encoding = sheets.encoding(content)
        try:
            text = content.decode(self._encoding, errors="surrogateescape")
        except UnicodeError:
            text = ""
        self._mark = "\ufeff" * text.startswith("\ufeff")
        self._delimiter = sheets.delimiter(text)
        self._rows = _split(text.removeprefix("\ufeff"), self._delimiter)
        if len(self._rows) < 2 or "\0" in text:
            raise PublishError(f"{path} is not a table of students. Export it as CSV.")
        self.headings = [self.cell(0, i) for i in range(len(self._rows[0]) - 1)]
        self._at = {heading.lower(): i for i, heading in reversed([*enumerate(self.headings)])}
        self.students: dict[int, str] = {}
        self._index: dict[tuple[str, str], set[int]] = {}
        self._maxima = 0
        for row in range(1, len(self._rows)):
            self._enrol(row)
        self.columns = [self.column(i) for i in range(len(self.headings)) if self._takes_marks(i)]

    def cell(self, row: int, position: int) -> str:
        """The text of a cell, or nothing if the row has no such cell."""
        fields = self._rows[row][:-1]
        text = fields[position] if 0 <= position < len(fields) else ""
        return (text[1:-1].replace('""', '"') if text.startswith('"') else text).strip()

    def under(self, heading: str, row: int) -> str:
        """The text of a row under a heading, which is given in lower case."""
        return self.cell(row, self._at.get(heading, -1))

    def column(self, position: int) -> Column:
        """Any column, with its title and maximum."""
        heading = self.headings[position]
        found = next(filter(None, (re.fullmatch(form, heading) for form in _TITLES)), None)
        details = found.groupdict() if found else {}
        points = self.cell(self._maxima, position) if self._maxima else details.get("points")
        points = points or self.under("maximum grade", 1)
        return Column(position, details.get("title", heading), sheets.number(points))

    def members(self, who: Owner) -> set[int]:
        """The rows of a Moodle group, if that is who handed in the file."""
        group = "group", _letters(who.account.rpartition("_")[0])
        return self._index.get(group, set()) if who.system == "Moodle" else set()

    def rows(self, who: Owner) -> set[int]:
        """The rows that could be this student's: by the system's number if both sides have one."""
        if members := self.members(who):  # the number is then the group's
            return members
        if who.number and (who.system, "") in self._index:
            return self._index.get((who.system, who.number.lower()), set())
        if who.system == "Blackboard":  # the longest ending that is somebody's username
            ends = (who.account.split("_", n)[-1] for n in range(1, who.account.count("_") + 1))
            found = (self._index.get(("id", end.lower())) for end in ends)
            return next(filter(None, found), set())
        name = who.account.rpartition("_")[0] if who.number else who.name
        by_name = self._index.get(("name", _letters(name)), set()) if _letters(name) else set()
        return self._index.get(("id", name.lower()), by_name)

    def is_worksheet_of(self, who: Owner) -> bool:
        """Whether this is Moodle's worksheet for the assignment that they handed a file in to."""
        return who.system == "Moodle" and ("Moodle", who.number) in self._index

    def enter(self, row: int, column: Column, mark: float) -> None:
        """Write a mark, with the file's own decimal sign and quotation marks."""
        canvas = self.cell(self._maxima, column.position) if self._maxima else ""
        text = f"{round(mark, 2):g}"
        if re.search(r"\d,\d\d?$", canvas or self.under("maximum grade", row)):
            text = text.replace(".", ",")
        fields = self._rows[row]
        fields[-1:-1] = [""] * (column.position + 2 - len(fields))
        quoted = fields[column.position].startswith('"') or self._delimiter in text
        fields[column.position] = f'"{text}"' if quoted else text

    def content(self) -> bytes:
        """The file as it now stands."""
        text = "".join(self._delimiter.join(fields[:-1]) + fields[-1] for fields in self._rows)
        return (self._mark + text).encode(self._encoding, errors="surrogateescape")

    def _takes_marks(self, position: int) -> bool:
        heading = self.headings[position]
        if "identifier" in self._at:
            return heading == "Grade"
        calculated = "[Total Pts: up to" in heading or " Text]" in heading
        return not calculated and any(re.fullmatch(form, heading) for form in _TITLES)

    def _enrol(self, row: int) -> None:
        first = self.cell(row, 0)
        if first == "Points Possible":
            self._maxima = row
            return
        ids = [self.under(heading, row) for heading in _IDS]
        names = [name for heading in _NAMES if (name := self.under(heading, row))]
        if not self._at.keys() & {*_IDS, *_NAMES}:
            ids, names = [first], [first]
        keys = [("id", text.lower()) for one in ids if one for text in (one, one.partition("@")[0])]
        keys += [("name", _letters(" ".join(order))) for order in (names, names[::-1]) if names]
        keys += [("name", _letters(" ".join(n.split(",")[::-1]))) for n in names if "," in n]
        keys += [("group", group)] if (group := _letters(self.under("group", row))) else []
        numbers = {"Blackboard": self.under("username", row)}
        numbers["Canvas"] = self.under("id", row) if "section" in self._at else ""
        if "identifier" in self._at or not self._at.keys() & {*_IDS, *_NAMES}:
            numbers["Moodle"] = "".join(re.findall(r"^\D{4,}(\d+)$", first))
        for system, number in numbers.items():
            keys += [(system, number.lower()), (system, "")] if number else []
        if any(ids) or any(names) or numbers.get("Moodle"):
            known = next(filter(None, ids), "")
            self.students[row] = printable(
                " ".join([*(names or [first]), f"({known})" * bool(known)])
            ).strip()
            for key in keys:
                self._index.setdefault(key, set()).add(row)


def _letters(name: str) -> str:
    """A name as it comes through in a file's name: no case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def _split(text: str, delimiter: str) -> list[list[str]]:
    """Each row's fields as they are written, quotation marks and all, and then its line ending."""
    rows: list[list[str]] = [[]]
    field = rf'((?:"[^"]*")*+[^{delimiter}\r\n]*)({delimiter}|\r\n|\r|\n|\Z)'
    for found in re.finditer(field, text):
        rows[-1].append(found[1])
        if found[2] != delimiter:
            rows[-1].append(found[2])
            rows.append([])
    return [row for row in rows if any(row)]
