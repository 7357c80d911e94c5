"""How λ responds to the vital rates from which a matrix is built (chapter 12)."""

import math
from collections.abc import Callable, Mapping
from numbers import Integral
from typing import Any, TypeAlias

import numpy as np

from ..models.checks import Array, numbers
from ..models.conversion import ModelLike, as_single
from ..models.errors import ModelError
from ..models.model import Model, require_alike
from ..solvers.differences import slope
from .growth import growth_rate
from .sensitivity import sensitivity

Build: TypeAlias = Callable[..., ModelLike]
Rates: TypeAlias = Mapping[str, float]


def rate_sensitivity(build: Build, rates: Rates) -> dict[str, float]:
    """The slope of λ against each vital rate θ, by name: Σ vᵢ wⱼ ∂Aᵢⱼ/∂θ.

    ∂A/∂θ is found by differences, to six digits or better. They are taken on one side of θ,
    first towards ½, so a rate may be exactly 0 or 1.

    Parameters
    ----------
    build : function
        ``build(**rates)`` returns one model or matrix, and is smooth in each rate. So it must
        not round its entries.
    rates : dict
        One number for each name.

    Raises
    ------
    UndefinedError
        If λ is 0 or a repeated eigenvalue, or the matrix has no slope in some rate.

    Examples
    --------
    >>> def birds(s, b):  # s is in both rows
    ...     return np.array([[0, s * b], [0.5, s]])
    >>> slopes = rate_sensitivity(birds, {"s": 0.5, "b": 2})
    >>> plain = (sensitivity(birds(0.5, 2)) * [[0, 2], [0, 1]]).sum()
    >>> print(round(slopes["s"], 6), plain.round(6))
    1.333333 1.333333
    """
    return _slopes(build, _checked("rates", rates), list(rates))


def rate_elasticity(build: Build, rates: Rates) -> dict[str, float]:
    """The percentage by which λ rises for each 1% on a vital rate: (θ / λ) ∂λ/∂θ.

    Unlike those of the entries, these elasticities may be negative and need not sum to 1.
    The arguments and errors are those of `rate_sensitivity`.

    Examples
    --------
    >>> def annual(s, b):  # λ = s b
    ...     return np.array([[s * b]])
    >>> found = rate_elasticity(annual, {"s": 0.3, "b": 4})
    >>> print(np.round([found["s"], found["b"]], 6))
    [1. 1.]
    """
    slopes, rate = rate_sensitivity(build, rates), growth_rate(build(**rates))
    return {name: float(rates[name]) / rate * value + 0.0 for name, value in slopes.items()}


def ltre(
    reference: ModelLike | Rates, treatment: ModelLike | Rates, build: Build | None = None
) -> Any:
    """A life table response experiment: what each change contributed to a change in λ.

    A contribution is the change times the sensitivity at the midpoint. Their sum is
    λ(treatment) - λ(reference) with an error of third order, so compare the two.

    Parameters
    ----------
    reference, treatment : models or matrices with the same classes; or dicts of vital rates
    build : function, optional
        With dicts, as for `rate_sensitivity`.

    Returns
    -------
    ndarray or dict
        A contribution for each entry, or with ``build`` for each rate.

    Raises
    ------
    ModelError
        If the two differ in size, labels or time step, or in the names of their rates.
    UndefinedError
        If λ is 0 or a repeated eigenvalue at the midpoint.

    Examples
    --------
    >>> A, B = np.array([[0, 2], [0.5, 0.5]]), np.array([[0, 1.8], [0.5, 0.4]])
    >>> change = np.linalg.eigvals(B).real.max() - np.linalg.eigvals(A).real.max()
    >>> print(ltre(A, B).sum().round(4), change.round(4))
    -0.1112 -0.1112
    """
    if build is None:
        if isinstance(reference, Mapping) or isinstance(treatment, Mapping):
            raise ModelError("To compare dicts of rates, give build too: it makes their matrices.")
        A, B = _matrices(as_single(reference, "ltre"), as_single(treatment, "ltre"))
        return (B - A) * np.where(A == B, 0.0, sensitivity((A + B) / 2))
    old, new = _checked("reference", reference), _checked("treatment", treatment)
    if lone := sorted(old.keys() ^ new.keys()):
        raise ModelError(f"Only one of the two has {', '.join(lone)}. Give both the same rates.")
    _matrices(_built(build, old), _built(build, new))
    changed = [name for name in old if old[name] != new[name]]
    slopes = _slopes(build, old | {name: (old[name] + new[name]) / 2 for name in changed}, changed)
    return {name: float(new[name] - old[name]) * slopes.get(name, 0.0) for name in old}


def _slopes(build: Build, rates: dict[str, float], names: list[str]) -> dict[str, float]:
    model = _built(build, rates)
    S, size = sensitivity(model), growth_rate(model)

    def against(name: str) -> float:
        def rise(value: float) -> float:
            A, B = _matrices(model, _built(build, rates | {name: value}))
            return float(S[A != B] @ (B - A)[A != B])

        return slope(rise, name, float(rates[name]), size)

    return {name: against(name) for name in names}


def _built(build: Build, rates: Rates) -> Model:
    if not callable(build):
        raise ModelError("build must be a function that takes the rates and returns a matrix.")
    if (model := build(**rates)) is None:
        raise ModelError("build returned None. End it by returning a model or a matrix.")
    return as_single(model, "An analysis of vital rates")


def _checked(what: str, rates: object) -> dict[str, float]:
    if not isinstance(rates, Mapping) or not all(isinstance(name, str) for name in rates):
        raise ModelError(f"{what} must be a dict of rates by name, such as {{'survival': 0.8}}.")
    for name, value in rates.items():
        number = numbers(f"{what}[{name!r}]", value)
        if number.ndim or not math.isfinite(number):
            raise ModelError(f"{what}[{name!r}] is {value!r:.60}. Give one finite number.")
    return {k: int(x) if isinstance(x, Integral) else float(x) for k, x in rates.items()}


def _matrices(first: Model, second: Model) -> tuple[Array, Array]:
    """The matrices of two models, unless what they say of their classes or steps conflicts."""
    require_alike({"one model": first, "the other": second})
    return first.matrix, second.matrix
