"""A table's model, with an account of every column and of what else the table could mean."""

import itertools
import re

import numpy as np

from ..theory.analyses.growth import growth_rate
from ..theory.models.checks import Array, warn
from ..theory.models.errors import ModelError
from ..theory.models.leslie import Leslie
from ..theory.models.life_table import Census
from ..theory.models.stages import MatrixModel
from .ages import is_age
from .columns import Columns
from .grid import Grid, letters, option, quietly
from .headings import BIRTHS, DEATHS, YEARS, Heading, is_derived, named, role, say
from .numerals import is_number
from .person_years import birth_flow_model
from .schedule import age_model
from .stages import stage_model
from .table import Table

# Words in a heading which suggest that its column belongs in the model.
_MATTERS = re.compile(
    r"\bages?\b|durat|matur|grow|transi|stay|stasis|sex|breed|litter|clutch", re.I
)
_TIMING = {
    "maturation": "the share of survivors that moves up",
    "from": "the age at which each begins",
    "duration": "the steps that each lasts",
}
_RANGE = re.compile(r"\d ?(?:[-–]|to) ?\d")


def read_table(
    table: Table, grid: Grid, decimal: str | None, census: Census, step: float | None
) -> tuple[Leslie | MatrixModel, str, list[float] | None]:
    """The model, the name of its layout, and the counts if the table has a census."""

    def build(s: Columns) -> tuple[Leslie | MatrixModel, str]:
        if s.deaths.role == "person-years" and s.births.role != "top-row":
            return birth_flow_model(s, step), "person_years"
        if stages := stage_model(s, step):
            return stages, "stages"
        return age_model(s, census, step), "life_table" if s.is_life_table else "rates"

    s = Columns(table, grid, decimal)
    model, layout = build(s)
    _question_the_unused(s, layout)
    if layout == "rates":
        _question_n(s)
    start = _start(s, model.n_classes)
    for name, among in ("used", s.used), ("not used", _unused(s)):
        cells = [s.table.header.at(j) for j in sorted(among)]
        names = [cell.quoted if cell.text else letters(cell.column) for cell in cells[:30]]
        more = f" and {len(cells) - 30:,} more" if len(cells) > 30 else ""
        s.notes += [f"Columns {name}: {', '.join(names)}{more}."] if names else []
    for taken, others in s.doubts[:8]:
        sentences = [f"{taken} That gives λ = {growth_rate(model):.5g}."]
        for condition, told in others:
            way = option("columns", ",".join(f"{named(h.cell)}={r}" for h, r in told.items()))
            try:
                with quietly():
                    other, _ = build(Columns(s.table.told(told), Grid(grid.delimiter), decimal))
                sentences.append(f"{condition}, {way} gives λ = {growth_rate(other):.5g}.")
            except ModelError:
                sentences.append(f"{condition}, give {way}.")
        warn(" ".join(sentences))
    return model, layout, start


def _start(s: Columns, n: int) -> list[float] | None:
    for heading in s.table.every("count"):
        counts = s.peek(heading)
        if len(counts) == n and np.all(counts >= 0) and counts.any():
            s.column(heading)
            s.notes.append(f"The starting counts are the column {heading.cell.quoted}.")
            return [float(count) for count in counts]
    return None


def _could_be_steps(x: Array) -> bool:
    return bool(np.all((x >= 1) & (x < 200) & (x % 1 == 0)))


def _question_n(s: Columns) -> None:
    """A small n usually counts individuals, but to demographers it is the width of a class."""
    aged = s.age and s.age.role == "age" and s.ages
    for heading in () if aged else s.table.every("count"):
        x, (symbol, *unit) = s.peek(heading), heading.words or [""]
        width = heading.cell.text == "n" or (symbol == "n" and not YEARS.keys().isdisjoint(unit))
        if width and _could_be_steps(x[:-1]) and np.any(x > 1):  # the last may have no end
            s.doubt(
                f"The column {heading.cell.quoted} was taken to count individuals, as "
                f"{say(heading.cell, 'count')} would confirm: every class lasts one step.",
                (f"If it is {_TIMING['duration']}", {heading: "duration"}),
            )


def _unused(s: Columns) -> set[int]:
    """The columns left out that hold numbers, or that should."""
    cells = (pair for row in s.table.rows for pair in row.cells.items() if pair[0] not in s.used)
    timed = {heading.position for heading in s.table.every("duration", "maturation")}
    return {j for j, cell in cells if j in timed or is_number(cell.text) or is_age(cell.text)}


def _question_the_unused(s: Columns, layout: str) -> None:
    """Doubt the reading for each column left out that may say how long the classes last."""
    for heading in s.table.every("class", "age") if layout == "rates" and not s.ages else ():
        cells = s.table.column(heading)
        if "size" not in heading.words and any(_RANGE.search(cell.text) for cell in cells):
            s.doubt(
                f"The classes under {heading.cell.quoted} are ranges, but each lasts one step.",
                ("If they are ages, and the rates are yearly", {heading: "age-range"}),
            )
    harmless = ["class", "ignore", *DEATHS, *BIRTHS] + ["age"] * bool(layout != "rates" or s.ages)
    left = sorted(_unused(s) - {h.position for h in s.table.every(*harmless)})[:30]
    columns = [Heading("unknown", s.table.header.at(j)._replace(told=""), j) for j in left]
    values = {heading: s.peek(heading) for heading in columns}
    for low, high in itertools.pairwise(columns if s.by_step and layout != "stages" else []):
        widths, slack = values[high] - values[low], values[low][1:] - values[high][:-1]
        if np.all(widths[:-1] >= 0) and np.any(widths > 1) and set(slack) in ({0}, {1}):
            s.doubt(
                f"The columns {named(low.cell)!r} and {named(high.cell)!r} were not used: every "
                "class lasts one step.",
                ("If they bound the ages of each", {low: "from", high: "to"}),
            )
            return
    for heading in columns:
        text, name, x = heading.cell.text, named(heading.cell), values[heading]
        unclear = s.by_step and role(text) == "unknown"
        onsets = x[0] == 0 and np.all(np.diff(x) > 0)
        steps = layout == "rates" and not s.ages and _could_be_steps(x)
        counted = role(text) == "count" and not onsets
        derived = (is_derived(text) or text.lower() in ("year", "date")) and not (steps or unclear)
        if counted or derived or (not text and heading.position < max(s.used)):
            continue
        if layout == "rates":  # whose classes may be stages, under any heading
            share = 0 < np.nan_to_num(x).max() <= 1
            meaning = "maturation" if share else "from" if onsets else "duration"
            taken = f"The column {name!r} was not used: every class lasts one step."
            s.doubt(taken, (f"If it is {_TIMING[meaning]}", {heading: meaning}))
        elif unclear or _MATTERS.search(text):
            warn(f"The column {name!r} was not used. --columns can say what it holds.")
