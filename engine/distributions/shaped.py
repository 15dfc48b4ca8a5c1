"""Families of the form x = loc + scale (exp(shape y) - 1) / shape, where y follows a fixed base distribution.

A Gumbel base gives the GEV, a logistic one the generalized logistic, a normal one the generalized normal and an
exponential one the generalized Pareto. So they share one likelihood and one set of intervals.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.arrays import Floats, quiet

ALL_PARAMETERS = ("loc", "scale", "shape")


@dataclass(frozen=True)
class Base:
    """`cost` gives minus the log density of y, and its first and second derivative."""

    cost: Callable[[Floats], tuple[Any, Any, Any]]
    cdf: Callable[[Floats], Floats]
    quantile: Callable[[Floats], Floats]
    lowest: float = -np.inf


@dataclass(frozen=True)
class ShapedModel:
    """A parameter that is not among `parameters` is zero. No regular optimum lies outside `shape_range`."""

    base: Base
    parameters: tuple[str, ...] = ALL_PARAMETERS
    shape_range: tuple[float, float] = (-1.0, 5.0)

    @property
    def free(self) -> list[int]:
        return [ALL_PARAMETERS.index(name) for name in self.parameters]

    def complete(self, *params: Any) -> list[Any]:
        """Location, scale and shape from the model's own parameters."""
        given = dict(zip(self.parameters, params, strict=True))
        return [given.get(name, 0 * given["scale"]) for name in ALL_PARAMETERS]

    @quiet
    def logpdf(self, x: Floats, *params: Any) -> Floats:
        loc, scale, shape = self.complete(*params)
        y = to_base((x - loc) / scale, shape)
        outside = np.isinf(y) | (y < self.base.lowest)
        return np.where(outside, -np.inf, -np.log(scale) - shape * y - self.base.cost(y)[0])

    @quiet
    def cdf(self, x: Floats, *params: Any) -> Floats:
        loc, scale, shape = self.complete(*params)
        return self.base.cdf(np.maximum(to_base((x - loc) / scale, shape), self.base.lowest))

    @quiet
    def quantile(self, probability: Floats, *params: Any) -> Floats:
        loc, scale, shape = self.complete(*params)
        return loc + scale * from_base(self.base.quantile(probability), shape)


@quiet
def from_base(y: Any, shape: Any) -> Floats:
    return np.where(shape == 0, y, np.expm1(shape * y) / shape)


def to_base(z: Any, shape: Any) -> Floats:
    """The inverse of `from_base`; infinite beyond the end of the support."""
    return np.where(shape == 0, z, np.log1p(np.maximum(shape * z, -1.0)) / shape)
