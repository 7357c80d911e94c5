"""The largest harvest that can be taken for ever (chapter 15)."""

from dataclasses import dataclass

import numpy as np

from ..models.checks import TIE, Array
from ..models.conversion import ModelLike
from ..models.errors import UndefinedError
from ..solvers.matrices.programme import best_flock
from .choice import finite_solver


@dataclass(frozen=True, eq=False)
class Harvest:
    """What `best_harvest` found.

    Attributes
    ----------
    fractions : ndarray, shape (n,)
        The fraction taken from each class. It is 0 for a class that nobody reaches.
    share : float
        The part of the grown population that is taken.
    kept : ndarray, shape (n,)
        The population just after each harvest, adding up to 1.
    """

    fractions: Array
    share: float
    kept: Array


def best_harvest(model: ModelLike) -> Harvest:
    """The sustainable harvest that takes the largest share, counting every individual alike.

    In each step the population x grows to Ax, and Ax - x is taken. The linear programme is to
    maximise 1ᵀAx, subject to Ax ≥ x ≥ 0 and 1ᵀx = 1. If several harvests tie, one is returned.

    Raises
    ------
    UndefinedError
        If λ < 1, when no harvest can be sustained.

    Examples
    --------
    >>> A = np.array([[0, 3, 1], [0.4, 0, 0], [0, 0.3, 0]])
    >>> best = best_harvest(A)
    >>> print(best.fractions.round(4), round(best.share, 4))
    [0.1667 0.     1.    ] 0.186
    >>> x = np.array([1, 0.4, 0])
    >>> print((1 - x / (A @ x)).round(4), (1 - x.sum() / (A @ x).sum()).round(4))
    [0.1667 0.     1.    ] 0.186
    """
    solver = finite_solver(model, "best_harvest")
    if (rate := solver.growth_rate()) < 1 - TIE:
        raise UndefinedError(
            f"λ is {rate:.15g}, less than 1: the population declines even if it is left alone, "
            "so no harvest can be sustained."
        )
    kept = best_flock(solver.model.matrix, rate)
    grown = solver.step(kept)
    taken = np.where(grown - kept > 1e-12 * grown, grown - kept, 0)  # the rest is rounding
    fractions = np.divide(taken, grown, out=np.zeros_like(kept), where=grown > 0)
    return Harvest(fractions, float(taken.sum() / grown.sum()), kept)
