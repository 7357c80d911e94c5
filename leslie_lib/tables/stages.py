"""A table whose classes last longer than a step: durations, bounds of age, or maturation."""

import math
import re

import numpy as np

from ..theory.analyses.durations import from_stages
from ..theory.models.checks import Array, warn
from ..theory.models.errors import ModelError, UndefinedError
from ..theory.models.stages import MatrixModel
from .ages import bounds, check_names, is_age, is_open
from .columns import Columns
from .grid import MAX_CLASSES, Cell, limit
from .headings import YEARS, Heading, say
from .numerals import is_missing, is_number

_MOVES = ("stasis",), ("advance", "growth"), ("maturation",)
_UNIT = re.compile(r" ?(y|yrs?|years?)$")


def stage_model(s: Columns, step: float | None) -> MatrixModel | None:
    """The model of stages that a table describes, or None if its classes are ages."""
    # "Survivorship" may be survival by step, if it is yearly or cannot be that of a cohort.
    if not (s.by_step or s.deaths.yearly):
        alive, aged = s.peek(s.deaths), bool(s.names) and is_age(s.names[0].text)
        if not alive[0] < 1 or (aged and not np.any(np.diff(alive) > 0)):
            return None
    stay, move, share = (_chances(s, *roles) for roles in _MOVES)
    duration = None
    if not (stay or move or share):
        duration, step = _durations(s, step)
        if duration is None:
            return None
    if s.births.role not in ("fecundity", "top-row"):
        raise s.births.cell.error(
            f"is {s.births.cell.quoted}, but a model of stages needs the top row of its matrix: "
            f"the young counted a step later. If it is that, give {say(s.births.cell, 'top-row')}."
        )
    limit("classes in a matrix", len(s.table.rows), MAX_CLASSES)
    names = [h for h in s.table.every("class", "age") if not is_age(s.table.column(h)[0].text)]
    cells = s.column(names[0]) if names else s.names
    check_names(cells)
    labels, F = [cell.text for cell in cells] or None, s.numbers(s.births, "a fecundity")
    s.notes.append(
        "The classes are stages. Survival is for one step, not for the whole stage, and the "
        "fecundities are the top row of the matrix as they stand."
    )
    survival, maturation = s.chances(s.deaths), None
    if share:
        maturation = s.chances(share, last="0")
    elif duration is None:
        survival, maturation = _stay_and_move(s, stay, move)
    try:
        return from_stages(
            survival, F, duration=duration, maturation=maturation, labels=labels, time_step=step
        )
    except UndefinedError as error:
        raise ModelError(str(error)) from None


def _chances(s: Columns, *roles: str) -> Heading | None:
    """The column with one of these roles, unless it is plainly something else."""
    if not (heading := s.table.heading(*roles)) or heading.cell.told:
        return heading
    values = np.nan_to_num(s.peek(heading))
    # The oldest cannot move up, so by age a share may be that of the mature.
    mature = heading.role == "maturation" and s.age and s.age.role == "age" and values[-1]
    return heading if 0 < values.max() <= 1 and not mature else None


def _stay_and_move(s: Columns, stay: Heading | None, move: Heading | None) -> tuple[Array, Array]:
    """Survival and maturation, from any two of the chances to survive, to stay and to move up."""
    total = s.deaths
    if move and not (stay or total.cell.told) and total.words in (["p"], ["pi"], ["p", "i"]):
        stay = total  # beside G, the chance of moving up, P is the chance of staying
    other = stay or move
    assert other
    if stay and move:
        up = s.chances(move, last="0")
        survival = s.chances(stay) + up
    elif stay == total:
        raise total.cell.error(
            f"is {total.cell.quoted}, but no column gives the chance of moving up. Name it, as in "
            f"{say('G', 'advance')}."
        )
    elif not (other.cell.told or total.cell.told):
        raise other.cell.error(
            f"is {other.cell.quoted}, as in a model of stages, and beside {total.cell.quoted} it "
            f"has several meanings. If that counts all survivors, give {say(other.cell, 'stasis')}"
            f" (the chance to survive and stay), {say(other.cell, 'advance')} (to survive and move "
            f"up) or {say(other.cell, 'maturation')} (the share of survivors that moves up). If "
            f"not, give {say(total.cell, 'advance' if stay else 'stasis')}."
        )
    else:
        survival = s.chances(total)
        up = survival - s.chances(other) if stay else s.chances(other, last="0")
    for i in np.flatnonzero((survival > 1 + 1e-12) | (up < 0) | (up > survival))[:1]:
        raise s.column(other)[i].error(
            "does not fit its row: staying and moving up add up to survival, which is at most 1."
        )
    return np.minimum(survival, 1), up / np.where(survival > 0, survival, 1)


