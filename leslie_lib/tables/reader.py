"""`read_model`: the way from a path to a model."""

import contextlib
import math
import re
from collections.abc import Mapping
from typing import Literal, NamedTuple

from ..theory.analyses.growth import growth_rate
from ..theory.models.checks import warn
from ..theory.models.errors import ModelError
from ..theory.models.leslie import Leslie
from ..theory.models.life_table import Census
from ..theory.models.stages import MatrixModel
from .account import read_table
from .blocks import Block, find_model
from .brackets import Bracketed, brackets_in_a_cell, read_brackets
from .decoding import decode
from .delimited import read_delimited
from .entries import find_entries
from .grid import MAX_BYTES, MAX_ROWS, Box, Grid, limit, option, quietly
from .headings import find_header
from .matrix import Square, find_square, read_matrix
from .numerals import roughly
from .options import Options, tell
from .pasted import plain
from .source import Source, contents, name_of
from .start import account_for_the_rest
from .table import Table
from .workbook import read_workbook, unsplit_text

_RAMAS = re.compile(r"\s*(?:Metapopulation|RAMAS|Stage|EcoLab)[\w /]* (?:input|data) file", re.I)


class Reading(NamedTuple):
    """A model, with an account of how its file was understood."""

    model: Leslie | MatrixModel
    layout: str  # "matrix", "rates", "life_table", "stages" or "person_years"
    census: Census | None
    notes: list[str]
    start: list[float] | None = None


def read_model(
    path: Source,
    census: Census | None = None,
    *,
    time_step: float | None = None,
    sheet: str | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    cells: str | None = None,
    columns: str | Mapping[str, str] | None = None,
) -> Leslie | MatrixModel:
    """Read a model from a CSV, TSV, text or .xlsx file, or from a DataFrame.

    The file holds one of these, perhaps among titles, notes and other blocks of numbers:

    - a square **matrix**, with or without labels, in brackets, or as a list of transitions;
    - a **table of rates** with columns for fecundity and survival, and usually age. If the
      last survival is positive the last class is open;
    - a **life table** with columns x, lx and mx, which goes through `from_life_table`;
    - a **table of stages**, with their durations or maturation, which goes through `from_stages`;
    - **person-years** nLx with yearly births nFx, for births that come all year round.

    Parameters
    ----------
    path : str, path, open file or DataFrame
    census : {"before", "after"}, optional
        For a life table: count just before breeding (the default) or just after.
    time_step : float, optional
        The length of a step in years, in place of what the file's ages suggest.
    sheet : str, optional
        The name of a workbook's sheet. Needed only if several hold tables.
    decimal : {".", ","}, optional
        The decimal mark. Needed only if the file leaves a number such as 1,250 in doubt.
    encoding : str, optional
        Needed only if labels come out wrong from text that is not Unicode.
    cells : str, optional
        The range to read, such as "B2:E5". Needed only if several blocks could be the model.
    columns : str or dict, optional
        What columns hold, by heading or by letter: "S=lx,C=mx" or ``{"S": "lx", "C": "mx"}``.

    Returns
    -------
    MatrixModel for a matrix or stages, Leslie for a table of ages

    Raises
    ------
    ModelError
        If anything is wrong, missing or ambiguous; the message gives the row and column.
        Also past 25 MB, 200,000 rows, or 1,000 classes in a matrix.
    OSError
        If the file cannot be opened.

    Warns
    -----
    ModelWarning
        If the file is usable but suspicious, such as a matrix that looks transposed.

    Examples
    --------
    >>> import io
    >>> read_model(io.StringIO("Eggs;Survival\\n0;40%\\n3;0,3\\n1;"), columns="Eggs=fecundity")
    Leslie(fecundity=[0, 3, 1], survival=[0.4, 0.3])
    """
    try:
        return read(
            path, Options(census, time_step, sheet, decimal, encoding, cells, columns)
        ).model
    except ModelError as error:
        if shown := re.search(r'--(cells|columns) ("[^"]*")', str(error)):
            raise ModelError(f"{error} In Python, write {shown[1]}={shown[2]}.") from None
        raise


