"""The exceptions and warnings that optiprop raises on purpose, and the notices that they carry."""

from collections.abc import Mapping
from enum import StrEnum, auto
from typing import Any, Self


class Code(StrEnum):
    """The kinds of notice. docs/reference/python.md explains each."""

    # Mistakes, which stop the work.
    BAD_FILE = auto()
    BAD_TABLE = auto()
    BAD_ARGUMENT = auto()
    BAD_VALUE = auto()
    UNKNOWN_KEY = auto()
    MISSING_KEY = auto()
    CONFLICT = auto()
    UNAVAILABLE_RESULT = auto()
    # Remarks, after which the work goes on.
    ASSUMED = auto()
    SET_ASIDE = auto()
    LEFT_OUT = auto()
    DOUBTFUL = auto()
    FORMER_METHODS = auto()
    RECOMPUTED = auto()
    KEPT_FILES = auto()


class Notice(str):
    """A remark about the input, or a mistake in it. As a string it is the whole message, ``place: text``.

    Attributes
    ----------
    code : str
        The kind of notice, such as ``"assumed"`` or ``"unknown_key"``.
    key : str or None
        The dotted path of the input concerned, such as ``"waterway.legs[2].depth"``.
    place : str or None
        Where that input was written: a file with its line, such as ``"barge.yaml:14"``.
    text : str
        The message without its place.
    """

    code: str
    key: str | None
    place: str | None
    text: str

    def __new__(cls, code: str, place: object, text: str, key: str | None = None) -> Self:
        notice = super().__new__(cls, text if place is None else f"{place}: {text}")
        notice.code, notice.key, notice.text = str(code), key, text
        notice.place = None if place is None else str(place)
        return notice

    def __reduce__(self) -> tuple[type[Self], tuple[str | None, ...]]:
        return type(self), (self.code, self.place, self.text, self.key)


def with_key(notice: Notice, key: str) -> Notice:
    """The notice with this key, unless it has one."""
    return Notice(notice.code, notice.place, notice.text, notice.key or key)


class OptipropError(Exception):
    """Base of every error that optiprop reports without a traceback."""


class InputError(OptipropError, ValueError):
    """A file or argument cannot be used.

    Attributes
    ----------
    problems : tuple of Notice
        One for each mistake.
    """

    def __init__(self, *problems: str) -> None:
        self.problems = tuple(
            own if isinstance(own, Notice) else Notice(Code.BAD_ARGUMENT, None, own) for own in problems
        )
        super().__init__(*self.problems)

    @classmethod
    def at(cls, code: Code, place: object, text: str, key: str | None = None) -> Self:
        """The error for one mistake, with the arguments of a `Notice`."""
        return cls(Notice(code, place, text, key))

    def __str__(self) -> str:
        return "\n".join(self.problems)


class OutputError(OptipropError):
    """Results cannot be written, or writing them would destroy earlier ones."""


class NoFeasibleDesignError(OptipropError):
    """Every design violates a constraint.

    Attributes
    ----------
    nearest : dict
        The description of the design that violates them least.
    outcome : Outcome
        The rest of what the run found.
    """

    def __init__(self, message: str, outcome: Any) -> None:
        super().__init__(message, outcome)
        self.outcome = outcome
        self.nearest: Mapping[str, Any] = outcome.summary["nearest"]

    def __str__(self) -> str:
        return str(self.args[0])


class CancelledError(OptipropError):
    """The `cancel` event of a call was set. A run that has a folder can be finished with ``resume=True``."""


class OptipropWarning(UserWarning):
    """An input was ignored or assumed, or a method is used in a way that can mislead.

    Attributes
    ----------
    notice : Notice
        The notice, with its code, key and place.
    """

    @property
    def notice(self) -> Notice:
        first = self.args[0] if self.args else ""
        return first if isinstance(first, Notice) else Notice(Code.DOUBTFUL, None, str(first))
