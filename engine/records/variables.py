"""What was measured, in the unit that Farin keeps it in."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Variable:
    """`lowest` and `highest` bound what a day can physically bring; they lie just beyond the world records."""

    key: str
    label: str
    unit: str
    adds_up: bool = False
    lowest: float = -math.inf
    highest: float = math.inf

    @property
    def is_temperature(self) -> bool:
        return self.unit == "°C"


KNOWN_VARIABLES = {
    variable.key: variable
    for variable in (
        Variable("prcp", "rainfall", "mm", adds_up=True, lowest=0, highest=1900),
        Variable("tmax", "maximum temperature", "°C", lowest=-90, highest=60),
        Variable("tmin", "minimum temperature", "°C", lowest=-90, highest=60),
        Variable("tmean", "mean temperature", "°C", lowest=-90, highest=60),
        Variable("wind", "wind speed", "m/s", lowest=0, highest=115),
        Variable("gust", "wind gust", "m/s", lowest=0, highest=115),
        Variable("flow", "flow", "m³/s", lowest=0, highest=400_000),
    )
}


def variable_named(key: str, unit: str = "") -> Variable:
    """A known variable, or one that keeps its column's name and unit."""
    return KNOWN_VARIABLES.get(key) or Variable(key, key, unit)