def _durations(s: Columns, step: float | None) -> tuple[Array | None, float | None]:
    """The steps that each stage lasts, and the length of a step. None if each lasts one."""
    timed = s.table.every("duration", "from", "to", "age-range")[::-1]
    found = {h.role: h for h in timed if h.cell.told or is_age(s.table.column(h)[0].text)}
    if "to" in found and s.age and s.age.role == "age" and all(is_age(c.text) for c in s.names):
        found.setdefault("from", s.age._replace(role="from"))
    if heading := found.get("duration"):
        spans = np.array([_number(s, cell) for cell in s.column(heading)])
    elif heading := found.get("from") or found.get("to") or found.get("age-range") or _ranges(s):
        spans = _widths(s, heading, found.get("to"))
    else:
        _refuse_transitions(s)
        return None, step
    if not heading.cell.told and _are_ages(s, heading, spans):
        return None, step

    units = [YEARS[word] for word in heading.words if word in YEARS and heading.words != ["d"]]
    years = heading.role != "duration" or any(_UNIT.search(c.text) for c in s.column(heading))
    unit = units[0] if units else 1.0 if years else None
    step = step or (1.0 if s.deaths.yearly else unit)
    steps = np.round(spans * (unit / step if unit and step else 1), 9)
    whole = (steps >= 1) & (steps == np.floor(steps))
    whole[:-1] &= np.isfinite(steps[:-1])
    for i in np.flatnonzero(~whole)[:1]:
        raise s.column(heading)[i].error(
            f"makes a stage of {steps[i]:g} steps, but each must last a whole number, and only the "
            "last may have no end. Give the share of survivors that moves up, headed maturation; "
            f"or leave the column out with {say(heading.cell, 'ignore')}."
        )
    s.notes.append(f"The stages last {', '.join(f'{d:g}' for d in steps)} steps.")
    if unit and unit < 1 and not s.deaths.yearly:
        warn(f"{s.deaths.cell.quoted} was read as survival for one step, not for the whole stage.")
    return steps, step


def _refuse_transitions(s: Columns) -> None:
    """Rows that lead from one named stage to another are classes only if each leads to the next."""
    for ends in zip(s.table.every("from"), s.table.every("to"), strict=False):
        sources, targets = ([cell.text for cell in s.table.column(end)] for end in ends)
        if set(sources) & set(targets) and sources[1:] != targets[:-1]:
            raise ends[0].cell.error(
                "begins a list of transitions, which needs its survivals and births in one "
                "column. Add the two, under the heading rate."
            )


def _number(s: Columns, cell: Cell) -> float:
    """A duration or an upper age. One that is left open is infinite."""
    if is_missing(cell.text) or is_open(cell.text) or cell.text.lower() in ("inf", "∞"):
        return math.inf
    return s.numerals.read(cell._replace(text=_UNIT.sub("", cell.text)), "a length of time")


def _ranges(s: Columns) -> Heading | None:
    """A column such as <1, 1-7, 8-15, if survival is by the year and the ranges are uneven."""
    for heading in s.table.every("age") if s.deaths.yearly else ():
        cells = s.table.column(heading)
        if all(is_age(c.text) for c in cells) and not all(is_number(c.text) for c in cells):
            starts = [bounds(cell, s.numerals)[0] for cell in cells]
            if len(set(np.diff(starts).round(9))) > 1:
                return heading
    return None


def _widths(s: Columns, heading: Heading, high: Heading | None) -> Array:
    """The widths of ranges, in one column or two, written as 1-9, 9-18 or as 1-8, 9-17."""
    cells = s.column(heading)
    if heading == high:
        return np.diff([0, *(_number(s, cell) for cell in cells)])
    starts, ends = np.array([bounds(cell, s.numerals) for cell in cells]).T
    if heading.role == "from":
        ends = np.array(
            [_number(s, c) for c in s.column(high)] if high else [*starts[1:], math.inf]
        )
    slack = starts[1:] - ends[:-1]
    for i in np.flatnonzero((slack < 0) | (slack > 1))[:1]:
        raise cells[i + 1].error(
            f"begins a stage at age {starts[i + 1]:g}, but the one before ends at {ends[i]:g}."
        )
    return np.diff([*starts, ends[-1] + (slack == 1).any()])


def _are_ages(s: Columns, heading: Heading, spans: Array) -> bool:
    """Whether the classes are all of one length, which is then the step."""
    closed = spans[:-1] if math.isinf(spans[-1]) else spans
    if len(set(closed)) != 1:
        return False
    spaced = s.age and s.age.role == "age" and set(np.diff(s.peek(s.age))) == {closed[0]}
    if spaced or closed[0] == 1:  # but a last class of fixed length is not an open one
        return heading.role != "duration" or spans[-1] == math.inf or not s.peek(s.deaths)[-1] > 0
    if heading.role == "duration" or s.deaths.yearly or len(closed) < 2:
        return False
    s.doubt(
        f"Every class spans {closed[0]:g} units of age, which was taken to be one step.",
        ("If the rates are for one unit", {heading: heading.role}),
    )
    return True
