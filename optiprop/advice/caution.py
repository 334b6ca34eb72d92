"""A caution: a sentence for the designer, which also knows its wording for a client."""

from typing import Any


class Caution(str):
    """The finding and its remedy as one sentence.

    Attributes
    ----------
    plain : str
        The finding alone, with no key of a study in it.
    remedy : str
        What would settle it, with keys in backticks; empty if nothing would.
    """

    plain: str
    remedy: str

    def __new__(cls, finding: str, remedy: str = "", plain: str | None = None) -> "Caution":
        """`plain` is needed only if the finding names a key."""
        caution = super().__new__(cls, f"{finding}; {remedy}." if remedy else f"{finding}.")
        caution.plain, caution.remedy = f"{plain or finding}.", remedy
        return caution

    def __reduce__(self) -> tuple[Any, ...]:
        return Caution, (self[:-1].removesuffix(f"; {self.remedy}"), self.remedy, self.plain[:-1])
