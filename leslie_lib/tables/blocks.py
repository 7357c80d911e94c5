"""Find the model on a sheet that may hold other things too: a title, a start, a projection.

A table is known by its headings. What remains is cut into islands of numbers, and a matrix is
an island that is square. A table outranks a matrix. Between two of a kind there is no guessing.
"""

import contextlib
import itertools
import math
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..theory.models.checks import warn
from ..theory.models.errors import ModelError
from .grid import LISTED, Box, Cell, Grid, cells_of, is_remark, option, several
from .headings import role
from .matrix import Square, find_square
from .numerals import count_values, is_value, roughly
from .table import Table, find_table, table_block

_NAMED = 3  # the strongest evidence
_DERIVED = re.compile(r"\W*(sensitivit|elasticit)\w*( matrix)?\W*", re.IGNORECASE)


class Block(NamedTuple):
    """A part of the sheet that may be the model. ``content`` is None for a faulty matrix."""

    box: Box
    grid: Grid
    content: Table | Square | None


def find_model(grid: Grid, growth: Callable[[Block], float]) -> Block:
    """The one model on a sheet. ``growth`` gives a block's λ, or NaN if it cannot be read."""
    tables, rest = _tables(grid)
    if not tables:
        return _matrix(grid)
    matrices = [block for block in _matrices(rest, islands(rest)) if _evidence(block) > 1]
    # Two named numbers, survival and fecundity, are no rival to anything else.
    longer = [t for t in tables if isinstance(t.content, Table) and t.content.rows[1:]]
    tables = longer if longer or matrices else tables
    found = tables + matrices
    if len(tables) != 1 < len(found):
        raise _several(grid, found)
    rate = growth(found[0]) if found[1:] else math.nan
    for block in found[1:]:  # a matrix built from the table says nothing new
        if not math.isclose(other := growth(block), rate, rel_tol=2e-3):
            gives = "" if math.isnan(other) else f" gives λ = {other:.5g}"
            warn(
                f"The table in {found[0].box} was read, and gives λ = {rate:.5g}. There is also a "
                f"matrix in {block.box}: {option('cells', block.box)}{gives}."
            )
    return found[0]


def _tables(grid: Grid) -> tuple[list[Block], Grid]:
    """The tables with headings for survival and births, and the rest of the sheet."""
    found: list[Block] = []
    while len(found) < LISTED:
        part = table_block(grid)
        try:
            table = find_table(part)
        except ModelError:  # headings with nothing under them
            if not found:
                raise
            break
        if not table:
            break
        box = Box.around(cells_of([table.header, *table.rows]))
        first = table.rows[0]  # a title or a note may read like a header too
        follows = first.number - table.header.number < 3
        if not found or (follows and count_values(first)):
            found.append(Block(box, part, table))
        grid = grid.without(box)
    return found, grid


def _matrix(grid: Grid) -> Block:
    """All the numbers on the sheet, if they make a square; or else the one island that does."""
    whole, part = None, grid.without()
    with contextlib.suppress(ModelError):
        square = find_square(part)
        whole = Block(square.box, part, square)
    if whole and square.named_twice:
        return whole
    if whole and all(is_value(cell.text) for cell in square.entries):
        n = len(square.cells)
        if whole.box.shape == (n, n):
            return whole
        inner = [b for b in _matrices(grid, islands(grid)) if _evidence(b)]
        if len(inner) == 1:
            raise _several(grid, [*inner, whole._replace(box=grid.box)])
        if inner:
            warn(
                f"The blocks in {whole.box} were read as one matrix. If they are several, choose "
                f"one, as in {option('cells', inner[0].box)}."
            )
        return whole

    parts = islands(grid)
    found = list(_matrices(grid, parts)) if len(parts) > 1 else []
    if not found or (whole and max(map(_evidence, found)) < 2):
        return Block(grid.box, grid, None)
    if any(_evidence(block) == _NAMED for block in found):
        found = [block for block in found if _evidence(block) > 1 or not block.content]
    if len(found) > 1:
        raise _several(grid, found)
    (block,) = found
    others = any(_has_rates(part) and not block.box.holds(part[0]) for part in parts)
    advice = f"If it is, {option('cells', block.box)} says so."
    if block.content and _evidence(block) <= others:
        raise ModelError(f"of several blocks of numbers, {block.box} may be the matrix. {advice}")
    if block.content and others and _evidence(block) < _NAMED:
        warn(f"Of several blocks of rates, {block.box} was taken to be the matrix. {advice}")
    return block


