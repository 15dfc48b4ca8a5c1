"""Names for the array types that the engine passes around."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Days = NDArray[np.datetime64]

DEFAULT_SEED = 1347

_P = ParamSpec("_P")
_R = TypeVar("_R")


def quiet(kernel: Callable[_P, _R]) -> Callable[_P, _R]:
    """Silence NumPy in a kernel that answers NaN or infinity for the rows that have no solution."""

    @wraps(kernel)
    def silenced(*args: _P.args, **kwargs: _P.kwargs) -> _R:
        with np.errstate(all="ignore"):
            return kernel(*args, **kwargs)

    return silenced


def padded(samples: Sequence[Floats]) -> Floats:
    """Stack samples of any length as one batch, filled up with NaN."""
    batch = np.full((len(samples), max(map(len, samples), default=0)), np.nan)
    for row, sample in zip(batch, samples, strict=True):
        row[: len(sample)] = sample
    return batch


def runs_of(flags: Mask) -> tuple[Ints, Ints]:
    """Where each run of True starts, and where it stops (exclusive)."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False))
    return edges[::2], edges[1::2]
