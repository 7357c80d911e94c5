"""A demographer's table, of person-years and yearly births, to a birth-flow model."""

import math
import re

import numpy as np

from ..theory.models.birth_flow import check_person_years, from_person_years
from ..theory.models.leslie import Leslie
from .ages import bounds, check_names
from .columns import Columns
from .grid import quietly

_DAUGHTERS = re.compile(r"daughter|(?<!per )female\W*(?:birth|offspring)", re.IGNORECASE)


def birth_flow_model(s: Columns, time_step: float | None) -> Leslie:
    """The model of a population that breeds all year round."""
    if len(s.names) < 2:
        raise s.deaths.cell.error("holds person-years, which need a column of two or more ages.")
    check_names(s.names)
    age = np.array([bounds(cell, s.numerals)[0] for cell in s.names])
    L, births = s.numbers(s.deaths, "Lx"), s.numbers(s.births, "a birth rate")
    width = age[-1] - age[-2]
    first = L[age < age[0] + width].sum()
    alive = [heading for heading in s.table.every("lx") if not heading.lived]
    if alive and s.peek(alive[0])[0] > 0:
        radix = s.numerals.read(s.column(alive[0])[0], "lx")
    else:  # the next power of ten
        radix = 10.0 ** math.ceil(math.log10(first / width) - 1e-9) if first and width > 0 else 1
    cells = {"age": s.names, "Lx": s.column(s.deaths), "birth_rate": s.column(s.births)}
    with quietly():
        check_person_years(age, L, births, radix, lambda key, i: cells[key][i[0]].place)

    daughters = s.births.role == "daughter-rate" or (
        not s.births.cell.told and bool(_DAUGHTERS.search(s.births.cell.text))
    )
    born = "daughters" if daughters else "births of both sexes"
    taken = (
        f"{s.deaths.cell.quoted} was read as the person-years on a radix of {radix:,g}, and "
        f"{s.births.cell.quoted} as {born} per year."
    )
    s.notes.append(taken + " There are 1.05 boys for each girl." * (not daughters))
    others = [] if daughters else [("For daughters only", {s.births: "daughter-rate"})]
    if s.births.role in ("mx", "fecundity"):
        others.append(("For the number alive, and daughters per step", {s.deaths: "lx"}))
    if others:
        s.doubt(taken, *others)

    # A table that was cut short does not end in an open class. One with nobody in it closes it.
    cut = not s.open and L[-1] <= L[-2] and (births[-1] > 0 or 2 * L[-1] > L[-2])
    if cut:
        age, L, births = np.append(age, age[-1] + width), np.append(L, 0), np.append(births, 0)
        s.notes.append(f"Nobody lives past the last class. If it is open, write {age[-2]:g}+.")
    model = from_person_years(age, L, births, radix=radix, sex_ratio=0 if daughters else 1.05)
    n = model.n_classes - bool(cut)
    rates = model.fecundity[:n], model.survival[: n - 1], model.last_survival
    return Leslie(*rates, labels=model.labels[:n], time_step=time_step or model.time_step)
