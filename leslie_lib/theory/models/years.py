"""An environment in which each step's matrix is drawn by lot from a list (chapter 14)."""

from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from .checks import Array, rates, require_room
from .conversion import ModelLike, as_single
from .errors import ModelError
from .leslie import Leslie
from .model import Model, require_alike

Years: TypeAlias = Iterable[ModelLike] | Mapping[Any, ModelLike]


def checked_years(models: Years, probabilities: ArrayLike | None) -> tuple[Array, Array, Model]:
    """The matrices that can be drawn, stacked; their probabilities; a model, for its labels."""
    if isinstance(models, Leslie) and len(models.batch_shape) == 1:
        models = models.matrix
    if isinstance(models, str | bytes | set) or not isinstance(models, Iterable):
        raise ModelError("models must be a list, with a model or a matrix for each kind of year.")
    found: dict[str, Model] = {}
    for key, model in models.items() if isinstance(models, Mapping) else enumerate(models):
        try:
            found[f"models[{key!r}]"] = as_single(model, "A kind of year")
        except ModelError as error:
            raise ModelError(f"In models[{key!r}], one of a list of matrices: {error}") from None
    if not found:
        raise ModelError("models is empty. Give a model or a matrix for each kind of year.")

    require_alike(found)
    require_room("The matrices", sum(model.n_classes**2 for model in found.values()))
    chances = _chances(probabilities, len(found))
    matrices = np.array([model.matrix for model in found.values()])
    return matrices[chances > 0], chances[chances > 0], next(iter(found.values()))


def _chances(probabilities: ArrayLike | None, kinds: int) -> Array:
    if probabilities is None:
        return np.full(kinds, 1 / kinds)
    chances = rates("probabilities", probabilities)
    if chances.shape != (kinds,):
        raise ModelError(
            f"probabilities has shape {chances.shape}. Give {kinds}, one for each model."
        )
    if abs((total := sum(chances.tolist())) - 1) > 1e-9:
        raise ModelError(f"probabilities sum to {total:.10g}, not 1. Divide them by their sum.")
    return np.asarray(chances / total)