def islands(grid: Grid) -> list[list[Cell]]:
    """The groups of numbers that touch, at a side or a corner."""
    left = {(c.row, c.column): c for c in cells_of(grid.rows) if is_value(c.text)}
    around = list(itertools.product((-1, 0, 1), repeat=2))
    found = []
    for place in list(left):
        island = [left.pop(place)] if place in left else []
        for cell in island:  # which grows as it is read
            near = ((cell.row + i, cell.column + j) for i, j in around)
            island.extend(left.pop(other) for other in near if other in left)
        found += [island] if island else []
    return found


def _matrices(grid: Grid, parts: list[list[Cell]]) -> Iterator[Block]:
    """The islands that are matrices, or so nearly that they may have been meant as one."""
    blocks = (_candidate(grid, island) for island in parts if len(island) > 2)
    return itertools.islice(filter(None, blocks), LISTED)


def _candidate(grid: Grid, island: list[Cell]) -> Block | None:
    """An island with the labels on its edges, unless it holds counts, years or sensitivities."""
    top, left, bottom, right = inner = Box.around(island)
    if min(inner.shape) < 2 or not any(roughly(cell.text) < 1 for cell in island):
        return None
    while name := grid.at(top - 1, right + 1).text:  # a class may be set apart, or left empty
        below = [i for i in range(bottom + 1, bottom + 4) if grid.at(i, left - 1).text == name]
        if not below:
            break
        bottom, right = below[0], right + 1
    above = any(grid.at(top - 1, j).text for j in range(left - 1, right + 1))
    side = any(grid.at(i, left - 1).text for i in range(top, bottom + 1))
    box = Box(top - above, left - side, bottom, right)
    if _DERIVED.fullmatch(_title(grid, box)):
        return None
    if 2 * len(island) >= math.prod(inner.shape):
        part = grid.within(box)
        with contextlib.suppress(ModelError):
            if table := find_table(part):
                return Block(box, part, table)
            square = find_square(part)
            after = grid.at(square.box.bottom + 1, square.box.left - 1)
            if square.box.bottom < bottom and not (is_remark(after) or role(after.text)):
                return Block(box, grid, None)  # a row with few numbers was taken for a note
            cells = square.entries
            years = [cell.text for cell in square.cells[0]] == [*map(str, range(len(square.cells)))]
            rates = _has_rates(cells) or (not years and any(roughly(c.text) == 0 for c in cells))
            return Block(box, part, square) if rates and not _is_timed(cells) else None
    nearly = abs(inner.shape[0] - inner.shape[1]) <= 2 and _has_rates(island)
    gaps = len(island) < math.prod(inner.shape) or any(roughly(c.text) == 0 for c in island)
    return Block(box, grid, None) if nearly and gaps and not _is_timed(island) else None


def _has_rates(cells: list[Cell]) -> bool:
    """Whether many of the numbers are fractions, as chances are, and they are not a projection."""
    values = [x for cell in cells if (x := roughly(cell.text)) > 0]
    return 3 * sum(x < 1 for x in values) >= len(values) > 1 and not _is_timed(cells)


def _is_timed(cells: list[Cell]) -> bool:
    """Whether the first column, or a long first row, counts off years or ages."""
    box, cells = Box.around(cells), sorted(cells, key=lambda cell: (cell.row, cell.column))
    down = [roughly(cell.text) for cell in cells if cell.column == box.left]
    along = [roughly(cell.text) for cell in cells if cell.row == box.top]
    for line in down, along if len(along) != len(down) or len(along) > 4 else []:
        steps = {b - a for a, b in itertools.pairwise(line)}
        if len(line) > 2 and len(steps) == 1 and (step := steps.pop()) >= 1 and step.is_integer():
            return line is down or abs(len(along) - len(down)) > 1
    return False


def _evidence(block: Block) -> int:
    """How surely a block is a model.

    0: not a life cycle; 1: some move up, and some are born or go back; 2: it also has the zeros
    and fractions of one; 3: its headings say so, or both its edges name the same classes.
    """
    if not isinstance(square := block.content, Square):
        return _NAMED if square else 0
    if square.named_twice:
        return _NAMED
    A = np.array([[roughly(cell.text) for cell in row] for row in square.cells])
    if not (np.tril(A, -1).any() and np.triu(A, 1).any()):
        return 0
    return 1 + (not A.all() and _has_rates(square.entries))


def _title(grid: Grid, box: Box) -> str:
    """The words that stand alone in the first row of a block, or just above it."""
    for i in box.top, box.top - 1:
        texts = [text for j in range(box.left, box.left + 3) if (text := grid.at(i, j).text)]
        if len(texts) == 1 and not is_value(texts[0]):
            return texts[0]
    return ""


def _several(grid: Grid, found: list[Block]) -> ModelError:
    titles = (_title(grid, block.box)[:30] for block in found)
    names = [f"{b.box} {t!r}" if t else b.box for b, t in zip(found, titles, strict=True)]
    return several("blocks that could be the model", names)
