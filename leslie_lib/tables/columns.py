"""Which columns of a table hold its deaths and its births: by their headings, then by numbers."""

import contextlib
import functools
import math

import numpy as np

from ..theory.models.checks import Array, warn
from ..theory.models.errors import ModelError
from ..theory.models.life_table import ROUNDING
from .ages import Ages, is_open, read_ages
from .grid import Cell, Grid, cells_of
from .headings import BIRTHS, Heading, say
from .numerals import Numerals, is_missing, is_number, roughly
from .table import Table, without_notes

_BY_STEP = "survival", "survival-into"
_YEARLY = "birth-rate", "daughter-rate"
#: Another reading: the condition under which it is right, and what some columns then hold.
Other = tuple[str, dict[Heading, str]]


class Columns:
    """The three columns that make the model: ages, deaths in some form, and births.

    It also gathers what `account` reports: the positions of the columns ``used``, the ``notes``
    and the ``doubts``. Deaths are ``by_step`` if they are chances, and not numbers alive.
    """

    def __init__(self, table: Table, grid: Grid, decimal: str | None) -> None:
        self.notes = grid.notes
        self.used: set[int] = set()
        self.doubts: list[tuple[str, tuple[Other, ...]]] = []
        self.age = table.heading("age", "class", "age-range")
        self.deaths, self.births = _chosen(table)
        self.table = without_notes(table, self.age, [self.deaths, self.births], grid)
        self.numerals = Numerals(grid, cells_of(self.table.rows), decimal)
        _cross_check(self)
        self.names = self.column(self.age) if self.age else []
        self.open = bool(self.names) and is_open(self.names[-1].text)
        self.by_step = self.deaths.role not in ("lx", "nx", "person-years")
        self.is_life_table = self.births.role in (("mx",) if self.by_step else ("mx", "fecundity"))

    @functools.cached_property
    def ages(self) -> Ages | None:
        """The ages, or None if the classes have names."""
        return read_ages(self.age, self.names, self.numerals) if self.age else None

    def column(self, heading: Heading) -> list[Cell]:
        """The cells under a heading, which from now on counts as used."""
        self.used.add(heading.position)
        return self.table.column(heading)

    def numbers(self, heading: Heading, what: str, cells: list[Cell] | None = None) -> Array:
        """The numbers in a column, none of which may be missing."""
        percent, cells = heading.percent, cells or self.column(heading)
        return np.array([self.numerals.read(cell, what, percent=percent) for cell in cells])

    def peek(self, heading: Heading) -> Array:
        """A column that is only consulted, with NaN for whatever is not a number."""
        values, percent = np.full(len(self.table.rows), math.nan), heading.percent
        for i, cell in enumerate(self.table.column(heading)):
            if is_number(cell.text):
                with contextlib.suppress(ModelError):
                    values[i] = self.numerals.read(cell, "", percent=percent)
        return values

    def chances(self, heading: Heading, *, first: str = "", last: str = "") -> Array:
        """A column of probabilities, in which ``first`` and ``last`` stand for missing ends."""
        cells = self.column(heading)
        for end, text in (0, first), (-1, last):
            if text and is_missing(cells[end].text):
                cells[end] = cells[end]._replace(text=text)
        P = self.numbers(heading, "a survival", cells)
        for i in np.flatnonzero(P > 1 + ROUNDING)[:1]:
            raise cells[i].error(
                f"is {cells[i].quoted}, but {heading.cell.quoted} was read as a chance, between 0 "
                "and 1. For a percentage, put % in the cell or the heading; for the number alive, "
                f"give {say(heading.cell, 'lx')}."
            )
        if heading.percent and 0 < P.max() <= 0.01 and not any("%" in cell.text for cell in cells):
            warn(f"The heading {heading.cell.quoted} says percent, so no survival is above 1%.")
        return np.maximum(1 - P, 0) if heading.role == "mortality" else np.minimum(P, 1)

    def doubt(self, taken: str, *others: Other) -> None:
        """Record which convention was taken, to be told with the λ of the others that fit."""
        if not any(heading.cell.told for _, told in others for heading in told):
            self.doubts.append((taken, others))


