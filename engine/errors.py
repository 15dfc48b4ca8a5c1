"""The errors that the engine raises on purpose."""

from collections.abc import Collection, Mapping
from typing import Any


class InputError(ValueError):
    """The data or a setting cannot be used. The message names the cause and the cure.

    Examples
    --------
    >>> import engine
    >>> engine.hershfield([40, 55, 38])
    Traceback (most recent call last):
    engine.errors.InputError: Hershfield's charts start at 10 years, and this has 3 complete years.
    """


class AmbiguousInputError(InputError):
    """A file has more than one reading, and only its owner knows the right one.

    `choices` maps each value of the `engine.read` keyword `keyword` to its meaning in words. `answers` holds each
    meaning with all the keywords that choose it.
    """

    def __init__(self, question: str, keyword: str, choices: Mapping[Any, str]) -> None:
        super().__init__(question, keyword, choices)
        self.question, self.keyword, self.choices = question, keyword, dict(choices)
        self.answers: dict[str, dict[str, Any]] = {meaning: {keyword: value} for value, meaning in choices.items()}

    def __str__(self) -> str:
        calls = {
            meaning: ", ".join(f"{name}={value!r}" for name, value in keywords.items())
            for meaning, keywords in self.answers.items()
        }
        return f"{self.question} Pass {' or '.join(f'{call} ({meaning})' for meaning, call in calls.items())}."


def require_one_of(what: str, value: object, allowed: Collection[Any]) -> None:
    if value not in list(allowed):
        raise InputError(f"Unknown {what} {value!r}. Choose one of: {', '.join(map(repr, allowed))}.")


def require_resamples(resamples: int) -> None:
    if not 100 <= resamples <= 100_000:
        raise InputError(f"The number of resamples must be from 100 to 100,000, not {resamples!r}.")
