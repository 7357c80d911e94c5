"""From a grid to a square matrix: set aside the title, labels and notes, and read the rest."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..theory.models.checks import Array, warn
from ..theory.models.errors import ModelError
from ..theory.models.stages import MatrixModel
from .ages import step_of_labels
from .grid import MAX_CLASSES, Box, Cell, Grid, Row, is_remark, limit, option, several
from .headings import BIRTHS, DEATHS, headings, is_derived, is_sentence, role, say
from .numerals import Numerals, count_values, is_value

_TABLE = (
    "If it is a table, say what its columns hold, by heading or by letter, as in "
    f"{option('columns', 'A=age,B=survival,C=fecundity')} (for transitions: A=from,B=to,C=rate)."
)
_STAGE = re.compile(r".|offspring|daughters|survivors|alive|reproduction", re.IGNORECASE)
_AUTOMATIC = re.compile(r"(?i)[VX]?\d+|\[,?\d+,?\]|(?:Var|Column) ?\d+")  # R's, pandas's, Excel's


class Square(NamedTuple):
    """The cells of a matrix, the names of its classes, and what is doubtful about it."""

    cells: list[list[Cell]]
    labels: list[str] | None = None
    named_twice: bool = False  # both edges have the same names
    doubts: Sequence[str] = ()

    @property
    def entries(self) -> list[Cell]:
        """Its cells, row by row."""
        return [cell for row in self.cells for cell in row]

    @property
    def box(self) -> Box:
        """The range of its numbers."""
        return Box.around(self.cells[0] + self.cells[-1])


def find_square(grid: Grid) -> Square:
    """The square block of numbers in a grid. Being square is the check that all of it was found."""
    above, body = _block(grid)
    _refuse_half_a_table(above, body)
    doubts: list[str] = []
    header, body, columns, side = _frame(above, body, doubts)
    names = [row.at(side) for row in body] if side else []
    across = _column_names(header, columns, grid.delimiter, doubts)
    if header:
        _refuse_a_stack(header, body)
    # Totals or starting counts may adjoin the matrix.
    both = {cell.text for cell in names} & {cell.text for cell in across}
    height, width = _classes(names, both) or len(body), _classes(across, both) or len(columns)
    if both or height == width:
        body, names = body[:height], names[:height]
        columns, across = columns[:width], across[:width]
    limit("classes in a matrix", min(len(body), len(columns)), MAX_CLASSES)
    if len(across) > 1:
        _refuse_unknown_table(across, [row.at(columns[0]).text for row in body])
    if len(body) != len(columns):
        raise _not_square(body, columns)
    for row in body if grid.delimiter == " " else ():
        if row.length < columns[-1]:
            raise ModelError(f"row {row.number} is too short for a square matrix.")
    cells = [[row.at(j) for j in columns] for row in body]
    if order := _column_order(names, across):
        cells = [[row[j] for j in order] for row in cells]
        grid.notes.append("The columns were put in the order of the rows, by their names.")
    return Square(cells, _labels(names, across), len(both) == len(body), doubts)


def read_matrix(square: Square, grid: Grid, decimal: str | None, step: float | None) -> MatrixModel:
    """Read a square of cells, and warn if it does not look like a projection matrix."""
    cells = square.cells
    numerals = Numerals(grid, square.entries, decimal)
    A = np.array([[numerals.read(cell, "an entry") for cell in row] for row in cells])
    for doubt in square.doubts:
        warn(doubt)
    by_age = np.count_nonzero(A[1:]) == np.count_nonzero(A.diagonal(-1)) + bool(A[-1, -1])
    if len(A) > 2 and _counts_up([row[0].text for row in cells]):
        warn(f"The first column counts up like ages, but was read as part of a matrix. {_TABLE}")
    elif len(A) == 3 and np.isin(A[:, :2], [1, 2, 3]).all():
        warn(f"The first two columns could number classes, but were read as entries. {_TABLE}")
    elif _looks_transposed(A) and not (by_age and A.diagonal(-1)[1:].any()):
        warn(
            "The matrix looks transposed: births belong in the top row, and each column says "
            "where one class goes. It was read as written. λ is the same either way, but the "
            "stable distribution and reproductive value are not."
        )
    elif A[1:].any() and A[1:][A[1:] > 0].min() > 1:
        warn(
            "Below the top row every entry is 0 or above 1, so none is a chance of surviving. "
            "Give proportions, not counts; a percentage needs its % sign."
        )
    elif by_age and A.diagonal(-1).max(initial=0) > 1:
        warn(
            "An entry below the diagonal is above 1, so it is not a chance of surviving. That can "
            "be right if the classes differ in width, as ages 0 and 1-4 do."
        )
    if by_age and square.labels and not step:
        step = step_of_labels(square.labels, numerals)
        grid.notes += [f"The labels were taken to be ages, {step:g} years apart."] if step else []
    return MatrixModel(A, labels=square.labels, time_step=step)


def _classes(edge: list[Cell], both: set[str]) -> int:
    """How many names come before one such as Total or N0; 0 if there is none."""
    for i, cell in enumerate(edge):
        if i > 1 and cell.text not in both and (is_remark(cell) or role(cell.text) == "count"):
            return i
    return 0


def _not_square(body: list[Row], columns: list[int]) -> ModelError:
    (short, long), top = sorted([len(body), len(columns)]), body[0].number
    first = Box(top, columns[0], body[short - 1].number, columns[short - 1])
    cause = "a matrix must be square"
    if short > 1 and long % short == 0:
        cause = f"a matrix must be square. They may be several ({long // short}), one after another"
    elif any(j not in row.cells for row in body for j in columns):
        cause += ", with every 0 written out"
    return ModelError(
        f"the numbers in {Box(top, columns[0], body[-1].number, columns[-1])} fill {len(body)} × "
        f"{len(columns)} cells, but {cause}. If a part of them is the matrix, name it, as in "
        f"{option('cells', first)}. {_TABLE}"
    )


def _refuse_a_stack(header: Row, body: list[Row]) -> None:
    """Matrices for several years or sites may share one header, and repeat its names."""
    classes = {cell.text for cell in header.cells.values() if not is_value(cell.text)}
    for j in list(body[0].cells)[:4]:
        names = [row.at(j).text for row in body]
        n = len(set(names))
        if 1 < n < len(names) and set(names) <= classes and names[n:] == names[:-n]:
            raise several("matrices", [Box(header.number, j, body[n - 1].number, j + n)])


def _block(grid: Grid) -> tuple[Row | None, list[Row]]:
    """The rows from the first to the last that is mostly numbers, and the one above them."""
    rows = grid.rows
    counts = [count_values(row) for row in rows]
    if not any(counts):
        raise ModelError("there are no numbers in this file. Give a matrix or a table.")
    most = max(counts)
    width = len(rows[counts.index(most)].cells)
    inside = [
        i
        for i, (row, count) in enumerate(zip(rows, counts, strict=True))
        if count and not is_remark(row.first)
        if 2 * count > len(row.cells)
        or count == most > 1
        or (count > 1 and len(row.cells) == width)
    ]
    if not inside:
        raise ModelError(f"there is no square matrix of numbers in this file. {_TABLE}")
    start, end = inside[0], inside[-1] + 1
    # A row with few numbers still belongs if a header above names it.
    for top in range(min(start + 1, 200)):
        names = {cell.text for cell in rows[top].cells.values() if not is_value(cell.text)}
        if len(names) > 1 and any(rows[i].first.text in names for i in inside[:2] if i > top):
            named = [i for i in range(top + 1, len(rows)) if rows[i].first.text in names]
            named = [i for i in named if not is_remark(rows[i].first)] or [start]
            start, end = min(start, named[0]), max(end, named[-1] + 1)
            break
    return rows[start - 1] if start else None, rows[start:end]


def _refuse_half_a_table(above: Row | None, body: list[Row]) -> None:
    """A table of three ages is square too; its headings give it away."""
    down = Row(0, {i: row.first for i, row in enumerate(body[:200])}, 0)
    for row in filter(None, (above, down)):
        found = headings(row) if len(row.cells) > 1 and not is_sentence(row) else []
        for heading in found:
            plain = heading.cell.told or not _STAGE.fullmatch(heading.cell.text)
            if heading.role not in DEATHS + BIRTHS or not plain:
                continue
            other, meaning = ("births", "mx") if heading.role in DEATHS else ("survival", "lx")
            meaning = {"survival": "fecundity", "fecundity": "survival"}.get(heading.role, meaning)
            known = {h.position for h in found if h.role not in ("count", "unknown")}
            others = (cell for j, cell in row.cells.items() if j not in known)
            rest = [cell for cell in others if not is_derived(cell.text)]
            advice = f"The table has no {other}: add a column {meaning}."
            if rest:
                advice = (
                    f"Not understood: {', '.join(cell.quoted for cell in rest[:8])}. If the table "
                    f"has no {other}, add a column; or name one, as in {say(rest[-1], meaning)}."
                )
            if other == "survival" and any(h.role == "count" for h in found):
                advice += " A census is not survivorship: the counts must follow one cohort."
            raise heading.cell.error(
                f"is {heading.cell.quoted}, but no heading for {other} was found. {advice}"
            )


def _refuse_unknown_table(across: list[Cell], first_column: list[str]) -> None:
    """A column of ages shows that this is a table, even if it is square by chance."""
    first, second = across[:2]
    aged = len(first.text) > 1 and role(first.text) == "age" != role(second.text)
    if aged or (len(across) > 2 and _counts_up(first_column)):
        raise first.error(
            f"is {first.quoted}, above ages or years, but {second.quoted} and the other headings "
            f"do not name survival and births. {_TABLE}"
        )


def _frame(
    above: Row | None, body: list[Row], doubts: list[str]
) -> tuple[Row | None, list[Row], list[int], int]:
    """The header, the rows and columns of numbers, and the column of labels (0 for none)."""
    filled = sorted({j for row in body for j in row.cells})
    numeric = {j for row in body for j, cell in row.cells.items() if is_value(cell.text)}
    columns = [j for j in filled if min(numeric) <= j <= max(numeric)]
    side = max((j for j in filled if j < columns[0]), default=0)
    if above and not side:  # labels on the right count only if the header has them too
        names = {cell.text for cell in above.cells.values()}
        right = (j for j in filled if j > columns[-1])
        side = next((j for j in right if all(row.at(j).text in names for row in body)), 0)
    dashes = all(not cell.text.strip("-–—") for cell in body[0].cells.values())
    if above and dashes and len(body) > 1 and len(body[0].cells) < len(body[1].cells):
        body = body[1:]  # a rule under the header
    if above and len(columns) == len(body) + 1 and is_remark(above.at(columns[-1])):
        columns.pop()  # totals

    # Labels may be numbers too. They are labels if both edges agree, or if they count.
    if len(body) > 2 and len(columns) > 1:
        top, rest = body[0], body[1:]
        down = [row.first.text for row in rest]
        across = [cell.text for cell in top.cells.values()]
        corner = across.pop(0) if len(across) == len(down) + 1 else ""
        agree = across == down and len(set(down)) == len(down)
        if (agree or (_counts_up(across) and _counts_up(down))) and not is_value(corner):
            side = rest[0].first.column
            inner = [j for j in columns if j > side and any(j in row.cells for row in rest)]
            return top, rest, inner, side
        if len(body) == len(columns) + 1 and _counts_up([top.at(j).text for j in columns]):
            doubt = f"Row {top.number} counts the columns, and was taken to be their labels."
            doubts += [] if side else [doubt]
            return top, rest, columns, side
    if above and not side and len(columns) > 2:
        down = [row.at(columns[0]).text for row in body]
        across = [cell.text for cell in above.cells.values()]
        blank_corner = len(across) == len(columns) - 1 or (
            not above.at(columns[0]).text and bool(above.at(columns[1]).text)
        )
        numbered = [re.sub(r"\D", "", name) for name in across[-len(down) :]] == down
        wide = len(columns) == len(body) + 1
        if (wide and down == across[-len(down) :]) or (
            _counts_up(down) and (blank_corner or (wide and numbered))
        ):
            return above, body, columns[1:], columns[0]
    return above, body, columns, side


def _counts_up(texts: list[str]) -> bool:
    """Whether the texts are 0, 1, 2, … or 1, 2, 3, …"""
    plain = [text.removesuffix(".0") for text in texts]
    return any(plain == [str(i + first) for i in range(len(texts))] for first in (0, 1))


def _column_names(
    header: Row | None, columns: list[int], delimiter: str, doubts: list[str]
) -> list[Cell]:
    """The cells that name the columns; none if the row above is only a title."""
    if header is None or is_sentence(header):
        return []
    cells = list(header.cells.values())
    if re.fullmatch(r"from\W+to", cells[0].text, re.IGNORECASE) and len(cells) > len(columns):
        doubts.append(
            f"The corner {cells[0].quoted} may mean that the matrix is transposed. It was read "
            "as written: from the class of a column to the class of a row."
        )
    if all(j in header.cells for j in columns) and delimiter != " ":
        return [header.at(j) for j in columns]
    fits = len(cells) - len(columns) in ((0, 1) if delimiter == " " and columns[0] > 1 else (0,))
    return cells[-len(columns) :] if fits else []


def _column_order(down: list[Cell], across: list[Cell]) -> list[int] | None:
    """The column of each row's class, if the edges have the same names in different orders."""
    rows, columns = ([cell.text.casefold() for cell in edge] for edge in (down, across))
    if rows == columns or sorted(rows) != sorted(columns):
        return None
    if len(set(rows)) < len(rows):
        raise down[0].error("begins names that repeat. Put rows and columns in the same order.")
    return [columns.index(name) for name in rows]


def _labels(down: list[Cell], across: list[Cell]) -> list[str] | None:
    for edge in down, across:
        names = [cell.text for cell in edge]
        numbered = _counts_up([re.sub(r"\D", "", name) for name in names])
        if all(names) and not (numbered and all(map(_AUTOMATIC.fullmatch, names))):
            return names
    return None


def _looks_transposed(A: Array) -> bool:
    """Whether births seem to run down the first column, or growth above the diagonal."""
    if A[1:, 0].max(initial=0) > 1 >= A[0, 1:].max(initial=0):
        return True

    def one_step_at_a_time(M: Array) -> bool:
        return not (np.triu(M, 1)[1:].any() or np.tril(M, -2).any())

    return one_step_at_a_time(A.T) and bool(A.diagonal(1).all()) and not one_step_at_a_time(A)
