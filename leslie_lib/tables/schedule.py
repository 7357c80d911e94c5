"""From named columns to a Leslie model: a table of rates, or a life table."""

import re

import numpy as np

from ..theory.models.checks import Array, warn
from ..theory.models.errors import ModelError
from ..theory.models.leslie import Leslie
from ..theory.models.life_table import Census, check_life_table, from_life_table
from .ages import Ages, is_age
from .columns import Columns
from .headings import YEARS, say
from .numerals import is_missing

_PER_MOTHER = {"per", "rate", "mean", "average", "fecundity", "fertility", "fecund"}


def age_model(s: Columns, census: Census, time_step: float | None) -> Leslie:
    """The model of a table of ages, with the file's own time step unless one is given."""
    step = _time_step(s)
    step = time_step or step
    model, labels = _life_table(s, census) if s.is_life_table else _rates(s)
    for heading in s.deaths, s.births:
        if heading.yearly and step and abs(step - 1) > 0.02:
            warn(
                f"The heading {heading.cell.quoted} gives a yearly rate, but a step is "
                f"{step:g} years. Its numbers were used as rates per step."
            )
    if model.last_survival:
        s.notes.append("The last survival is positive, so the last class is open.")
    rates = model.fecundity, model.survival, model.last_survival
    return Leslie(*rates, labels=labels, time_step=step)


def _rates(s: Columns) -> tuple[Leslie, list[str] | None]:
    s.notes.append(
        "The fecundities are the top row of the matrix as they stand. For births that must "
        "still be multiplied by survival, give a life table with a column mx."
    )
    P = _survival(s)
    F = s.numbers(s.births, "a fecundity")
    return Leslie(F, P[:-1], P[-1]), [cell.text for cell in s.names] or None


def _life_table(s: Columns, census: Census) -> tuple[Leslie, list[str]]:
    top_row = (
        f"If {s.births.cell.quoted} is the top row of a Leslie matrix, give "
        f"{say(s.births.cell, 'top-row')}."
    )
    by_step = f"For survival by step, give {say(s.deaths.cell, 'survival')}."
    hint = by_step if not s.by_step and s.peek(s.deaths)[0] < 1 else top_row
    if s.age is None:
        raise s.deaths.cell.error(
            "begins a life table, which needs a column of ages. Add one, or name it, as in "
            f"{say('A', 'age')}. {hint}"
        )
    if (ages := s.ages) is None:
        cell = next((cell for cell in s.names if not is_age(cell.text)), s.names[0])
        raise cell.error(f"is {cell.quoted}, but a life table needs ages: 0, 1, 2, … {hint}")
    if s.by_step and ages.starts[0]:
        raise s.names[0].error(
            f"is {s.names[0].quoted}, but mx needs survival from age 0. {top_row}"
        )
    lx, last = _survivorship(s)
    cells = {"age": s.names, "lx": s.column(s.deaths), "mx": s.column(s.births)}
    # Nobody is left to breed where lx is 0, so mx may be left out there.
    given = [
        cell._replace(text="0") if not alive and is_missing(cell.text) else cell
        for cell, alive in zip(cells["mx"], lx, strict=True)
    ]
    mx = s.numbers(s.births, "mx", given)
    try:
        check_life_table(
            ages.starts, lx, mx, lambda name, i: f"{name} in {cells[name][i[0]].place}"
        )
    except ModelError as error:
        hint = top_row if "rise" not in str(error) else by_step if lx.max() <= 1 else ""
        raise ModelError(f"{error} {hint}".rstrip()) from None
    _question_life_table(s, ages, lx, mx)
    if s.open and last is None and lx[-1]:
        if mx[-1]:
            raise s.names[-1].error(
                f"is {s.names[-1].quoted}, but lx does not say how long these breeders "
                "live. Add a column px with their survival, or give a row for each age."
            )
        s.notes.append("The open last age does not breed, and was kept for one step only.")
    model = from_life_table(ages.starts, lx, mx, census, last_survival=last or 0.0)
    return model, list(model.labels)


