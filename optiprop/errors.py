"""The exceptions and warnings that optiprop raises on purpose."""

from collections.abc import Mapping
from typing import Any


class OptipropError(Exception):
    """Base of every error that optiprop reports without a traceback."""


class InputError(OptipropError, ValueError):
    """A file or argument cannot be used. `problems` holds one message per mistake."""

    def __init__(self, *problems: str) -> None:
        super().__init__(*problems)
        self.problems = problems

    def __str__(self) -> str:
        return "\n".join(self.problems)


class OutputError(OptipropError):
    """Results cannot be written, or writing them would destroy earlier ones."""


class NoFeasibleDesignError(OptipropError):
    """Every design breaks a limit. `nearest` describes the one that breaks them least, and `outcome` holds the rest."""

    def __init__(self, message: str, outcome: Any) -> None:
        super().__init__(message, outcome)
        self.outcome = outcome
        self.nearest: Mapping[str, Any] = outcome.summary["nearest"]

    def __str__(self) -> str:
        return str(self.args[0])


class OptipropWarning(UserWarning):
    """An input was set aside or assumed, or a method is used in a way that can mislead."""
