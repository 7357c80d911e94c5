"""What the user says about a file: the options, checked, and the headings that they name."""

import re
from collections.abc import Mapping

from ..theory.models.checks import one_of
from ..theory.models.errors import ModelError
from ..theory.models.life_table import Census
from ..theory.models.model import checked_time_step
from .grid import Box, Cell, Grid, Row, cells_of, letters
from .headings import MEANINGS, find_header
from .numerals import count_numbers

_RANGE = re.compile(r"([A-Z]{1,3})(\d{1,7})(?::([A-Z]{1,3})(\d{1,7}))?")
_PAIR = re.compile(r"\s*(.+?)\s*=\s*([\w-]+)\s*(?:,|$)", re.DOTALL)


class Options:
    """The arguments of `read_model`, which explains them. Making this refuses a malformed one."""

    def __init__(
        self,
        census: Census | None = None,
        time_step: float | None = None,
        sheet: str | None = None,
        decimal: str | None = None,
        encoding: str | None = None,
        cells: str | None = None,
        columns: str | Mapping[str, str] | None = None,
    ) -> None:
        if census is not None:
            one_of("census", census, "before", "after")
        if decimal is not None:
            one_of("decimal", decimal, ".", ",")
        for name, value in ("sheet", sheet), ("encoding", encoding), ("cells", cells):
            if not isinstance(value, str | None):
                raise ModelError(f"{name} is {value!r:.60}. Give its name, as text.")
        self.census, self.sheet, self.decimal, self.encoding = census, sheet, decimal, encoding
        self.step = None if time_step is None else checked_time_step(time_step)
        self.cells = [] if cells is None else boxes(cells)
        self.columns = _meanings(columns or {})


def boxes(cells: str) -> list[Box]:
    """The ranges in a text such as ``B2:E5`` or ``A1:C1,A8:C12``."""
    found = []
    for part in re.sub(r"[\s$]", "", cells).upper().split(","):
        if not (match := _RANGE.fullmatch(part)):
            raise ModelError(f"cells is {cells!r:.60}. Give a range, such as B2:E5.")
        top, bottom = sorted([int(match[2]), int(match[4] or match[2])])
        left, right = sorted([_column(match[1]), _column(match[3] or match[1])])
        found.append(Box(top, left, bottom, right))
    return found


def _column(name: str) -> int:
    return sum((ord(c) - ord("A") + 1) * 26**k for k, c in enumerate(reversed(name)))


def _meanings(columns: str | Mapping[str, str]) -> dict[str, str]:
    """What each named column holds, from a dict or a text such as ``S=lx,b=mx``."""
    if isinstance(columns, str) and len(columns) < 2000 and not _PAIR.sub("", columns):
        columns = dict(_PAIR.findall(columns))
    if not isinstance(columns, Mapping):
        raise ModelError(
            f"columns is {columns!r:.60}. Give a heading or a column's letter, and what it holds, "
            'as in "S=lx,C=mx".'
        )
    for name, meaning in columns.items():
        if meaning not in MEANINGS:
            raise ModelError(
                f"columns says that {name!r:.60} holds {meaning!r:.60}. "
                f"Choose from {', '.join(MEANINGS)}."
            )
    return {str(name): meaning for name, meaning in columns.items()}


def tell(grid: Grid, columns: dict[str, str]) -> None:
    """Mark each heading with its meaning. A name is a heading, or else a column's letter."""
    lettered = {}
    for name, meaning in columns.items():
        cells = list(cells_of(grid.rows[:200]))
        found = [cell for cell in cells if cell.text == name]
        letter = re.fullmatch("[A-Z]{1,2}", name) and any(c.column == _column(name) for c in cells)
        if letter and not found:
            lettered[_column(name)] = meaning
            continue
        plain = name.casefold().split()
        found = found or [cell for cell in cells if cell.text.casefold().split() == plain]
        if not found:
            raise ModelError(f"columns names {name!r:.60}, but there is no such heading or column.")
        for cell in found:
            grid.row(cell.row).cells[cell.column] = cell._replace(told=meaning)
    if lettered:
        header = find_header(grid.rows) or _header(grid)
        for j, meaning in lettered.items():
            cell = header.cells.get(j) or Cell(letters(j), header.number, j)
            header.cells[j] = cell._replace(told=meaning)


def _header(grid: Grid) -> Row:
    """The row above the first numbers. A table without headings is given an empty one."""
    counts = [count_numbers(row) for row in grid.rows]
    enough = min(max(counts), 2)
    first = next(i for i, count in enumerate(counts) if count >= enough)
    if first and len(grid.rows[first - 1].cells) > 1:
        return grid.rows[first - 1]
    number, length = grid.rows[first].number - 1, grid.rows[first].length
    cells = {j: Cell(letters(j), number, j, told="unknown") for j in grid.rows[first].cells}
    grid.rows[:first] = [Row(number, cells, length)]
    return grid.rows[0]