def _question_life_table(s: Columns, ages: Ages, lx: Array, mx: Array) -> None:
    deaths, births = s.deaths, s.births
    if ages.ranges:
        warn(
            "The ages of this life table are ranges. lx was taken to be the number alive at "
            "the start of each, and mx the births of the whole range, all at that moment."
        )
    if not s.by_step and ((ages.starts[0] == 0 and lx[0] < 1) or "annual" in deaths.words):
        s.doubt(
            f"The column {deaths.cell.quoted} was read as the number alive of the newborns.",
            ("If it is survival to the next age (call it px)", {deaths: "survival"}),
        )
    if births.role != "mx" and _PER_MOTHER.isdisjoint(births.words) and not births.cell.told:
        warn(
            f"The column {births.cell.quoted} was read as births to one female. If so, "
            "call it mx; if it is the total for all of that age, divide by their number."
        )
    lived = any(h.lived and h != deaths for h in s.table.every("lx", "person-years"))
    few = mx.max() < 0.4 and (lived or lx @ mx < lx[0])
    if ages.step == 5 and few and not births.cell.told:
        warn(
            f"The column {births.cell.quoted} was read as daughters in five years. Births per "
            f"year need the person-years nLx, and {say(births.cell, 'birth-rate')}."
        )
    if any(cell.text == "hx" for cell in s.table.header.cells.values()):
        s.doubt(
            f"The column {births.cell.quoted} was read as births on reaching each age.",
            ("If the table is Rage's, where it is the top row", {births: "top-row"}),
        )


def _survivorship(s: Columns) -> tuple[Array, float | None]:
    """lx, and the survival of the last class if the table gives it."""
    if not s.by_step:
        px = s.table.heading("survival") if s.open else None
        last = s.table._replace(rows=s.table.rows[-1:]).column(px) if px else []
        s.used |= {px.position} if px else set()
        survival = float(s.numbers(px, "a survival", last)[0]) if px else None
        return s.numbers(s.deaths, "lx"), survival
    P = _survival(s)
    lx = np.append(1.0, np.cumprod(P[:-1]))
    for row in np.flatnonzero((lx[1:] < 1e-300) & (lx[:-1] > 0) & (P[:-1] > 0))[:1]:
        raise s.names[row + 1].error("is an age that under 1 in 1e300 reach. End before it.")
    return lx, float(P[-1]) if lx[-1] else 0.0


def _survival(s: Columns) -> Array:
    """From each row to the next. The last may be left out, unless the class is open."""
    deaths = s.deaths
    if not s.by_step:
        lx, last = _survivorship(s)
        return np.append(lx[1:] / np.where(lx[:-1] > 0, lx[:-1], 1), last or 0.0)
    if deaths.role == "survival-into":
        P = s.chances(deaths, first="1")
        return np.append(P[1:], P[-1] * s.open)
    none = "100%" if deaths.role == "mortality" else "0"
    P = s.chances(deaths, last="" if s.open else none)
    if deaths.role == "survival" and P[0] == 1 and np.any((P > 0) & (P < 1)):
        others = [("If it is survival from the previous age", {deaths: "survival-into"})]
        if np.all(np.diff(P) <= 0):
            others.append(("If it is survival from birth (call it lx)", {deaths: "lx"}))
        s.doubt(
            f"The column {deaths.cell.quoted} starts at 1, and was read as survival from each "
            "class to the next, so that none of the first class dies.",
            *others,
        )
    return P


def _time_step(s: Columns) -> float | None:
    if not (s.age and s.ages and (s.age.role == "age" or s.ages.ranges)):
        return None
    starts, step, unit, ranges = s.ages
    if s.is_life_table:
        step = step or float(starts[0])
    elif step is None or (step == 1 and not (unit or ranges)):
        return None  # 1, 2, 3 may only number the classes
    if unit is None:
        if re.search(r"[(\[][^\W\d]{2}", s.age.cell.text):
            return None  # "age (seasons)": a unit of unknown length
        s.notes.append("The ages have no unit, and were taken to be in years.")
    return step * YEARS[unit or "years"]