def _chosen(table: Table) -> tuple[Heading, Heading]:
    """The columns of deaths and of births, where the headings leave no doubt about them."""
    births = table.heading(*BIRTHS)
    assert births  # or this would not be a table
    lived = [h for h in table.every("lx") if h.lived]
    if births.role in _YEARLY and not births.cell.told and (other := table.heading(*BIRTHS[2:])):
        # Yearly births give way to a finished top row, and are no use without person-years.
        years = [h for h in lived if not _is_radix(roughly(table.column(h)[0].text))]
        finished = other.role != "mx" and table.every("survival")
        if finished or not (years or table.every("person-years")):
            warn(f"The births were read from {other.cell.quoted}, not {births.cell.quoted}.")
            births = other
    order = ["lx", "nx", *_BY_STEP] if births.role == "mx" else [*_BY_STEP, "lx", "nx"]
    order.insert(0 if births.role in _YEARLY else len(order), "person-years")
    deaths = table.heading(*order, "stasis", "mortality")
    assert deaths
    unsure = (deaths.role, births.role) == ("survival", "fecundity") and not deaths.cell.told
    if unsure and (lx := table.heading("lx")):
        raise lx.cell.error(
            f"is {lx.cell.quoted}, beside {deaths.cell.quoted}, so {births.cell.quoted} could be "
            f"birth rates or the top row of a matrix. For birth rates call it mx, or give "
            f"{say(births.cell, 'mx')}; for a top row, give {say(births.cell, 'top-row')}."
        )
    if births.role in _YEARLY and deaths.role != "person-years":
        if not lived:
            raise births.cell.error(
                f"is {births.cell.quoted}, births per year, which need the person-years lived in "
                f"each class: a column nLx. If they are daughters per step, give "
                f"{say(births.cell, 'mx')}."
            )
        deaths = lived[0]._replace(role="person-years")
    elif deaths in lived:  # Lx may be years lived; nx cannot
        deaths = table.heading("nx") or deaths
    if {"male", "males"} & set(deaths.words) and not {"female", "females"} & set(deaths.words):
        warn(f"The column {deaths.cell.quoted} was used, but the model follows females.")
    dated = any(cell.text.lower() in ("year", "date") for cell in table.header.cells.values())
    if dated and not table.heading("age", "class"):
        warn("The table has years but no ages. Its rows were read as age classes, youngest first.")
    for heading in (births, deaths) if deaths.role in ("survival", "mortality") else (births,):
        words = "".join(heading.words)
        if "‰" in heading.cell.text or "per10" in words or "perthousand" in words:
            raise heading.cell.error(f"is {heading.cell.quoted}. Give the rate for one female.")
    return deaths, births


def _cross_check(s: Columns) -> None:
    """Compare the columns that should repeat each other, and settle the column of deaths."""
    table, deaths, births = s.table, s.deaths, s.births
    _refuse_death_rates(s)
    settled = deaths.cell.told or deaths.role == "person-years" or births.role == "top-row"
    if settled or len(table.rows) < 3:
        return
    if deaths.role == "lx" and deaths.lived and _is_person_years(s):
        s.deaths = deaths._replace(role="person-years")
        return
    for px in table.every("survival")[:1]:
        P = s.peek(px)
        for alive in table.every("lx", "nx", "count") if px == deaths else [deaths]:
            n, pair = s.peek(alive), f"The columns {alive.cell.quoted} and {px.cell.quoted}"
            whole = n[0] > 1 and np.all(n[np.isfinite(n)] % 1 == 0)
            slack = (1 if whole else 0.011 * n[0]) + 0.006 * n[:-1]
            if not n[0] > 0 or np.isfinite(P).sum() < 2 or _near(n[:-1] * P[:-1], n[1:], slack):
                continue
            if _near(P / (P[0] or 1), n / n[0], 0.006):
                if px == deaths and P[0] == 1 and np.isfinite(n).all():
                    s.notes.append(f"{pair} are in proportion, so both are survival from birth.")
                    s.table, s.deaths = table.told({alive: "ignore"}), px._replace(role="lx")
                    return
            elif px == deaths or np.any(P > 1) or _near(n[:-1] * P[1:], n[1:], slack):
                continue
            elif alive.role == "nx":
                taken = f"{pair} disagree, so the first was taken to be a census."
                s.doubt(taken, ("If it follows one cohort", {alive: "lx"}))
                s.table, s.deaths = table.told({alive: "count"}), px
            else:
                taken = f"{pair} disagree, and the first was used."
                s.doubt(taken, ("If the second is right", {px: "survival"}))


def _near(a: Array, b: Array, slack: Array | float) -> bool:
    """Whether two columns agree wherever both have numbers."""
    return not np.any(np.abs(a - b) > slack)


def _is_radix(number: float) -> bool:
    return number > 0 and math.log10(number).is_integer()


def _is_person_years(s: Columns) -> bool:
    """Whether Lx begins as the years lived in a wide class by 1, 1,000 or 100,000 newborns do."""
    first, ages = s.peek(s.deaths)[0], s.table.every("age")
    if not first > 0 or _is_radix(first):
        return False
    if any(c.text.endswith(("-4", "–4")) for c in cells_of(s.table.rows[:2])):
        return True
    width = np.diff(s.peek(ages[0]))[0] if ages else 0
    return bool(width > 1 and math.log10(first / width) % 1 > 0.8)


def _refuse_death_rates(s: Columns) -> None:
    """To demographers mx is the death rate, and is then close to qx at age 0."""
    births = s.births
    for qx in s.table.every("mortality") if births.role == "mx" and not births.cell.told else ():
        m, q = s.peek(births), s.peek(qx)
        if q[0] > 0 and 0.15 * q[0] < m[0] < 2 * q[0] and np.all(m[:-1] > 0) and m[0] < 0.5:
            raise births.cell.error(
                f"is {births.cell.quoted}, and beside {qx.cell.quoted} it is a death rate: the "
                "table has no births. Add a column nFx, of births per woman per year. If it does "
                f"hold births, give {say(births.cell, 'top-row')}."
            )
