"""A file as rows of text that remember where they came from, and the limits on its size."""

import bisect
import operator
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..theory.models.errors import ModelError, ModelWarning

MAX_BYTES = 25_000_000
MAX_UNPACKED = 60_000_000  # bytes inside a workbook
MAX_ROWS = 200_000
MAX_CELLS = 1_100_000
MAX_CLASSES = 1_000  # of a matrix
LISTED = 12  # ranges in one message, and candidates for the model

_number = operator.attrgetter("number")
_INVISIBLE = " \t\n\r\u00a0\u2009\u202f\u3000\u200b\u200e\u200f\ufeff\x1a"
_REMARK = re.compile(
    r"(total[es]?|sums?|summe|gesamt|somme|s[ou]ma|overall|means?|averages?|notes?|sources?|data"
    r"|adapted|r_?[0₀]|lambda|λ)\b"
    r"|growth rate|generation time|net reproductive|[σ∑†]|\*+[^*]+$",
    re.IGNORECASE,
)


class Cell(NamedTuple):
    """Text at a row and column, both counted from 1."""

    text: str
    row: int
    column: int
    stored: bool = False  # a workbook's own number, whose point is certainly a decimal point
    told: str = ""  # what the user says that this heading means

    @property
    def place(self) -> str:
        """The position in both usual forms, such as ``row 3, column 2 (B3)``."""
        return f"row {self.row}, column {self.column} ({letters(self.column)}{self.row})"

    @property
    def quoted(self) -> str:
        """The text as a message may show it: short, with control characters spelled out."""
        return repr(self.text if len(self.text) <= 40 else self.text[:39] + "…")

    def error(self, complaint: str) -> ModelError:
        """An error that begins with this cell's position."""
        return ModelError(f"{self.place} {complaint}".rstrip())


class Box(NamedTuple):
    """A rectangle of cells, edges included."""

    top: int
    left: int
    bottom: int
    right: int

    @staticmethod
    def around(cells: Iterable[Cell]) -> "Box":
        """The least that holds some cells."""
        _, rows, columns, *_ = zip(*cells, strict=True)
        return Box(min(rows), min(columns), max(rows), max(columns))

    @property
    def shape(self) -> tuple[int, int]:
        """How many rows and columns it has."""
        return self.bottom - self.top + 1, self.right - self.left + 1

    def holds(self, cell: Cell) -> bool:
        """Whether a cell is inside."""
        return self.top <= cell.row <= self.bottom and self.left <= cell.column <= self.right

    def __str__(self) -> str:
        first, last = f"{letters(self.left)}{self.top}", f"{letters(self.right)}{self.bottom}"
        return first if first == last else f"{first}:{last}"


class Row(NamedTuple):
    """The cells of one row that are not empty, by column; or of one column, if ``sideways``."""

    number: int
    cells: dict[int, Cell]
    length: int  # empty cells included
    sideways: bool = False

    def at(self, position: int) -> Cell:
        """The cell at a position, empty or not."""
        if cell := self.cells.get(position):
            return cell
        where = (position, self.number) if self.sideways else (self.number, position)
        return Cell("", *where)

    @property
    def first(self) -> Cell:
        """The first cell that is not empty."""
        return next(iter(self.cells.values()))


@dataclass
class Grid:
    """The rows of a file that are not empty, and what its reader should be told about them."""

    delimiter: str = ""  # " " for any spaces; empty for a workbook or brackets
    rows: list[Row] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    size: int = 0

    def add(self, number: int, texts: Iterable[str], stored: Iterable[int] = ()) -> None:
        """Append a row. ``stored`` lists the columns that hold a workbook's own numbers."""
        cells, column, exact = {}, 0, set(stored)
        for column, raw in enumerate(texts, 1):
            if text := raw.strip(_INVISIBLE):
                cells[column] = Cell(text, number, column, column in exact)
                limit("cells", self.size + len(cells), MAX_CELLS)
        if cells:
            limit("rows", number, MAX_ROWS)
            self.size += len(cells)
            self.rows.append(Row(number, cells, column))

    @property
    def box(self) -> Box:
        """The range that is filled."""
        return Box.around(cells_of(self.rows))

    def row(self, number: int) -> Row:
        """The row with a number, empty or not."""
        i = bisect.bisect_left(self.rows, number, key=_number)
        found = i < len(self.rows) and self.rows[i].number == number
        return self.rows[i] if found else Row(number, {}, 0)

    def at(self, number: int, column: int) -> Cell:
        """The cell at a position, empty or not."""
        return self.row(number).at(column)

    def within(self, *boxes: Box) -> "Grid":
        """The cells inside some ranges, where they were."""
        kept: dict[int, dict[int, Cell]] = {}
        for top, left, bottom, right in sorted(boxes, key=lambda box: box.left):
            ends = (bisect.bisect_left(self.rows, i, key=_number) for i in (top, bottom + 1))
            for row in self.rows[slice(*ends)]:
                near = range(left, right + 1) if right - left < len(row.cells) else row.cells
                cells = {j: row.cells[j] for j in near if left <= j <= right and j in row.cells}
                kept.setdefault(row.number, {}).update(cells)
        edge = max(box.right for box in boxes)
        rows = [Row(i, kept[i], min(self.row(i).length, edge)) for i in sorted(kept) if kept[i]]
        return Grid(self.delimiter, rows)

    def without(self, box: Box | None = None) -> "Grid":
        """The cells outside a range (all, if there is none), with notes of their own."""
        rows = list(self.rows)
        for i, row in enumerate(rows):
            if box and box.top <= row.number <= box.bottom:
                rows[i] = row._replace(
                    cells={j: c for j, c in row.cells.items() if not box.holds(c)}
                )
        return Grid(self.delimiter, [row for row in rows if row.cells])


def cells_of(rows: Iterable[Row]) -> Iterator[Cell]:
    """The cells that are not empty, row by row."""
    return (cell for row in rows for cell in row.cells.values())


def letters(column: int) -> str:
    """A column as a spreadsheet names it."""
    return letters((column - 1) // 26) + chr(ord("A") + (column - 1) % 26) if column > 0 else ""


def option(name: str, value: object) -> str:
    """An option as a message shows it, ready to be copied."""
    return f'--{name} "{value}"'


def several(what: str, choices: Sequence[object]) -> ModelError:
    """The refusal to guess between several things. ``choices`` are the ranges of some of them."""
    listed = ", ".join(map(str, choices[:LISTED])) + ", …" * (len(choices) >= LISTED)
    return ModelError(
        f"there are several {what}{f' ({listed})' * (len(choices) > 1)}. No more than one can be "
        f"read: choose it, as in {option('cells', str(choices[0]).split()[0])}."
    )


def quietly() -> "warnings.catch_warnings[None]":
    """A context in which to try a reading that may not be kept."""
    return warnings.catch_warnings(action="ignore", category=ModelWarning)


def is_remark(cell: Cell) -> bool:
    """Whether a row that begins with this cell is a total, a result or a note."""
    return bool(_REMARK.match(cell.text))


def limit(things: str, count: int, most: int) -> None:
    """Refuse a file past a limit."""
    if count > most:
        raise ModelError(
            f"the limit is {most:,} {things}, and this file has more. Keep only the model in it; "
            "build a larger one from arrays in Python."
        )
