"""What kind of life cycle a model has, and what in it deserves a second look (chapter 3)."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..models.conversion import ModelLike
from ..models.stages import name_classes
from .choice import finite_solver


@dataclass(frozen=True, kw_only=True)
class Diagnosis:
    """What `diagnose` found. Print it to read it. The tuples count classes from 0.

    Attributes
    ----------
    irreducible : bool
        Whether every class leads, in one step or more, to every class.
    period : int or None
        As `period` gives it, or None if λ = 0.
    repeated_root : bool
        Whether λ is a repeated eigenvalue.
    past_breeding : tuple of int, or None
        The classes whose members will never breed. None if the model does not say which
        entries are births.
    unreached : tuple of int, or None
        The classes that no newborn lives to enter. None likewise.
    suspicious_columns : tuple of int
        The classes of which more than all survive, or none ever dies. If the model does not
        say which entries are births, those whose entries below the top row sum to more than 1.
    notes : tuple of str
        The same in words, one finding to an entry. The wording may change.
    """

    irreducible: bool
    period: int | None
    repeated_root: bool
    past_breeding: tuple[int, ...] | None
    unreached: tuple[int, ...] | None
    suspicious_columns: tuple[int, ...]
    notes: tuple[str, ...] = field(repr=False, compare=False)

    def __str__(self) -> str:
        return "\n".join(self.notes)


def diagnose(model: ModelLike) -> Diagnosis:
    """Describe the life cycle of one finite model. A Leslie model takes O(n) operations.

    Examples
    --------
    A matrix of n > 1 classes is irreducible if (I + A)ⁿ⁻¹ has no zero. Here the old never breed.

    >>> import numpy as np
    >>> A = np.array([[0, 4, 0], [0.5, 0, 0], [0, 0.5, 0]])
    >>> print(diagnose(A).irreducible, np.linalg.matrix_power(np.eye(3) + A, 2).all())
    False False
    >>> print(diagnose(A))
    Reducible: some classes never lead to some others.
    Period 2: the proportions need not settle, but can cycle every 2 steps.
    Past breeding: class 3.
    """
    solver = finite_solver(model, "diagnose")
    model, cycle = solver.model, solver.period() if solver.growth_rate() else None
    irreducible, repeated = solver.is_irreducible(), solver.has_repeated_root()
    fates = solver.fates()
    found = {kind: tuple(classes.tolist()) for kind, classes in fates.items()}
    notes = [*_long_run(irreducible, cycle, repeated)]
    notes += [_NOTES[kind].format(name_classes(model, c)) for kind, c in fates.items() if c.size]
    if "past" not in found:
        notes.append("The matrix does not say which entries are births, so it has no R₀.")
    suspects = (found.get(kind, ()) for kind in ("overfull", "immortal", "heavy"))
    return Diagnosis(
        irreducible=irreducible,
        period=cycle,
        repeated_root=repeated,
        past_breeding=found.get("past"),
        unreached=found.get("unreached"),
        suspicious_columns=tuple(sorted(set().union(*suspects))),
        notes=tuple(notes),
    )


_NOTES = {
    "past": "Past breeding: {}.",
    "unreached": "No newborn ever reaches {}.",
    "overfull": "Suspicious: survival sums to more than 1 in the column of {}.",
    "immortal": "Suspicious: survival alone keeps up the numbers in {} for ever.",
    "heavy": "Suspicious: the entries below the top row sum to more than 1 in the column of {}. "
    "Unless some are births, look for percentages, or for rows and columns swapped.",
}


def _long_run(irreducible: bool, cycle: int | None, repeated: bool) -> Iterator[str]:
    if irreducible:
        yield "Irreducible: every class leads to every other."
    else:
        yield "Reducible: some classes never lead to some others."
    if cycle is None:
        yield "λ = 0: the life cycle has no loop, so every population dies out."
    elif cycle > 1:
        yield f"Period {cycle}: the proportions need not settle, but can cycle every {cycle} steps."
    elif irreducible:
        yield "Period 1: from any start the proportions settle to the stable distribution."
    else:
        yield "Period 1: no lasting waves, unless the start misses the fastest-growing classes."
    if cycle and repeated:
        yield "λ is a repeated eigenvalue: separate parts of the life cycle grow equally fast."