def read(path: Source, options: Options) -> Reading:
    """`read_model`, with the account that ``leslie analyze`` prints."""
    where, notes = name_of(path), list[str]()
    try:
        data = contents(path)
        limit("bytes", len(data), MAX_BYTES)
        if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
            name, grid = read_workbook(data, options.sheet)
            where += f", sheet {name!r}"
            notes += [f"The sheet read was {name!r}.", *grid.notes]
            text = unsplit_text(grid)
            reading = _read_text(text, options) if text else _read_grid(grid, options)
        elif options.sheet is not None:
            raise ModelError("a sheet was asked for, but this file is not an .xlsx workbook.")
        elif isinstance(data, str):
            reading = _read_text(decode(data.encode(errors="replace"), "utf-8", notes), options)
        else:
            reading = _read_text(decode(data, options.encoding, notes), options)
    except ModelError as error:
        raise ModelError(f"{where}: {error}") from None
    if options.census and not reading.census:
        warn("census has no effect: only a life table needs it, and this file is not one.")
    return reading._replace(notes=notes + reading.notes)


def _read_text(text: str, options: Options) -> Reading:
    """Text is a matrix in brackets, or else is split into a grid."""
    if not text.strip():
        raise ModelError("this file is empty.")
    if _RAMAS.match(text) and not options.cells:
        raise ModelError(
            "this is a RAMAS file, which holds a whole simulation. Copy its stage matrix to a file "
            f"of its own, or name its lines and columns, as in {option('cells', 'A60:D63')}."
        )
    if not any(bracket in text for bracket in "[({"):  # refuse before the work of unwrapping
        limit("rows", text.rstrip(",;\t \n").count("\n") + 1, MAX_ROWS)
    text = plain(text)
    top, _, bottom, right = options.cells[0] if options.cells else Box(1, 1, len(text), 1)
    lines = "\n".join(line * (i >= top) for i, line in enumerate(text.split("\n")[:bottom], 1))
    if right == 1 and (inside := read_brackets(lines)):
        return _bracketed(inside, options)
    return _read_grid(read_delimited(text), options)


def _bracketed(inside: Bracketed, options: Options) -> Reading:
    if options.columns:
        raise ModelError("columns is for a table, but this is a matrix in brackets.")
    square, counts = inside
    start = [roughly(cell.text) for cell in counts]
    model = read_matrix(square, Grid(), ".", options.step)
    if all(count >= 0 for count in start) and any(count > 1 for count in start):
        notes = [f"The starting counts are on line {counts[0].row}."]
        return Reading(model, "matrix", None, notes, start)
    return Reading(model, "matrix", None, [f"Numbers not used: line {c.row}." for c in counts[:1]])


def _read_grid(sheet: Grid, options: Options) -> Reading:
    """Find the model among the cells, read it, and account for the other numbers."""
    grid = sheet.within(*options.cells) if options.cells else sheet.without()
    if not grid.rows:
        raise ModelError(f"there are no numbers in this {'range' if options.cells else 'file'}.")
    tell(grid, options.columns)
    if not find_header(grid.rows):
        if inside := brackets_in_a_cell(grid):
            return _bracketed(inside, options)
        if square := find_entries(grid):
            return _read_block(Block(grid.box, grid, square), options)

    def growth(block: Block) -> float:
        with contextlib.suppress(ModelError), quietly():
            trial = block._replace(grid=Grid(grid.delimiter))
            return float(growth_rate(_read_block(trial, options).model))
        return math.nan

    block = find_model(grid, growth)
    if block.content is None:  # reading it will name its fault
        part = block.grid.within(block.box)
        square = find_square(part)
        if block.box != grid.box and square.box.bottom < block.box.bottom:
            raise ModelError(f"the matrix in {block.box} has empty cells. Write out every 0.")
        block = Block(block.box, part, square)
    if options.columns and not isinstance(block.content, Table):
        raise ModelError("columns must name a column for survival and one for births.")
    reading = _read_block(block, options)
    start = account_for_the_rest(sheet, block, reading.model.labels, reading.start, options.decimal)
    return reading._replace(start=start)


def _read_block(block: Block, options: Options) -> Reading:
    grid, step, decimal = block.grid, options.step, options.decimal
    if isinstance(block.content, Square):
        return Reading(read_matrix(block.content, grid, decimal, step), "matrix", None, grid.notes)
    assert block.content
    census = options.census or "before"
    model, layout, start = read_table(block.content, grid, decimal, census, step)
    return Reading(model, layout, census if layout == "life_table" else None, grid.notes, start)
