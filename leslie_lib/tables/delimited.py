"""From text to a grid: find the character that separates the columns, and split at it."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator

from ..theory.models.errors import ModelError
from .brackets import IN_A_FIELD
from .grid import MAX_CELLS, MAX_ROWS, Grid, Row, limit
from .headings import find_header
from .numerals import count_numbers, is_number, is_value
from .table import turned

_DELIMITERS = "\t", ";", ",", "|", " "  # in order of preference
_RUN_TOGETHER = re.compile(r"[\d.%/]+(?:[\s;|,]+[\d.%/]+)+")
_SAMPLE = 20_000  # characters in which to compare them
_COMMENT = re.compile(r'\s*"?(?:#(?!N/A|[A-Z/0]+[!?])+|//|%\s)')  # but not #N/A or #DIV/0!
# A line drawn across a table, the types that R prints in a tibble, or Markdown's code fence.
_RULE = re.compile(r"(?=.*(?:---|===|___))[-=_+|: \t]+|(?: *<(?:dbl|int|chr|fct|lgl)>)+ *|```\w* *")
_WORDS = {
    " ": re.compile(r'"([^"]*)"|(\S+(?: %| \([^()]{1,40}\))?)'),
    "  ": re.compile(r'"([^"]*)"|(\S+(?: \S+)*)'),
}


def read_delimited(text: str) -> Grid:
    """Split text at the delimiter that it declares, or at the one that separates its numbers."""
    lines = text.rstrip(",;\t \n").split("\n", MAX_ROWS)
    limit("rows", len(lines), MAX_ROWS)
    declared = re.fullmatch(r'"?sep=([^"])"?[,;\s]*', lines[0], re.IGNORECASE)
    if declared:
        lines[0] = ""
    kept = ["" if _COMMENT.match(line) or _RULE.fullmatch(line) else line for line in lines]
    grid = _split(kept, declared[1] if declared else _best_delimiter(kept))

    # numpy.savetxt writes its header as a comment, directly above the numbers.
    above = grid.rows[0].number - 2 if grid.rows else -1
    if above >= 0 and not find_header(grid.rows):
        kept[above] = _COMMENT.sub("", lines[above], count=1)
        if find_header(_split([kept[above]], grid.delimiter).rows):
            return _split(kept, grid.delimiter)
    return grid


def _best_delimiter(lines: list[str]) -> str:
    """The first that cuts most lines cleanly. Spaces come last: they occur in labels too."""
    sample = "\n".join(filter(None, lines))[:_SAMPLE].split("\n")
    if field := next(filter(None, map(IN_A_FIELD.match, sample)), None):
        return field[1] or field[2]
    rows = {d: _split(sample, d, strict=False).rows for d in (*_DELIMITERS, "  ")}
    headed = [d for d in _DELIMITERS[:-1] if _heads_numbers(rows[d])]
    clean = {d: sum(map(_is_clean, rows[d])) for d in headed or _DELIMITERS}
    if most := max(clean.values()):
        best = next(d for d in clean if 2 * clean[d] > most)
    else:
        best = max(
            clean, key=lambda d: (bool(find_header(rows[d])), sum(map(count_numbers, rows[d])))
        )
    return "  " if best == " " and _fits(rows["  "]) and not _fits(rows[" "]) else best


def _heads_numbers(rows: list[Row]) -> bool:
    """Whether there are headings, along a row or down a column, with numbers after them."""
    if header := find_header(rows):
        return any(count_numbers(row) for row in rows if row.number > header.number)
    return find_header(turned([row for row in rows if count_numbers(row)])[:1]) is not None


def _is_clean(row: Row) -> bool:
    """Whether a row has several numbers, and none still joined by some other delimiter."""
    texts = (cell.text for cell in row.cells.values())
    return count_numbers(row) > 1 and not any(
        _RUN_TOGETHER.fullmatch(t) and not is_number(t) for t in texts
    )


def _fits(rows: list[Row]) -> bool:
    """Whether the rows of numbers are as long as their header, or make a square."""
    data = [row for row in rows if _is_clean(row)]
    if header := find_header(rows):
        return any(row.length == header.length for row in data if row.number > header.number)
    return any(count == times for count, times in Counter(map(count_numbers, data)).items())


def _split(lines: list[str], delimiter: str, *, strict: bool = True) -> Grid:
    grid = Grid(delimiter[0])
    if delimiter in _WORDS:
        for number, line in enumerate(lines, 1):
            grid.add(number, _words(line, _WORDS[delimiter]))
    else:
        limit("cells", sum(line.count(delimiter) for line in lines), 5 * MAX_CELLS)
        for number, fields in _records(lines, delimiter, strict):
            grid.add(number, fields)
    return grid


def _records(lines: list[str], delimiter: str, strict: bool) -> Iterator[tuple[int, list[str]]]:
    """Each record with the line that it starts on; a quoted cell may hold line breaks."""
    end = "\0"  # a line that only an unclosed quotation can swallow
    source = (line + "\n" for line in [*lines, end])
    reader, number = csv.reader(source, delimiter=delimiter, skipinitialspace=True), 1
    try:
        for fields in reader:
            if fields == [end]:
                return
            if reader.line_num <= len(lines):
                yield number, fields
                number = reader.line_num + 1
    except csv.Error:
        pass
    if strict:
        raise ModelError(
            f"row {number} has a cell that is endless, or far too long. "
            'Look for a " that is never closed.'
        )


def _words(line: str, pattern: re.Pattern[str]) -> list[str]:
    """Split at spaces, keeping a label of several words in one piece."""
    found = itertools.islice(pattern.finditer(line.split(" # ")[0]), MAX_CELLS + 1)
    words = [word[1] or word[2] or "" for word in found]
    limit("cells", len(words), MAX_CELLS)
    start = next((i for i, word in enumerate(words) if is_value(word)), 0)
    return [" ".join(words[:start]), *words[start:]] if start > 1 and '"' not in line else words
